import { apply, kleft, kmid, kright, seq } from "typescript-parsec";
import { core, literal, union } from "../../../ir/build.ts";
import type { Attribute, Method } from "../../../ir/declarations.ts";
import type { Field, Type } from "../../../ir/types.ts";
import {
  after,
  bracketed,
  dispatch,
  exactly,
  flag,
  located,
  looksLike,
  raw,
  token,
  when,
} from "../../grammar/combinators.ts";
import { isLiteral, literalType, word } from "../../grammar/common.ts";
import { anyName, colon, elementOfRest, NAME, parameterName, structuralMethod, trbType } from "./type-parts.ts";
import type { LabelledField } from "./type-parts.ts";

/** The grammar of tuples, records, structural and mapped types: `[A, *B]`, `{ a: A }`, `{ [K in A]: B }`. */

const tupleElement = seq(
  when(
    ({ text }) => text === "*" || text === "...",
    token("`*`", () => true),
  ),
  parameterName,
  trbType,
);
export const tuple = apply(bracketed("[", tupleElement, "]"), (entries): Type => {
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
const anyField = apply(
  seq(
    readonlyMark,
    dispatch("a key", (first) =>
      looksLike(first, LABEL) ? labelKey : isLiteral(first) || first.text === "?" ? literalKey : undefined,
    ),
    trbType,
  ),
  ([, key, type]): LabelledField => ({ ...key, type }),
);

/** `a: A` and `a?: A`, which nearly every field is. */
const PLAIN_LABEL = /[A-Za-z_]\w*\??:(?!:)/y;
const plainField = located(seq(raw("a key", PLAIN_LABEL), trbType), ([{ text }, type], first): Field => ({
  key: literal("Symbol", first.text),
  optional: text.endsWith("?:"),
  type,
}));

const braceEntry = dispatch<Field | Method>("a key", (first) => {
  if (first.kind === "word" && looksLike(first, PLAIN_LABEL)) return plainField;
  return looksLike(first, /def\s/y) && !looksLike(first, LABEL) ? structuralMethod : anyField;
});
export const braces = located(bracketed("{", braceEntry, "}", true), (entries, first): Type => {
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

export const mapped = apply(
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
