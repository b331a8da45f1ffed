import { BOT, FALSE, intersection, isCore, NIL, signatureOf, union, UNTYPED } from "../../ir/build.ts";
import type { Literal, Type, Variable } from "../../ir/types.ts";
import { SourceFile } from "../../source/source-file.ts";
import { casesOf, isDynamic, isFalsy, isLoose, join, keyOf, sameKey, without } from "./algebra.ts";
import type { TypeSystem } from "./type-system.ts";

/** What a value is when a test of it succeeds, and when it fails. */
export interface Split {
  readonly yes: Type;
  readonly no: Type;
}

const NOWHERE = new SourceFile("", "").span(0);

/** Splits each member of a union. A side that keeps every member keeps the type as it was written. */
export function splitCases(type: Type, types: TypeSystem, split: (member: Type) => Partial<Split>): Split {
  const whole = types.unfold(type);
  const members = casesOf(whole).flatMap((member) =>
    member.kind === "variable" ? casesOfVariable(member, types) : member,
  );
  const parts = members.map(split);
  const gather = (side: keyof Split): Type => {
    if (members.length > 0 && parts.every((part, index) => part[side] === members[index])) return type;
    return join(
      parts.map((part) => part[side] ?? BOT),
      isLoose(whole),
    );
  };
  return { yes: gather("yes"), no: gather("no") };
}

/** A `T: String | Integer` is a `T & String` or a `T & Integer`. */
function casesOfVariable(type: Variable, types: TypeSystem): Type[] {
  const bound = types.unfold(types.boundOf(type.name));
  return bound.kind === "union" && bound.members.every(({ kind }) => kind === "named")
    ? bound.members.map((member) => intersection([type, member]))
    : [type];
}

/** A type that says too little to rule a class out. */
function isOpen(type: Type, types: TypeSystem): boolean {
  if (type.kind === "intersection") return type.members.every((member) => isOpen(member, types));
  if (type.kind === "named")
    return isCore(type, "Object") || isCore(type, "BasicObject") || types.ownerOf(type)?.kind !== "class";
  return (
    type.kind === "top" ||
    type.kind === "void" ||
    type.kind === "variable" ||
    type.kind === "structural" ||
    types.evaluator.needsEvaluation(type)
  );
}

export function narrowToTruthy(type: Type, types: TypeSystem): Split {
  return splitCases(type, types, (member) => {
    if (isFalsy(member)) return { no: member };
    if (isDynamic(member) || member.kind === "variable") return { yes: member, no: member };
    return member.kind === "top" || member.kind === "void" || isCore(member, "Object") || isCore(member, "BasicObject")
      ? { yes: member, no: union([NIL, FALSE]) }
      : { yes: member };
  });
}

/** `value.is_a?(Class)`, and a guard's `value is Type`. */
export function narrowToType(type: Type, wanted: Type, types: TypeSystem): Split {
  const target = types.unfold(wanted);
  if (isDynamic(target)) return { yes: UNTYPED, no: type };
  const targetOwner = types.ownerOf(target);
  // Where some members of a union include a module, a test for it is meant to tell them from the others.
  const isIncluded =
    targetOwner?.kind === "module" &&
    casesOf(types.unfold(type)).some((member) => !isDynamic(member) && types.relation.holds(member, target));
  return splitCases(type, types, (member) => {
    if (isDynamic(member)) return { yes: target, no: member };
    const owner = types.ownerOf(member);
    const isSure = !owner || types.program.hierarchy.ancestry(owner, "instance").complete || owner === targetOwner;
    if (types.relation.holds(member, target)) return isSure ? { yes: member } : { yes: target, no: member };
    const below = casesOf(target).filter((each) => types.relation.holds(each, member));
    if (below.length > 0) return { yes: join(below), no: member };
    const isMixin =
      !isIncluded &&
      targetOwner !== undefined &&
      targetOwner.kind !== "class" &&
      member.kind === "named" &&
      !isValueClass(member.name);
    if (member.kind === "variable" || isMixin) return { yes: intersection([member, target]), no: member };
    return isOpen(member, types) ? { yes: target, no: member } : { no: member };
  });
}

/** Classes that nobody inherits from in order to add a module. */
function isValueClass(name: string): boolean {
  return ["::Integer", "::Float", "::Symbol", "::String", "::Array", "::Hash"].includes(name);
}

/** `value == literal`, or `nil`. */
export function narrowToValue(type: Type, value: Type, types: TypeSystem): Split {
  const whole = types.unfold(type);
  // The common long chain, over a union of literals, must not cost a join at each step.
  if (value.kind === "literal" && whole.kind === "union" && whole.members.every(({ kind }) => kind === "literal")) {
    const rest = without(type, whole, value);
    return rest ? { yes: value, no: rest } : { yes: BOT, no: type };
  }
  const key = keyOf(value);
  return splitCases(type, types, (member) => {
    if (member.kind === "literal" || member.kind === "nil")
      return keyOf(member) === key ? { yes: member } : { no: member };
    if (isDynamic(member) || member.kind === "variable") return { yes: member, no: member };
    if (types.relation.holds(value, member)) return { yes: value, no: member };
    // `1.0 == 1`, and a class may define `==` as it likes.
    return value.kind === "nil" || (member.kind === "named" && ["::String", "::Symbol"].includes(member.name))
      ? { no: member }
      : { yes: member, no: member };
  });
}

/** `value.respond_to?(:name)`: a union keeps the members that have the method, and an open type gains it. */
export function narrowToResponding(type: Type, name: string, types: TypeSystem): Split {
  const duck: Type = {
    kind: "structural",
    members: [
      {
        kind: "method",
        name,
        side: "instance",
        visibility: "public",
        overloads: [signatureOf(undefined, UNTYPED)],
        span: NOWHERE,
        declared: true,
      },
    ],
  };
  const split = splitCases(type, types, (member) => {
    const found = types.methods.find(member, name);
    if (found === "unknown") return { yes: member, no: member };
    if (found !== "missing" && found.visibility === "public") return { yes: member };
    return isOpen(member, types) ? { yes: intersection([member, duck]), no: member } : { no: member };
  });
  // Where no member has it, the test is about a subclass.
  return split.yes.kind === "bot" && type.kind !== "bot"
    ? {
        yes: splitCases(type, types, (member) => (member.kind === "named" ? { yes: intersection([member, duck]) } : {}))
          .yes,
        no: split.no,
      }
    : split;
}

/** `record.key?(:name)` */
export function narrowToKey(type: Type, key: Literal, types: TypeSystem): Split {
  return splitCases(type, types, (member) => {
    if (member.kind !== "record") return { yes: member, no: member };
    const field = member.fields.find((each) => sameKey(each.key, key));
    if (!field?.optional) return field ? { yes: member } : { no: member };
    return {
      yes: { ...member, fields: member.fields.map((each) => (each === field ? { ...each, optional: false } : each)) },
      no: member,
    };
  });
}

/** What `is_a?`, `when` and `rescue` test for, given the type of their class. */
export function instancesOf(type: Type, types: TypeSystem): Type | undefined {
  const whole = types.unfold(type);
  if (whole.kind !== "singleton" || whole.of.kind !== "named") return undefined;
  return { ...whole.of, args: types.program.resolver.typeParametersOf(types.ownerOf(whole.of)).map(() => UNTYPED) };
}
