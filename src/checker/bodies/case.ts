import { NIL } from "../../ir/build.ts";
import type { ExpressionOf } from "../../ir/expressions.ts";
import { describe } from "../../ir/notation.ts";
import type { Type } from "../../ir/types.ts";
import { casesOf, isDynamic, isLoose, keyOf } from "../types/algebra.ts";
import type { Arrival } from "./facts.ts";
import type { Want } from "./frame.ts";
import { matchPattern, narrowElements } from "./patterns.ts";
import type { Typer } from "./typer.ts";

export function inferCase(t: Typer, choice: ExpressionOf<"case">, want: Want | undefined): Type {
  const whole = t.infer(choice.subject);
  const arrivals: Arrival[] = [];
  let rest = whole;
  for (const { pattern, body } of choice.branches) {
    const matched = matchPattern(t, pattern, { expression: choice.subject, type: rest });
    narrowElements(t, choice.subject, whole, pattern, matched.yes);
    arrivals.push(t.branch(matched.yes, body, want));
    [t.facts, rest] = [matched.no, matched.rest];
  }
  const { otherwise } = choice;
  if (otherwise && choice.hasElse) return t.arrive([...arrivals, t.branch(t.facts, otherwise, want)]);
  if (rest.kind === "bot") return t.arrive(arrivals);

  // Without an `else`, `case … in` raises, and `case … when` gives nil.
  const matters = !otherwise || (want?.complain !== undefined && !t.types.isSubtype(NIL, want.type));
  if (matters && leavesMembers(t, whole, rest, choice)) {
    t.fault("unhandled-case", { start: choice.start, end: choice.start + "case".length }, describe(rest));
    return t.arrive(arrivals);
  }
  if (!otherwise) return t.arrive(arrivals);
  const left = t.types.unfold(rest);
  if ((isDynamic(left) || isLoose(left)) && !t.probe && t.facts.reach === "live") t.facts.reach = "impossible";
  return t.arrive([...arrivals, t.branch(t.facts, otherwise, want)]);
}

/** Whether the subject is a union, some member of which no branch even tries to match. */
function leavesMembers(t: Typer, whole: Type, rest: Type, { branches }: ExpressionOf<"case">): boolean {
  const [all, left] = [t.types.unfold(whole), t.types.unfold(rest)];
  if (t.isQuiet || casesOf(all).length < 2 || isLoose(all) || isLoose(left) || isDynamic(left)) return false;
  const members = new Set(casesOf(all).map(keyOf));
  const isUntouched = (type: Type): boolean =>
    members.has(keyOf(type)) &&
    branches.every(({ pattern }) =>
      t.quietly(
        () =>
          matchPattern(t, pattern, { expression: undefined, type }).yes.reach !== t.facts.reach ||
          t.facts.reach !== "live",
      ),
    );
  return casesOf(left).slice(0, 20).some(isUntouched);
}
