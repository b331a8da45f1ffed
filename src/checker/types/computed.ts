import { BOT, branchesOf, core, isCore, literal, NONE, optional, union, UNTYPED, variable } from "../../ir/build.ts";
import { lastSegment } from "../../ir/spelling.ts";
import { mapChildren, someType, substitute } from "../../ir/traverse.ts";
import type { Computed, Conditional, Field, Literal, Mapped, Named, Type } from "../../ir/types.ts";
import { casesOf, isDynamic, join } from "./algebra.ts";
import { narrowToResponding } from "./narrow.ts";
import { Solver } from "./solver.ts";
import type { TypeSystem } from "./type-system.ts";

/** One step of each computed type. Each returns nothing while it depends on a type parameter. */

const KINDS: ReadonlySet<string> = new Set<Computed["kind"]>([
  "keyof",
  "readonly",
  "typeof",
  "indexed",
  "infer",
  "template",
  "mapped",
  "conditional",
]);

export function isComputed(type: Type): type is Computed {
  return KINDS.has(type.kind);
}

function isOpen(type: Type, types: TypeSystem): boolean {
  return branchesOf(type).some((member) => member.kind === "variable" || types.evaluator.needsEvaluation(member));
}

export function stepComputed(type: Computed, types: TypeSystem): Type | undefined {
  switch (type.kind) {
    case "readonly": {
      const of = types.unfold(type.of);
      const isCollection =
        of.kind === "tuple" || of.kind === "record" || (of.kind === "named" && /^::(?:Array|Hash|Set)$/.test(of.name));
      return isCollection ? { ...of, isReadonly: true } : type.of;
    }
    case "typeof":
      return type.of ?? UNTYPED;
    case "infer":
      return UNTYPED;
    case "keyof":
      return keysOf(asRecord(types.unfold(type.of)), types);
    case "indexed":
      return valueAt(asRecord(types.unfold(type.of)), types.unfold(type.key), types);
    case "template":
      return fillTemplate(
        type.parts.map((part) => types.unfold(part)),
        types,
      );
    case "mapped":
      return mapKeys(type, types);
    case "conditional":
      return choose(type, types);
  }
}

/** As a key, `"id"` is `:id`. */
export function asKey(type: Type): Type {
  if (type.kind === "union") return mapChildren(type, asKey);
  return type.kind === "literal" && type.class === "String" ? literal("Symbol", type.value) : type;
}

export function fieldAt(fields: readonly Field[], key: Literal): Field | undefined {
  return fields.find((field) => field.key.value === key.value);
}

/** The type of a hash literal has that literal's keys. */
function asRecord(type: Type): Type {
  return type.kind === "named" && type.shape?.kind === "record" ? type.shape : type;
}

function keysOf(of: Type, types: TypeSystem): Type | undefined {
  if (isOpen(of, types)) return undefined;
  if (isCore(of, "Hash")) return of.args[0] ?? UNTYPED;
  const [first, ...others] = branchesOf(of).map((member) => types.fieldsOf(member));
  if (!first) return isDynamic(of) ? UNTYPED : BOT;
  return union(
    first
      .filter(({ key }) => others.every((fields) => fields && fieldAt(fields, key)))
      .map(({ key }) => ({ ...key, isKey: true })),
  );
}

function valueAt(of: Type, key: Type, types: TypeSystem): Type | undefined {
  if (isOpen(of, types) || isOpen(key, types)) return undefined;
  const values = branchesOf(of).flatMap((member) =>
    casesOf(key).map((each) => {
      if (isCore(member, "Hash") || isCore(member, "Array")) return member.args.at(-1) ?? UNTYPED;
      if (member.kind === "tuple")
        return each.kind === "literal" ? (member.elements.at(Number(each.value)) ?? UNTYPED) : union(member.elements);
      return (each.kind === "literal" && fieldAt(types.fieldsOf(member) ?? NONE, each)?.type) || UNTYPED;
    }),
  );
  return join(values);
}

function fillTemplate(parts: readonly Type[], types: TypeSystem): Type | undefined {
  if (parts.some((part) => isOpen(part, types))) return undefined;
  let texts = [""];
  for (const part of parts) {
    const options = casesOf(part);
    if (!options.every((option) => option.kind === "literal")) return core("String");
    types.evaluator.spend(texts.length * options.length);
    texts = texts.flatMap((text) => options.map(({ value }) => text + value));
  }
  return union(texts.map((text) => literal("String", text)));
}

function mapKeys(type: Mapped, types: TypeSystem): Type | undefined {
  const keys = types.unfold(type.keys);
  if (isOpen(keys, types)) return undefined;
  if (isDynamic(keys)) return UNTYPED;
  const forKey = (body: Type, key: Type): Type => substitute(body, new Map([[type.variable, key]]));
  const options = casesOf(keys);
  if (!options.every((key) => key.kind === "literal"))
    return core("Hash", keys, type.optional ? optional(forKey(type.value, keys)) : forKey(type.value, keys));

  // `[K in keyof T]` and `[P in K]: T[P]` keep the optional keys of T optional.
  const source = type.keys.kind === "keyof" ? type.keys.of : type.value.kind === "indexed" ? type.value.of : undefined;
  const original = (source && types.fieldsOf(source)) ?? NONE;
  types.evaluator.spend(options.length);
  const fields = options.flatMap((key) =>
    casesOf(asKey(type.rename ? types.unfold(forKey(type.rename, key)) : key))
      .filter((name) => name.kind === "literal")
      .map((name): Field => {
        const value = forKey(type.value, key);
        return {
          key: literal(name.class, name.value),
          type: value.kind === "indexed" ? types.unfold(value) : value,
          optional: type.optional ?? fieldAt(original, key)?.optional ?? false,
        };
      }),
  );
  return { kind: "record", fields };
}

function choose(type: Conditional, types: TypeSystem): Type | undefined {
  const subject = types.unfold(type.subject);
  if (isOpen(subject, types) || someType(subject, ({ kind }) => kind === "variable")) return undefined;
  const solver = new Solver(types);
  const holes = new Map<string, Type>();
  const open = (part: Type): Type => {
    if (part.kind !== "infer") return mapChildren(part, open);
    if (!holes.has(part.name)) holes.set(part.name, variable(solver.add({ name: part.name })));
    return holes.get(part.name) as Type;
  };
  const written = open(type.pattern);
  if (holes.size === 0 && isOpen(types.unfold(written), types)) return undefined;
  const pattern = subject.kind === "literal" && subject.isKey ? asKey(types.unfold(written)) : written;
  if (!types.relation.holds(subject, fitParameters(subject, pattern), solver)) return type.otherwise;
  return substitute(type.then, new Map([...holes].map(([name, hole]) => [name, solver.resolve(hole, "exact")])));
}

/** `Proc<any, infer R>` means any proc, however many parameters it has. */
function fitParameters(subject: Type, pattern: Type): Type {
  if (subject.kind !== "proc" || pattern.kind !== "proc") return pattern;
  const [only, second] = pattern.signature.parameters ?? NONE;
  return only?.type.kind === "untyped" && !second
    ? { kind: "proc", signature: { ...pattern.signature, parameters: undefined } }
    : pattern;
}

const TEXT_CHANGES: Readonly<Record<string, (text: string) => string>> = {
  uppercase: (text) => text.toUpperCase(),
  lowercase: (text) => text.toLowerCase(),
  capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

/** The aliases of the prelude that T-Ruby cannot spell out. */
export function stepIntrinsic(type: Named, types: TypeSystem): Type | undefined {
  const [first = UNTYPED, second = UNTYPED] = type.args.map((argument) => types.unfold(argument));
  if (isOpen(first, types) || isOpen(second, types)) return undefined;
  const name = lastSegment(type.name);
  if (name === "responding")
    return second.kind === "literal" ? narrowToResponding(first, second.value, types).yes : first;
  if (name === "parameters")
    return first.kind === "proc" && first.signature.parameters
      ? { kind: "tuple", elements: first.signature.parameters.map((each) => each.type) }
      : UNTYPED;
  return union(
    branchesOf(first).map((member) =>
      member.kind === "literal" ? literal(member.class, TEXT_CHANGES[name]?.(member.value) ?? member.value) : member,
    ),
  );
}
