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
import { Receipts } from "./receipts.ts";
import type { Settings, Target } from "./settings.ts";
import { attempt } from "./usage-error.ts";

/** Hidden, and its files end in `.bak`, so that Steep, Sorbet and a gemspec's globs pass them by. */
const BACKUPS = ".trb-backup";

interface Saved {
  /** The paths that changed. */
  readonly written: string[];
  readonly warnings: Diagnostic[];
}

/** The outputs for one folder. */
interface Batch {
  readonly folder: string;
  readonly outputs: readonly Output[];
  /** The files whose first line, if it is ours, says that we wrote this path. */
  readonly witnesses: (path: string) => string[];
}

/**
 * Writes a build's outputs, but first copies a hand-written `sig/a.rbs` to `sig/.trb-backup/a.rbs.bak`. To refuse would
 * stop the first build after a migration, and that of a project made for trc.
 */
export function saveBuild(outputs: readonly Output[], settings: Settings): Saved {
  const batchFor = (target: Target): Batch => {
    const folder = folderFor(target, settings);
    // Ruby has no line that says who wrote it, so the signatures of its name speak for it.
    const signatures = (path: string): string[] => {
      const stem = stemOf(path.slice(folder.length));
      return (["rbs", "rbi"] as const).map((each) => join(folderFor(each, settings), `${stem}.${each}`));
    };
    return {
      folder,
      outputs: outputs.filter(({ path }) => path.endsWith(`.${target}`)),
      witnesses: target === "rb" ? signatures : (path) => [path],
    };
  };
  return save(settings.emit.map(batchFor), settings);
}

/** A conversion is there to be edited, so it has no first line of ours, and only an untouched one goes without a copy. */
export function saveConversion(outputs: readonly Output[], folder: string, settings: Settings): Saved {
  return save([{ folder, outputs, witnesses: () => [] }], settings);
}

function save(batches: readonly Batch[], { cwd, progress }: Settings): Saved {
  const warnings: Diagnostic[] = [];
  const all = batches.flatMap(({ outputs }) => outputs);
  const planned = new Set(all.map(({ path }) => path));
  for (const { folder, outputs, witnesses } of batches) {
    const receipts = new Receipts(folder);
    const isForeign = (output: Output): boolean =>
      !isCurrent(output) && !witnesses(output.path).some(isGenerated) && !receipts.covers(output.path);
    const foreign = outputs.filter(
      (output) => statOf(output.path)?.size && attempt("read", show(output.path, cwd), () => isForeign(output)),
    );
    for (const { path } of foreign)
      attempt("back up", show(path, cwd), () => backUp(path, join(folder, BACKUPS, relative(folder, path))));
    const [first, ...others] = foreign.map(({ path }) => show(path, cwd));
    if (first !== undefined)
      reportTo(warnings)("replaced-file", undefined, first, others.length, show(join(folder, BACKUPS), cwd));
    receipts.add(outputs.filter(({ path }) => !witnesses(path).some((each) => planned.has(each))));
  }
  return { written: writeOutputs(all, cwd, progress), warnings };
}

function isGenerated(path: string): boolean {
  return statOf(path)?.isFile() === true && readFileSync(path).subarray(0, 200).includes(GENERATED);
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
