import type { Unit } from "../ir/declarations.ts";
import type { Libraries } from "../ir/entities.ts";
import type { Inference } from "../ir/inference.ts";
import { Program } from "../ir/program.ts";
import type { Source } from "../ir/symbols.ts";
import { reportTo } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { checkCode } from "./bodies/definitions.ts";
import { applyIgnores } from "./bodies/ignores.ts";
import { checkDeclarations } from "./declarations/index.ts";
import type { Dependencies } from "./inference/dependencies.ts";
import { Inferrer } from "./inference/index.ts";
import { Prober } from "./inference/prober.ts";
import { TypeSystem } from "./types/type-system.ts";

export type { Dependencies };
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

/** Checks the units of one program, and infers what they leave out. */
export class Checker {
  readonly inference: Inference;
  private readonly prober: Prober;
  private readonly options: CheckOptions;

  constructor(program: CheckedProgram, options: CheckOptions) {
    this.prober = new Prober(program.semantics, options.hasUnknownLibraries);
    this.inference = new Inferrer(this.prober);
    this.options = options;
  }

  /** Of the checks so far. */
  get dependencies(): Dependencies {
    return this.prober.dependencies;
  }

  check(unit: Unit): Diagnostic[] {
    const diagnostics: Diagnostic[] = [];
    const report = reportTo(diagnostics);
    const { world } = this.prober;
    checkDeclarations(unit, { ...this.options, types: world.types, report });
    this.dependencies.within(unit.file.path, () => checkCode(unit, world, report));
    return applyIgnores(unit, diagnostics);
  }
}
