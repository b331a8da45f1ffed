import { core, IMPLICIT, NONE, union, UNTYPED } from "../../ir/build.ts";
import { arityOf, isKeyword, isPositional, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { isIdentifier } from "../../ir/spelling.ts";
import type { Parameter, Signature, Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import { nameParameters } from "../shared/parameter-names.ts";

/** Sorbet has one `def` for a method; each sig gives types to that def's parameters. */
export interface Fitted {
  readonly signature: Signature;
  readonly types: ReadonlyMap<Parameter, Type>;
}

const ANY_PARAMETERS: readonly Parameter[] = [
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
  list.push(...requiredKeywordsFirst(plain));
  const rest = shapes.find(({ keywordRest }) => keywordRest)?.keywordRest;
  if (rest || plain.length < keywords.length) list.push({ kind: "keywordRest", name: rest?.name, type: IMPLICIT });
  return nameParameters(list);
}

/** Sorbet takes no sig for `def f(a: 1, b:)`. */
function requiredKeywordsFirst(parameters: readonly Parameter[]): Parameter[] {
  const rank = (each: Parameter): number => ["keyword", "optionalKeyword", "keywordRest"].indexOf(each.kind);
  return parameters.toSorted((a, b) => rank(a) - rank(b));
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

export function unite(types: readonly Type[]): Type {
  return types.length === 1
    ? union(types)
    : union(
        uniqueBy(types, (type) =>
          JSON.stringify(type, (key, value: unknown) => (key === "span" || key === "written" ? undefined : value)),
        ),
      );
}
