import { BOOL, branchesOf, UNTYPED, withoutNil } from "../../ir/build.ts";
import type { Expression, ExpressionOf } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import { isLoose, join, loosen } from "../types/algebra.ts";
import { narrowToTruthy, splitCases } from "../types/narrow.ts";
import type { Split } from "../types/narrow.ts";
import { inferCall } from "./calls/index.ts";
import { readMember } from "./calls/records.ts";
import { Facts, isLocal, meet, pathOf } from "./facts.ts";
import type { Want } from "./frame.ts";
import { matchPattern } from "./patterns.ts";
import { questionOf } from "./questions.ts";
import type { Typer } from "./typer.ts";
import { readVariable, store } from "./variables.ts";

/** The facts where a condition holds, and where it does not. */
export interface Fork {
  readonly yes: Facts;
  readonly no: Facts;
}

export interface Tested extends Fork {
  readonly type: Type;
}

/** Types an expression whose truth decides what runs next. */
export function test(t: Typer, expression: Expression, want?: Want): Tested {
  switch (expression.kind) {
    case "not": {
      const { yes, no } = test(t, expression.value);
      return { type: t.expect(BOOL, expression, want), yes: no, no: yes };
    }
    case "and":
    case "or":
      return testLogical(t, expression, want);
    case "sequence": {
      const last = expression.body.at(-1);
      for (const statement of expression.body.slice(0, -1)) t.infer(statement);
      if (last) return test(t, last, want);
      break;
    }
    case "case": {
      // `value in Pattern`
      const [only] = expression.branches;
      if (
        only?.body.start !== expression.start ||
        expression.otherwise?.kind !== "value" ||
        expression.otherwise.type.kind === "bot"
      )
        break;
      const { yes, no } = matchPattern(t, only.pattern, {
        expression: expression.subject,
        type: t.infer(expression.subject),
      });
      return { type: t.expect(BOOL, expression, want), yes, no };
    }
    case "call":
      return testCall(t, expression, want);
    case "assign": {
      // `if (name, age = find(id))`
      if (expression.target.kind !== "several") break;
      const fork = test(t, expression.value);
      for (const side of ["yes", "no"] as const) {
        t.facts = fork[side];
        store(t, expression.target, side === "yes" ? narrowToTruthy(fork.type, t.types).yes : UNTYPED);
      }
      return fork;
    }
    case "defined": {
      // `return @size if defined?(@size)`: what is nil before it is set need not be nil after.
      const { variable } = expression;
      const fork = { yes: t.facts.copy(), no: t.facts.copy() };
      if (variable !== undefined) fork.yes.narrow(variable, loosen(readVariable(t, variable), t.types));
      return { type: t.infer(expression, want), ...fork };
    }
  }
  const type = t.infer(expression, want);
  const fork = narrowBy(t, expression, type, (each) => narrowToTruthy(each, t.types));
  // After `found = user&.name`, the test is also one of `user`.
  if (expression.kind === "assign") excludeNil(t, expression.value, fork.yes);
  return { type, ...fork };
}

function testLogical(t: Typer, { kind, left, right }: ExpressionOf<"and" | "or">, want: Want | undefined): Tested {
  const [onward, settled] = kind === "and" ? (["yes", "no"] as const) : (["no", "yes"] as const);
  const first = test(t, left, want && { type: want.type });
  t.facts = first[settled];
  const kept = narrowToTruthy(first.type, t.types)[settled];
  // In `@cache ||= value`, the variable holds what this very line gave it, however wide its declaration.
  const isMemo =
    kind === "or" &&
    right.kind === "assign" &&
    right.start === left.start &&
    left.kind === "variable" &&
    !isLocal(left.name);
  const early = t.expect(isMemo ? loosen(kept, t.types) : kept, left, want);
  t.facts = first[onward].copy();
  const second = test(t, right, want);
  const arrived = second.yes.reach === "live" ? second.yes : second.no;
  const type = meet(
    [
      { type: early, facts: first[settled] },
      { type: second.type, facts: arrived },
    ],
    t.isLenient,
  );
  const either = Facts.merge([first[settled], second[settled]], t.isLenient);
  return kind === "and" ? { type, yes: second.yes, no: either } : { type, yes: either, no: second.no };
}

function testCall(t: Typer, call: ExpressionOf<"call">, want: Want | undefined): Tested {
  const called = inferCall(t, call, want?.type);
  const type = t.expect(called.type, call, want);
  const question = questionOf(t, call, called);
  const fork = question ?? narrowBy(t, call, type, (each) => narrowToTruthy(each, t.types));
  excludeNil(t, call, fork.yes);
  return { type, ...fork };
}

/** Splits the facts by a test of one value. An `expression` that is no path only decides which side is possible. */
export function narrowBy(t: Typer, expression: Expression | undefined, type: Type, split: (type: Type) => Split): Fork {
  const fork = { yes: t.facts.copy(), no: t.facts.copy() };
  const parts = split(type);
  const path = expression && pathOf(expression);
  for (const side of ["yes", "no"] as const) {
    if (parts[side].kind === "bot" && fork[side].reach === "live") fork[side].reach = "impossible";
    if (path !== undefined && parts[side] !== type) fork[side].narrow(path, parts[side]);
  }
  if (expression?.kind === "call" && path !== undefined) discriminate(t, expression, fork, split);
  return fork;
}

/** A test of `shape[:kind]` or `shape.kind` also tells which member of a union `shape` is. */
function discriminate(t: Typer, call: ExpressionOf<"call">, fork: Fork, split: (type: Type) => Split): void {
  const path = call.receiver && pathOf(call.receiver);
  const whole = path === undefined ? undefined : peek(t, call.receiver);
  if (path === undefined || !whole || t.types.unfold(whole).kind !== "union") return;
  const parts = splitCases(whole, t.types, (member) => {
    const { yes, no } = split(member.kind === "nil" && call.safe ? member : readMember(t, member, call));
    return { ...(yes.kind !== "bot" && { yes: member }), ...(no.kind !== "bot" && { no: member }) };
  });
  for (const side of ["yes", "no"] as const)
    if (parts[side] !== whole && parts[side].kind !== "bot") fork[side].narrow(path, parts[side]);
}

/** Where `a&.b&.c` gave something, neither `a` nor `a.b` is nil. */
export function excludeNil(t: Typer, expression: Expression, facts: Facts): void {
  for (let call = expression; call.kind === "call" && call.safe && call.receiver; call = call.receiver) {
    const path = pathOf(call.receiver);
    const whole = path === undefined ? UNTYPED : t.types.unfold(facts.get(path) ?? peek(t, call.receiver));
    if (path !== undefined && whole.kind === "union")
      facts.narrow(path, join(branchesOf(withoutNil(whole)), isLoose(whole)));
  }
}

/** The type of a path, which can be asked for again since it has no effects. */
export function peek(t: Typer, expression: Expression | undefined): Type {
  if (!expression) return t.facts.get("self") ?? t.frame.self;
  const path = pathOf(expression);
  return path === undefined ? UNTYPED : (t.facts.get(path) ?? t.quietly(() => t.infer(expression)));
}
