import { apply, kleft, kright, seq } from "typescript-parsec";
import { intersection, NONE } from "../../../ir/build.ts";
import type { Type, TypeParameter } from "../../../ir/types.ts";
import { bracketed, exactly, fold, looksLike, separated, when } from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import { bareTypeParameter, word } from "../../grammar/common.ts";
import type { Token } from "../../grammar/tokens.ts";
import { colon, isComma, unionType } from "./type-parts.ts";
import { trbType } from "./types.ts";

/** The grammar of type parameters and their bounds. */

const BOUNDS = new Map([
  [":", "upper"],
  ["extends", "upper"],
  ["super", "lower"],
  ["=", "default"],
] as const);
const typeParameter = fold(bareTypeParameter, (first, sofar) => {
  const key = BOUNDS.get(first.text as ":");
  return key && apply(kright(exactly(first.text), unionType), (type) => ({ ...sofar, [key]: type }));
});

/** `<out T: Bound = Default>`, touching the name before it. */
export const typeParameters: Grammar<readonly TypeParameter[]> = apply(
  when(
    (first) => first.touches && looksLike(first, /<\s*(?:(?:unchecked|out|in)\s|\p{Lu})/uy),
    bracketed("<", typeParameter, ">"),
  ),
  (list) => list ?? NONE,
);

/** `where T: A, U: B` */
export const whereClause: Grammar<[Token, Type][]> = kright(
  exactly("where"),
  separated(seq(kleft(word, colon), trbType), isComma),
);

export function withBounds(
  parameters: readonly TypeParameter[],
  bounds: readonly (readonly [Token, Type])[],
): TypeParameter[] {
  return parameters.map((parameter) => {
    const added = bounds.filter(([name]) => name.text === parameter.name).map(([, type]) => type);
    return added.length === 0
      ? parameter
      : { ...parameter, upper: intersection(parameter.upper ? [parameter.upper, ...added] : added) };
  });
}
