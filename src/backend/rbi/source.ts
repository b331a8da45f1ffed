import type { Namespace, Side } from "../../ir/declarations.ts";
import type { Definer } from "../../ir/members.ts";
import type { Span } from "../../source/source-file.ts";
import type { RbiContext } from "./context.ts";

/** What the Ruby says. Sorbet reads it together with the RBI, and wants the two to agree. */

/** The `def`, attribute or alias that makes a method. */
export function sourceDefiner(
  { source, program }: RbiContext,
  ownerName: string,
  side: Side,
  name: string,
): Definer | undefined {
  const { symbols, members } = source ?? program;
  const owner = symbols.namespace(ownerName);
  const definers = owner && members.own(owner, side).get(name)?.definers;
  return definers?.find(({ declaration, scope }) => !declaration.declared && scope.unit.format !== "rbi")?.declaration;
}

export function sourceOpenings({ source, program }: RbiContext, name: string): Namespace[] {
  return ((source ?? program).symbols.namespace(name)?.openings ?? [])
    .map(({ declaration }) => declaration)
    .filter(({ declared }) => !declared);
}

/** The `# typed:` level of the file that holds a declaration. */
export function sigilOf({ span }: { readonly span: Span }): string | undefined {
  return /^#\s*typed:\s*(\w+)/m.exec(span.file.text.slice(0, 2000))?.[1];
}

/**
 * Below `typed: true`, Sorbet overlooks aliases and overloads. Other parameters are an error all the same: it is raised
 * in the file whose path comes later, and `rbi/` comes after `lib/`.
 */
export function isChecked(declaration: { readonly span: Span }): boolean {
  return ["true", "strict", "strong"].includes(sigilOf(declaration) ?? "");
}
