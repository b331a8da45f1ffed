import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { writeAtomically } from "./atomic.ts";
import { VERSION } from "./package.ts";

export function cacheFolder(): string {
  const { TRB_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const base =
    XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return TRB_CACHE_DIR || join(base, "trbridge");
}

export function digest(content: Buffer | string): string {
  return createHash("sha1").update(content).digest("hex");
}

/** A JSON value that is kept between runs under everything that it depends on. */
export function cached<T>(key: string, compute: () => T): T {
  const known = readEntry(key);
  if (known !== undefined) return known as T;
  const value = compute();
  if (value !== undefined) writeEntry(key, value);
  return value;
}

/** An entry holds its own digest and is written atomically, so a damaged one counts as absent. */
export function readEntry(key: string): unknown {
  try {
    const text = readFileSync(pathOf(key), "utf8");
    const json = text.slice(text.indexOf("\n") + 1);
    return text.startsWith(`${digest(json)}\n`) ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

export function writeEntry(key: string, value: unknown): void {
  try {
    const json = JSON.stringify(value);
    mkdirSync(cacheFolder(), { recursive: true });
    writeAtomically(pathOf(key), `${digest(json)}\n${json}`);
  } catch {
    // A folder that cannot be written only costs time.
  }
}

function pathOf(key: string): string {
  return join(cacheFolder(), `${VERSION}-${digest(key)}.json`);
}
