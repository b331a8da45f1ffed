import type { Inference } from "../ir/inference.ts";
import type { Unit } from "../ir/declarations.ts";
import type { Libraries } from "../ir/entities.ts";
import { Program } from "../ir/program.ts";
import type { Source } from "../ir/symbols.ts";
import { reportTo } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { checkDeclarations } from "./declarations/index.ts";
import { TypeSystem } from "./types/type-system.ts";

export type CheckedProgram = Program<TypeSystem>;

export interface CheckOptions {
  /** The project requires a library that has no signatures, so a name that is unknown may be real. */
  readonly hasUnknownLibraries: boolean;
  /** Report missing annotations. */
  readonly strict: boolean;
}

export function createProgram(sources: readonly Source[], libraries: Libraries): CheckedProgram {
  return new Program(sources, libraries, (program) => new TypeSystem(program));
}

export class Checker {
  readonly inference: Inference | undefined;
  readonly lookedInto = new Set<string>();
  private readonly program: CheckedProgram;
  private readonly options: CheckOptions;

  constructor(program: CheckedProgram, options: CheckOptions) {
    this.program = program;
    this.options = options;
  }

  check(unit: Unit): Diagnostic[] {
    const diagnostics: Diagnostic[] = [];
    checkDeclarations(unit, { ...this.options, types: this.program.semantics, report: reportTo(diagnostics) });
    return diagnostics;
  }
}
