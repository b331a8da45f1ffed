import { eachItem } from "../backend/shared/outline.ts";
import type { Item } from "../backend/shared/outline.ts";
import { isNamespaceEntity } from "../ir/entities.ts";
import type { Program } from "../ir/program.ts";
import { isWithin, withoutRoot } from "../ir/spelling.ts";
import { mapDeclaration, visitor } from "../ir/traverse.ts";
import type { Wanted } from "./wanted.ts";

export interface Needs {
  /** The names that nothing declares, or namespaces that hold them: `Rails` for `Rails::Railtie`. */
  readonly unknown: readonly string[];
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

  const isUndeclared = (name: string): boolean => !symbols.namespace(`::${name}`)?.openings.length;
  const missed = [...before].filter((name) => name !== "" && isUndeclared(name));
  const unknown = new Set<string>();
  // The old signatures keep all that they named.
  const add = (name: string): void => {
    const widest = withoutRoot(name)
      .split("::")
      .map((_, index, segments) => segments.slice(0, index + 1).join("::"))
      .find((outer) => isUndeclared(outer) && !missed.some((each) => isWithin(each, outer)));
    if (widest !== undefined) unknown.add(widest);
  };
  const visit = visitor((type) => type.kind === "reference" && add(type.name));
  for (const { declaration, entity } of all) {
    mapDeclaration(declaration, visit);
    if (entity?.parent?.parent && entity.parent.kind === "unknown") add(entity.parent.name);
  }
  const librariesOf = (names: ReadonlySet<string>): string[] =>
    [...names].flatMap((name) => libraryOf(`::${name}`) ?? []);
  const known = new Set(librariesOf(before));
  return {
    unknown: [...unknown].sort(),
    libraries: [...new Set(librariesOf(namesIn(all)))].filter((name) => !known.has(name)).sort(),
  };
}
