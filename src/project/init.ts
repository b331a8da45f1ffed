import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { requiresOf } from "../frontend/ruby/declarations.ts";
import { folderFor } from "./build.ts";
import { CONFIG_NAME } from "./config/index.ts";
import { configuredSources } from "./context.ts";
import { filesBelow, statOf } from "./inputs.ts";
import { Gems, listFolder } from "./libraries/gems.ts";
import type { Settings } from "./settings.ts";
import { attempt, UsageError } from "./usage-error.ts";

export interface Checkers {
  readonly steep?: boolean | undefined;
  readonly sorbet?: boolean | undefined;
}

/** What a folder shows of how its project is laid out. */
export interface Survey {
  readonly isGem: boolean;
  readonly usesSteep: boolean;
  readonly usesSorbet: boolean;
  /** The top-level folders that hold T-Ruby, or `.` when there is some beside the config. */
  readonly sources: readonly string[];
  /** It has Ruby and signatures, but no T-Ruby yet. */
  readonly canMigrate: boolean;
}

const NOT_SOURCES = new Set(["vendor", "tmp", "build", "pkg", "test", "spec"]);

export function survey(root: string): Survey {
  const has = (name: string): boolean => existsSync(join(root, name));
  const gemspecs = listFolder(root).filter((name) => name.endsWith(".gemspec"));
  const manifests = ["Gemfile", ...gemspecs].map((name) => textOf(join(root, name))).join("\n");
  const dependsOn = (gem: string): boolean =>
    new RegExp(`^[^#\\n]*(?:gem|dependency)[ (]+["'](?:${gem})`, "m").test(manifests);
  const folders = filesBelow(root, (path) => NOT_SOURCES.has(relative(root, path)))
    .filter((path) => path.endsWith(".trb"))
    .map((path) => relative(root, path).split(sep))
    .map(([first = "", ...rest]) => (rest.length === 0 ? "." : first));
  return {
    isGem: gemspecs.length > 0,
    usesSteep: has("Steepfile") || dependsOn("steep"),
    usesSorbet: has("sorbet/config") || has("rbi") || dependsOn("sorbet|tapioca"),
    sources: folders.includes(".") ? ["."] : [...new Set(folders)],
    canMigrate: folders.length === 0 && has("lib") && (has("sig") || has("rbi")),
  };
}

/** A gem's Ruby belongs in `lib/`, unless that is where its T-Ruby is. */
export function configText({ isGem, usesSorbet, sources, canMigrate }: Survey, { sorbet }: Checkers): string {
  const include = sources.length > 0 ? sources : ["src"];
  const isBuiltIntoLib = (isGem || canMigrate) && include.length === 1 && include[0] !== "lib" && include[0] !== ".";
  const writesRbi = sorbet ?? usesSorbet;
  const quoted = (name: string): string =>
    /^[a-z][\w-]*$/i.test(name) && !/^(?:true|false|null)$/i.test(name) ? name : JSON.stringify(name);
  return lines([
    "source:",
    `  include: [${include.map(quoted).join(", ")}]`,
    "output:",
    `  ruby_dir: ${isBuiltIntoLib ? "lib" : "build"}`,
    "  rbs_dir: sig",
    ...(writesRbi ? ["  rbi_dir: rbi"] : []),
    ...(canMigrate ? ["  compact: true # drop the lines that held only types, so that lib/ stays as it is"] : []),
    "compiler:",
    "  strictness: standard # strict makes losses errors, and asks for missing annotations",
    `  generate_rbi: ${writesRbi}`,
  ]);
}

/** Steep loads a part of the standard library only when it is told to, so each that the sources require is listed. */
export function steepfileText(settings: Settings): string {
  if (!settings.emit.includes("rbs"))
    throw new UsageError(`Steep needs RBS: set compiler.generate_rbs to true in ${CONFIG_NAME}`);
  const rbs = new Gems(settings.root).find("rbs");
  const standard = new Set(rbs ? listFolder(join(rbs.folder, "stdlib")) : []);
  // Before a migration, the code is still in the output folder.
  const built = statOf(settings.rubyDir)?.isDirectory()
    ? filesBelow(settings.rubyDir).filter((path) => path.endsWith(".rb"))
    : [];
  const required = [...configuredSources(settings).map(({ path }) => path), ...built].flatMap((path) =>
    requiresOf(textOf(path)),
  );
  const libraries = required.flatMap(
    (feature) => [feature.replaceAll("/", "-"), feature.replace(/\/.*/, "")].find((name) => standard.has(name)) ?? [],
  );
  const quoted = (path: string): string => JSON.stringify(below(path, settings)).replace(/#(?=[{$@])/g, "\\#");
  return lines([
    "target :lib do",
    `  check ${quoted(settings.rubyDir)}`,
    ...[folderFor("rbs", settings), ...settings.signatures].map((folder) => `  signature ${quoted(folder)}`),
    ...[...new Set(libraries)].sort().map((name) => `  library "${name}"`),
    "end",
  ]);
}

/** Sorbet reads only signatures in a file without a sigil, and the built Ruby has one only if its source has. */
export function sorbetConfigText(settings: Settings): string {
  if (!settings.emit.includes("rbi"))
    throw new UsageError(`Sorbet needs RBI: set compiler.generate_rbi to true in ${CONFIG_NAME}`);
  const folders = new Set([settings.rubyDir, folderFor("rbi", settings)].map((folder) => below(folder, settings)));
  return lines([
    ...[...folders].map((folder) => `--dir=${folder}`),
    "--typed=true",
    ...(settings.requiresAncestor ? ["--enable-experimental-requires-ancestor"] : []),
  ]);
}

function below(path: string, { root }: Settings): string {
  return relative(root, path).replaceAll(sep, "/") || ".";
}

function textOf(path: string): string {
  return statOf(path)?.isFile() ? attempt("read", path, () => readFileSync(path, "utf8")) : "";
}

function lines(list: readonly string[]): string {
  return `${list.join("\n")}\n`;
}
