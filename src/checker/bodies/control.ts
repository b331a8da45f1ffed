import { BOT, core, NIL, UNTYPED } from "../../ir/build.ts";
import type { Expression, ExpressionOf, Rescue } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import { assignedIn } from "../../ir/walk.ts";
import { groupBy } from "../../source/collections.ts";
import { join, widen } from "../types/algebra.ts";
import { instancesOf } from "../types/narrow.ts";
import { test } from "./conditions.ts";
import { Facts, isLocal } from "./facts.ts";
import type { Arrival } from "./facts.ts";
import type { Exit, Want } from "./frame.ts";
import type { Typer } from "./typer.ts";
import { store } from "./variables.ts";

export function inferIf(t: Typer, first: ExpressionOf<"if">, want: Want | undefined): Type {
  const arrivals: Arrival[] = [];
  let rest: Expression = first;
  // A chain of `elsif`s is one choice, however long it is.
  for (; rest.kind === "if"; rest = rest.otherwise) {
    const { yes, no } = test(t, rest.test);
    arrivals.push(t.branch(yes, rest.then, want));
    t.facts = no;
  }
  return t.arrive([...arrivals, t.branch(t.facts, rest, want)]);
}

export function inferJump(t: Typer, { how, value }: ExpressionOf<"jump">): Type {
  const exit = how === "retry" ? undefined : t.frame[how];
  const type = t.infer(value, exit?.want);
  exit?.arrivals.push({ type, facts: t.facts });
  return t.end();
}

export function exitTo(want?: Want): Exit {
  return { want, arrivals: [] };
}

export function inferLoop(t: Typer, loop: ExpressionOf<"loop">): Type {
  const isEndless =
    loop.test.kind === "value" && loop.test.type.kind === "literal" && loop.test.type.class !== "FalseClass";
  const turn = (): Arrival[] => {
    const frame = { ...t.frame, break: exitTo(), next: exitTo() };
    const body = (): void => void t.arrive([t.branch(t.facts, loop.body), ...frame.next.arrivals]);
    t.inFrame(frame, () => {
      if (loop.bodyFirst) body();
      const { yes, no } = test(t, loop.test);
      if (!isEndless) frame.break.arrivals.push({ type: NIL, facts: no });
      t.facts = yes;
      if (!loop.bodyFirst) body();
    });
    return frame.break.arrivals;
  };
  rehearse(t, [...assignedIn(loop)], t.isLenient, turn);
  const exits = turn();
  return exits.length > 0 ? t.arrive(exits) : t.end();
}

/**
 * Prepares the facts for code that may run many times: a silent first turn shows what the variables hold in the
 * second. Inside such a turn, inner code runs only once.
 */
export function rehearse(t: Typer, assigned: readonly string[], loose: boolean, turn: () => unknown): void {
  const changing = assigned.filter((name) => t.facts.get(name));
  if (changing.length === 0 || t.isRehearsing) return;
  const returns = t.frame.return?.arrivals ?? [];
  const count = returns.length;
  t.isRehearsing = true;
  const after = t.quietly(() => (turn(), t.facts));
  t.isRehearsing = false;
  returns.length = count;
  for (const name of changing) {
    const [first = UNTYPED, second] = [t.facts.get(name), after.reach === "ended" ? BOT : after.get(name)];
    const declared = t.frame.declared.get(name)?.type;
    if (!second) t.facts.assign(name, isLocal(name) ? (declared ?? UNTYPED) : undefined);
    else t.facts.assign(name, declared ? join([first, second]) : joinTurns(first, second, loose));
  }
}

/** A counter that starts at `0` is an Integer; a state that starts at `:idle` keeps its few values. */
function joinTurns(first: Type, second: Type, loose: boolean): Type {
  const type = join(
    [first, second].map((each) => (each.kind === "literal" && each.class !== "Symbol" ? widen(each) : each)),
    loose,
  );
  return type.kind === "nil" ? UNTYPED : type;
}

export function inferBegin(
  t: Typer,
  { body, rescues, otherwise, ensure }: ExpressionOf<"begin">,
  want: Want | undefined,
): Type {
  const [before, mark] = [t.facts.copy(), t.assignments.length];
  let passed = t.branch(t.facts, body, otherwise ? undefined : want);
  const interrupted = anywhereSince(t, before, mark);
  if (otherwise) passed = t.branch(passed.facts, otherwise, want);
  const type = t.arrive([passed, ...rescues.map((rescue) => inferRescue(t, rescue, interrupted.copy(), want))]);
  if (!ensure) return type;
  const [after, start] = [t.facts, t.assignments.length];
  t.branch(anywhereSince(t, before, mark), ensure);
  t.facts = anywhereSince(t, after, start);
  return type;
}

function inferRescue(t: Typer, { classes, target, body }: Rescue, facts: Facts, want: Want | undefined): Arrival {
  t.facts = facts;
  const caught = classes.map((each) => instancesOf(t.infer(each), t.types) ?? UNTYPED);
  // What is rescued is usually of some subclass, about which unannotated code may know more than we do.
  const type = classes.length === 0 ? core("StandardError") : join(caught, t.isLenient);
  if (target) store(t, target, caught.some((each) => t.types.ownerOf(each)?.kind === "module") ? UNTYPED : type);
  return t.branch(t.facts, body, want);
}

/** The facts at some unknown point between `before` and now. */
function anywhereSince(t: Typer, before: Facts, mark: number): Facts {
  const facts = before.copy();
  for (const [name, assignments] of groupBy(t.assignments.slice(mark), (each) => each.name)) {
    facts.assign(
      name,
      isLocal(name) ? join([before.get(name) ?? NIL, ...assignments.map(({ type }) => type)], true) : undefined,
    );
  }
  return facts;
}
