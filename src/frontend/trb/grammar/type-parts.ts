import { apply, kleft, rule, seq } from "typescript-parsec";
import { isCore } from "../../../ir/build.ts";
import type { Method } from "../../../ir/declarations.ts";
import type { Field, Parameter, Type } from "../../../ir/types.ts";
import { failure, flag, looksLike, parser, raw, token, when } from "../../grammar/combinators.ts";
import { unquote } from "../../grammar/common.ts";
import type { Kind, Token } from "../../grammar/tokens.ts";

/** What the parts of the type grammar share. Types nest, so these rules are named here and `types.ts` fills them in. */

export const trbType = rule<Kind, Type>();
export const unionType = rule<Kind, Type>();
/** No `|` outside brackets, which would end a block's parameters. */
export const intersectionType = rule<Kind, Type>();
/** A `def` in a structural type; `methods.ts` fills it in. */
export const structuralMethod = rule<Kind, Method>();

const COLON = /:(?!:)/y;
export const colon = raw("`:`", COLON);
export const isColon = (first: Token): boolean => looksLike(first, COLON);
/** `: A`. The colon is read by itself, since `:A` would be a symbol. */
export const typeAfterColon = parser<Type>((first) =>
  isColon(first) ? trbType.parse(first.lexer.read(first.index + 1)) : failure(first, "`:`"),
);
export const isComma = ({ text }: Token): boolean => text === ",";

/** `*xs: A[]` names the collected array, `*xs: A` the element. */
export function elementOfRest(type: Type): Type {
  return (isCore(type, "Array") && type.args[0]) || type;
}

/** A name, in quotes if it is no plain word. */
export const NAME = String.raw`(?:[\w\x80-\uffff]+|"(?:[^"\\\n]|\\.)*")`;
const NAMED = new RegExp(String.raw`${NAME}\??:(?!:)`, "y");
export const anyName = apply(
  token("a name", () => true),
  ({ kind, text }) => (kind === "string" ? unquote(text) : text),
);
export const parameterName = when((first) => looksLike(first, NAMED), kleft(seq(anyName, flag("?")), colon));

/** A record's field, or a proc's keyword, which may name its variable: `size as bytes: Integer`. */
export type LabelledField = Field & Pick<Parameter, "label">;
