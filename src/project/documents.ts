import { readRbs } from "../frontend/rbs/index.ts";
import type { DeclarationReader } from "../frontend/ruby/declarations.ts";
import { readRuby } from "../frontend/ruby/index.ts";
import { readDeclarations, readTrb } from "../frontend/trb/index.ts";
import type { Unit } from "../ir/declarations.ts";
import { isError, reportTo } from "../source/diagnostics.ts";
import type { Diagnostic, Report } from "../source/diagnostics.ts";
import type { EditedText } from "../source/edits.ts";
import type { Decoded } from "../source/encoding.ts";
import { LIMITS } from "../source/limits.ts";
import { SourceFile } from "../source/source-file.ts";
import { isDeclarationFile, readInput } from "./inputs.ts";
import type { Input } from "./inputs.ts";
import type { Settings } from "./settings.ts";
import { UsageError } from "./usage-error.ts";

/** An input that has been read. */
export interface Document {
  readonly input: Input;
  readonly unit: Unit;
  readonly encode: Decoded["encode"];
  /** For T-Ruby with code. */
  readonly erased?: EditedText | undefined;
  /** For Ruby that is read in order to be rewritten. */
  readonly reader?: DeclarationReader | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** It has a syntax error, so `unit` may lack declarations. */
  readonly isBroken: boolean;
}

export interface Reading {
  /** Lower the code of these formats. */
  readonly code: readonly Input["format"][];
  readonly keepsReader?: boolean;
  /** A `.rb` file that is an ERB template, as generators keep in `lib/`, is read as one that declares nothing. */
  readonly allowsTemplates?: boolean;
}

export function readDocuments(
  inputs: readonly Input[],
  reading: Reading,
  { progress }: Pick<Settings, "progress">,
): Document[] {
  return inputs.map((input, index) => (progress?.("Reading", index, inputs.length), readDocument(input, reading)));
}

export function readDocument(input: Input, { code, keepsReader, allowsTemplates }: Reading): Document {
  const diagnostics: Diagnostic[] = [];
  const report = reportTo(diagnostics);
  const { format } = input;
  const { file, encode } = readInput(input, report) ?? {
    file: new SourceFile(input.shown, ""),
    encode: (text: string) => Buffer.from(text),
  };
  const read = (): Pick<Document, "unit" | "erased" | "reader"> => {
    if (format === "rbs") return { unit: readRbs(file, report) };
    if (format === "trb")
      return isDeclarationFile(input.path)
        ? { unit: readDeclarations(file, report) }
        : readTrb(file, code.includes(format), report);
    const { unit, reader } = readRuby(file, format, code.includes(format), report);
    return { unit, reader: keepsReader ? reader : undefined };
  };
  const parts = guarded(file, report, read) ?? { unit: { file, format, members: [] } };
  const tag = allowsTemplates && format === "rb" && diagnostics.some(isError) ? /<%.{0,500}?%>/.exec(file.text) : null;
  if (tag) {
    diagnostics.length = 0;
    report("ruby-template", file.span(tag.index, tag.index + tag[0].length));
    return { input, encode, unit: { file, format, members: [] }, diagnostics, isBroken: false };
  }
  return { input, encode, ...parts, diagnostics, isBroken: diagnostics.some(isError) };
}

/** Runs one stage on one file, so that whatever goes wrong is a located error and the other files still get their turn. */
export function guarded<T>(file: SourceFile, report: Report, stage: () => T): T | undefined {
  try {
    return stage();
  } catch (error) {
    if (error instanceof UsageError || process.env.TRB_DEBUG) throw error;
    if (error instanceof RangeError)
      report("limit-exceeded", file.span(0), "The nesting or chaining in this file", `${LIMITS.codeNesting} levels`);
    else report("internal-error", file.span(0), error instanceof Error ? error.message : String(error));
    return undefined;
  }
}
