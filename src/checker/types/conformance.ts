import { branchesOf, NONE, signatureOf, union } from "../../ir/build.ts";
import type { Side } from "../../ir/declarations.ts";
import { placesOf } from "../../ir/entities.ts";
import type { MethodEntry } from "../../ir/members.ts";
import { describe, describeMethod } from "../../ir/notation.ts";
import { bind, mapChildren, someType, substituteSignature } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import { casesOf, isDynamic, isSomeModule, keyOf, sameKey, widen } from "./algebra.ts";
import { canReplace } from "./compatibility.ts";
import type { Solver } from "./solver.ts";
import type { TypeSystem } from "./type-system.ts";

/** A method that an interface or structural type asks for. */
export interface Requirement {
  readonly name: string;
  readonly side: Side;
  readonly overloads: readonly Signature[];
  readonly optional: boolean;
}

export interface Mismatch {
  readonly wanted: Requirement;
  /** Absent when the method is missing or private. */
  readonly found?: { readonly overloads: readonly Signature[]; readonly entry: MethodEntry | undefined };
}

/** With `self` standing for the type that is to conform. */
export function requirementsOf(wanted: Type, self: Type, types: TypeSystem): Requirement[] {
  const selves: [string, Type][] = [
    ["self", self],
    ["instance", self],
    ["class", { kind: "singleton", of: self }],
  ];
  if (wanted.kind === "structural") {
    return wanted.members.map((member) => {
      const overloads = member.kind === "method" ? member.overloads : [signatureOf(NONE, member.type)];
      const side = member.side === "singleton" ? "singleton" : "instance";
      return {
        name: member.name,
        side,
        overloads: overloads.map((each) => substituteSignature(each, new Map(selves))),
        optional: member.kind === "attribute" && member.optional === true,
      };
    });
  }
  const owner = types.ownerOf(wanted);
  if (!owner || wanted.kind !== "named") return [];
  const { members, resolver } = types.program;
  const bindings = new Map([...bind(resolver.typeParametersOf(owner), wanted.args), ...selves]);
  return (["instance", "singleton"] as const).flatMap((side) =>
    [...members.all(owner, side)].map(([name, found]) => {
      const definer = found.entry.definers[0]?.declaration;
      return {
        name,
        side,
        overloads: members.inherited(found).map((each) => substituteSignature(each, bindings)),
        optional: definer?.kind === "attribute" && definer.optional === true,
      };
    }),
  );
}

export function* mismatchesOf(type: Type, wanted: Type, types: TypeSystem, solver?: Solver): Generator<Mismatch> {
  // File is a `Marshal::_Source`, whatever the small print of two signatures that the user cannot change.
  const isByName = [type, wanted].every(
    (each) => each.kind === "named" && each.args.length === 0 && isLibrarys(each, types),
  );
  for (const requirement of requirementsOf(wanted, widen(type), types)) {
    const isClass = type.kind === "named" && types.ownerOf(type)?.kind !== "interface";
    if (requirement.side === "singleton" && !isClass) continue;
    const found = types.methods.find(
      requirement.side === "singleton" ? { kind: "singleton", of: type } : type,
      requirement.name,
    );
    if (found === "unknown" || (found === "missing" && isSomeModule(type))) continue;
    if (found === "missing" || found.visibility !== "public") {
      if (!requirement.optional) yield { wanted: requirement };
    } else if (!isByName && !canReplace(found.overloads, requirement.overloads, types, solver))
      yield { wanted: requirement, found };
  }
}

function isLibrarys(type: Type, types: TypeSystem): boolean {
  const owner = types.ownerOf(type);
  return owner !== undefined && placesOf(owner).every(({ scope }) => scope.origin === "library");
}

export function findMismatch(type: Type, wanted: Type, types: TypeSystem, solver?: Solver): Mismatch | undefined {
  for (const mismatch of mismatchesOf(type, wanted, types, solver)) return mismatch;
  return undefined;
}

export function describeOverloads(name: string, overloads: readonly Signature[]): string {
  return overloads
    .slice(0, 4)
    .map((overload) => describeMethod(name, overload))
    .join("; ");
}

/** The words for a value that does not fit. `"a"` is called a String, unless literals are what is wanted. */
export function contrast(
  found: Type,
  expected: Type,
  types: TypeSystem,
): [expected: string, found: string, detail: string] {
  const wanted = types.unfold(expected);
  const isAboutValues = someType(
    wanted,
    (part) =>
      part.kind === "literal" ||
      (part.kind === "named" && casesOf(types.unfold(part)).some(({ kind }) => kind === "literal")),
  );
  const isShaped = branchesOf(wanted).some(({ kind }) => kind === "tuple" || kind === "record");
  const shaped = (type: Type): Type =>
    mapChildren(type.kind === "named" && type.shape && type.shape.kind !== "untyped" ? type.shape : type, shaped);
  const plain = (type: Type): Type =>
    type.kind === "union"
      ? union(uniqueBy(type.members.map(plain), keyOf))
      : type.kind === "named"
        ? { ...type, shape: undefined }
        : type;
  const given = isAboutValues || branchesOf(found).some(isDynamic) ? found : widen(found);
  return [describe(expected), describe(isShaped ? shaped(given) : plain(given)), explain(given, expected, types)];
}

/** Which member keeps `found` from being `expected`, as the end of a sentence; empty where the types say it all. */
export function explain(found: Type, expected: Type, types: TypeSystem): string {
  const [sub, sup] = [types.unfold(found), types.unfold(expected)];
  const fails = (a: Type, b: Type): boolean => !types.relation.holds(a, b);
  if (sub.kind === "union") {
    const member = casesOf(sub).find((each) => fails(each, sup));
    return member ? explain(member, sup, types) || `: it may be \`${describe(member)}\`` : "";
  }
  if (sup.kind === "intersection") return explain(sub, sup.members.find((member) => fails(sub, member)) ?? sub, types);
  if (sup.kind === "union") {
    const [only, second] = sup.members.filter(({ kind }) => kind !== "nil");
    return only && !second ? explain(sub, only, types) : "";
  }
  if (types.isStructural(sup)) {
    const mismatch = findMismatch(sub, sup, types);
    if (!mismatch) return "";
    const { name, overloads } = mismatch.wanted;
    return mismatch.found
      ? `: it has \`${describeOverloads(name, mismatch.found.overloads)}\`, not \`${describeOverloads(name, overloads)}\``
      : `: \`${describe(widen(sub))}\` has no method \`${name}\``;
  }

  const own = (sub.kind === "named" && sub.shape) || sub;
  if (own.kind === "tuple" && sup.kind === "named" && sup.args[0]) {
    const element = own.elements.find((each) => fails(each, sup.args[0] as Type));
    return element ? `: it holds \`${describe(element)}\`${explain(element, sup.args[0], types)}` : "";
  }
  if (own.kind !== "record" || sup.kind !== "record") return "";
  for (const field of sup.fields) {
    const given = own.fields.find(({ key }) => sameKey(key, field.key));
    if (!given && !field.optional) return `: the key \`${field.key.value}\` is missing`;
    if (given && fails(given.type, field.type))
      return `: \`${field.key.value}\` must be \`${describe(field.type)}\`${explain(given.type, field.type, types)}`;
  }
  const extra = own.fields.find(({ key }) => !sup.fields.some((field) => sameKey(key, field.key)));
  return extra ? `: there is no key \`${extra.key.value}\`` : "";
}
