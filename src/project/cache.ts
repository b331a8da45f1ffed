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

function digest(text: string): string {
  return createHash("sha1").update(text).digest("hex");
}

/**
 * A JSON value that is kept between runs under everything that it depends on. An entry holds its own digest and is
 * written atomically, so a damaged one is computed again, and a folder that cannot be written only costs time.
 */
export function cached<T>(key: string, compute: () => T): T {
  const path = join(cacheFolder(), `${VERSION}-${digest(key)}.json`);
  try {
    const text = readFileSync(path, "utf8");
    const json = text.slice(text.indexOf("\n") + 1);
    if (text.startsWith(`${digest(json)}\n`)) return JSON.parse(json) as T;
  } catch {
    // There is no entry yet.
  }
  const value = compute();
  if (value === undefined) return value;
  try {
    const json = JSON.stringify(value);
    mkdirSync(cacheFolder(), { recursive: true });
    writeAtomically(path, `${digest(json)}\n${json}`);
  } catch {
    // The next run computes it again.
  }
  return value;
}
