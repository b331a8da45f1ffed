import { describe, describeMethod } from "../../../ir/notation.ts";
import type { Signature, Type } from "../../../ir/types.ts";
import { casesOf, isDynamic, isLoose, widen } from "../../types/algebra.ts";
import type { Callee } from "../../types/methods.ts";
import type { Typer } from "../typer.ts";
import { mapArguments } from "./arguments.ts";
import type { Arguments } from "./arguments.ts";
import { isFault, match } from "./matching.ts";
import type { Fault, Match, Naming } from "./matching.ts";

/** A union argument is tried member by member up to this size. */
const MOST_CASES = 12;

export interface Choice {
  readonly matches: readonly Match[];
  /** Only one of the matches applies, and the arguments do not tell which. */
  readonly isGuess: boolean;
}

/** The first overload that takes the arguments. */
export function choose(t: Typer, call: Naming, callee: Callee, args: Arguments): Choice | Fault {
  const candidates = byBlock(callee.overloads, args.block);
  if (candidates.length === 0) return { report: () => t.fault("missing-block", call.nameAt, call.name) };
  const isLax = isFromLibrary(callee);
  const isVague = candidates.length > 1 && hasVague(t, args);
  const matches: Match[] = [];
  const faults: Fault[] = [];
  for (const signature of candidates) {
    if (matches[0] && (!isVague || (args.block !== "none" && matches[0].signature.block && !signature.block))) break;
    const outcome = match(t, call, signature, args, isLax);
    if (isFault(outcome)) faults.push(outcome);
    else matches.push(outcome);
  }
  // `Array(String | String[])` fits the last overload, which takes anything, only as a whole.
  const isLastResort =
    !isVague &&
    faults.some((fault) => fault.isAboutType) &&
    matches[0]?.pairs.some(([, { type }]) => matches[0]?.solver.isUnknown(type));
  const byCases = isLastResort ? chooseByCases(t, call, callee, args) : undefined;
  if (byCases) return byCases;
  if (args.block === "maybe" && matches[0]?.signature.block?.optional === false) {
    // `items.each(&block)` gives an enumerator where `block` is nil.
    const without = choose(t, call, callee, { ...args, block: "none" });
    if (!isFault(without)) matches.push(...without.matches);
  }
  if (matches.length > 0) return { matches, isGuess: matches.length > 1 };
  const [closest, second] = faults.length === 1 ? faults : faults.filter((fault) => fault.isAboutType);
  if (closest && !second) return closest;
  return (
    (closest && chooseByCases(t, call, callee, args)) ?? {
      isAboutType: closest !== undefined,
      report: () => reportNoOverload(t, call, callee, args),
    }
  );
}

export function isFromLibrary({ entry }: Callee): boolean {
  return entry?.definers[0]?.scope.origin === "library";
}

/** Ruby lets any method ignore a block, so the overloads without one are the last resort of a call that has one. */
function byBlock(overloads: readonly Signature[], block: Arguments["block"]): readonly Signature[] {
  if (block === "none") return overloads.filter((each) => !each.block || each.block.optional);
  return overloads.length === 1
    ? overloads
    : [...overloads.filter((each) => each.block), ...overloads.filter((each) => !each.block)];
}

function hasVague(t: Typer, { positional, keywords, spread, hasOtherKeywords }: Arguments): boolean {
  const isVague = ({ type }: { type: Type }): boolean =>
    isDynamic(t.types.unfold(type)) || isLoose(type) || type.kind === "bot";
  return spread.length > 0 || hasOtherKeywords || positional.some(isVague) || keywords.some(isVague);
}

/** `1 + (Integer | Float)` fits no one overload, yet each member has its own. */
function chooseByCases(t: Typer, call: Naming, callee: Callee, args: Arguments): Choice | undefined {
  const unions = [...args.positional, ...args.keywords]
    .map((argument) => ({ argument, cases: casesOf(t.types.unfold(argument.type)) }))
    .filter(({ cases }) => cases.length > 1);
  const [first] = unions;
  if (
    !first ||
    unions.reduce((product, { cases }) => product * cases.length, 1) > MOST_CASES ** 2 ||
    first.cases.length > MOST_CASES
  )
    return undefined;
  const choices: Choice[] = [];
  for (const member of first.cases) {
    const choice = choose(
      t,
      call,
      callee,
      mapArguments(args, (argument) => (argument === first.argument ? member : argument.type)),
    );
    if (isFault(choice)) return undefined;
    choices.push(choice);
  }
  return { matches: choices.flatMap(({ matches }) => matches), isGuess: choices.some(({ isGuess }) => isGuess) };
}

function reportNoOverload(t: Typer, call: Naming, { overloads }: Callee, args: Arguments): void {
  const given = [
    ...args.positional.map(({ type }) => describe(widen(type))),
    ...args.keywords.map(({ name, type }) => `${name}: ${describe(widen(type))}`),
  ];
  t.fault(
    "no-overload",
    call.nameAt,
    call.name,
    given.join(", "),
    overloads.slice(0, 8).map((each) => describeMethod(call.name, each)),
  );
}
