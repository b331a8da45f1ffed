import { apply, kleft, kmid, kright, rule, seq } from "typescript-parsec";
import { intersection, literal, NIL, NONE, proc, union, UNTYPED } from "../../ir/build.ts";
import { RBS_TYPE_KEYWORDS } from "../../ir/built-ins.ts";
import { isRbsTypeName } from "../../ir/spelling.ts";
import type {
  Block,
  Field,
  Parameter,
  ParameterKind,
  Reference,
  Signature,
  Type,
  TypeParameter,
} from "../../ir/types.ts";
import {
  after,
  bracketed,
  checked,
  dispatch,
  exactly,
  flag,
  fold,
  infix,
  located,
  looksLike,
  many,
  nested,
  parser,
  raw,
  skipping,
  success,
  suffixed,
  token,
  when,
} from "../grammar/combinators.ts";
import type { Grammar } from "../grammar/combinators.ts";
import {
  annotationText,
  applicationOf,
  bareTypeParameter,
  isLiteral,
  literalType,
  objectToOrder,
} from "../grammar/common.ts";
import type { Kind } from "../grammar/tokens.ts";

/** The grammar of RBS types and method types. */
export const rbsType = rule<Kind, Type>();
/** A type without `|` or `&` outside brackets, as a result must be. */
const tightType = rule<Kind, Type>();

const argumentList = bracketed("[", rbsType, "]");
export const typeArguments = when(({ text }) => text === "[", argumentList);

/** `Array[String]`, `_Each[A]`, `JSON::options` */
export const application: Grammar<Reference> = applicationOf(({ text }) => text === "[", argumentList);

const LABEL = /(?:[\w\x80-\uffff]+[?!=]?|`[^`\n]+`)\s*:(?!:)/y;
const label = apply(raw("a name", LABEL), ({ text }) => unbacktick(text.slice(0, -1).trimEnd()));

export function unbacktick(name: string): string {
  return name.length > 2 && name.startsWith("`") ? name.slice(1, -1) : name;
}

const variableName = when(
  ({ kind }) => kind === "word" || kind === "template",
  apply(
    token("a name", () => true),
    ({ text }) => unbacktick(text),
  ),
);

function unlabelled(kind: ParameterKind): Grammar<Parameter> {
  return apply(seq(rbsType, variableName), ([type, name]) => ({ kind, name, type }));
}

function labelled(kind: ParameterKind): Grammar<Parameter> {
  return apply(seq(label, rbsType, variableName), ([name, type, own]) =>
    own === undefined ? { kind, name, type } : { kind, name, type, label: own },
  );
}

const PARAMETERS = {
  required: unlabelled("required"),
  keyword: labelled("keyword"),
  optional: skipping(unlabelled("optional")),
  optionalKeyword: skipping(labelled("optionalKeyword")),
  rest: skipping(unlabelled("rest")),
  keywordRest: skipping(unlabelled("keywordRest")),
};

/** RBS 4's `(String, ...)`, which passes the other arguments on. */
const FORWARDED = apply(exactly("..."), (): Parameter => ({ kind: "rest", name: "...", type: UNTYPED }));

const parameter = dispatch("a parameter", (first) => {
  if (first.text === "?") return looksLike(first.next, LABEL) ? PARAMETERS.optionalKeyword : PARAMETERS.optional;
  if (first.text === "*") return PARAMETERS.rest;
  if (first.text === "...") return FORWARDED;
  if (first.text === "**") return PARAMETERS.keywordRest;
  return looksLike(first, LABEL) ? PARAMETERS.keyword : PARAMETERS.required;
});

const parameterList = apply(
  checked(bracketed("(", parameter, ")"), objectToOrder),
  (list): readonly Parameter[] | undefined => {
    if (list.at(-1)?.name !== "...") return list;
    const rests = (["rest", "keywordRest"] as const).map((kind) => ({ kind, name: undefined, type: UNTYPED }));
    return list.length === 1 ? undefined : [...list.slice(0, -1), ...rests];
  },
);
const parameters = parser<readonly Parameter[] | undefined>((first) => {
  if (first.text !== "(") return success(NONE, first, first);
  if (first.next.text === "?" && first.next.next.text === ")") return success(undefined, first, first.next.next.next);
  return parameterList.parse(first);
});

const selfBinding = after("[", kmid(seq(exactly("self"), exactly(":")), rbsType, exactly("]")));
const block = rule<Kind, Block>();

export const functionType: Grammar<Signature> = apply(
  seq(
    parameters,
    selfBinding,
    when(({ text }) => text === "{" || text === "?", block),
    exactly("->"),
    tightType,
  ),
  ([list, self, given, , result]) => ({ typeParameters: NONE, parameters: list, block: given, self, result }),
);

block.setPattern(
  nested(
    apply(seq(flag("?"), kmid(exactly("{"), functionType, exactly("}"))), ([optional, signature]) => ({
      name: undefined,
      optional,
      type: proc(signature),
    })),
  ),
);

const symbolKey = apply(label, (name) => literal("Symbol", name));
const literalKey = kleft(literalType, exactly("=>"));
function fieldThatIs(optional: boolean): Grammar<Field> {
  const key = dispatch("a key", (first) => (looksLike(first, LABEL) ? symbolKey : literalKey));
  return apply(seq(key, rbsType), ([key, type]) => ({ key, type, optional }));
}
const [requiredField, optionalField] = [fieldThatIs(false), skipping(fieldThatIs(true))];
const field = dispatch("a key", ({ text }) => (text === "?" ? optionalField : requiredField));

const BY_FIRST_TOKEN = new Map<string, Grammar<Type>>([
  ["(", kmid(exactly("("), rbsType, exactly(")"))],
  ["[", apply(bracketed("[", rbsType, "]"), (elements) => ({ kind: "tuple", elements }))],
  ["{", apply(bracketed("{", field, "}"), (fields) => ({ kind: "record", fields }))],
  ["^", apply(kright(exactly("^"), functionType), proc)],
  ["::", application],
  [
    "singleton",
    apply(seq(exactly("singleton"), kmid(exactly("("), application, exactly(")")), typeArguments), ([, of, args]) => ({
      kind: "singleton",
      of: args ? { ...of, args } : of,
    })),
  ],
  ...[...RBS_TYPE_KEYWORDS].map(([text, type]) => [text, apply(exactly(text), () => type)] as const),
]);

const primary = dispatch<Type>(
  "a type",
  (first) =>
    BY_FIRST_TOKEN.get(first.text) ??
    (isLiteral(first) ? literalType : first.kind === "word" && isRbsTypeName(first.text) ? application : undefined),
);

const questionMark = exactly("?");
tightType.setPattern(
  nested(
    suffixed(primary, ({ text }, type) => (text === "?" ? apply(questionMark, () => union([type, NIL])) : undefined)),
  ),
);

rbsType.setPattern(infix(infix(tightType, "&", intersection), "|", union));

const BOUNDS = new Map([
  ["<", "upper"],
  [">", "lower"],
  ["=", "default"],
] as const);
export const typeParameter = fold(bareTypeParameter, (first, sofar) => {
  const key = BOUNDS.get(first.text as "<");
  return key && apply(kright(exactly(first.text), rbsType), (type) => ({ ...sofar, [key]: type }));
});

export const typeParameters: Grammar<readonly TypeParameter[]> = apply(
  // The real parser does not insist on the commas.
  after(
    "[",
    kleft(
      many(({ text }) => text !== "]", kleft(typeParameter, flag(","))),
      exactly("]"),
    ),
  ),
  (list) => list ?? NONE,
);

export const annotations: Grammar<string[]> = many(({ kind }) => kind === "annotation", annotationText);

const prefixedFunctionType: Grammar<Signature> = located(
  seq(annotations, typeParameters, functionType),
  ([notes, generics, signature]) =>
    notes.length + generics.length === 0
      ? signature
      : { ...signature, typeParameters: generics, annotations: notes.length > 0 ? notes : undefined },
);

export const methodType: Grammar<Signature> = dispatch("a method type", ({ text }) =>
  text === "(" || text === "->" ? functionType : prefixedFunctionType,
);
