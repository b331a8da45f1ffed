import { isImplicit, NONE } from "../../ir/build.ts";
import type { Expression, ExpressionOf } from "../../ir/expressions.ts";
import type { MethodEntry } from "../../ir/members.ts";
import { isKeyword, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { assignedIn, isOnSelf, partsOf, walk } from "../../ir/walk.ts";
import { remember } from "../../source/collections.ts";
import { LIMITS } from "../../source/limits.ts";
import type { Site } from "../bodies/definitions.ts";
import type { Prober } from "./prober.ts";

type Call = ExpressionOf<"call">;

/** The methods that a value must have, and what their results must have in turn. */
export interface Duck {
  readonly methods: Map<string, { readonly calls: Call[]; readonly result: Duck }>;
  /** The body does more with the value than this says, so a type that said only this would reject the body. */
  isDoubtful: boolean;
}

export interface Ducks {
  /** By parameter; only those that are certain. */
  readonly ducks: ReadonlyMap<string, Duck>;
  /** The value that the method returns, where it is the result of a needed call. */
  readonly returned: Duck | undefined;
}

/** The block of these calls methods on the value without naming it. */
const RUNS_INSIDE = /^(?:instance|class|module)_(?:eval|exec)$/;

const NO_DUCKS: Ducks = { ducks: new Map(), returned: undefined };

/** Gathers the needs of each parameter into a tree, those of the methods to which it is handed included. */
export class DuckReader {
  private readonly prober: Prober;
  private readonly known = new Map<Site, Ducks>();
  private depth = 0;

  constructor(prober: Prober) {
    this.prober = prober;
  }

  of(site: Site, entry: MethodEntry): Ducks {
    const known = this.known.get(site);
    if (known || this.depth >= LIMITS.inferenceDepth) return known ?? NO_DUCKS;
    // Handing a parameter to the method itself adds no need.
    this.known.set(site, NO_DUCKS);
    this.depth++;
    const ducks = this.read(site, entry);
    this.depth--;
    this.known.set(site, ducks);
    return ducks;
  }

  private read({ definition }: Site, entry: MethodEntry): Ducks {
    const { parameters, body } = definition;
    const reassigned = assignedIn(body);
    const names = parameters.flatMap(({ kind, target }): readonly string[] =>
      (kind === "required" || kind === "keyword") && target.kind === "variable" && !reassigned.has(target.name)
        ? [target.name]
        : NONE,
    );
    const roots = new Map(names.map((name) => [name, emptyDuck()]));
    const handed = new Map<Expression, Duck | undefined>();
    for (const { parameter, through, call, argument } of this.prober.needsOf(definition).uses) {
      const duck = through.reduce((outer, step) => outer?.methods.get(step.name)?.result, roots.get(parameter));
      if (!duck) continue;
      const theirs = argument && this.handedTo(call, argument, entry);
      if (!argument) need(duck, call.name, [call]);
      else if (theirs) handed.set(argument, merge(duck, theirs.duck, theirs.returned, through.length));
    }

    const aliases = new Map(roots);
    const duckOf = (value: Expression | undefined): Duck | undefined =>
      value?.kind === "variable"
        ? aliases.get(value.name)
        : value?.kind === "call"
          ? duckOf(value.receiver)?.methods.get(value.name)?.result
          : undefined;
    let hasReturn = false;
    const visit = (part: Expression): boolean => {
      hasReturn ||= part.kind === "jump" && part.how === "return";
      const stored = part.kind === "assign" ? duckOf(part.value) : undefined;
      if (stored && part.kind === "assign" && part.target.kind === "variable" && !/^[@$]/.test(part.target.name))
        aliases.set(part.target.name, stored);
      else doubt(stored);
      for (const value of handedOnBy(part)) doubt(duckOf(value));
      if (part.kind !== "call") return true;
      if (part.form === "implicitSuper") for (const duck of roots.values()) doubt(duck);
      const receiver = duckOf(part.receiver);
      const method = receiver?.methods.get(part.name);
      if (method && !RUNS_INSIDE.test(part.name)) method.calls.push(part);
      else doubt(receiver);
      doubt(duckOf(part.blockValue));
      for (const argument of receiver ? NONE : valuesOf(part)) if (!handed.has(argument)) doubt(duckOf(argument));
      return true;
    };
    for (const code of [...parameters.flatMap((parameter) => parameter.default ?? NONE), body]) walk(code, visit);
    // A value that is returned is worth more to the caller than what this body needs of it.
    for (const duck of resultsOf(body).map(duckOf)) if (duck?.methods.size) doubt(duck);

    const ducks = new Map([...roots].filter(([, duck]) => !duck.isDoubtful && duck.methods.size > 0));
    const last = body.kind === "sequence" ? body.body.at(-1) : body;
    const returned =
      last?.kind !== "call" || last.assigns || hasReturn || mayBreak(last)
        ? undefined
        : (duckOf(last) ??
          valuesOf(last)
            .map((argument) => handed.get(argument))
            .find(Boolean));
    return { ducks, returned: returned && !returned.isDoubtful && returned.methods.size === 0 ? returned : undefined };
  }

  /** What one of the class's own unannotated methods needs of an argument. */
  private handedTo(
    call: Call,
    argument: Expression,
    from: MethodEntry,
  ): { duck: Duck | undefined; returned: Duck | undefined } | undefined {
    const { members } = this.prober.world.types.program;
    const isOwn = call.form === "send" && isOnSelf(call) && !call.args.some(({ kind }) => kind === "splat");
    const entry = isOwn ? members.find(from.owner, from.side, call.name)?.entry : undefined;
    const site = entry?.definers[0] && this.prober.sites.of(entry.definers[0]);
    const parameters = site?.definition.method.overloads[0]?.parameters;
    if (!entry || !site || !parameters) return undefined;
    const last = call.args.at(-1);
    const named = last?.kind === "hash" && !last.braces ? last.entries : undefined;
    const key = named?.find(({ value }) => value === argument)?.key;
    const name = key?.kind === "value" && key.type.kind === "literal" ? key.type.value : undefined;
    const parameter = key
      ? parameters.find((each) => isKeyword(each) && each.name === name)
      : parameterFor(shapeOf(parameters), call.args.indexOf(argument), call.args.length - (named ? 1 : 0));
    if (!parameter || !isImplicit(parameter.type)) return undefined;
    const { ducks, returned } = this.prober.isOverridden(entry) ? NO_DUCKS : this.of(site, entry);
    return { duck: ducks.get(parameter.name ?? ""), returned };
  }
}

/** The parts whose values an expression puts where we do not follow them. */
function handedOnBy(expression: Expression): readonly Expression[] {
  const passes = ["array", "splat", "and", "or", "jump"].includes(expression.kind);
  return passes || (expression.kind === "hash" && expression.braces) ? partsOf(expression) : NONE;
}

/** The expressions that may give a body its value. */
function resultsOf(code: Expression | undefined): Expression[] {
  if (!code) return [];
  switch (code.kind) {
    case "sequence":
      return resultsOf(code.body.at(-1));
    case "if":
      return [code.then, code.otherwise].flatMap(resultsOf);
    case "case":
      return [...code.branches.map(({ body }) => body), code.otherwise].flatMap(resultsOf);
    case "begin":
      return [code.otherwise ?? code.body, ...code.rescues.map(({ body }) => body)].flatMap(resultsOf);
    case "assign":
      return resultsOf(code.value);
    default:
      return [code];
  }
}

function mayBreak({ block }: Call): boolean {
  let found = false;
  if (block) walk(block.body, (part) => !(found ||= part.kind === "jump" && part.how === "break"));
  return found;
}

function emptyDuck(): Duck {
  return { methods: new Map(), isDoubtful: false };
}

function doubt(duck: Duck | undefined): void {
  if (duck) duck.isDoubtful = true;
}

function need(duck: Duck, name: string, calls: readonly Call[]): Duck {
  const method = remember(duck.methods, name, () => ({ calls: [], result: emptyDuck() }));
  for (const call of calls) if (!method.calls.includes(call)) method.calls.push(call);
  return method.result;
}

/** Adds the needs of `other` to `duck`, and returns the part of `duck` that stands for `sought`. */
function merge(duck: Duck, other: Duck | undefined, sought: Duck | undefined, depth: number): Duck | undefined {
  if (!other || other.isDoubtful) return undefined;
  if (depth > LIMITS.duckDepth) return void doubt(duck);
  const found = [...other.methods].map(([name, { calls, result }]) =>
    merge(need(duck, name, calls), result, sought, depth + 1),
  );
  return other === sought ? duck : found.find(Boolean);
}

function valuesOf({ args }: Call): Expression[] {
  return args.flatMap((argument) =>
    argument.kind === "hash" && !argument.braces ? argument.entries.map(({ value }) => value) : [argument],
  );
}
