import { chmodSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Whoever reads the file sees the old content or the new, never a part. */
export function writeAtomically(path: string, bytes: Buffer | string, mode?: number): void {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 50)}.${process.pid}.trb-tmp`);
  try {
    writeFileSync(temporary, bytes);
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Makes a folder, or clears it of the temporary files of runs that were killed. */
export function prepareFolder(folder: string): void {
  if (mkdirSync(folder, { recursive: true }) !== undefined) return;
  for (const name of readdirSync(folder)) {
    const writer = /^\..*\.(\d+)\.trb-tmp$/.exec(name)?.[1];
    if (writer !== undefined && !isRunning(Number(writer))) rmSync(join(folder, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
