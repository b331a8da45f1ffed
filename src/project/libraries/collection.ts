import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type * as Yaml from "yaml";
import { statOf } from "../inputs.ts";
import { loadLater } from "../package.ts";

interface LockedLibrary {
  readonly name: string;
  readonly version: string;
  /** Where `rbs collection install` puts it; absent for the signatures of an installed gem or of the rbs gem. */
  readonly folder: string | undefined;
}

interface Lock {
  readonly path?: unknown;
  readonly gems?: readonly ({
    name?: unknown;
    version?: unknown;
    source?: { type?: unknown; path?: unknown };
  } | null)[];
}

/** The libraries of an `rbs_collection.lock.yaml`; nothing if it is not one. */
export function readCollection(lockPath: string): LockedLibrary[] | undefined {
  const document = loadLater<typeof Yaml>("yaml").parseDocument(readFileSync(lockPath, "utf8"), { schema: "failsafe" });
  const lock = (document.errors.length === 0 ? document.toJS() : undefined) as Lock | undefined;
  if (!Array.isArray(lock?.gems)) return undefined;
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return (lock.gems as NonNullable<Lock["gems"]>).flatMap((gem): LockedLibrary[] => {
    const [name, version = "", type, local] = [gem?.name, gem?.version, gem?.source?.type, gem?.source?.path].map(text);
    if (name === undefined) return [];
    if (type === "stdlib" || type === "rubygems") return [{ name, version, folder: undefined }];
    const repository = (type === "local" ? local : undefined) ?? text(lock.path) ?? ".gem_rbs_collection";
    return [{ name, version, folder: resolve(dirname(lockPath), repository, name, version) }];
  });
}

/** The libraries that a folder of signatures, or the `sig/` that it is in, says it needs. */
export function manifestDependencies(folder: string): string[] {
  const path = [folder, /^.*[/\\]sig(?=[/\\])/.exec(folder)?.[0] ?? folder]
    .map((each) => join(each, "manifest.yaml"))
    .find((each) => statOf(each)?.isFile());
  if (path === undefined) return [];
  return [...readFileSync(path, "utf8").matchAll(/^[ \t-]*\{? *name: *["']?([\w-]+)/gm)].map((match) => match[1] ?? "");
}
