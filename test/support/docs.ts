// Runs the examples of a Markdown page, top to bottom, in one folder. Words after a fence's language say what a block is:
//
//   file=src/a.trb    an input, which is written
//   output=sig/a.rbs  an output, which is compared
//   fresh             this block starts in an empty folder
//   status=1          the exit status of the last command of a `console` block
//
// In a `console` block, `$ ` begins a command, and the lines after it are what it prints on both streams. In all that is
// compared, `…` stands for any text, and durations are ignored. Other blocks, such as `sh`, are not run.
import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { ExecutionContext } from "ava";
import { run, TRB } from "./cli.ts";
import { project, readText, ROOT, writeFiles } from "./project.ts";
import type { Files } from "./project.ts";

export interface Block {
  readonly language: string;
  readonly marks: Record<string, string | undefined>;
  readonly text: string;
  /** `README.md:12` */
  readonly place: string;
}

interface PageOptions {
  /** Let `trb` see Ruby (interop tests only). */
  ruby?: boolean;
  /** What the first folder holds. */
  files?: Files;
  /** Further commands, as the bodies of shell scripts. */
  commands?: Record<string, string>;
}

export function blocksOf(page: string): Block[] {
  const markdown = readText(ROOT, page);
  return [...markdown.matchAll(/^(`{3,})(.*)\n([^]*?)^\1$/gm)].map(({ 2: info = "", 3: text = "", index }) => {
    const [language = "", ...words] = info.trim().split(/ +/);
    const marks = Object.fromEntries(words.map((word) => [word.split("=")[0] ?? "", word.split("=")[1] ?? ""]));
    return { language, marks, text, place: `${page}:${markdown.slice(0, index).split("\n").length}` };
  });
}

/** Returns the last folder, for further assertions. */
export function runPage(
  t: ExecutionContext,
  page: string,
  { ruby = false, files = {}, commands }: PageOptions = {},
): string {
  const env = {
    PATH: `${scripts({ trb: `${ruby ? "" : "PATH= "}exec "${process.execPath}" "${TRB}" "$@"`, ...commands })}${delimiter}${process.env.PATH ?? ""}`,
  };
  let folder = project(files);
  for (const { language, marks, text, place } of blocksOf(page)) {
    if ("fresh" in marks) folder = project();
    if (marks.file) writeFiles(folder, { [marks.file]: text });
    if (marks.output) compare(t, readText(folder, marks.output), text, place);
    const steps = language === "console" ? text.split(/^\$ /m).slice(1) : [];
    steps.forEach((step, index) => {
      const [command = "", ...printed] = step.split("\n");
      const { status, stdout } = run(folder, "/bin/sh", ["-c", `exec 2>&1\n${command}`], { env });
      compare(
        t,
        stdout.replace(/^notice\[no-core-signatures\].*\n.*\n\n?/m, ""),
        printed.join("\n"),
        `${place}: ${command}`,
      );
      t.is(status, index === steps.length - 1 ? Number(marks.status ?? 0) : 0, `${place}: ${command}\n${stdout}`);
    });
  }
  return folder;
}

function scripts(bodies: Record<string, string>): string {
  const folder = project(
    Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, `#!/bin/sh\n${body}\n`])),
  );
  for (const name of Object.keys(bodies)) chmodSync(join(folder, name), 0o755);
  return folder;
}

function compare(t: ExecutionContext, actual: string, expected: string, place: string): void {
  const [got = "", wanted = ""] = [actual, expected].map((text) =>
    text
      .replace(/\(\d+\.\d+ s\)/g, "(0.00 s)")
      .replace(/ +$/gm, "")
      .trim(),
  );
  const pattern = wanted
    .split(/\n?…\n?/)
    .map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"))
    .join("[^]*?");
  t.is(got, new RegExp(`^${pattern}$`).test(got) ? got : wanted, place);
}
