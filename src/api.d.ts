// The public API. This file is shipped as it is, and `index.ts` is checked against it.

export type Format = "trb" | "rb" | "rbs" | "rbi";

/** Lines and columns count from 1. */
export interface Diagnostic {
  /** Empty for what concerns the whole run. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: "error" | "warning" | "notice";
  readonly code: string;
  readonly message: string;
  readonly fix?: string;
}

export interface Options {
  /** Where relative paths begin, and where the search for trbconfig.yml does. The current folder by default. */
  readonly cwd?: string;
  /** As `--config`. */
  readonly config?: string;
  /** As `--sig`. */
  readonly sig?: readonly string[];
  /** As `--strict`. */
  readonly strict?: boolean;
}

export interface WritingOptions extends Options {
  /** False is `--no-check`. */
  readonly check?: boolean;
  /** As `--infer`. */
  readonly infer?: boolean;
  /** As `--compact`. */
  readonly compact?: boolean;
}

export interface ConvertOptions extends WritingOptions {
  readonly from: Format;
  readonly to: Format;
  /** The name that diagnostics show. One that ends in `.d.trb` holds declarations only. */
  readonly file?: string;
}

export interface CheckOptions extends Options {
  /** Files, folders or globs; without any, those of trbconfig.yml. */
  readonly paths?: readonly string[];
}

export interface BuildOptions extends CheckOptions, WritingOptions {
  readonly emit?: readonly ("rb" | "rbs" | "rbi")[];
  readonly out?: string;
  readonly rbsDir?: string;
  readonly rbiDir?: string;
}

export interface Result {
  /** No diagnostic is an error. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export interface ConvertResult extends Result {
  /** Empty when the source has errors. */
  readonly text: string;
}

export interface BuildResult extends Result {
  /** The absolute paths of the outputs that changed. */
  readonly written: readonly string[];
}

/** Converts one text, and writes no output file. */
export function convert(source: string, options: ConvertOptions): ConvertResult;

/** As `trb check`. What the command ends with status 2 is thrown, as an `Error` named `UsageError`. */
export function check(options?: CheckOptions): Result;

/** As `trb build`. What the command ends with status 2 is thrown, as an `Error` named `UsageError`. */
export function build(options?: BuildOptions): BuildResult;
