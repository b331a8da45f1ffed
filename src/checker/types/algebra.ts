import { BOOL, BOT, branchesOf, core, FALSE, isCore, NIL, TRUE, UNTYPED } from "../../ir/build.ts";
import { mapChildren } from "../../ir/traverse.ts";
import type { Literal, Signature, Type, Union } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";

/** Operations on types that need no knowledge of the program. */

const keys = new WeakMap<Type, string>();

/** Equal for types that are the same, wherever they were written. */
export function keyOf(type: Type): string {
  if (type.kind === "named" && type.args.length === 0) return type.name;
  let key = keys.get(type);
  if (key === undefined) keys.set(type, (key = computeKey(type)));
  return key;
}

function computeKey(type: Type): string {
  switch (type.kind) {
    case "named":
    case "reference":
      return `${type.name}<${type.args.map(keyOf).join()}>${type.kind === "named" && type.shape ? keyOf(type.shape) : ""}`;
    case "variable":
      return `'${type.name}`;
    case "literal":
      return `${type.class}${JSON.stringify(type.value)}`;
    case "record":
      return `{${type.fields.map((field) => `${keyOf(field.key)}${field.optional ? "?" : ""}:${keyOf(field.type)}`).join()}}`;
    case "proc":
      return signatureKey(type.signature);
    case "structural":
      return `{${type.members.map((member) => `${member.side} ${member.name}${member.kind === "method" ? member.overloads.map(signatureKey).join() : `${member.optional ? "?" : ""}${keyOf(member.type)}`}`).join()}}`;
    default: {
      const parts: string[] = [];
      mapChildren(type, (child) => (parts.push(keyOf(child)), child));
      const detail =
        type.kind === "union"
          ? type.loose
          : type.kind === "mapped"
            ? type.optional
            : type.kind === "tuple"
              ? Boolean(type.rest)
              : "name" in type
                ? type.name
                : "";
      return `${type.kind}${String(detail ?? "")}(${parts.join()})`;
    }
  }
}

export function signatureKey({ parameters, block, self, result }: Signature): string {
  const list =
    parameters
      ?.map(({ kind, name, type }) => `${kind} ${/keyword$/i.test(kind) ? (name ?? "") : ""} ${keyOf(type)}`)
      .join() ?? "...";
  return `(${list})${self ? keyOf(self) : ""}${block ? `${String(block.optional)}${keyOf(block.type)}` : ""}->${keyOf(result)}`;
}

/** A value that is only known to be some class or module, and so has class methods that we do not know. */
export function isSomeModule(type: Type): boolean {
  return isCore(type, "Class") || isCore(type, "Module");
}

/** `untyped`, or a name that is unknown and has been reported. */
export function isDynamic(type: Type): boolean {
  return type.kind === "untyped" || type.kind === "reference";
}

export function isLoose(type: Type): boolean {
  return type.kind === "union" && type.loose === true;
}

/** The union without repeats: `1 | Integer` is `Integer`, `true | false` is `Boolean`. */
export function join(types: readonly Type[], loose = false): Type {
  if (types.length === 1 && types[0]?.kind !== "union") return types[0] ?? BOT;
  if (types.some(isDynamic)) return UNTYPED;
  let members: Type[] = uniqueBy(types.flatMap(branchesOf), keyOf).filter((member) => member.kind !== "bot");
  if (members.some(isDynamic)) return UNTYPED;
  const present = new Set(members.map(keyOf));
  const hasBool = present.has(keyOf(BOOL)) || (present.has(keyOf(TRUE)) && present.has(keyOf(FALSE)));
  members = members.filter(
    (member) =>
      member.kind !== "literal" || !(present.has(`::${member.class}`) || (hasBool && isBooleanLiteral(member))),
  );
  if (hasBool && !present.has(keyOf(BOOL))) members.push(BOOL);
  if (members.length < 2) return members[0] ?? BOT;
  const ordered = [...members.filter(({ kind }) => kind !== "nil"), ...members.filter(({ kind }) => kind === "nil")];
  return loose || types.some(isLoose)
    ? { kind: "union", members: ordered, loose: true }
    : { kind: "union", members: ordered };
}

/** The union from which each of these was made, by taking one literal away. */
const remainders = new WeakMap<Type, { readonly whole: Type; readonly taken: Literal }>();

/** A union of literals without one of them. `whole` is the union as it was written. */
export function without(whole: Type, unfolded: Union, taken: Literal): Type | undefined {
  const index = unfolded.members.findIndex((member) => member.kind === "literal" && sameKey(member, taken));
  if (index < 0) return undefined;
  const members = unfolded.members.toSpliced(index, 1);
  if (members.length === 1) return members[0];
  const rest: Type = { ...unfolded, members };
  remainders.set(rest, { whole, taken });
  return rest;
}

/** Undoes `without`, which is much cheaper than a join where the union is long. */
function rejoin(types: readonly Type[]): Type | undefined {
  const [first, second, third] = types;
  const origin = first && second && !third ? (remainders.get(first) ?? remainders.get(second)) : undefined;
  return origin && types.includes(origin.taken) ? origin.whole : undefined;
}

/** `join` for branches that meet again, where `T & Named` adds nothing to `T`. */
export function unite(types: readonly Type[], loose: boolean): Type {
  const [first] = types;
  if (first && types.every((type) => type === first)) return first;
  const whole = rejoin(types) ?? join(types, loose);
  // Nobody means a thousand branches that each set a number as an enumeration.
  if (
    whole.kind === "union" &&
    whole.members.length > 32 &&
    !types.some((type) => remainders.has(type) || branchesOf(type).length > 32) &&
    whole.members.every((member) => member.kind === "literal" && member.class === "Integer")
  )
    return widen(whole);
  if (whole.kind !== "union" || !whole.members.some(({ kind }) => kind === "intersection")) return whole;
  const present = new Set(whole.members.map(keyOf));
  return join(
    whole.members.filter(
      (member) => member.kind !== "intersection" || !member.members.some((part) => present.has(keyOf(part))),
    ),
    whole.loose,
  );
}

/** The same type, but a use of it is wrong only if it is wrong for all its members. */
export function loosen(type: Type, types: { unfold(type: Type): Type }): Type {
  const whole = types.unfold(type);
  return whole.kind === "union" && !whole.loose ? { ...whole, loose: true } : type;
}

/** A type with a single value. */
export function isValue(type: Type): boolean {
  return type.kind === "literal" || type.kind === "nil";
}

/** The members of a union, with `Boolean` as its two values. */
export function casesOf(type: Type): readonly Type[] {
  return type.kind === "bot"
    ? []
    : branchesOf(type).flatMap((member) => (member.kind === "bool" ? [TRUE, FALSE] : [member]));
}

/** `1` becomes `Integer`, also inside the collections that literals make. */
export function widen(type: Type): Type {
  switch (type.kind) {
    case "literal":
      return isBooleanLiteral(type) ? BOOL : core(type.class);
    case "union":
      return type.members.some(({ kind }) => kind === "literal" || kind === "named")
        ? join(type.members.map(widen), type.loose)
        : type;
    case "named":
      return type.shape ? { ...type, args: type.args.map(widen), shape: mapChildren(type.shape, widen) } : type;
    default:
      return type;
  }
}

function isBooleanLiteral(type: Literal): boolean {
  return type.class === "TrueClass" || type.class === "FalseClass";
}

export function isFalsy(type: Type): boolean {
  return type.kind === "nil" || (type.kind === "literal" && type.class === "FalseClass");
}

/** `NilClass`, `TrueClass` and `FalseClass` have one value each, and stand for it. */
export const SOLE_VALUES: ReadonlyMap<string, Type> = new Map<string, Type>([
  ["::NilClass", NIL],
  ["::TrueClass", TRUE],
  ["::FalseClass", FALSE],
]);

export function sameKey(a: Literal, b: Literal): boolean {
  return a.class === b.class && a.value === b.value;
}
