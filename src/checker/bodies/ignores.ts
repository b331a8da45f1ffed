import type { Unit } from "../../ir/declarations.ts";
import { groupBy } from "../../source/collections.ts";
import { reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { startsLine } from "../../source/source-file.ts";
import type { Span } from "../../source/source-file.ts";
import { suggest } from "../../source/suggest.ts";

interface Ignore {
  readonly code: string;
  readonly line: number;
  readonly span: Span;
}

/** Drops what `# trb:ignore CODE` excuses, and warns of each such comment that excuses nothing. */
export function applyIgnores(unit: Unit, all: readonly Diagnostic[]): Diagnostic[] {
  const excusedLines = all.length > 0 ? linesIgnoredForSteep(unit) : undefined;
  const diagnostics = all.filter(
    ({ span }) => !(span?.file === unit.file && excusedLines?.has(unit.file.position(span.start).line)),
  );
  const ignores = unit.comments?.flatMap(ignoresIn) ?? [];
  if (ignores.length === 0) return [...diagnostics];
  const byLine = groupBy(diagnostics, ({ span }) => span?.file === unit.file && unit.file.position(span.start).line);
  const excused = new Set<Diagnostic>();
  const unused: Diagnostic[] = [];
  for (const { code, line, span } of ignores) {
    const there = byLine.get(line) ?? [];
    const matching = there.filter((diagnostic) => diagnostic.code === code);
    for (const diagnostic of matching) excused.add(diagnostic);
    const codes = there.map((diagnostic) => diagnostic.code);
    if (matching.length === 0) reportTo(unused)("unused-ignore", span, code, suggest(code, codes) ?? codes[0]);
  }
  return [...diagnostics.filter((diagnostic) => !excused.has(diagnostic)), ...unused];
}

/** A comment that has a line to itself speaks of the next line. Words after the codes are the author's reason. */
function ignoresIn(span: Span): Ignore[] {
  const { file, start, end } = span;
  const found = /(?:^#|\s#)\s*trb:ignore\b[ \t]*((?:[\w-]+(?:[ \t]*,[ \t]*)?)*)/.exec(file.text.slice(start, end));
  if (!found) return [];
  const line = file.position(start).line + (startsLine(file.text, start) ? 1 : 0);
  return (found[1] ?? "").split(/[ \t]*,[ \t]*/).map((code) => ({ code: code || "CODE", line, span }));
}

/** A migrated gem keeps its `# steep:ignore`, and its `# steep:ignore:start` and `:end`, so they count here too. */
function linesIgnoredForSteep({ file }: Unit): Set<number> {
  const lines = new Set<number>();
  let first: number | undefined;
  for (const { 1: bound, index } of file.text.matchAll(/# ?steep:ignore(?::(start|end))?\b/g)) {
    const { line } = file.position(index);
    for (let each = bound === "end" ? (first ?? line) : line; each <= line; each++) lines.add(each);
    if (bound) first = bound === "start" ? line : undefined;
  }
  return lines;
}
