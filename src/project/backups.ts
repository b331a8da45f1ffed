import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { reportTo } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { prepareFolder, writeAtomically } from "./atomic.ts";
import { folderFor } from "./build.ts";
import { GENERATED } from "./context.ts";
import { show, statOf, stemOf } from "./inputs.ts";
import { isCurrent, writeOutputs } from "./outputs.ts";
import type { Output } from "./outputs.ts";
import type { Settings } from "./settings.ts";
import { attempt } from "./usage-error.ts";

/** Hidden, and its files end in `.bak`, so that Steep, Sorbet and a gemspec's globs pass them by. */
const BACKUPS = ".trb-backup";

/**
 * Writes a build's outputs, but first copies a hand-written `sig/a.rbs` to `sig/.trb-backup/a.rbs.bak`. To refuse would
 * stop the first build after a migration, and that of a project made for trc.
 */
export function writeWithBackups(
  outputs: readonly Output[],
  settings: Settings,
): { written: string[]; warnings: Diagnostic[] } {
  const { cwd, emit, progress } = settings;
  const warnings: Diagnostic[] = [];
  const planned = new Set(outputs.map(({ path }) => path));
  for (const target of emit) {
    const folder = folderFor(target, settings);
    // Ruby has no line that says who wrote it, so the signatures of its name speak for it.
    const witnesses = (path: string): string[] =>
      target !== "rb"
        ? [path]
        : emit
            .filter((each) => each !== "rb")
            .map((each) => join(folderFor(each, settings), `${stemOf(relative(folder, path))}.${each}`))
            .filter((each) => planned.has(each));
    const foreign = outputs.filter(
      (output) =>
        output.path.endsWith(`.${target}`) &&
        statOf(output.path)?.size &&
        isForeign(witnesses(output.path)) &&
        !attempt("read", show(output.path, cwd), () => isCurrent(output)),
    );
    for (const { path } of foreign)
      attempt("back up", show(path, cwd), () => backUp(path, join(folder, BACKUPS, relative(folder, path))));
    const [first, ...others] = foreign.map(({ path }) => show(path, cwd));
    if (first !== undefined)
      reportTo(warnings)("replaced-file", undefined, first, others.length, show(join(folder, BACKUPS), cwd));
  }
  return { written: writeOutputs(outputs, cwd, progress), warnings };

  function isForeign(signatures: readonly string[]): boolean {
    const isGenerated = (path: string): boolean =>
      statOf(path)?.isFile() === true &&
      attempt("read", show(path, cwd), () => readFileSync(path))
        .subarray(0, 200)
        .includes(GENERATED);
    return signatures.length > 0 && !signatures.some(isGenerated);
  }
}

/** An earlier backup that differs stays: the next is `a.rbs.2.bak`. */
function backUp(original: string, stem: string): void {
  const bytes = readFileSync(original);
  prepareFolder(dirname(stem));
  for (let number = 1; ; number++) {
    const path = number === 1 ? `${stem}.bak` : `${stem}.${number}.bak`;
    if (isCurrent({ path, bytes, from: original })) return;
    const mode = statOf(original)?.mode;
    if (!statOf(path)) return writeAtomically(path, bytes, mode && mode & 0o777);
  }
}
