import { resolve } from "node:path";
import type { Options, PositionalOptions } from "yargs";
import { configure } from "../project/config/index.ts";
import type { Overrides, Settings } from "../project/settings.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { Terminal } from "./terminal.ts";
import type { Style } from "./terminal.ts";

export const SOURCE_PATHS = {
  type: "string",
  array: true,
  describe: "Files, folders or globs; without any, those of trbconfig.yml",
} satisfies PositionalOptions;

/** The flags of the commands that read a project. */
export const PROJECT_OPTIONS = {
  config: {
    type: "string",
    alias: "c",
    requiresArg: true,
    describe: "Use this config in place of the nearest trbconfig.yml",
  },
  sig: { type: "string", array: true, nargs: 1, describe: "More signatures to resolve names against; may be repeated" },
  core: { type: "boolean", describe: "Load Ruby's own signatures; --no-core is for converting those" },
  strict: { type: "boolean", describe: "Make losses errors, and report missing annotations" },
  format: {
    choices: ["text", "json", "github"] as const,
    describe: "How to print diagnostics; json and github go to standard output",
  },
  quiet: { type: "boolean", alias: "q", describe: "Print only errors" },
  verbose: { type: "boolean", describe: "Show every loss, not only the first three of a kind" },
} satisfies Record<string, Options>;

/** The flags of the commands that write signatures. */
export const WRITING_OPTIONS = {
  "print-width": {
    type: "number",
    requiresArg: true,
    describe: "Wrap signatures at this column",
    defaultDescription: "100",
  },
  "rbs-version": {
    type: "number",
    choices: [3, 4] as const,
    describe: "The RBS syntax to write",
    defaultDescription: "3",
  },
  "requires-ancestor": { type: "boolean", describe: "In RBI, write a module's self types as requires_ancestor" },
  infer: { type: "boolean", describe: "Write inferred types where there is no annotation" },
  check: { type: "boolean", describe: "Type-check T-Ruby first; --no-check skips that, but never syntax errors" },
  compact: { type: "boolean", describe: "Drop the lines of Ruby that held only types" },
} satisfies Record<string, Options>;

export interface Flags extends Style {
  readonly config?: string | undefined;
  readonly sig?: readonly string[] | undefined;
  readonly core?: boolean | undefined;
  readonly strict?: boolean | undefined;
  readonly printWidth?: number | undefined;
  readonly rbsVersion?: number | undefined;
  readonly requiresAncestor?: boolean | undefined;
  readonly infer?: boolean | undefined;
  readonly check?: boolean | undefined;
  readonly compact?: boolean | undefined;
}

export interface Invocation {
  readonly settings: Settings;
  readonly terminal: Terminal;
  /** The warnings about the config, to be shown with the command's own. */
  readonly warnings: readonly Diagnostic[];
  /** Reads the config again. One with errors is reported, and gives nothing. */
  readonly reconfigure: () => Invocation | undefined;
}

export function absolute(path: string | undefined): string | undefined {
  return path === undefined ? undefined : resolve(path);
}

/** Reads the config and runs a command, which sets the exit status. */
export async function invoke(
  flags: Flags,
  own: Overrides,
  command: (invocation: Invocation) => number | Promise<number>,
): Promise<void> {
  const terminal = new Terminal(flags);
  const { core, strict, requiresAncestor, infer, check, compact } = flags;
  const shared: Overrides = {
    core,
    strict,
    requiresAncestor,
    infer,
    check,
    compact,
    width: flags.printWidth,
    rbsVersion: flags.rbsVersion as 3 | 4 | undefined,
    signatures: flags.sig?.map((path) => resolve(path)),
    progress: terminal.progress,
  };
  const reconfigure = (): Invocation | undefined => {
    const { settings, diagnostics } = configure(process.cwd(), flags.config, { ...shared, ...own });
    if (!settings) terminal.show(diagnostics);
    return settings && { settings, terminal, warnings: diagnostics, reconfigure };
  };
  try {
    const invocation = reconfigure();
    process.exitCode = invocation ? await command(invocation) : 2;
  } finally {
    terminal.clearProgress();
  }
}
