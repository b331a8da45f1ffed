import type { ExpressionOf } from "../../../ir/expressions.ts";
import type { Type } from "../../../ir/types.ts";
import { reportTo } from "../../../source/diagnostics.ts";
import type { Diagnostic } from "../../../source/diagnostics.ts";
import { loosen } from "../../types/algebra.ts";
import type { Typer } from "../typer.ts";
import type { Arguments } from "./arguments.ts";
import type { Dispatch } from "./index.ts";
import type { Fault } from "./matching.ts";

type Call = ExpressionOf<"call">;

/** For each method that a call reaches and that lacks annotations, the result that its body gives for these arguments. */
export function learnFromBody(
  t: Typer,
  call: Call,
  reached: readonly Dispatch[],
  args: Arguments,
): (Type | undefined)[] {
  const lessons = reached.map(({ callee, member }) => t.world.insight.call(callee, member, args));
  const unmet = lessons.every((lesson) => lesson?.unmet) ? lessons[0]?.unmet : undefined;
  const parameter = t.probe?.uses.get(call);
  if (unmet && parameter !== undefined) t.probe?.unmet.set(call, { ...unmet, parameter });
  else if (unmet) t.fault("unmet-need", call.nameAt, call.name, unmet.parameter, unmet.problem, unmet.use);
  if (lessons.some((lesson) => lesson?.isCut)) t.fault("inference-limit", call.nameAt, call.name);
  return lessons.map((lesson) => lesson?.result && (t.probe ? lesson.result : loosen(lesson.result, t.types)));
}

/** Reports a failed call. In a probe, one that is sure to use a parameter is the fault of the caller's argument. */
export function noteFault(t: Typer, call: Call, fault: Fault): void {
  if (!t.isQuiet) return fault.report();
  const parameter = t.probe?.uses.get(call);
  if (parameter === undefined || t.isRehearsing || t.facts.reach !== "live") return;
  const said: Diagnostic[] = [];
  const { report } = t;
  t.report = reportTo(said);
  fault.report();
  t.report = report;
  for (const { message } of said)
    t.probe?.unmet.set(call, {
      parameter,
      problem: message.split(". It has:")[0] ?? message,
      use: t.span(call.nameAt),
    });
}
