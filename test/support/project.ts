import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Contents by relative path. */
export type Files = Record<string, string | Buffer>;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "trbridge-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds these files, and is removed when the test file ends. */
export function project(files: Files = {}): string {
  return writeFiles(mkdtempSync(join(scratch, "p")), files);
}

export function writeFiles(folder: string, files: Files): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function readText(...path: string[]): string {
  return readFileSync(join(...path), "utf8");
}

/** The relative paths of all files below a folder, sorted. */
export function listFiles(...path: string[]): string[] {
  const folder = join(...path);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll(sep, "/"))
    .sort();
}

export function readFiles(...path: string[]): Record<string, string> {
  return Object.fromEntries(listFiles(...path).map((name) => [name, readText(...path, name)]));
}
