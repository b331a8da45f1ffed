import { core, IMPLICIT, NONE, optional, proc, union, UNTYPED, VOID } from "../../ir/build.ts";
import { describe } from "../../ir/notation.ts";
import { arityOf, blockSignatureOf, isKeyword, isPositional, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { isIdentifier } from "../../ir/spelling.ts";
import type { Block, Parameter, Signature, Type } from "../../ir/types.ts";
import { groupBy, uniqueBy } from "../../source/collections.ts";
import { nameParameters } from "../shared/parameter-names.ts";

/** Sorbet has one `def` for a method; each sig gives types to that def's parameters. */
export interface Fitted {
  readonly signature: Signature;
  readonly types: ReadonlyMap<Parameter, Type>;
}

export const ANY_PARAMETERS: readonly Parameter[] = [
  { kind: "rest", name: "args", type: UNTYPED },
  { kind: "keywordRest", name: "options", type: UNTYPED },
];

/** The parameters of a `def` that takes every call of every overload. */
export function coveringParameters(overloads: readonly Signature[]): Parameter[] {
  const lists = overloads.map(({ parameters }) => parameters ?? ANY_PARAMETERS);
  const shapes = lists.map(shapeOf);
  const list: Parameter[] = [];
  if (shapes.length === 1) list.push(...(lists[0] ?? NONE).filter(isPositional));
  else {
    const fixed = shapes.map((shape) =>
      shape.trailing.length > 0 ? shape.leading : [...shape.leading, ...shape.optional],
    );
    const required = Math.min(...shapes.map(({ leading }) => leading.length));
    const longest = fixed.reduce((a, b) => (b.length > a.length ? b : a));
    list.push(
      ...longest.map((parameter, index): Parameter => ({
        ...parameter,
        kind: index < required ? "required" : "optional",
      })),
    );
    if (shapes.some(({ rest, trailing }) => rest ?? trailing.length > 0))
      list.push({ kind: "rest", name: shapes.find(({ rest }) => rest)?.rest?.name, type: IMPLICIT });
  }

  const keywords = uniqueBy(
    shapes.flatMap((shape) => shape.keywords),
    ({ name }) => name,
  );
  const isRequired = (name: string | undefined): boolean =>
    shapes.every((shape) => shape.keywords.some((each) => each.name === name && each.kind === "keyword"));
  const plain = keywords
    .filter(({ name }) => isIdentifier(name ?? ""))
    .map((each): Parameter => ({ ...each, kind: isRequired(each.name) ? "keyword" : "optionalKeyword" }));
  // Sorbet wants the required keywords first.
  list.push(...plain.filter(({ kind }) => kind === "keyword"), ...plain.filter(({ kind }) => kind !== "keyword"));
  const rest = shapes.find(({ keywordRest }) => keywordRest)?.keywordRest;
  if (rest || plain.length < keywords.length) list.push({ kind: "keywordRest", name: rest?.name, type: IMPLICIT });
  return nameParameters(list);
}

/** Gives each of the signature's parameters to the def's that receives it; nothing if one has no place. */
export function fit(signature: Signature, def: readonly Parameter[]): Fitted | undefined {
  if (!signature.parameters) return { signature, types: new Map(def.map((parameter) => [parameter, UNTYPED])) };
  const [own, target] = [shapeOf(signature.parameters), shapeOf(def)];
  const given = new Map<Parameter, Type[]>();
  const give = (to: Parameter | undefined, type: Type): boolean =>
    to !== undefined && given.set(to, [...(given.get(to) ?? NONE), type]).size > 0;

  const count = arityOf(own)[0] + own.optional.length;
  const positionals = [...own.leading, ...own.optional, ...own.trailing];
  const isPlaced = positionals.every(({ type }, index) =>
    give(
      own.rest && index >= count - own.trailing.length
        ? (target.trailing.at(index - count) ?? target.rest)
        : parameterFor(target, index, own.rest ? Infinity : count),
      type,
    ),
  );
  if (!isPlaced) return undefined;
  const { rest } = own;
  if (rest)
    for (const parameter of def)
      if (isPositional(parameter) && (parameter.kind === "rest" || !given.has(parameter))) give(parameter, rest.type);

  const options = [...own.keywords, ...(own.keywordRest ? [own.keywordRest] : NONE)];
  if (options.length > 0 && !def.some((parameter) => !isPositional(parameter))) {
    // Keywords reach a def that has none as one more positional hash.
    const hash = core("Hash", core("Symbol"), unite(options.map(({ type }) => type)));
    return give(def.find((parameter) => !given.has(parameter)) ?? target.rest, hash)
      ? finish(signature, given)
      : undefined;
  }
  if (
    !own.keywords.every(({ name, type }) =>
      give(target.keywords.find((each) => each.name === name) ?? target.keywordRest, type),
    )
  )
    return undefined;
  const { keywordRest } = own;
  if (keywordRest)
    for (const parameter of def)
      if (parameter.kind === "keywordRest" || (isKeyword(parameter) && !given.has(parameter)))
        give(parameter, keywordRest.type);
  return finish(signature, given);
}

function finish(signature: Signature, given: ReadonlyMap<Parameter, readonly Type[]>): Fitted {
  return { signature, types: new Map([...given].map(([parameter, types]) => [parameter, unite(types)])) };
}

function unite(types: readonly Type[]): Type {
  return types.length === 1
    ? union(types)
    : union(
        uniqueBy(types, (type) =>
          JSON.stringify(type, (key, value: unknown) => (key === "span" || key === "written" ? undefined : value)),
        ),
      );
}

/** Sorbet picks an overload by its positional types and its block, never by keywords. */
export function groupForSorbet(overloads: readonly Fitted[]): Fitted[][] {
  const keyOf = ({ signature, types }: Fitted): string =>
    `${String(signature.block?.optional)} ${[...types]
      .filter(([parameter]) => isPositional(parameter))
      .map(([, type]) => describe(type.kind === "literal" ? core(type.class) : type))
      .join()}`;
  return [...groupBy(overloads, keyOf).values()];
}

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
