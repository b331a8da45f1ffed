import { eachItem } from "../backend/shared/outline.ts";
import type { Item } from "../backend/shared/outline.ts";
import { isNamespace } from "../ir/declarations.ts";
import { isNamespaceEntity } from "../ir/entities.ts";
import type { Program } from "../ir/program.ts";
import { withoutRoot } from "../ir/spelling.ts";
import { mapDeclaration, visitor } from "../ir/traverse.ts";
import type { Span } from "../source/source-file.ts";
import type { Wanted } from "./wanted.ts";

export interface Needs {
  /** Superclasses, mixins and namespaces that nothing declares, each with its first use. */
  readonly unknown: ReadonlyMap<string, Span>;
  /** As `rbs -r` names them. */
  readonly libraries: readonly string[];
}

/**
 * A build describes all the code, also what had no signatures. So `extend Forwardable` makes the new RBS need a
 * library that the old one did not, and `include Rake::DSL` a module that may be declared nowhere.
 */
export function newNeeds(wanted: readonly Wanted[], built: readonly Item[], { symbols }: Program): Needs {
  const libraryOf = (name: string): string | undefined => {
    const entity = symbols.get(name);
    return (isNamespaceEntity(entity) ? entity.openings[0] : entity)?.scope.unit.feature?.replaceAll("/", "-");
  };
  const namesIn = (items: readonly Item[]): Set<string> => {
    const names = new Set<string>();
    const visit = visitor(
      (type) => (type.kind === "named" || type.kind === "reference") && names.add(withoutRoot(type.name)),
    );
    for (const { declaration, entity } of items) {
      mapDeclaration(declaration, visit);
      if (entity) names.add(withoutRoot(entity.parent?.name ?? "")).add(withoutRoot(entity.name));
    }
    return names;
  };
  const all: Item[] = [];
  eachItem(built, (item) => all.push(item));
  const before = namesIn(wanted.flatMap(({ item }) => (item.scope.unit.format === "rbs" ? [item] : [])));

  const unknown = new Map<string, Span>();
  for (const { declaration, entity } of all) {
    const ancestor =
      declaration.kind === "mixin" ? declaration.target : isNamespace(declaration) ? declaration.superclass : undefined;
    const prefix = entity?.parent?.parent && entity.parent.kind === "unknown" ? entity.parent.name : undefined;
    for (const name of [ancestor?.kind === "reference" ? ancestor.name : undefined, prefix]) {
      if (name !== undefined && !before.has(withoutRoot(name)) && !unknown.has(withoutRoot(name)))
        unknown.set(withoutRoot(name), declaration.span);
    }
  }
  const librariesOf = (names: ReadonlySet<string>): string[] =>
    [...names].flatMap((name) => libraryOf(`::${name}`) ?? []);
  const known = new Set(librariesOf(before));
  return { unknown, libraries: [...new Set(librariesOf(namesIn(all)))].filter((name) => !known.has(name)).sort() };
}
