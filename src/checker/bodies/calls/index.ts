import { BOT, NIL, NONE, UNTYPED, withoutNil } from "../../../ir/build.ts";
import type { ExpressionOf } from "../../../ir/expressions.ts";
import { blockSignatureOf } from "../../../ir/signatures.ts";
import type { Type } from "../../../ir/types.ts";
import { casesOf, isDynamic, isLoose, join, loosen } from "../../types/algebra.ts";
import type { Callee } from "../../types/methods.ts";
import { peek } from "../conditions.ts";
import { pathOf } from "../facts.ts";
import type { Typer } from "../typer.ts";
import { narrowToAssigned } from "../variables.ts";
import { inferArguments, mapArguments, NO_ARGUMENTS } from "./arguments.ts";
import type { Argument, Arguments } from "./arguments.ts";
import { applyBlock } from "./blocks.ts";
import {
  changesElements,
  checkModifiers,
  conventionalResult,
  dependsOnValues,
  isLiteralCollection,
  isMacro,
  keepsReceiver,
  noteChange,
  onlyLooks,
  opened,
  refineResult,
} from "./core.ts";
import { learnFromBody, noteFault } from "./ducks.ts";
import { narrowResult } from "./filters.ts";
import { isFault } from "./matching.ts";
import type { Fault, Match } from "./matching.ts";
import { choose, isFromLibrary } from "./overloads.ts";
import type { Choice } from "./overloads.ts";
import { ANY_CALLEE, isAboutSelf, isPartlyKnown, lookUp, membersOf, withOwnArguments } from "./receivers.ts";
import { access } from "./records.ts";

type Call = ExpressionOf<"call">;

export interface Called {
  readonly type: Type;
  readonly receiver: Type;
  readonly args: Arguments;
  /** The method's result is `argument is of`. */
  readonly guard?: { readonly argument: Argument; readonly of: Type } | undefined;
}

/** A call on one member of its receiver that went well. A record's field has a `value` and no matches. */
export interface Dispatch extends Choice {
  readonly member: Type;
  readonly callee: Callee;
  readonly value?: Type;
}

/** A method call, `super` or `yield`. */
export function inferCall(t: Typer, written: Call, hint: Type | undefined): Called {
  if (isMacro(t, written)) {
    for (const argument of written.args) if (argument.kind !== "constant") t.infer(argument);
    if (written.name === "define_method") applyBlock(t, written, UNTYPED, NO_ARGUMENTS, NONE, false);
    return { type: UNTYPED, receiver: UNTYPED, args: NO_ARGUMENTS };
  }
  const call = written.form === "implicitSuper" ? withOwnArguments(t, written) : written;
  const receiver = inferReceiver(t, call, hint);
  const whole = t.types.unfold(receiver);
  if (isDynamic(whole) && !call.assigns && !call.block && !call.blockValue && call.form === "send")
    return callUnknown(t, call, receiver);
  const members = membersOf(t, whole, call);
  const callees = members.map((member) => lookUp(t, call, member, receiver));
  const [only] =
    callees.length === 1 && callees[0] && !isFault(callees[0]) && callees[0].overloads.length === 1
      ? callees[0].overloads
      : NONE;

  const restore = assumePresent(t, call, whole);
  let args = inferArguments(t, call, only);
  if (args.block === "none" && call.form.endsWith("uper")) args = { ...args, block: "maybe" };
  const outcomes = callees.map((callee, index) => dispatch(t, call, members[index] ?? UNTYPED, callee, args));
  const passed = outcomes.filter((outcome): outcome is Dispatch => !isFault(outcome));
  const faults = outcomes.filter(isFault);
  const fault = faults.find(({ isNil }) => !isNil || passed.length === 0);
  const hasFailed = fault !== undefined && (passed.length === 0 || !(isLoose(whole) || t.probe));
  if (hasFailed) noteFault(t, written, fault);
  else checkModifiers(t, call, whole);

  const isGuess = isLoose(whole) || faults.some(({ isNil }) => isNil) || passed.some((each) => each.isGuess);
  const matches = passed.flatMap((each) => each.matches);
  const ran = args.block === "none" ? undefined : applyBlock(t, call, whole, args, passed, isGuess);
  restore();
  const learned = learnFromBody(t, written, passed, args);
  const results = passed.flatMap(({ member, callee, matches, value }, index) => {
    const known = value ?? learned[index];
    if (known) return [known];
    if (callee === ANY_CALLEE) return [t.probe ? conventionalResult(call.name) : UNTYPED];
    return matches.map((match) => {
      const result = resultOf(t, match, hint);
      if (!isFromLibrary(callee)) return result;
      const isEither =
        callee.entry !== undefined && t.types.program.members.signaturesOf(callee.entry).some(dependsOnValues);
      return refineResult(
        t,
        call,
        member,
        narrowResult(t, call, args, isEither ? loosen(result, t.types) : result, ran?.split),
      );
    });
  });
  if (call.safe && casesOf(whole).some(({ kind }) => kind === "nil")) results.push(NIL);

  const isUnknown =
    passed.length === 0
      ? members.length > 0
      : hasFailed &&
        !t.probe &&
        members.length > 1 &&
        outcomes.some((each, index) => isFault(each) && members[index]?.kind !== "nil");
  let type = isUnknown
    ? UNTYPED
    : join(
        [...results, ...(ran?.breaks ?? NONE)],
        isGuess || (t.isLenient && results.length + (ran?.breaks.length ?? 0) > 1),
      );
  noteChange(t, call, whole, args);
  if (call.assigns) type = noteAssigned(t, call, args);
  else if (t.facts.hasPaths) type = t.facts.get(pathOf(call) ?? "") ?? type;
  if (type.kind === "bot" && members.length > 0) t.end();
  return { type, receiver, args, guard: guardOf(matches) };
}

/** The commonest call in untyped code, which needs none of the machinery. */
function callUnknown(t: Typer, call: Call, receiver: Type): Called {
  const args = inferArguments(t, call, undefined);
  const known = t.facts.hasPaths ? t.facts.get(pathOf(call) ?? "") : undefined;
  return { type: known ?? (t.probe ? conventionalResult(call.name) : UNTYPED), receiver, args };
}

function inferReceiver(t: Typer, call: Call, hint: Type | undefined): Type {
  if (call.form === "yield") return t.frame.method?.block ?? UNTYPED;
  if (!call.receiver || call.receiver.kind === "self") return peek(t, undefined);
  return t.infer(call.receiver, hint && keepsReceiver(call) ? { type: hint } : undefined);
}

/** The arguments and the block of `user&.tap { … }` run only where `user` is not nil. Returns how to undo that. */
function assumePresent(t: Typer, call: Call, whole: Type): () => void {
  const path = call.safe && whole.kind === "union" ? pathOf(call.receiver) : undefined;
  if (path === undefined) return () => undefined;
  const [before, present] = [t.facts.get(path), withoutNil(whole)];
  t.facts.narrow(path, present);
  return () => t.facts.get(path) === present && t.facts.narrow(path, before);
}

function dispatch(t: Typer, call: Call, member: Type, callee: Callee | Fault, args: Arguments): Dispatch | Fault {
  const value = call.form === "send" ? access(t, call, member, args) : undefined;
  if (value) return isFault(value) ? value : { member, callee: ANY_CALLEE, matches: NONE, isGuess: false, value };
  if (isFault(callee)) return callee;
  const open = changesElements(call, member) ? t.types.methods.find(opened(member), call.name) : callee;
  let choice = choose(t, call, typeof open === "object" ? open : callee, args);
  if (isFault(choice) && choice.isAboutType) {
    const wider = isLiteralCollection(member) ? t.types.methods.find(opened(member), call.name) : callee;
    const mayHold = (type: Type): boolean =>
      member.kind === "named" && member.args.some((held) => t.types.isSubtype(held, type));
    const looser =
      t.probe || onlyLooks(call, callee)
        ? mapArguments(args, ({ type }) => (onlyLooks(call, callee) && mayHold(type) ? UNTYPED : loosen(type, t.types)))
        : args;
    const retried =
      typeof wider === "object" && (wider !== callee || looser !== args) ? choose(t, call, wider, looser) : choice;
    if (!isFault(retried)) choice = retried;
  }
  if (!isFault(choice)) return { member, callee, ...choice };
  return isExcused(t, call, member, callee, choice) ? dispatch(t, call, UNTYPED, ANY_CALLEE, args) : choice;
}

function isExcused(t: Typer, call: Call, member: Type, { entry, overloads }: Callee, fault: Fault): boolean {
  // `limit: MAX` was meant as a keyword, and has been reported where it stands.
  if (
    !fault.isAboutType &&
    overloads.some(({ parameters }) => parameters?.some(({ type }) => type.kind === "reference"))
  )
    return true;
  // `TCPSocket.open` takes what `TCPSocket.new` does.
  if (call.name === "open" && entry?.owner.name === "::IO" && entry.side === "singleton") return true;
  // Each class under `Errno` knows its number, which the signature asks for.
  if (entry?.owner.name === "::SystemCallError" && entry.name === "initialize" && !fault.isAboutType) return true;
  // `test "adds" do` in a class body is a framework's macro, which hides Kernel's method of that name.
  const isInBody = !call.receiver && !t.frame.method;
  if (isInBody && call.block && entry?.owner.name === "::Kernel" && !overloads.some(blockSignatureOf)) return true;
  // The `new` of an untyped class method may be that of a subclass.
  const made = call.name === "new" && member.kind === "singleton" ? t.types.ownerOf(member.of) : undefined;
  const isOwnNew = made && t.frame.method && !t.frame.isTyped && isAboutSelf(call.receiver);
  if (isOwnNew && t.world.family.variesBelow(made, "instance", "initialize")) return true;
  const isInMixin =
    pathOf(call.receiver) === "self" &&
    t.types.ownerOf(t.frame.self)?.kind === "module" &&
    entry?.owner.name === "::Kernel";
  return (
    isPartlyKnown(t, entry?.owner.name === "::BasicObject" ? t.types.viewOf(member, "wide")?.owner : entry?.owner) ||
    (isInMixin && !t.frame.isTyped)
  );
}

function resultOf(t: Typer, { signature: { result }, solver }: Match, hint: Type | undefined): Type {
  if (solver.isEmpty) return result.kind === "guard" ? t.types.unfold(result) : result;
  if (hint && solver.mentionsUnknown(result)) solver.trying(() => t.types.relation.holds(result, hint, solver));
  const type = solver.resolve(result);
  return type.kind === "guard" ? t.types.unfold(type) : type;
}

/** `user.name = "a"` gives `"a"`, and a `name` that may be nil is then known not to be. */
function noteAssigned(t: Typer, call: Call, { positional }: Arguments): Type {
  const value = positional.at(-1)?.type ?? UNTYPED;
  const reader: Call = { ...call, name: call.name.slice(0, -1), args: call.args.slice(0, -1), assigns: false };
  const path = pathOf(reader);
  if (path === undefined) return value;
  t.facts.assign(path, undefined);
  const declared = peek(t, reader);
  const narrowed = narrowToAssigned(declared, value, t.types);
  if (narrowed !== declared && narrowed !== BOT) t.facts.narrow(path, narrowed);
  return value;
}

function guardOf([only, second]: readonly Match[]): Called["guard"] {
  const result = only?.signature.result;
  if (!only || second || result?.kind !== "guard") return undefined;
  const pair = only.pairs.find(([, parameter]) => parameter.name === result.parameter);
  return pair && { argument: pair[0], of: only.solver.resolve(result.of) };
}
