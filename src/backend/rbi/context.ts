import type { Owner, Scope } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Mixins } from "../shared/mixins.ts";
import type { BuiltIns } from "./built-ins.ts";
import type { Cycles } from "./cycles.ts";
import type { Ducks } from "./ducks.ts";
import type { Generics } from "./generics.ts";
import type { RbiNames } from "./names.ts";
import type { Sigil } from "./sigil.ts";
import type { RubyConstants } from "./source.ts";

export interface RbiOptions {
  readonly width: number;
  /** Write a module's self types as `requires_ancestor`, which Sorbet keeps behind a flag. */
  readonly requiresAncestor: boolean;
  /** The Ruby that the signatures describe, where that is not the input itself. */
  readonly source: Program | undefined;
  /** Nobody named the source: it was found beside the signatures. */
  readonly isSourceGuessed: boolean;
  /** A class's entries in `mappings/sorbet-methods.json`, if Sorbet itself declares the class. */
  readonly sorbetMethods: (className: string) => ReadonlySet<string> | undefined;
}

export interface RbiContext extends Omit<RbiOptions, "sorbetMethods"> {
  readonly program: Program;
  readonly builtIns: BuiltIns;
  readonly names: RbiNames;
  readonly generics: Generics;
  readonly ducks: Ducks;
  readonly cycles: Cycles;
  readonly mixins: Mixins;
  readonly rubyConstants: RubyConstants;
  readonly report: Report;
  /** The signatures being written are a library's, and may name what Sorbet has never heard of. */
  readonly isBorrowed: boolean;
  readonly sigil: Sigil;
}

/** The class body that a member is written in. */
export interface Home {
  readonly owner: Owner;
  readonly scope: Scope;
  readonly depth: number;
}
