import { isError } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { Progress } from "./progress.ts";
import { formatGithub, formatJson } from "./reporters/machine.ts";
import { formatText, printable, tally } from "./reporters/text.ts";

export interface Style {
  readonly format?: "text" | "json" | "github" | undefined;
  readonly quiet?: boolean | undefined;
  readonly verbose?: boolean | undefined;
}

export type Status = 0 | 1 | 2;

/** Whether standard error understands escape sequences. On a pipe `isTTY` is undefined, whatever its type says. */
function isScreen(): boolean {
  const { isTTY = false }: { isTTY?: boolean } = process.stderr;
  return isTTY && process.env.TERM !== "dumb";
}

/** Everything that a command prints: results on standard output, the rest on standard error. */
export class Terminal {
  private readonly style: Style;
  /** The first run counts from the start of the process. */
  private started = 0;
  private readonly line: Progress | undefined;
  readonly progress: Progress["update"] | undefined;

  constructor(style: Style) {
    this.style = style;
    this.line = isScreen() && !style.quiet ? new Progress() : undefined;
    this.progress = this.line?.update;
  }

  restartClock(): void {
    this.started = performance.now();
  }

  result(content: Buffer | string): void {
    this.clearProgress();
    process.stdout.write(process.stdout.isTTY ? printable(content.toString().replaceAll("\r\n", "\n")) : content);
  }

  /** A diff is a result, unless standard output is for a program. */
  diff(patch: string): void {
    if (this.style.format !== "json")
      this.result(this.style.format === "github" ? patch.replace(/^/gm, "| ").replace(/\| $/, "") : patch);
  }

  /** A line that `--quiet` suppresses. */
  note(text: string): void {
    if (!this.style.quiet) this.say(text);
  }

  say(text: string): void {
    this.clearProgress();
    process.stderr.write(`${printable(text)}\n`);
  }

  show(all: readonly Diagnostic[]): void {
    this.clearProgress();
    const { format = "text", quiet = false, verbose = false } = this.style;
    const diagnostics = quiet ? all.filter(isError) : all;
    const colour = isScreen() && !process.env.NO_COLOR;
    if (format === "json") this.result(formatJson(diagnostics));
    else if (format === "github") this.result(formatGithub(diagnostics));
    else if (diagnostics.length > 0) process.stderr.write(`${formatText(diagnostics, { colour, verbose })}\n`);
  }

  /** Shows the diagnostics and a one-line summary, and gives the exit status. */
  finish(diagnostics: readonly Diagnostic[], summary: string | undefined): Status {
    this.show(diagnostics);
    if (summary !== undefined && this.style.format !== "json")
      this.note(`${summary}: ${tally(diagnostics)} (${((performance.now() - this.started) / 1000).toFixed(2)} s)`);
    return diagnostics.some(isError) ? 1 : 0;
  }

  /** What ends a command, or one build of `--watch`. */
  fail(message: string): void {
    this.say(`trb: error: ${message}`);
  }

  clearProgress(): void {
    this.line?.clear();
  }
}
