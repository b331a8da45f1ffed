import type { Method, Namespace, Side } from "../../ir/declarations.ts";
import type { Program } from "../../ir/program.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Ducks } from "./ducks.ts";
import type { Generics } from "./generics.ts";
import type { RbiNames } from "./names.ts";

export interface RbiOptions {
  readonly width: number;
  /** Write a module's self types as `requires_ancestor`, which Sorbet keeps behind a flag. */
  readonly requiresAncestor: boolean;
  /** The Ruby that the signatures describe, where that is not the input itself. */
  readonly source: Program | undefined;
  /** Nobody named the source: it was found beside the signatures. */
  readonly isSourceGuessed: boolean;
  /** The methods that Sorbet itself declares in a class, if it knows the class; `.name` is a singleton method. */
  readonly sorbetMethods: (className: string) => ReadonlySet<string> | undefined;
}

export interface RbiContext extends RbiOptions {
  readonly program: Program;
  readonly names: RbiNames;
  readonly generics: Generics;
  readonly ducks: Ducks;
  readonly report: Report;
  /** Set when the file being written holds something that `# typed: strict` rejects. */
  isLenient: boolean;
}

/** The real `def` of a method: Sorbet wants the RBI's to have the same parameters. */
export function sourceDef(
  context: RbiContext,
  ownerName: string,
  side: Side,
  name: string,
  followed = 0,
): Method | undefined {
  const { symbols, members } = context.source ?? context.program;
  const owner = symbols.namespace(ownerName);
  const definer =
    owner &&
    members
      .own(owner, side)
      .get(name)
      ?.definers.find(({ declaration, scope }) => !declaration.declared && scope.unit.format !== "rbi")?.declaration;
  if (definer?.kind === "methodAlias" && followed < 8)
    return sourceDef(context, ownerName, side, definer.target, followed + 1);
  return definer?.kind === "method" && !definer.generated ? definer : undefined;
}

/** The `# typed:` level of the file that holds a def. */
export function sigilOf(def: Method): string | undefined {
  return /^#\s*typed:\s*(\w+)/m.exec(def.span.file.text.slice(0, 2000))?.[1];
}

export function sourceOpenings({ source, program }: RbiContext, name: string): Namespace[] {
  return ((source ?? program).symbols.namespace(name)?.openings ?? [])
    .map(({ declaration }) => declaration)
    .filter(({ declared }) => !declared);
}
