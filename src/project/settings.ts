import type { Code } from "../source/diagnostics.ts";

import { UsageError } from "./usage-error.ts";

export type Target = "rb" | "rbs" | "rbi";

/** What the config and the flags that every command shares come to. Paths are absolute. */
export interface Settings {
  readonly cwd: string;
  /** The folder of the config, or else the current one. */
  readonly root: string;
  readonly configPath: string | undefined;
  /** The config's sources; empty without a config. */
  readonly sources: readonly string[];
  readonly isExcluded: ((path: string) => boolean) | undefined;
  readonly extensions: readonly string[];
  /** The outputs go where the config says, so a source that is given by name keeps its place among them. */
  readonly hasConfiguredLayout: boolean;
  readonly rubyDir: string;
  readonly rbsDir: string | undefined;
  readonly rbiDir: string | undefined;
  readonly emit: readonly Target[];
  readonly compact: boolean;
  readonly check: boolean;
  readonly strict: boolean;
  readonly infer: boolean;
  readonly severities: ReadonlyMap<Code, "error" | "warning" | "off">;
  /** More signatures to resolve names against. */
  readonly signatures: readonly string[];
  readonly core: boolean;
  readonly rbsVersion: 3 | 4;
  /** The classes and modules of other gems that RBS output must do without, until a signature declares them. */
  readonly withoutSignatures: readonly string[];
  readonly width: number;
  readonly requiresAncestor: boolean;
  /** Milliseconds that `--watch` waits for more changes. */
  readonly debounce: number;
  readonly progress: ((activity: string, done: number, total: number) => void) | undefined;
}

/** A setting that is `undefined` is not given. */
export type Overrides = { readonly [K in keyof Settings]?: Settings[K] | undefined };

export function defaultSettings(cwd: string, rubyDir: string): Settings {
  return {
    cwd,
    root: cwd,
    configPath: undefined,
    hasConfiguredLayout: false,
    sources: [],
    isExcluded: undefined,
    extensions: [],
    rubyDir,
    rbsDir: undefined,
    rbiDir: undefined,
    emit: ["rb", "rbs"],
    compact: false,
    check: true,
    strict: false,
    infer: false,
    severities: new Map(),
    signatures: [],
    core: true,
    rbsVersion: 3,
    withoutSignatures: [],
    width: 100,
    requiresAncestor: false,
    debounce: 30,
    progress: undefined,
  };
}

export function override(settings: Settings, changes: Overrides): Settings {
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  return { ...settings, ...given, signatures: [...settings.signatures, ...(changes.signatures ?? [])] };
}

export function parseTargets(names: readonly string[]): Target[] {
  const wrong = names.find((name) => name !== "rb" && name !== "rbs" && name !== "rbi");
  if (wrong !== undefined) throw new UsageError(`--emit takes rb, rbs and rbi, separated by commas, not "${wrong}"`);
  return [...new Set(names as Target[])];
}
