import { apply, seq } from "typescript-parsec";
import { FALSE, literal, NONE, TRUE } from "../../ir/build.ts";
import type { Declaration } from "../../ir/declarations.ts";
import { isConstantName, lastSegment } from "../../ir/spelling.ts";
import type { Literal, Parameter, Reference, Type, TypeParameter } from "../../ir/types.ts";
import { checked, exactly, flag, raw, suffixed, token, when } from "./combinators.ts";
import type { Grammar } from "./combinators.ts";
import type { Token } from "./tokens.ts";

/** The parts of grammar that RBS and T-Ruby share. */

/** `A`, `::A::B`, `A::_B`, `A::b` */
export const qualifiedName: Grammar<Token> = raw(
  "a name",
  /(?:::)?(?:[A-Z\x80-\uffff][\w\x80-\uffff]*::)*[A-Za-z_\x80-\uffff][\w\x80-\uffff]*/y,
);

const bareName: Grammar<Reference> = apply(qualifiedName, ({ text, span }) => ({
  kind: "reference",
  name: text,
  args: NONE,
  span,
}));

/** A name, with type arguments where the next token opens them. */
export function applicationOf(opens: (token: Token) => boolean, typeArguments: Grammar<Type[]>): Grammar<Reference> {
  return suffixed(bareName, (next, name) =>
    opens(next) ? apply(typeArguments, (args) => ({ ...name, args })) : undefined,
  );
}

export const constantName: Grammar<Token> = checked(qualifiedName, ({ text }) =>
  isConstantName(lastSegment(text)) ? undefined : "a capitalised name",
);

/** A superclass, a mixin or a self type: never an alias. */
export function ancestorOf(application: Grammar<Reference>, allowsInterface: boolean): Grammar<Reference> {
  const pattern = allowsInterface ? /^_?\p{Lu}/u : /^\p{Lu}/u;
  const expected = allowsInterface ? "a class, module or interface" : "a class or module";
  return checked(application, ({ name }) => (pattern.test(lastSegment(name)) ? undefined : expected));
}

const KIND_LETTERS = { required: "a", optional: "o", rest: "r", keyword: "k", optionalKeyword: "k", keywordRest: "K" };

/** What is wrong with a parameter list that Ruby could not have. */
export function objectToOrder(parameters: readonly Parameter[] | undefined): string | undefined {
  if (!parameters || parameters.length < 2) return undefined;
  const letters = parameters.map(({ kind }) => KIND_LETTERS[kind]).join("");
  return /^a*(?:(?:o+r?|r)a*)?k*(?:Kk*)?$/.test(letters)
    ? undefined
    : "parameters in Ruby's order (required, optional, one rest, required, keywords)";
}

const typeParameterName: Grammar<Token> = token(
  "a type parameter",
  ({ kind, text }) => kind === "word" && isConstantName(text),
);

export const word: Grammar<Token> = token("a name", ({ kind }) => kind === "word");

/** `unchecked out T`, before its bounds. */
export const bareTypeParameter: Grammar<TypeParameter> = apply(
  seq(
    flag("unchecked"),
    when(({ text }) => text === "out" || text === "in", word),
    typeParameterName,
  ),
  ([unchecked, variance, name]) => ({
    name: name.text,
    unchecked: unchecked || undefined,
    variance: variance?.text as TypeParameter["variance"],
  }),
);

/** `class New = Old` */
export function namespaceAliasOf(target: Grammar<Reference>): Grammar<Declaration> {
  return apply(seq(word, constantName, exactly("="), target), ([keyword, name, , old]) => ({
    kind: "namespaceAlias",
    of: keyword.text as "class" | "module",
    name: name.text,
    target: old,
    span: name.span,
    declared: true,
  }));
}

export const variableName: Grammar<Token> = token("a variable", ({ kind }) => kind === "variable");

export function isLiteral({ kind, text }: Token): boolean {
  return (
    kind === "string" ||
    kind === "symbol" ||
    kind === "integer" ||
    kind === "float" ||
    text === "true" ||
    text === "false"
  );
}

export const literalType: Grammar<Literal> = apply(token("a literal", isLiteral), (found) => literalOf(found as Token));

function literalOf({ kind, text }: Token): Literal {
  switch (kind) {
    case "string":
      return literal("String", unquote(text));
    case "symbol":
      return literal("Symbol", /^:["']/.test(text) ? unquote(text.slice(1)) : text.slice(1));
    case "integer":
      return literal("Integer", BigInt(text.replace(/[_+]/g, "")).toString());
    case "float":
      return literal("Float", text.replace(/[_+]/g, ""));
    default:
      return text === "true" ? TRUE : FALSE;
  }
}

export const annotationText: Grammar<string> = apply(
  token("an annotation", ({ kind }) => kind === "annotation"),
  ({ text }) => text.slice(3, -1).trim(),
);

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};

/** The value of a quoted string, by Ruby's rules. */
export function unquote(quoted: string): string {
  const body = quoted.slice(1, -1);
  if (!body.includes("\\")) return body;
  if (quoted.startsWith("'")) return body.replace(/\\(['\\])/g, "$1");
  return body.replace(
    /\\(?:u\{([\da-f]{1,6})\}|u([\da-f]{4})|x([\da-f]{1,2})|([0-7]{1,3})|([^]))/gi,
    (...groups: (string | undefined)[]) => {
      const [whole = "", braced, unicode, byte, octal, other] = groups;
      if (other !== undefined) return ESCAPES[other] ?? other;
      const code = octal === undefined ? parseInt(braced ?? unicode ?? byte ?? "", 16) : parseInt(octal, 8);
      return code > 0x10ffff ? whole : String.fromCodePoint(code);
    },
  );
}
