import { NONE } from "../../ir/build.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { bind, mapChildren, substitute } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";

export type Variance = "out" | "in" | undefined;

/** Whether Sorbet would accept this variance for a type parameter, given where the owner's methods use it. */
export function allowsVariance(owner: Owner, parameter: string, variance: "out" | "in", program: Program): boolean {
  const { members } = program;
  return [...members.own(owner, "instance").values()].every(
    (entry) =>
      entry.visibility === "private" ||
      members.signaturesOf(entry).every((each) => respectsVariance(each, owner, parameter, variance, program)),
  );
}

export function respectsVariance(
  signature: Signature,
  owner: Owner,
  parameter: string,
  variance: "out" | "in",
  { resolver, symbols }: Program,
): boolean {
  let isAllowed = true;
  const inSignature = ({ parameters, block, result, typeParameters }: Signature, sign: number, depth: number): void => {
    if (typeParameters.some(({ name }) => name === parameter)) return;
    for (const { type } of [...(parameters ?? NONE), ...(block ? [block] : NONE)]) inType(type, -sign, depth);
    inType(result, sign, depth);
  };
  const inType = (type: Type, sign: number, depth: number): void => {
    if (type.kind === "variable") isAllowed &&= type.name !== parameter || sign === (variance === "out" ? 1 : -1);
    // Where Sorbet has no `self` type the class is written, with its parameters.
    else if (type.kind === "self" || type.kind === "instance") isAllowed &&= sign === 1;
    else if (type.kind === "proc") inSignature(type.signature, sign, depth);
    else if (type.kind !== "named") mapChildren(type, (child) => (inType(child, sign, depth), child));
    else {
      const entity = symbols.get(type.name);
      const generics = resolver.typeParametersOf(entity);
      if (entity?.kind === "alias")
        return depth < 4 && type.args.length > 0
          ? inType(substitute(resolver.aliasBody(entity), bind(generics, type.args)), sign, depth + 1)
          : undefined;
      type.args.forEach((argument, index) => {
        const own = generics[index];
        const isTrusted =
          entity === owner ||
          !own?.unchecked ||
          (entity?.kind !== "constant" &&
            entity?.kind !== "interface" &&
            entity?.openings[0]?.scope.origin === "library");
        const inner = entity === owner && own?.name === parameter ? variance : isTrusted ? own?.variance : undefined;
        inType(argument, inner === "out" ? sign : inner === "in" ? -sign : 0, depth);
      });
    }
  };
  inSignature(signature, 1, 0);
  return isAllowed;
}
