import { NONE } from "../../ir/build.ts";
import { isTyped } from "../../ir/members.ts";
import type { MethodEntry } from "../../ir/members.ts";
import { substituteSignature } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { canReplace } from "./compatibility.ts";
import type { TypeSystem } from "./type-system.ts";

const EXEMPT = new Set(["::Object", "::Kernel", "::BasicObject", "::Class", "::Module"]);

interface Mismatch {
  readonly parent: MethodEntry;
  readonly wanted: readonly Signature[];
  readonly own: readonly Signature[];
}

/** Why a method cannot stand in for the one that it overrides. `proposed` are signatures to judge in place of its own. */
export function overrideMismatch(
  entry: MethodEntry,
  proposed: readonly Signature[] | undefined,
  types: TypeSystem,
): Mismatch | undefined {
  const { members, hierarchy } = types.program;
  const { owner, side, name } = entry;
  if (name === "initialize" || name === "new") return undefined;
  const ancestor = hierarchy.ancestry(owner, side).list.find((each) => each.owner === owner && each.side === side);
  const parent = members.findOverridden(owner, side, name);
  if (!parent || !ancestor || EXEMPT.has(parent.entry.owner.name) || parent.entry.visibility === "private")
    return undefined;
  if (!parent.entry.definers.some(({ declaration }) => isTyped(declaration))) return undefined;

  const instance = hierarchy.instanceType(owner);
  const self: Type = side === "instance" ? instance : { kind: "singleton", of: { ...instance, args: NONE } };
  const view = { owner, side, args: instance.args } as const;
  const own =
    proposed?.map((each) => substituteSignature(each, new Map([["self", self]]))) ??
    types.methods.apply({ entry, ancestor }, view, self).overloads;
  const wanted = types.methods.apply(parent, view, self).overloads;
  // A library's method has overloads for every way of calling it; one's own need not serve them all.
  const isFromLibrary = parent.entry.definers[0]?.scope.origin === "library";
  const fits = isFromLibrary
    ? wanted.some((overload) => canReplace(own, [overload], types))
    : canReplace(own, wanted, types);
  return fits ? undefined : { parent: parent.entry, wanted, own };
}
