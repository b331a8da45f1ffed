import { apply, kleft, kmid, kright, rule, seq } from "typescript-parsec";
import { core, intersection, isCore, literal, NIL, NONE, proc, union } from "../../../ir/build.ts";
import { TRB_KEYWORDS } from "../../../ir/built-ins.ts";
import type { Attribute, Method } from "../../../ir/declarations.ts";
import { isConstantName, RUBY_KEYWORDS } from "../../../ir/spelling.ts";
import type { Field, Parameter, Reference, Signature, Type, TypeParameter } from "../../../ir/types.ts";
import { LIMITS } from "../../../source/limits.ts";
import {
  after,
  bracketed,
  checked,
  dispatch,
  exactly,
  failure,
  flag,
  fold,
  located,
  looksLike,
  nested,
  parser,
  raw,
  run,
  separated,
  spanBetween,
  success,
  token,
  tooDeep,
  touching,
  when,
  unlessContinued,
} from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import {
  isLiteral,
  literalType,
  objectToOrder,
  qualifiedName,
  bareTypeParameter,
  unquote,
  word,
  bareNameAt,
} from "../../grammar/common.ts";
import type { Kind, Token } from "../../grammar/tokens.ts";

/** The grammar of T-Ruby's types, from the loosest form to the tightest. */
export const trbType = rule<Kind, Type>();
const unionType = rule<Kind, Type>();
/** No `|` outside brackets, which would end a block's parameters. */
export const intersectionType = rule<Kind, Type>();
const prefixType = rule<Kind, Type>();
/** A `def` in a structural type; `methods.ts` fills it in. */
export const structuralMethod = rule<Kind, Method>();

export const colon = raw("`:`", /:(?!:)/y);
const isMark =
  (text: string) =>
  (first: Token): boolean =>
    first.text === text;

export const typeArguments: Grammar<Type[]> = checked(bracketed("<", trbType, ">"), ({ length }) =>
  length > 0 ? undefined : "a type between `<` and `>`",
);

/** `Hash<K, V>` */
export const application: Grammar<Reference> = apply(
  seq(
    qualifiedName,
    when((first) => first.text === "<" && first.touches, typeArguments),
  ),
  ([name, args]) => ({ kind: "reference", name: name.text, args: args ?? NONE, span: name.span }),
);

/** `*xs: A[]` names the collected array, `*xs: A` the element. */
export function elementOfRest(type: Type): Type {
  return (isCore(type, "Array") && type.args[0]) || type;
}

// Procs

/** A name, in quotes if it is no plain word. */
const NAME = String.raw`(?:[\w\x80-\uffff]+|"(?:[^"\\\n]|\\.)*")`;
const NAMED = new RegExp(String.raw`${NAME}\??:(?!:)`, "y");
const anyName = apply(
  token("a name", () => true),
  ({ kind, text }) => (kind === "string" ? unquote(text) : text),
);
const parameterName = when((first) => looksLike(first, NAMED), kleft(seq(anyName, flag("?")), colon));

/** A record's field, or a proc's keyword, which may name its variable: `size as bytes: Integer`. */
type LabelledField = Field & Pick<Parameter, "label">;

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
const parenthesised = parser<Type>((first) => {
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

// Tuples, records, structural and mapped types

const tupleElement = seq(
  when(
    ({ text }) => text === "*" || text === "...",
    token("`*`", () => true),
  ),
  parameterName,
  trbType,
);
const tuple = apply(bracketed("[", tupleElement, "]"), (entries): Type => {
  const restAt = entries.findIndex(([splat]) => splat);
  const types = entries.map(([, , type]) => type);
  if (restAt < 0) return { kind: "tuple", elements: types };
  const [rest, ...later] = types.slice(restAt) as [Type, ...Type[]];
  return {
    kind: "tuple",
    elements: types.slice(0, restAt),
    rest: rest.kind === "infer" ? rest : core("Array", union([elementOfRest(rest), ...later])),
  };
});

export const readonlyMark = when(
  (first) => looksLike(first, /[+-]?readonly[ \t]+(?!as [^:])[\w[@"']/y),
  raw("`readonly`", /[+-]?readonly/y),
);
const LABEL = new RegExp(String.raw`${NAME}(?: as ${NAME})?\??[ \t]*:(?!:)`, "y");
const labelKey = apply(seq(anyName, after("as", anyName), flag("?"), colon), ([key, label, optional]) => ({
  key: literal("Symbol", key),
  optional,
  ...(label !== undefined && { label }),
}));
const literalKey = apply(seq(flag("?"), literalType, exactly("=>")), ([optional, key]) => ({ key, optional }));
const field = apply(
  seq(
    readonlyMark,
    dispatch("a key", (first) =>
      looksLike(first, LABEL) ? labelKey : isLiteral(first) || first.text === "?" ? literalKey : undefined,
    ),
    trbType,
  ),
  ([, key, type]): LabelledField => ({ ...key, type }),
);

const braceEntry = dispatch<Field | Method>("a key", (first) =>
  looksLike(first, /def\s/y) && !looksLike(first, LABEL) ? structuralMethod : field,
);
const braces = located(bracketed("{", braceEntry, "}", true), (entries, first): Type => {
  const fields = entries.filter((entry) => "key" in entry);
  if (fields.length === entries.length) return { kind: "record", fields };
  const property = ({ key, type, optional }: Field): Attribute => ({
    kind: "attribute",
    access: "reader",
    name: key.value,
    side: "instance",
    visibility: "public",
    type,
    optional,
    span: first.span,
    declared: true,
  });
  return { kind: "structural", members: entries.map((entry) => ("key" in entry ? property(entry) : entry)) };
});

const mapped = apply(
  seq(
    kright(seq(exactly("{"), readonlyMark, exactly("[")), word),
    kright(exactly("in"), trbType),
    kleft(after("as", trbType), exactly("]")),
    when((first) => looksLike(first, /[+-]?\?/y), raw("`?`", /[+-]?\?/y)),
    kmid(colon, trbType, seq(flag(","), exactly("}"))),
  ),
  ([name, keys, rename, mark, value]): Type => ({
    kind: "mapped",
    variable: name.text,
    keys,
    rename,
    value,
    optional: mark && mark.text !== "-?",
  }),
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
  if (looksLike(first, /singleton\((?:::)?[A-Z]/y)) return singleton;
  return RUBY_KEYWORDS.has(text) ? undefined : application;
});

const postfixType = parser<Type>((start) => {
  let applied = 0;
  return fold(primary, (first, of) => {
    if (!first.touches || (first.text !== "?" && first.text !== "[")) return undefined;
    if (++applied > LIMITS.typeNesting) return tooDeep();
    if (first.text === "?") return apply(exactly("?"), () => union([of, NIL]));
    if (first.next.text === "]") return apply(seq(exactly("["), exactly("]")), () => core("Array", of));
    return located(kmid(exactly("["), trbType, exactly("]")), (key, _, next): Type => ({
      kind: "indexed",
      of,
      key,
      span: spanBetween(start, next),
    }));
  }).parse(start);
});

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
  located(separated(prefixType, isMark("&")), (members, first, next) =>
    members.length > 1 ? { kind: "intersection", members, span: spanBetween(first, next) } : intersection(members),
  ),
);

unionType.setPattern(apply(kright(flag("|"), separated(intersectionType, isMark("|"))), union));

const branches = nested(
  seq(kright(exactly("extends"), unionType), kright(exactly("?"), trbType), kright(colon, trbType)),
);
trbType.setPattern(
  unlessContinued(
    bareNameAt,
    new Set([..."<[?&|", "extends"]),
    apply(
      seq(
        unionType,
        when((first) => first.text === "extends" && looksLike(first, /extends\s/y), branches),
      ),
      ([subject, rest]) =>
        rest ? { kind: "conditional", subject, pattern: rest[0], then: rest[1], otherwise: rest[2] } : subject,
    ),
  ),
);

/** A method's result, which may be the guard `value is String`. */
export const resultType: Grammar<Type> = apply(
  seq(
    when((first) => looksLike(first, /[\w\x80-\uffff]+[ \t]+is[ \t]/y), kleft(word, word)),
    trbType,
  ),
  ([parameter, of]) => (parameter ? { kind: "guard", parameter: parameter.text, of } : of),
);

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
  separated(seq(kleft(word, colon), trbType), isMark(",")),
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
