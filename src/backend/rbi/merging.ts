import { NONE, optional, proc, UNTYPED, VOID } from "../../ir/build.ts";
import { blockSignatureOf } from "../../ir/signatures.ts";
import type { Block, Signature } from "../../ir/types.ts";
import { groupBy, uniqueBy } from "../../source/collections.ts";
import { unite } from "./fitting.ts";
import type { Fitted } from "./fitting.ts";

/** One signature that takes what any of them takes. */
export function merge(overloads: readonly Fitted[]): Fitted {
  const [first] = overloads;
  if (first && overloads.length === 1) return first;
  const signatures = overloads.map(({ signature }) => signature);
  const types = groupBy(
    overloads.flatMap((each) => [...each.types]),
    ([parameter]) => parameter,
  );
  const results = signatures.map(({ result }) => result);
  const signature: Signature = {
    typeParameters: uniqueBy(
      signatures.flatMap(({ typeParameters }) => typeParameters),
      ({ name }) => name,
    ),
    parameters: NONE,
    block: mergeBlocks(signatures),
    result: results.some(({ kind }) => kind === "void")
      ? results.every(({ kind }) => kind === "void")
        ? VOID
        : optional(unite(results.filter(({ kind }) => kind !== "void")))
      : unite(results),
  };
  return {
    signature,
    types: new Map([...types].map(([parameter, pairs]) => [parameter, unite(pairs.map(([, type]) => type))])),
  };
}

function mergeBlocks(signatures: readonly Signature[]): Block | undefined {
  const withBlocks = signatures.filter(({ block }) => block);
  const [first] = withBlocks;
  if (!first?.block) return undefined;
  const optionalBlock = signatures.some(({ block }) => !block || block.optional);
  const inner = withBlocks.map(blockSignatureOf);
  const model = inner[0];
  if (!model?.parameters || inner.some((each) => each?.parameters?.length !== model.parameters?.length))
    return { ...first.block, optional: optionalBlock, type: UNTYPED };
  const parameters = model.parameters.map((parameter, index) => ({
    ...parameter,
    type: unite(inner.map((each) => each?.parameters?.[index]?.type ?? UNTYPED)),
  }));
  const results = inner.map((each) => each?.result ?? UNTYPED);
  return {
    ...first.block,
    optional: optionalBlock,
    type: proc({ ...model, parameters, result: results.some(({ kind }) => kind === "void") ? VOID : unite(results) }),
  };
}
