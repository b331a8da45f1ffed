import { intersection } from "../../ir/build.ts";
import { describe } from "../../ir/notation.ts";
import { mapChildren, mapSignature, someType } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";

/**
 * Sorbet cannot bound a method's type parameter, so people write `T.all(T.type_parameter(:U), A)`. Where every use of
 * `U` in the parameters says so, it becomes `[U < A]`.
 */
export function withBounds(signature: Signature): Signature {
  return signature.typeParameters.reduce((current, { name }) => {
    const isOwn = (type: Type): boolean => type.kind === "variable" && type.name === name;
    const boundIn = (type: Type): Type | undefined =>
      type.kind === "intersection" && type.members.some(isOwn)
        ? intersection(type.members.filter((each) => !isOwn(each)))
        : undefined;

    const bounds: (Type | undefined)[] = [];
    const collect = (type: Type): Type => {
      const bound = boundIn(type);
      if (!bound && !isOwn(type)) return mapChildren(type, collect);
      bounds.push(bound);
      return type;
    };
    for (const { type } of current.parameters ?? []) collect(type);
    const [upper] = bounds;
    const isUpper = (bound: Type | undefined): boolean =>
      upper !== undefined && bound !== undefined && describe(bound) === describe(upper);
    // A bound in RBS 3 is one class, without type parameters in it.
    if (upper?.kind !== "reference" || !bounds.every(isUpper) || someType(upper, ({ kind }) => kind === "variable"))
      return current;

    const strip = (type: Type): Type =>
      isUpper(boundIn(type)) ? { kind: "variable", name } : mapChildren(type, strip);
    const typeParameters = current.typeParameters.map((each) => (each.name === name ? { ...each, upper } : each));
    return { ...mapSignature(current, strip), typeParameters };
  }, signature);
}
