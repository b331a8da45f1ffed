import { chmodSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { prepareFolder, writeAtomically } from "./atomic.ts";
import { show, statOf } from "./inputs.ts";
import type { Input } from "./inputs.ts";
import type { Settings } from "./settings.ts";
import { attempt, UsageError } from "./usage-error.ts";

export interface Output {
  readonly path: string;
  readonly bytes: Buffer;
  /** The input that it is made from, for messages. */
  readonly from: string;
  readonly mode?: number | undefined;
}

interface Guard {
  readonly cwd: string;
  readonly inputs: readonly Input[];
  /** Whether a `.trb` file, which is someone's source, may be replaced. */
  readonly force: boolean;
}

/** Refuses, before anything is written, what would lose a file. */
export function checkOutputs(outputs: readonly Output[], { cwd, inputs, force }: Guard): void {
  let sources: Set<string | undefined> | undefined;
  const claimed = new Map<string, Output>();
  for (const output of outputs) {
    const shown = show(output.path, cwd);
    const rival = claimed.get(output.path);
    if (rival) throw new UsageError(`Both ${rival.from} and ${output.from} would be written to ${shown}`);
    claimed.set(output.path, output);
    const identity = identityOf(output.path);
    if (identity === undefined) continue;
    if (statOf(output.path)?.isDirectory()) throw new UsageError(`Cannot write ${shown}: it is a folder`);
    sources ??= new Set(inputs.filter(({ bytes }) => !bytes).map(({ path }) => identityOf(path)));
    if (sources.has(identity))
      throw new UsageError(`${shown} is an input, and would be overwritten. Choose another output folder.`);
    if (!force && output.path.endsWith(".trb") && !isCurrent(output))
      throw new UsageError(`${shown} exists already. Pass --force to replace it.`);
  }
}

/** The same under every name that a file has. */
function identityOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats && `${stats.dev} ${stats.ino}`;
}

export function isCurrent({ path, bytes }: Output): boolean {
  const stats = statOf(path);
  return stats?.isFile() === true && stats.size === bytes.length && readFileSync(path).equals(bytes);
}

/** Returns the paths that changed. */
export function writeOutputs(outputs: readonly Output[], cwd: string, progress?: Settings["progress"]): string[] {
  const folders = new Set<string>();
  return outputs.flatMap((output, index) =>
    attempt("write", show(output.path, cwd), () => {
      progress?.("Saving", index, outputs.length);
      const stats = statOf(output.path);
      if (stats && isCurrent(output)) {
        if (output.mode !== undefined && (stats.mode & 0o777) !== output.mode) chmodSync(output.path, output.mode);
        return [];
      }
      if (folders.size < folders.add(dirname(output.path)).size) prepareFolder(dirname(output.path));
      writeAtomically(
        stats ? realpathSync.native(output.path) : output.path,
        output.bytes,
        output.mode ?? (stats && stats.mode & 0o777),
      );
      return [output.path];
    }),
  );
}
