import { NONE } from "../../ir/build.ts";
import { eachDeclaration, isNamespace } from "../../ir/declarations.ts";
import type { Constant, Namespace, Side } from "../../ir/declarations.ts";
import type { Definer } from "../../ir/members.ts";
import type { Program } from "../../ir/program.ts";
import { remember } from "../../source/collections.ts";
import type { Span } from "../../source/source-file.ts";
import type { RbiContext } from "./context.ts";

/** What the Ruby says. Sorbet reads it together with the RBI, and wants the two to agree. */

/** The `def`, attribute or alias that makes a method. */
export function sourceDefiner(context: RbiContext, ownerName: string, side: Side, name: string): Definer | undefined {
  return sourceDefiners(context, ownerName, side, name)[0];
}

/** The one that counts comes first. */
export function sourceDefiners(
  { source, program }: RbiContext,
  ownerName: string,
  side: Side,
  name: string,
): Definer[] {
  const { symbols, members } = source ?? program;
  const owner = symbols.namespace(ownerName);
  return ((owner && members.own(owner, side).get(name)?.definers) ?? NONE)
    .filter(({ declaration, scope }) => !declaration.declared && scope.unit.format !== "rbi")
    .map(({ declaration }) => declaration);
}

export function sourceOpenings({ rubyConstants }: RbiContext, name: string): Namespace[] {
  return rubyConstants.named(name).filter(isNamespace);
}

/** The code's openings and assignments by absolute name, with those that a signature has taken the name from. */
export class RubyConstants {
  private readonly byName = new Map<string, (Namespace | Constant)[]>();

  constructor({ sources, symbols }: Program) {
    for (const { unit } of sources)
      eachDeclaration(unit.members, (declaration) => {
        if (declaration.declared || !(isNamespace(declaration) || declaration.kind === "constant")) return;
        const entity = symbols.entityOf(declaration);
        if (entity) remember(this.byName, entity.name, () => []).push(declaration);
      });
  }

  named(name: string): readonly (Namespace | Constant)[] {
    return this.byName.get(name) ?? NONE;
  }
}

/** A gem without sigils ships its RBI to Tapioca, not to a Sorbet that sees its Ruby. */
export function isShippedAlone(inRuby: { readonly span: Span }, { isSourceGuessed }: RbiContext): boolean {
  return isSourceGuessed && sigilOf(inRuby) === undefined;
}

/** The `# typed:` level of the file that holds a declaration. */
function sigilOf({ span }: { readonly span: Span }): string | undefined {
  return /^#\s*typed:\s*(\w+)/m.exec(span.file.text.slice(0, 2000))?.[1];
}

/**
 * Below `typed: true`, Sorbet overlooks aliases and overloads. Other parameters are an error all the same: it is raised
 * in the file whose path comes later, and `rbi/` comes after `lib/`.
 */
export function isChecked(declaration: { readonly span: Span }): boolean {
  return ["true", "strict", "strong"].includes(sigilOf(declaration) ?? "");
}
