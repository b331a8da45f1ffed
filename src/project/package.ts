import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

/** A file that ships with trbridge. This code runs from `src/project/` in tests and from `dist/` otherwise. */
export function packageFile(path: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "mappings")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, path);
}

export function packageText(path: string): string {
  return readFileSync(packageFile(path), "utf8");
}

/** A dependency that few runs need, and that costs start-up time. */
export function loadLater<T>(name: "iconv-lite" | "yaml" | "fast-glob" | "picomatch" | `node:${string}`): T {
  return createRequire(import.meta.url)(name) as T;
}
