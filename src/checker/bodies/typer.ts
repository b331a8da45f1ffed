import { BOT, core, NIL, optional, UNTYPED, withoutNil } from "../../ir/build.ts";
import type { Expression, Located } from "../../ir/expressions.ts";
import { substitute } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import type { Code, Facts as Wording, Report } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";
import { checkWrittenType } from "../declarations/written-types.ts";
import { contrast } from "../types/conformance.ts";
import type { TypeSystem } from "../types/type-system.ts";
import { inferCall } from "./calls/index.ts";
import { inferCase } from "./case.ts";
import { inferLambda } from "./closures.ts";
import { inferArray, inferHash, inferRange } from "./collections.ts";
import { test } from "./conditions.ts";
import { readConstant } from "./constants.ts";
import { inferBegin, inferIf, inferJump, inferLoop } from "./control.ts";
import { checkDefinition, checkNamespace, selfBindings } from "./definitions.ts";
import { Facts, meet } from "./facts.ts";
import type { Arrival } from "./facts.ts";
import type { Frame, Probe, Want, World } from "./frame.ts";
import { declareLocal, inferAssignment, inferCast, readVariable } from "./variables.ts";

/** Walks code in the order in which it runs, and gives each expression its type. */
export class Typer {
  readonly world: World;
  readonly types: TypeSystem;
  readonly probe: Probe | undefined;
  frame: Frame;
  facts = new Facts();
  report: Report;
  /** Every assignment so far, for code that may start after any of them, such as a `rescue`. */
  readonly assignments: { readonly name: string; readonly type: Type }[] = [];
  /** True during the trial run of a loop or block, which only finds out what it assigns. */
  isRehearsing = false;
  /** How many expressions have been typed. */
  steps = 0;

  constructor(world: World, frame: Frame, report: Report, probe?: Probe) {
    this.world = world;
    this.types = world.types;
    this.frame = frame;
    this.report = report;
    this.probe = probe;
  }

  /** What is wanted goes down to the last expression of each branch, so that a fault is reported where it stands. */
  infer(expression: Expression, want?: Want): Type {
    this.steps++;
    switch (expression.kind) {
      case "sequence": {
        const last = expression.body.at(-1);
        for (const statement of expression.body) if (statement !== last) this.infer(statement);
        return last ? this.infer(last, want) : this.expect(NIL, expression, want);
      }
      case "if":
        return inferIf(this, expression, want);
      case "case":
        return inferCase(this, expression, want);
      case "begin":
        return inferBegin(this, expression, want);
      case "jump":
        return inferJump(this, expression);
      case "and":
      case "or":
      case "not": {
        const { type, yes, no } = test(this, expression, want);
        this.facts = Facts.merge([yes, no], this.isLenient);
        return type;
      }
      default:
        return this.expect(this.inferLeaf(expression, want?.type), expression, want);
    }
  }

  /** Checks a value against what is wanted. After a fault the value is `untyped`, so that nothing follows from it. */
  expect(type: Type, at: Located, want: Want | undefined): Type {
    if (!want?.complain || this.isQuiet || this.facts.reach === "ended") return type;
    // `return unless user` is only defensive where `user` cannot be nil.
    const found = this.facts.reach === "impossible" ? withoutNil(type) : type;
    if (this.types.isSubtype(found, want.type)) return type;
    want.complain(at, ...contrast(found, want.type, this.types));
    return UNTYPED;
  }

  /** Goes on after branches, with the value of any of them. */
  arrive(arrivals: readonly Arrival[]): Type {
    this.facts = Facts.merge(
      arrivals.map(({ facts }) => facts),
      this.isLenient,
    );
    return meet(arrivals, this.isLenient);
  }

  /** Runs code from the given facts. */
  branch(facts: Facts, code: Expression, want?: Want): Arrival {
    this.facts = facts;
    const type = this.infer(code, want);
    return { type, facts: this.facts };
  }

  end(): Type {
    this.facts = this.facts.copy();
    this.facts.reach = "ended";
    return BOT;
  }

  get isLenient(): boolean {
    return !this.frame.isTyped && !this.probe;
  }

  get isQuiet(): boolean {
    return this.report === IGNORE;
  }

  inFrame<T>(frame: Frame, run: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = run();
    this.frame = outer;
    return result;
  }

  /** Runs something without a word, and without a trace in the facts. */
  quietly<T>(run: () => T): T {
    const { report, facts } = this;
    [this.report, this.facts] = [IGNORE, facts.copy()];
    const result = run();
    [this.report, this.facts] = [report, facts];
    return result;
  }

  fault<C extends Code>(code: C, at: Located, ...wording: Wording<C>): void {
    this.report(code, this.span(at), ...wording);
  }

  span({ start, end }: Located): Span {
    return this.frame.scope.unit.file.span(start, end);
  }

  /** The meaning of a type that is written inside code. */
  resolve(written: Type, at: Located & { readonly isAssumed?: boolean | undefined }): Type {
    const { types, report, world, frame } = this;
    const type = types.program.resolver.type(written, frame.scope);
    if (!this.isQuiet && !at.isAssumed)
      checkWrittenType(
        type,
        { scope: frame.scope, span: this.span(at) },
        { types, report, hasUnknownLibraries: world.hasUnknownLibraries, strict: false },
      );
    return substitute(type, selfBindings(frame.self, types));
  }

  private inferLeaf(
    expression: Exclude<Expression, { kind: "sequence" | "if" | "case" | "begin" | "jump" | "and" | "or" | "not" }>,
    hint: Type | undefined,
  ): Type {
    switch (expression.kind) {
      case "value":
        return expression.type;
      case "built":
      case "unknown":
        for (const part of expression.parts) this.infer(part);
        return expression.kind === "built" ? core(expression.class) : UNTYPED;
      case "splat":
        if (expression.value) this.infer(expression.value);
        return UNTYPED;
      case "self": {
        // Whatever includes a module may be of any class.
        const isMixedIn = this.types.ownerOf(this.frame.self)?.kind === "module" && !this.probe;
        return this.facts.get("self") ?? (this.frame.isSelfSure && !isMixedIn ? this.frame.self : UNTYPED);
      }
      case "defined":
        return optional(core("String"));
      case "array":
        return inferArray(this, expression, hint);
      case "hash":
        return inferHash(this, expression, hint);
      case "range":
        return inferRange(this, expression);
      case "variable":
        return readVariable(this, expression.name);
      case "constant":
        return readConstant(this, expression);
      case "declare":
        return declareLocal(this, expression);
      case "assign":
        return inferAssignment(this, expression, hint);
      case "cast":
        return inferCast(this, expression);
      case "call":
        return inferCall(this, expression, hint).type;
      case "lambda":
        return inferLambda(this, expression.block, hint);
      case "loop":
        return inferLoop(this, expression);
      case "def":
        return checkDefinition(this, expression);
      case "namespace":
        return checkNamespace(this, expression);
      default:
        return expression satisfies never;
    }
  }
}
