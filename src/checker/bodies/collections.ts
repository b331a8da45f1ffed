import { branchesOf, core, isCore, optional, UNTYPED } from "../../ir/build.ts";
import type { ExpressionOf, HashEntry } from "../../ir/expressions.ts";
import type { Field, Named, Type } from "../../ir/types.ts";
import { isDynamic, join, keyOf, sameKey, widen } from "../types/algebra.ts";
import { elementOf, exactElementsOf } from "../types/sequences.ts";
import type { Want } from "./frame.ts";
import type { Typer } from "./typer.ts";

/** Above this many different strings or symbols, a literal collection holds just String or Symbol. */
const MOST_LITERALS = 32;

export interface TypedEntry {
  readonly entry: HashEntry;
  readonly key: Type | undefined;
  readonly value: Type;
}

/** `[1, "a"]` is an Array that remembers its elements, so that it also passes for a tuple. */
export function inferArray(t: Typer, array: ExpressionOf<"array">, hint: Type | undefined): Type {
  const wanted = hintAmong(t, hint, (type) => type.kind === "tuple" || isCore(type, "Array"));
  const elements: Type[] = [];
  let isExact = true;
  for (const element of array.elements) {
    if (element.kind !== "splat") {
      const type = wanted?.kind === "tuple" ? wanted.elements[elements.length] : wanted && elementOf(wanted, t.types);
      elements.push(t.infer(element, type && { type }));
      continue;
    }
    const spread = element.value ? t.infer(element.value) : UNTYPED;
    const known = exactElementsOf(spread, t.types);
    isExact &&= known !== undefined;
    for (const type of known ?? [elementOf(spread, t.types)]) elements.push(type);
  }
  const shape: Type = isExact ? { kind: "tuple", elements } : UNTYPED;
  return { ...core("Array", gather(elements, t.isLenient)), shape };
}

export function inferHash(t: Typer, hash: ExpressionOf<"hash">, hint: Type | undefined): Type {
  const wanted = hintAmong(t, hint, (type) => type.kind === "record" || isCore(type, "Hash"));
  const hintFor = (key: Type): Type | undefined =>
    wanted?.kind === "record"
      ? wanted.fields.find((field) => key.kind === "literal" && sameKey(field.key, key))?.type
      : wanted?.kind === "named"
        ? wanted.args[1]
        : undefined;
  return hashOf(t, inferEntries(t, hash.entries, hintFor));
}

export function inferEntries(
  t: Typer,
  entries: readonly HashEntry[],
  hintFor: (key: Type) => Type | undefined,
): TypedEntry[] {
  return entries.map((entry) => {
    const key = entry.key && t.infer(entry.key);
    const hint = key && hintFor(key);
    const want: Want | undefined = hint && { type: hint };
    return { entry, key, value: t.infer(entry.value, want) };
  });
}

/** `{ a: 1 }` is a Hash that remembers its fields, so that it also passes for a record. */
export function hashOf(t: Typer, entries: readonly TypedEntry[]): Named {
  const fields = new Map<string, Field>();
  const keys: Type[] = [];
  const values: Type[] = [];
  let isExact = true;
  for (const { key, value } of entries) {
    const merged = key ? undefined : t.types.unfold(value);
    const record = (merged?.kind === "named" && merged.shape) || merged;
    const own =
      key?.kind === "literal"
        ? [{ key, type: value, optional: false }]
        : record?.kind === "record"
          ? record.fields
          : undefined;
    for (const field of own ?? []) fields.set(keyOf(field.key), field);
    if (own) continue;
    isExact = false;
    const args = merged && isCore(merged, "Hash") ? merged.args : [];
    keys.push(key ?? args[0] ?? UNTYPED);
    values.push(key ? value : (args[1] ?? UNTYPED));
  }
  const known = [...fields.values()];
  const [key, value] = [
    gather([...keys, ...known.map((field) => field.key)], true),
    gather([...values, ...known.map((field) => field.type)], true),
  ];
  return { ...core("Hash", key, value), shape: isExact ? { kind: "record", fields: known } : UNTYPED };
}

export function inferRange(t: Typer, range: ExpressionOf<"range">): Type {
  const ends = range.ends.map((end) => widen(t.infer(end)));
  // `1..count` counts, whatever `count` is.
  const [first] = ends;
  const element =
    first && isCore(first, "Integer") && ends.every((end) => isDynamic(end) || end.kind === "union")
      ? first
      : join(ends, true);
  return core("Range", element.kind === "nil" ? optional(UNTYPED) : element);
}

function gather(types: readonly Type[], loose: boolean): Type {
  if (types.length === 0) return UNTYPED;
  const isWord = (type: Type): boolean =>
    type.kind === "literal" && (type.class === "Symbol" || type.class === "String");
  const kept =
    types.length > MOST_LITERALS
      ? types.map(widen)
      : types.map((type) => (type.kind !== "literal" || isWord(type) ? type : widen(type)));
  return join(kept, loose);
}

function hintAmong(t: Typer, hint: Type | undefined, fits: (type: Type) => boolean): Type | undefined {
  const [only, second] = hint ? branchesOf(t.types.unfold(hint)).filter(fits) : [];
  return second ? undefined : only;
}
