import { createColors } from "picocolors";
import { groupBy } from "../../source/collections.ts";
import { isError, isLoss } from "../../source/diagnostics.ts";
import type { Code, Diagnostic } from "../../source/diagnostics.ts";
import { count } from "../../source/messages/entry.ts";
import { locate } from "../../source/source-file.ts";
import type { Span } from "../../source/source-file.ts";

interface TextOptions {
  readonly colour: boolean;
  /** Show every loss, not only the first few of each kind. */
  readonly verbose: boolean;
}

type Colours = ReturnType<typeof createColors>;

const SHOWN_PER_KIND = 3;
const EXCERPT_WIDTH = 120;
const MESSAGE_WIDTH = 800;

/** For people: each diagnostic with its source line, then the losses counted by kind. */
export function formatText(diagnostics: readonly Diagnostic[], { colour, verbose }: TextOptions): string {
  const colours = createColors(colour);
  const folded = diagnostics.filter(({ code }) => isFolded(code));
  const kinds = groupBy(folded, ({ code }) => code);
  const firsts = new Set([...kinds.values()].flatMap((list) => list.slice(0, SHOWN_PER_KIND)));
  const shown = diagnostics.filter((each) => verbose || !isFolded(each.code) || firsts.has(each));
  const parts = shown.map((each) => formatOne(each, colours));
  if (folded.length > 1) {
    const rows = [...kinds]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([code, list]) => `${String(list.length).padStart(7)}  ${code}\n`);
    const title = folded.every(({ code }) => isLoss(code)) ? "Losses" : "Findings";
    parts.push(
      `${title} by kind${shown.length < diagnostics.length ? " (--verbose shows each one)" : ""}:\n${rows.join("")}`,
    );
  }
  return parts.join("\n");
}

/** What a large gem has by the thousand. */
function isFolded(code: Code): boolean {
  return (
    isLoss(code) ||
    ["signature-mismatch", "signature-without-method", "old-signatures", "undeclared-name", "rbi-conflict"].includes(
      code,
    )
  );
}

/** `2 errors, 1 warning` */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(isError).length;
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  return [
    errors > 0 ? count(errors, "error") : "no errors",
    ...(warnings > 0 ? [count(warnings, "warning")] : []),
  ].join(", ");
}

/** Control characters in someone's file must not reach the terminal as commands. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (char) =>
    char < " " ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : "\ufffd",
  );
}

function formatOne({ code, severity, message, fix, related, span }: Diagnostic, colours: Colours): string {
  const paint = severity === "error" ? colours.red : severity === "warning" ? colours.yellow : colours.cyan;
  const place = (at: Span): string => printable(locate(at)).replaceAll("\n", "␊");
  const lines = [
    `${span ? `${colours.bold(place(span))}: ` : ""}${paint(`${severity}[${code}]`)}: ${printable(shortened(message))}`,
  ];
  if (span) lines.push(...excerpt(span, paint, colours));
  if (related)
    lines.push(
      `  ${printable(related.message)} is at ${place(related.span)}`,
      ...excerpt(related.span, colours.cyan, colours),
    );
  if (fix) lines.push(`  ${colours.green("fix")}: ${printable(shortened(fix))}`);
  return `${lines.join("\n")}\n`;
}

/** A message may quote a name or a type of any length. */
function shortened(text: string): string {
  const half = MESSAGE_WIDTH / 2;
  return text
    .split("\n")
    .map((line) => (line.length > MESSAGE_WIDTH ? `${line.slice(0, half)}…${line.slice(-half)}` : line))
    .join("\n");
}

function excerpt({ file, start, end }: Span, paint: Colours["red"], colours: Colours): string[] {
  const { line, column } = file.position(start);
  const whole = file.line(line);
  if (whole.trim() === "") return [];
  const from = Math.max(0, column - 1 - EXCERPT_WIDTH / 2 - Math.max(0, column - 1 + EXCERPT_WIDTH / 2 - whole.length));
  const lead = from > 0 ? "…" : "";
  const text = printable(whole.slice(from, from + EXCERPT_WIDTH));
  const before = lead + text.slice(0, column - 1 - from);
  const marked = text.slice(column - 1 - from, column - 1 - from + end - start);
  const gutter = " ".repeat(String(line).length);
  return [
    `  ${colours.dim(`${line} |`)} ${lead}${text}${from + EXCERPT_WIDTH < whole.length ? "…" : ""}`,
    `  ${colours.dim(`${gutter} |`)} ${cells(before, " ")}${paint(cells(marked, "^").replaceAll("\t", "^") || "^")}`,
  ];
}

/** One mark for each cell that the text takes on a terminal; tabs stay tabs. */
function cells(text: string, mark: string): string {
  return text.replace(/[^\t]/gu, (char) =>
    /\p{M}/u.test(char)
      ? ""
      : mark.repeat(/[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60]|\p{Emoji_Presentation}/u.test(char) ? 2 : 1),
  );
}
