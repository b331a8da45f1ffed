import { apply, kright, seq } from "typescript-parsec";
import { NONE, proc } from "../../../ir/build.ts";
import type { Parameter, Signature, Type } from "../../../ir/types.ts";
import {
  bracketed,
  dispatch,
  exactly,
  failure,
  flag,
  located,
  parser,
  raw,
  run,
  success,
  token,
} from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import { objectToOrder } from "../../grammar/common.ts";
import type { Token } from "../../grammar/tokens.ts";
import { colon, elementOfRest, parameterName, trbType, unionType } from "./type-parts.ts";
import type { LabelledField } from "./type-parts.ts";

/** The grammar of procs: `(A, ?B, &block: () -> C) -> R`. */

/** What one entry between an arrow's parentheses adds to the signature. */
interface Entry {
  readonly parameters?: readonly Parameter[];
  readonly change?: Partial<Signature>;
  /** The entry is nothing but a type, so `(entry)` without an arrow is that type. */
  readonly bare?: Type | undefined;
}

const positionalEntry = located(seq(flag("?"), parameterName, trbType), ([marked, named, type], first): Entry => {
  const [name, isOptional] = named ?? [];
  if (name === "self" && first.text === "self") return { change: { self: type } };
  const bare = marked || named ? undefined : type;
  if (first.text !== "{" || type.kind !== "record")
    return { parameters: [{ kind: marked || isOptional ? "optional" : "required", name, type }], bare };
  return {
    parameters: type.fields.map(({ key, optional, ...typed }: LabelledField) => ({
      kind: optional ? "optionalKeyword" : "keyword",
      name: key.value,
      ...typed,
    })),
    bare,
  };
});

const PROC_ENTRIES = new Map<string, Grammar<Entry>>([
  ["...", apply(exactly("..."), () => ({ change: { parameters: undefined } }))],
  [
    "*",
    apply(seq(exactly("*"), parameterName, trbType), ([, named, type]) => ({
      parameters: [{ kind: "rest", name: named?.[0], type: elementOfRest(type) }],
    })),
  ],
  [
    "**",
    apply(seq(exactly("**"), parameterName, trbType), ([, named, type]) => ({
      parameters: [{ kind: "keywordRest", name: named?.[0], type, fromOptions: true }],
    })),
  ],
  [
    "&",
    apply(seq(raw("`&`", /&\w*/y), colon, trbType), ([, , type]) => ({
      change: { block: { name: undefined, optional: false, type } },
    })),
  ],
]);

const isArrow = (first: Token): boolean => (first.text === "->" || first.text === "=>") && !first.onNewLine;
const arrowResult = kright(token("`->`", isArrow), unionType);
const procEntries = bracketed(
  "(",
  dispatch("a type", ({ text }) => PROC_ENTRIES.get(text) ?? positionalEntry),
  ")",
);

/** `(A)` and `(A) -> R` begin alike, so one parse serves both. */
export const parenthesised = parser<Type>((first) => {
  const entries = run(procEntries, first);
  if (!entries.ok) return failure(entries.at, entries.expected);
  const [only, second] = entries.value;
  if (only?.bare && !second && !isArrow(entries.next)) return success(only.bare, first, entries.next);
  const parameters = entries.value.flatMap((entry) => entry.parameters ?? NONE);
  const expected = objectToOrder(parameters);
  if (expected !== undefined) return failure(first, expected);
  return apply(arrowResult, (result) => {
    const signature: Signature = { typeParameters: NONE, parameters, result };
    return proc(entries.value.reduce((sofar, entry) => ({ ...sofar, ...entry.change }), signature));
  }).parse(entries.next);
});
