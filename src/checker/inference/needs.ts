import type { Definition, Expression, ExpressionOf } from "../../ir/expressions.ts";
import { assignedIn, namesIn, partsOf, walk } from "../../ir/walk.ts";
import { LIMITS } from "../../source/limits.ts";

type Call = ExpressionOf<"call">;

/** One thing that a body is sure to do with a value that comes from a parameter. */
export interface Use {
  readonly parameter: string;
  /** The calls that lead from the parameter to the value: `nest`, for the `eggs` of `bird.nest.eggs`. */
  readonly through: readonly Call[];
  readonly call: Call;
  /** Absent when the value is the receiver; otherwise it is this argument. */
  readonly argument?: Expression | undefined;
}

export interface Needs {
  readonly uses: readonly Use[];
  /** Some chain of calls is longer than the limit. */
  readonly isCut: boolean;
}

type Origin = Pick<Use, "parameter" | "through">;

const TESTS =
  /^(?:nil\?|is_a\?|kind_of\?|instance_of\?|respond_to\?|methods|public_methods|class|==|!=|===|equal\?|eql\?|extend|define_singleton_method|singleton_class)$/;

/** The uses of a method's parameters that happen on every path, before any test of them and under no `rescue`. */
export function needsOf({ parameters, body }: Definition): Needs {
  const names = parameters.flatMap(({ kind, target }) =>
    target.kind === "variable" && !/rest|block/i.test(kind) ? [target.name] : [],
  );
  const reader = new NeedsReader(new Map(names.map((parameter) => [parameter, { parameter, through: [] }])));
  reader.read(body);
  return reader;
}

class NeedsReader implements Needs {
  uses: Use[] = [];
  isCut = false;
  /** The variables that still hold a parameter, or a value that comes from one. */
  private held: Map<string, Origin>;

  constructor(held: Map<string, Origin>) {
    this.held = held;
  }

  read(expression: Expression | undefined): Origin | undefined {
    if (!expression || this.held.size === 0) return undefined;
    switch (expression.kind) {
      case "variable":
        return this.held.get(expression.name);
      case "call":
        return this.readCall(expression);
      case "sequence":
        return expression.body.map((statement) => this.read(statement)).at(-1);
      case "assign": {
        const origin = this.read(expression.value);
        for (const name of namesIn(expression.target)) this.held.delete(name);
        if (origin && expression.target.kind === "variable" && !/^[@$]/.test(expression.target.name))
          this.held.set(expression.target.name, origin);
        return origin;
      }
      case "if":
        return this.readChoice(expression.test, [expression.then, expression.otherwise]);
      case "case":
        return this.readChoice(expression.subject, [
          ...expression.branches.map(({ body }) => body),
          ...(expression.otherwise ? [expression.otherwise] : []),
        ]);
      case "and":
      case "or":
        this.readTest(expression.left);
        return this.skip(expression.right);
      case "not":
        return this.readTest(expression.value);
      case "loop":
        if (!expression.bodyFirst) this.readTest(expression.test);
        return this.skip(expression);
      case "begin":
        if (expression.rescues.length > 0) return this.skip(expression);
        this.read(expression.body);
        return this.read(expression.ensure);
      case "jump":
        this.read(expression.value);
        return void this.held.clear();
      case "lambda":
        return this.skip(expression);
      case "def":
      case "namespace":
        return undefined;
      default:
        return void partsOf(expression).forEach((part) => this.read(part));
    }
  }

  private readCall(call: Call): Origin | undefined {
    const origin = this.read(call.receiver);
    const isTest = call.safe === true || TESTS.test(call.name);
    if (origin && isTest) this.release(origin);
    if (call.safe) return this.skip(call);
    for (const written of call.args) {
      for (const argument of written.kind === "hash" && !written.braces
        ? written.entries.map(({ value }) => value)
        : [written]) {
        const passed = this.read(argument);
        if (passed && (isTest || call.name === "raise")) this.release(passed);
        else if (passed) this.uses.push({ ...passed, call, argument });
      }
    }
    if (call.block) this.skip(call.block.body);
    if (!call.receiver && /^(?:raise|fail|throw|exit|abort)$/.test(call.name)) this.held.clear();
    if (!origin || isTest) return undefined;
    this.uses.push({ ...origin, call });
    if (origin.through.length + 1 < LIMITS.duckDepth) return { ...origin, through: [...origin.through, call] };
    return void (this.isCut = true);
  }

  /** What a condition looks at may be anything afterwards. */
  private readTest(test: Expression): undefined {
    const origin = this.read(test);
    if (origin) this.release(origin);
    // `valid?(value)` is a test too.
    if (test.kind === "call")
      for (const argument of test.args) if (argument.kind === "variable") this.release(this.held.get(argument.name));
    return undefined;
  }

  /** Only what every branch does is sure. */
  private readChoice(test: Expression, branches: readonly Expression[]): undefined {
    this.readTest(test);
    const [before, held] = [this.uses, this.held];
    const ends = branches.map((branch) => {
      [this.uses, this.held] = [[], new Map(held)];
      this.read(branch);
      return { uses: this.uses, held: this.held, keys: new Set(this.uses.map(keyOfUse)) };
    });
    this.uses = before;
    for (const use of ends[0]?.uses ?? []) if (ends.every(({ keys }) => keys.has(keyOfUse(use)))) before.push(use);
    this.held = new Map([...held].filter(([name, origin]) => ends.every((end) => end.held.get(name) === origin)));
    return undefined;
  }

  /** Code that may not run: it needs nothing, but it may leave the method, or test or change a variable. */
  private skip(code: Expression): undefined {
    for (const name of assignedIn(code)) this.held.delete(name);
    walk(code, (part) => {
      if (
        (part.kind === "jump" && part.how === "return") ||
        (part.kind === "call" && /^(?:raise|fail|throw)$/.test(part.name))
      )
        this.held.clear();
      if (part.kind === "call" && TESTS.test(part.name) && part.receiver?.kind === "variable")
        this.release(this.held.get(part.receiver.name));
      return this.held.size > 0;
    });
    return undefined;
  }

  private release(origin: Origin | undefined): void {
    for (const [name, other] of this.held) if (other.parameter === origin?.parameter) this.held.delete(name);
  }
}

function keyOfUse({ parameter, through, call, argument }: Use): string {
  return [
    parameter,
    ...[...through, call].map(({ name, args }) => `${name}/${args.length}`),
    argument ? call.args.indexOf(argument) : "",
  ].join(" ");
}
