import { isCore } from "../../../ir/build.ts";
import type { Located } from "../../../ir/expressions.ts";
import { arityOf, parameterFor, shapeOf } from "../../../ir/signatures.ts";
import type { Shape } from "../../../ir/signatures.ts";
import type { Parameter, Signature } from "../../../ir/types.ts";
import { suggest } from "../../../source/suggest.ts";
import { isDynamic } from "../../types/algebra.ts";
import { contrast } from "../../types/conformance.ts";
import { Solver } from "../../types/solver.ts";
import type { Typer } from "../typer.ts";
import type { Argument, Arguments } from "./arguments.ts";

/** A call as its messages name it. */
export interface Naming {
  readonly name: string;
  readonly nameAt: Located;
}

/** A signature that takes the arguments. The solver holds what they say of its type parameters. */
export interface Match {
  readonly signature: Signature;
  readonly solver: Solver;
  readonly pairs: readonly Pair[];
}

export type Pair = readonly [Argument, Parameter];

/** Why a call fails. It is worded only if it is reported. */
export interface Fault {
  readonly report: () => void;
  /** The number of arguments and the keywords were right, and a type was wrong. */
  readonly isAboutType?: boolean;
  /** Ruby answers `nil` here, which is no fault where another member of a union has more to say. */
  readonly isNil?: boolean;
}

export function isFault(outcome: object): outcome is Fault {
  return "report" in outcome;
}

/** `isLax` is for libraries, whose signatures do not always tell keywords from a last hash. */
export function match(t: Typer, call: Naming, generic: Signature, args: Arguments, isLax: boolean): Match | Fault {
  const solver = new Solver(t.types);
  const signature = solver.instantiate(generic);
  const pairs = signature.parameters ? pairUp(t, call, shapeOf(signature.parameters), args, isLax) : [];
  if (isFault(pairs)) return pairs;
  const wrong = pairs.find(([argument, parameter]) => !t.types.relation.holds(argument.type, parameter.type, solver));
  if (!wrong) return { signature, solver, pairs };
  const [{ expression, type }, parameter] = wrong;
  return {
    isAboutType: true,
    report: () =>
      t.fault("argument-type", expression, call.name, ...contrast(type, solver.demanded(parameter.type), t.types)),
  };
}

/** Gives each argument its parameter. */
function pairUp(t: Typer, call: Naming, shape: Shape, args: Arguments, isLax: boolean): Pair[] | Fault {
  const takesKeywords = shape.keywords.length > 0 || shape.keywordRest !== undefined;
  const asHash = (): Pair[] | Fault => {
    const { hash, positional, spread } = args;
    // `**options` passes nothing when it is empty.
    const list = !hash || spread.length > 0 ? positional : [...positional, hash];
    const paired = pairPositional(t, call, shape, list, spread);
    return hash &&
      args.keywords.length === 0 &&
      args.hasOtherKeywords &&
      (isLax || isFault(paired)) &&
      positional.length >= arityOf(shape)[0]
      ? pairPositional(t, call, shape, positional, spread)
      : paired;
  };
  if (!takesKeywords) return asHash();

  const positional = pairPositional(t, call, shape, args.positional, args.spread);
  const keywords = pairKeywords(t, call, shape, args);
  if (!isFault(positional) && !isFault(keywords)) return [...positional, ...keywords];
  const fault = isFault(positional) ? positional : (keywords as Fault);
  if (!isLax) return fault;
  const last = args.positional.at(-1);
  const lastType = last && t.types.unfold(last.type);
  const endsInHash = lastType && (isDynamic(lastType) || lastType.kind === "record" || isCore(lastType, "Hash"));
  const other = args.hash
    ? asHash()
    : endsInHash
      ? pairPositional(t, call, shape, args.positional.slice(0, -1), args.spread)
      : fault;
  return isFault(other) ? fault : other;
}

function pairPositional(
  t: Typer,
  call: Naming,
  shape: Shape,
  list: readonly Argument[],
  spread: readonly Argument[],
): Pair[] | Fault {
  const [least, most] = arityOf(shape);
  if (list.length > most || (list.length < least && spread.length === 0)) {
    return { report: () => t.fault("argument-count", call.nameAt, call.name, least, most, list.length) };
  }
  const count = spread.length > 0 ? Infinity : list.length;
  const pairs = list.flatMap((argument, index): Pair[] => {
    const parameter = parameterFor(shape, index, count);
    return parameter ? [[argument, parameter]] : [];
  });
  const { rest, leading, optional, trailing } = shape;
  const fillsRest = rest && trailing.length === 0 && list.length >= leading.length + optional.length;
  return fillsRest ? [...pairs, ...spread.map((argument): Pair => [argument, rest])] : pairs;
}

function pairKeywords(t: Typer, call: Naming, { keywords, keywordRest }: Shape, args: Arguments): Pair[] | Fault {
  const pairs: Pair[] = [];
  for (const argument of args.keywords) {
    const parameter = keywords.find(({ name }) => name === argument.name) ?? keywordRest;
    if (!parameter)
      return {
        report: () =>
          t.fault(
            "unknown-keyword",
            argument.key,
            call.name,
            argument.name,
            suggest(
              argument.name,
              keywords.map(({ name }) => name ?? ""),
            ),
          ),
      };
    pairs.push([argument, parameter]);
  }
  const mayBringMore = args.hasOtherKeywords || args.spread.length > 0;
  const missing = mayBringMore
    ? undefined
    : keywords.find(({ kind, name }) => kind === "keyword" && !args.keywords.some((given) => given.name === name));
  return missing ? { report: () => t.fault("missing-keyword", call.nameAt, call.name, missing.name ?? "") } : pairs;
}
