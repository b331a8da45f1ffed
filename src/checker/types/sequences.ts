import { branchesOf, isCore, NIL, UNTYPED } from "../../ir/build.ts";
import type { Type } from "../../ir/types.ts";
import { isLoose, join } from "./algebra.ts";
import type { TypeSystem } from "./type-system.ts";

/** The elements of a tuple or of an array literal, where their number is certain. */
export function exactElementsOf(type: Type, types: TypeSystem): readonly Type[] | undefined {
  const whole = types.unfold(type);
  const shape = (whole.kind === "named" && whole.shape) || whole;
  return shape.kind === "tuple" && !shape.rest ? shape.elements : undefined;
}

/** What `*value` gives. */
export function elementOf(type: Type, types: TypeSystem): Type {
  const whole = types.unfold(type);
  const elements = branchesOf(whole)
    .filter(({ kind }) => kind !== "nil")
    .map((member) => {
      if (member.kind === "tuple") return types.viewOf(member, "exact")?.args[0] ?? UNTYPED;
      return isCore(member, "Array") || isCore(member, "Set") ? (member.args[0] ?? UNTYPED) : UNTYPED;
    });
  return elements.length === 0 ? UNTYPED : join(elements, isLoose(whole));
}

export interface Spread {
  /** The values before the rest, then those after it. */
  readonly elements: readonly Type[];
  /** One element of the rest. */
  readonly rest: Type;
}

/** Takes a value apart as `a, b, *rest, c = value` does. */
export function spread(type: Type, before: number, after: number, types: TypeSystem): Spread {
  const whole = types.unfold(type);
  const spreads = branchesOf(whole).map((member) => spreadMember(member, before, after, types));
  const gather = (pick: (each: Spread) => Type | undefined): Type =>
    join(
      spreads.map((each) => pick(each) ?? UNTYPED),
      isLoose(whole),
    );
  return {
    elements: Array.from({ length: before + after }, (_, index) => gather((each) => each.elements[index])),
    rest: gather((each) => each.rest),
  };
}

function spreadMember(type: Type, before: number, after: number, types: TypeSystem): Spread {
  const isScalar = type.kind === "nil" || type.kind === "literal" || isCore(type, "String") || isCore(type, "Integer");
  const known = exactElementsOf(type, types) ?? (isScalar ? [type] : undefined);
  // An empty literal is there to be filled.
  if (known && known.length > 0) {
    const end = Math.max(before, known.length - after);
    const middle = known.slice(before, end);
    const elements = Array.from(
      { length: before + after },
      (_, index) => known[index < before ? index : end + index - before] ?? NIL,
    );
    return { elements, rest: middle.length > 0 ? join(middle) : UNTYPED };
  }
  const isList = type.kind === "tuple" || isCore(type, "Array");
  // Which element of a mixed array is which is the author's secret.
  const rest = isList ? join(branchesOf(types.unfold(elementOf(type, types))), true) : UNTYPED;
  const first = type.kind === "tuple" ? type.elements : [];
  return {
    elements: Array.from({ length: before + after }, (_, index) => (index < before && first[index]) || rest),
    rest,
  };
}
