import { apply, kleft, kmid, kright, rule, seq } from "typescript-parsec";
import { core, literal, NIL, union } from "../../../ir/build.ts";
import { TRB_KEYWORDS } from "../../../ir/built-ins.ts";
import { isConstantName, RUBY_KEYWORDS } from "../../../ir/spelling.ts";
import type { Reference, Type } from "../../../ir/types.ts";
import { LIMITS } from "../../../source/limits.ts";
import {
  bracketed,
  checked,
  dispatch,
  exactly,
  failure,
  fold,
  infix,
  located,
  looksLike,
  nested,
  parser,
  raw,
  run,
  skipping,
  spanBetween,
  success,
  suffixed,
  tooDeep,
  touching,
  when,
} from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import { applicationOf, isLiteral, literalType, qualifiedName, word } from "../../grammar/common.ts";
import type { Kind, Token } from "../../grammar/tokens.ts";
import { parenthesised } from "./procs.ts";
import { braces, mapped, tuple } from "./shapes.ts";
import { colon, intersectionType, trbType, unionType } from "./type-parts.ts";

/** The grammar of T-Ruby's types. Import its rules from here, where they are filled in. */
export { intersectionType, trbType };

const prefixType = rule<Kind, Type>();

export const typeArguments: Grammar<Type[]> = checked(bracketed("<", trbType, ">"), ({ length }) =>
  length > 0 ? undefined : "a type between `<` and `>`",
);

/** `Hash<K, V>` */
export const application: Grammar<Reference> = applicationOf(
  (next) => next.text === "<" && next.touches,
  typeArguments,
);

/** `` `on${Capitalize<K>}` `` */
const template = parser<Type>((first) => {
  const { lexer } = first;
  const parts: Type[] = [];
  const TEXT = /(?:[^`$\n]|\$(?!\{))*/y;
  for (let at = first.index + 1; ;) {
    TEXT.lastIndex = at;
    const text = TEXT.exec(lexer.file.text)?.[0] ?? "";
    if (text !== "") parts.push(literal("String", text));
    at += text.length;
    if (lexer.file.text[at] === "`") return success({ kind: "template", parts }, first, lexer.read(at + 1));
    if (lexer.file.text[at] !== "$") return failure(lexer.read(at), "a closing backtick");
    const hole = run(seq(trbType, exactly("}")), lexer.read(at + 2));
    if (!hole.ok) return failure(hole.at, hole.expected);
    parts.push(hole.value[0]);
    at = hole.value[1].end;
  }
});

const singleton = apply(seq(exactly("singleton"), kmid(touching("("), application, exactly(")"))), ([, of]): Type => ({
  kind: "singleton",
  of,
}));
const keyword = apply(word, ({ text }): Type => TRB_KEYWORDS.get(text) ?? NIL);

const primary = dispatch<Type>("a type", (first) => {
  const { text, kind } = first;
  if (text === "(") return parenthesised;
  if (text === "[") return tuple;
  if (text === "{") return looksLike(first.next, /(?:[+-]?readonly\s*)?\[/y) ? mapped : braces;
  if (text.startsWith("`")) return template;
  if (isLiteral(first)) return literalType;
  if (text === "::") return application;
  if (kind !== "word") return undefined;
  // `Boolean` and `Any` are left to the resolver, since a declaration may shadow them.
  if (TRB_KEYWORDS.has(text) && !isConstantName(text)) return keyword;
  if (text === "singleton" && looksLike(first, /singleton\((?:::)?[A-Z]/y)) return singleton;
  return RUBY_KEYWORDS.has(text) ? undefined : application;
});

const isPostfix = (first: Token): boolean => first.touches && (first.text === "?" || first.text === "[");

/** `?`, `[]` and `[K]` after a type that begins at `start`. */
function postfixes(type: Type, start: Token): Grammar<Type> {
  let applied = 0;
  return fold(
    parser((first) => success(type, first, first)),
    (first, of) => {
      if (!isPostfix(first)) return undefined;
      if (++applied > LIMITS.typeNesting) return tooDeep();
      if (first.text === "?") return apply(QUESTION_MARK, () => union([of, NIL]));
      if (first.next.text === "]") return apply(EMPTY_BRACKETS, () => core("Array", of));
      return located(INDEX, (key, _, next): Type => ({ kind: "indexed", of, key, span: spanBetween(start, next) }));
    },
  );
}

const QUESTION_MARK = exactly("?");
const EMPTY_BRACKETS = skipping(exactly("]"));
const INDEX = kmid(exactly("["), trbType, exactly("]"));
const postfixType = suffixed(primary, (next, type, start) => (isPostfix(next) ? postfixes(type, start) : undefined));

const PREFIXES = new Map<string, Grammar<Type>>([
  ["keyof", apply(kright(word, prefixType), (of) => ({ kind: "keyof", of }))],
  ["readonly", apply(kright(word, prefixType), (of) => ({ kind: "readonly", of }))],
  ["typeof", apply(kright(word, qualifiedName), ({ text, span }) => ({ kind: "typeof", name: text, span }))],
  // `infer E[]` is read as `(infer E)[]`, the only reading that means anything.
  [
    "infer",
    apply(
      seq(
        word,
        word,
        when((first) => looksLike(first, /\[\]/y), raw("`[]`", /\[\]/y)),
      ),
      ([, name, array]) =>
        array ? core("Array", { kind: "infer", name: name.text }) : { kind: "infer", name: name.text },
    ),
  ],
]);

prefixType.setPattern(
  nested(
    dispatch("a type", (first) =>
      PREFIXES.has(first.text) && looksLike(first, /\w+[ \t]+[\w({[:]/y) ? PREFIXES.get(first.text) : postfixType,
    ),
  ),
);

intersectionType.setPattern(
  infix(prefixType, "&", (members, first, next) => ({ kind: "intersection", members, span: spanBetween(first, next) })),
);

const alternatives = infix(intersectionType, "|", union);
const afterBar = skipping(alternatives);
unionType.setPattern(dispatch("a type", ({ text }) => (text === "|" ? afterBar : alternatives)));

const branches = nested(
  seq(kright(exactly("extends"), unionType), kright(exactly("?"), trbType), kright(colon, trbType)),
);
trbType.setPattern(
  suffixed(unionType, (next, subject) =>
    next.text === "extends" && looksLike(next, /extends\s/y)
      ? apply(branches, ([pattern, then, otherwise]) => ({ kind: "conditional", subject, pattern, then, otherwise }))
      : undefined,
  ),
);

const guard = apply(seq(kleft(word, word), trbType), ([parameter, of]): Type => ({
  kind: "guard",
  parameter: parameter.text,
  of,
}));

/** A method's result, which may be the guard `value is String`. */
export const resultType: Grammar<Type> = dispatch("a type", (first) =>
  looksLike(first, /[\w\x80-\uffff]+[ \t]+is[ \t]/y) ? guard : trbType,
);
