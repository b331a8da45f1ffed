import { UNTYPED } from "../../ir/build.ts";
import { arityOf, blockSignatureOf, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { mapSignature, substitute } from "../../ir/traverse.ts";
import type { Parameter, Signature, Type } from "../../ir/types.ts";
import type { Solver } from "./solver.ts";
import type { TypeSystem } from "./type-system.ts";

/** Whether a method can stand in for another: each wanted overload must be served by one of its own. */
export function canReplace(
  own: readonly Signature[],
  wanted: readonly Signature[],
  types: TypeSystem,
  solver?: Solver,
): boolean {
  return wanted.every((overload) =>
    own.some((candidate) =>
      solver
        ? solver.trying(() => acceptsAll(candidate, overload, types, solver))
        : acceptsAll(candidate, overload, types),
    ),
  );
}

/** Parameters are contravariant and the result is covariant. */
export function acceptsAll(generic: Signature, genericWanted: Signature, types: TypeSystem, solver?: Solver): boolean {
  const [own, wanted] = [eraseTypeParameters(generic), eraseTypeParameters(genericWanted)];
  if (own.parameters && wanted.parameters && !acceptsParameters(own.parameters, wanted.parameters, types, solver))
    return false;
  if (own.block && !own.block.optional && wanted.parameters && (!wanted.block || wanted.block.optional)) return false;
  if (!own.block && own.parameters && wanted.block && !wanted.block.optional && !isUnannotated(own)) return false;

  const [ownBlock, wantedBlock] = [blockSignatureOf(own), blockSignatureOf(wanted)];
  if (ownBlock && wantedBlock) {
    // A block ignores the arguments that it does not name.
    const [given, taken] = [ownBlock, wantedBlock].map(({ parameters = [] }) => parameters.map(({ type }) => type)) as [
      Type[],
      Type[],
    ];
    // A block that takes a pair also serves a method that yields its two halves.
    const yields: Type[] =
      given.length > 1 && taken.length === 1 && taken[0]?.kind === "tuple"
        ? [{ kind: "tuple", elements: given }]
        : given;
    const agree = yields.every((type, index) => types.relation.holds(type, taken[index] ?? UNTYPED, solver));
    if (
      !agree ||
      !(wantedBlock.result.kind === "void" || types.relation.holds(wantedBlock.result, ownBlock.result, solver))
    )
      return false;
  }
  return types.relation.holds(own.result, wanted.result, solver);
}

function isUnannotated({ result }: Signature): boolean {
  return result.kind === "untyped";
}

function acceptsParameters(
  ownList: readonly Parameter[],
  wantedList: readonly Parameter[],
  types: TypeSystem,
  solver: Solver | undefined,
): boolean {
  const [own, wanted] = [shapeOf(ownList), shapeOf(wantedList)];
  const accepts = (mine: Parameter | undefined, theirs: Parameter): boolean =>
    mine !== undefined && types.relation.holds(theirs.type, mine.type, solver);
  const [[ownLeast, ownMost], [least, most]] = [arityOf(own), arityOf(wanted)];
  // `(*untyped)` says that the parameters are not known, not that any number must work.
  if (wanted.rest?.type.kind === "untyped" && least + wanted.optional.length === 0) return true;
  if (ownLeast > least || ownMost < most) return false;

  const count = least + wanted.optional.length + (wanted.rest ? own.optional.length + 1 : 0);
  for (let index = 0; index < count; index++) {
    const theirs = parameterFor(wanted, index, count);
    if (theirs && !accepts(parameterFor(own, index, count), theirs)) return false;
  }
  // Keywords that a method does not name reach it as one more positional hash.
  if (own.keywords.length === 0 && !own.keywordRest && ownMost > least && (own.rest || ownMost > most)) return true;
  return (
    wanted.keywords.every((theirs) =>
      accepts(own.keywords.find(({ name }) => name === theirs.name) ?? own.keywordRest, theirs),
    ) &&
    own.keywords.every(
      (mine) =>
        mine.kind !== "keyword" || wanted.keywords.some(({ name, kind }) => name === mine.name && kind === "keyword"),
    ) &&
    (!wanted.keywordRest || wanted.keywordRest.type.kind === "untyped" || accepts(own.keywordRest, wanted.keywordRest))
  );
}

/** A method's own type parameters can be whatever the comparison needs. */
function eraseTypeParameters(signature: Signature): Signature {
  if (signature.typeParameters.length === 0) return signature;
  const bindings = new Map(signature.typeParameters.map(({ name }) => [name, UNTYPED]));
  return mapSignature(signature, (type) => substitute(type, bindings));
}
