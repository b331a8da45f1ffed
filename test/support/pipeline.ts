// The pipeline in this process, straight from `src/`: much faster than starting `trb`, and needs no build.
import { relative } from "node:path";
import type { Format } from "../../src/ir/declarations.ts";
import { checkProject, planBuild } from "../../src/project/build.ts";
import { configure } from "../../src/project/config/index.ts";
import { findConvertible, planConversion } from "../../src/project/convert.ts";
import type { Conversion } from "../../src/project/convert.ts";
import type { Plan } from "../../src/project/placement.ts";
import { toRecord } from "../../src/project/records.ts";
import type { DiagnosticRecord } from "../../src/project/records.ts";
import type { Overrides, Settings } from "../../src/project/settings.ts";
import type { Diagnostic } from "../../src/source/diagnostics.ts";
import { environment } from "./cli.ts";
import { project } from "./project.ts";
import type { Files } from "./project.ts";

/** Any setting, and `ruby: true` for the core signatures of the installed rbs gem (interop tests only). */
export type Options = Overrides & { ruby?: boolean };
type ConversionOptions = Options & Pick<Conversion, "declarationsOnly" | "source">;

export interface Outcome {
  diagnostics: DiagnosticRecord[];
  codes: string[];
}

/** One text in one format to another. */
export function convert(
  text: string | Buffer,
  from: Format | "d.trb",
  to: Format,
  options: ConversionOptions = {},
): Outcome & { text: string } {
  return withSettings(project({ [`input.${from}`]: text }), options, (settings) => {
    const plan = planConversion(
      findConvertible([`input.${from}`], to, undefined, settings),
      { ...options, to },
      settings,
    );
    return { ...outcomeOf(plan.diagnostics), text: plan.bytes.toString() };
  });
}

/** As `trb convert PATHS --to TO --out DIR`. */
export function convertFiles(
  files: Files,
  to: Format,
  options: ConversionOptions & { from?: Format; paths?: string[] } = {},
) {
  return withSettings(project(files), options, (settings) => {
    const inputs = findConvertible(options.paths ?? ["."], to, options.from, settings);
    return filesOf(planConversion(inputs, { ...options, to, out: settings.rubyDir }, settings), settings);
  });
}

/** As `trb build .`; a lone text is `input.trb`. */
export function build(source: string | Files, options: Options = {}) {
  return withSettings(project(asFiles(source)), options, (settings) => filesOf(planBuild(["."], settings), settings));
}

/** As `trb check .`; a lone text is `input.trb`. */
export function check(source: string | Files, options: Options = {}): Outcome {
  return withSettings(project(asFiles(source)), options, (settings) =>
    outcomeOf(checkProject(["."], settings).diagnostics),
  );
}

/** Runs any part of `src/project/` on a folder. A fault in trbridge is thrown with its stack, not reported. */
export function withSettings<T>(folder: string, { ruby, ...overrides }: Options, action: (settings: Settings) => T): T {
  const { PATH = "", TRB_DEBUG = "" } = process.env;
  Object.assign(process.env, environment(ruby), { TRB_DEBUG: "1" });
  try {
    const { settings, diagnostics } = configure(folder, undefined, overrides);
    if (!settings) throw new Error(diagnostics[0]?.message);
    return action(settings);
  } finally {
    Object.assign(process.env, { PATH, TRB_DEBUG });
  }
}

/** Without the notice that Ruby is missing, which every run that hides Ruby gets. */
export function outcomeOf(all: readonly Diagnostic[]): Outcome {
  const diagnostics = all.filter(({ code }) => code !== "no-core-signatures").map(toRecord);
  return { diagnostics, codes: diagnostics.map(({ code }) => code) };
}

function filesOf({ outputs, diagnostics }: Plan, { rubyDir }: Settings): Outcome & { files: Record<string, string> } {
  return {
    ...outcomeOf(diagnostics),
    files: Object.fromEntries(outputs.map(({ path, bytes }) => [relative(rubyDir, path), bytes.toString()])),
  };
}

function asFiles(source: string | Files): Files {
  return typeof source === "string" ? { "input.trb": source } : source;
}
