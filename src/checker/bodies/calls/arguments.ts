import { NONE, UNTYPED } from "../../../ir/build.ts";
import type { Expression, ExpressionOf } from "../../../ir/expressions.ts";
import { parameterFor, shapeOf } from "../../../ir/signatures.ts";
import type { Signature, Type } from "../../../ir/types.ts";
import { casesOf, isDynamic } from "../../types/algebra.ts";
import { elementOf, exactElementsOf } from "../../types/sequences.ts";
import { Solver } from "../../types/solver.ts";
import { hashOf, inferEntries } from "../collections.ts";
import type { Typer } from "../typer.ts";

export interface Argument {
  readonly expression: Expression;
  readonly type: Type;
}

export interface Keyword extends Argument {
  readonly name: string;
  readonly key: Expression;
}

/** The arguments of a call, typed once for all the methods and overloads that it may reach. */
export interface Arguments {
  /** Those before the first splat of unknown length. */
  readonly positional: readonly Argument[];
  /** That splat's element, and all that follow it. */
  readonly spread: readonly Argument[];
  readonly keywords: readonly Keyword[];
  /** There are more keywords, whose names are not known. */
  readonly hasOtherKeywords: boolean;
  /** The keywords as the hash that a method without keyword parameters gets. */
  readonly hash: Argument | undefined;
  /** `maybe` is a `&block` that can be nil. */
  readonly block: "none" | "given" | "maybe";
  readonly blockValue: Type | undefined;
}

export const NO_ARGUMENTS: Arguments = {
  positional: NONE,
  spread: NONE,
  keywords: NONE,
  hasOtherKeywords: false,
  hash: undefined,
  block: "none",
  blockValue: undefined,
};

/** `only` is the one signature that the call can reach, if there is just one: its types are hints. */
export function inferArguments(t: Typer, call: ExpressionOf<"call">, only: Signature | undefined): Arguments {
  if (call.args.length === 0 && !call.block && !call.blockValue) return NO_ARGUMENTS;
  const solver = new Solver(t.types);
  const parameters = only && solver.instantiate(only).parameters;
  const shape = parameters && shapeOf(parameters);
  const hint = (type: Type | undefined): Type | undefined => type && solver.resolve(type);
  const last = call.args.at(-1);
  const named = last?.kind === "hash" && !last.braces ? last : undefined;
  const positional: Argument[] = [];
  const spread: Argument[] = [];
  for (const [index, expression] of call.args.entries()) {
    const list = spread.length > 0 ? spread : positional;
    if (expression === named) break;
    if (expression.kind !== "splat") {
      const declared = shape && parameterFor(shape, index, call.args.length - (named ? 1 : 0))?.type;
      // Only a lambda gains from what earlier arguments say of a type parameter; any other may yet widen it.
      const wanted =
        expression.kind === "lambda" || !declared || !solver.mentionsUnknown(declared) ? hint(declared) : undefined;
      const type = t.infer(expression, wanted && { type: wanted });
      if (declared && solver.mentionsUnknown(declared))
        solver.trying(() => t.types.relation.holds(type, declared, solver));
      list.push({ expression, type });
      continue;
    }
    const whole = expression.value ? t.infer(expression.value) : UNTYPED;
    const known = exactElementsOf(whole, t.types);
    // An array in a variable may have grown since its literal.
    if (known && (expression.value?.kind === "array" || t.types.unfold(whole).kind === "tuple"))
      for (const type of known) list.push({ expression, type });
    else spread.push({ expression, type: known ? UNTYPED : elementOf(whole, t.types) });
  }

  const entries = named
    ? inferEntries(t, named.entries, (key) =>
        hint(shape?.keywords.find(({ name }) => key.kind === "literal" && name === key.value)?.type),
      )
    : NONE;
  const keywords = entries.flatMap(({ entry, key, value }): Keyword[] =>
    entry.key && key?.kind === "literal" && key.class === "Symbol"
      ? [{ name: key.value, key: entry.key, expression: entry.value, type: value }]
      : [],
  );
  const forwards = last?.kind === "splat" && !last.value;
  const blockValue = call.blockValue && t.infer(call.blockValue);
  return {
    positional,
    spread,
    keywords,
    hasOtherKeywords: forwards || keywords.length < entries.length,
    hash: named && { expression: named, type: hashOf(t, entries) },
    block: call.block ? "given" : blockValue ? presenceOf(t.types.unfold(blockValue)) : "none",
    blockValue,
  };
}

function presenceOf(block: Type): Arguments["block"] {
  return isDynamic(block) || casesOf(block).some(({ kind }) => kind === "nil") ? "maybe" : "given";
}

/** The same call with other types for its arguments. */
export function mapArguments(args: Arguments, change: (argument: Argument) => Type): Arguments {
  const map = <A extends Argument>(argument: A): A => ({ ...argument, type: change(argument) });
  return {
    ...args,
    positional: args.positional.map(map),
    spread: args.spread.map(map),
    keywords: args.keywords.map(map),
  };
}
