import { dirname, relative, resolve, sep } from "node:path";
import type Picomatch from "picomatch";
import { isCode, isError, reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { readInput, show } from "../inputs.ts";
import { findUpwards } from "../libraries/gems.ts";
import { loadLater } from "../package.ts";
import { defaultSettings, override } from "../settings.ts";
import type { Overrides, Settings, Target } from "../settings.ts";
import { readConfigValues } from "./validate.ts";

export const CONFIG_NAME = "trbconfig.yml";

interface Configured {
  /** Absent when the config has an error. */
  readonly settings: Settings | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** The settings of the config that is given or found upwards, with the command's own on top. */
export function configure(cwd: string, given: string | undefined, overrides: Overrides): Configured {
  const defaults = defaultSettings(cwd, resolve(cwd, "build"));
  const path = given === undefined ? findUpwards(CONFIG_NAME, cwd) : resolve(cwd, given);
  if (path === undefined) return { settings: override(defaults, overrides), diagnostics: [] };

  const diagnostics: Diagnostic[] = [];
  const decoded = readInput({ path, shown: show(path, cwd) }, reportTo(diagnostics));
  const values = decoded && readConfigValues(decoded.file, reportTo(diagnostics));
  if (!values || diagnostics.some(isError)) return { settings: undefined, diagnostics };
  // A flag that moves the Ruby takes the signatures along, as it does without a config.
  const own = { ...settingsFrom(values, dirname(path)), configPath: path };
  const base =
    overrides.rubyDir === undefined
      ? { ...own, hasConfiguredLayout: true }
      : { ...own, rbsDir: undefined, rbiDir: undefined };
  return { settings: override(override(defaults, base), overrides), diagnostics };
}

function settingsFrom(values: ReadonlyMap<string, unknown>, root: string): Overrides {
  const get = <T>(key: string): T | undefined => values.get(key) as T | undefined;
  const path = (key: string): string | undefined =>
    values.has(key) ? resolve(root, String(values.get(key))) : undefined;
  const sources = (get<string[]>("source.include") ?? ["src"]).map((each) => resolve(root, each));
  const severities = new Map<string, "error" | "warning" | "off">(
    get("compiler.checks.no_implicit_any") ? [["missing-annotation", "error"]] : [],
  );
  for (const [key, value] of values)
    if (key.startsWith("diagnostics.")) severities.set(key.slice("diagnostics.".length), value as "off");
  const emit: Target[] = [
    "rb",
    ...(get("compiler.generate_rbs") === false ? [] : (["rbs"] as const)),
    ...(get("compiler.generate_rbi") ? (["rbi"] as const) : []),
  ];
  return {
    root,
    sources,
    isExcluded: excluder(get<string[]>("source.exclude") ?? [], [root, ...sources]),
    extensions: get<string[]>("source.extensions")?.filter((extension) => extension !== ".rb"),
    signatures: get<string[]>("source.signatures")?.map((each) => resolve(root, each)),
    rubyDir: path("output.ruby_dir") ?? resolve(root, "build"),
    rbsDir: path("output.rbs_dir"),
    rbiDir: path("output.rbi_dir"),
    compact: get("output.compact"),
    width: get("output.print_width"),
    rbsVersion: get("output.rbs_version"),
    withoutSignatures: get("output.without_signatures"),
    requiresAncestor: get("output.requires_ancestor"),
    emit,
    check: get("compiler.type_check"),
    infer: get("compiler.infer"),
    strict: get("compiler.strictness") === "strict",
    severities: new Map(
      [...severities].flatMap(([code, severity]) => (isCode(code) ? [[code, severity] as const] : [])),
    ),
    debounce: get("watch.debounce"),
  };
}

/** A pattern is a glob below the project or a source folder, or the name of any folder or file. */
function excluder(patterns: readonly string[], bases: readonly string[]): Settings["isExcluded"] {
  if (patterns.length === 0) return undefined;
  const picomatch = loadLater<typeof Picomatch>("picomatch");
  const matcher = (list: readonly string[]): ((path: string) => boolean) => {
    const globs = list
      .map((pattern) => pattern.replace(/^\.\/|\/$/g, ""))
      .flatMap((glob) => (glob.includes("/") ? [glob, `${glob}/**`] : [`**/${glob}`, `**/${glob}/**`]));
    const matches = picomatch(globs, { dot: true });
    return (path) =>
      bases
        .map((base) => relative(base, path).replaceAll(sep, "/"))
        .some((inside) => inside !== "" && !inside.startsWith("..") && matches(inside));
  };
  const taken = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const [isOut, isIn] = [matcher(patterns.filter((pattern) => !pattern.startsWith("!"))), matcher(taken)];
  // With a `!` pattern, an excluded folder may still hold a file that is wanted.
  return (path) => isOut(path) && !isIn(path) && (taken.length === 0 || /\.\w+$/.test(path));
}
