import { isNamespace } from "../../ir/declarations.ts";
import type { Unit } from "../../ir/declarations.ts";
import { isFromLibrary, isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import type { Nominal } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";

/** What a stub must do first, so that its superclasses and mixins exist when Ruby loads it. */
interface Preamble {
  /** Libraries to `require`. */
  readonly features: ReadonlySet<string>;
  readonly units: ReadonlySet<Unit>;
  /** Classes that are declared further down, or in a file that needs this one: they are opened ahead, empty. */
  readonly forward: ReadonlySet<NamespaceEntity>;
  /** Superclasses that no signatures declare, so that their library is not known. */
  readonly unknown: ReadonlySet<string>;
}

/** Core signatures describe the newest Ruby; older ones must require these. */
const LATE_CORE = new Map([
  ["::Set", "set"],
  ["::Pathname", "pathname"],
]);

export class LoadOrder {
  private readonly program: Program;
  private readonly itemsOf: (unit: Unit) => readonly Item[];
  private readonly needs = new Map<Unit, NamespaceEntity[]>();

  constructor(program: Program, itemsOf: (unit: Unit) => readonly Item[]) {
    this.program = program;
    this.itemsOf = itemsOf;
  }

  preambleOf(unit: Unit): Preamble {
    const preamble = { features: new Set<string>(), units: new Set<Unit>(), forward: new Set<NamespaceEntity>() };
    const seen = new Set<NamespaceEntity>();
    const provide = (entity: NamespaceEntity | undefined): void => {
      if (!entity?.parent || seen.size === seen.add(entity).size) return;
      const home = this.homeOf(entity);
      const feature = home?.feature ?? LATE_CORE.get(entity.name);
      if (isFromLibrary(entity)) return void (feature && preamble.features.add(feature));
      if (!home) return;
      if (
        entity.openings.some(({ scope }) => scope.origin === "input" && scope.unit === home) &&
        !this.reaches(home, unit)
      )
        return void preamble.units.add(home);
      provide(entity.parent);
      provide(this.resolve(this.program.hierarchy.superclassOf(entity)));
      preamble.forward.add(entity);
    };
    for (const entity of this.needsOf(unit)) provide(entity);
    const unknown = new Set<string>();
    eachItem(this.itemsOf(unit), ({ declaration }) => {
      if (isNamespace(declaration) && declaration.superclass?.kind === "reference")
        unknown.add(declaration.superclass.name);
    });
    return { ...preamble, unknown };
  }

  /** Opening a class without its superclass first would make the opening with it fail. */
  private homeOf({ openings }: NamespaceEntity): Unit | undefined {
    return (openings.find(({ declaration }) => declaration.superclass) ?? openings[0])?.scope.unit;
  }

  private resolve(type: Nominal | undefined): NamespaceEntity | undefined {
    return type?.kind === "named" ? this.program.symbols.namespace(type.name) : undefined;
  }

  private needsOf(unit: Unit): NamespaceEntity[] {
    return remember(this.needs, unit, () => {
      const opened = new Set<NamespaceEntity>();
      const needs: NamespaceEntity[] = [];
      const need = (entity: NamespaceEntity | undefined): unknown =>
        entity && !opened.has(entity) && needs.push(entity);
      eachItem(this.itemsOf(unit), ({ declaration, entity }) => {
        if (declaration.kind === "mixin") need(this.resolve(declaration.target));
        if (!isNamespace(declaration) || !isNamespaceEntity(entity)) return;
        need(entity.parent);
        need(this.resolve(declaration.superclass));
        if (!declaration.superclass && this.program.hierarchy.superclassOf(entity)) need(entity);
        opened.add(entity);
      });
      return needs;
    });
  }

  private reaches(from: Unit, target: Unit): boolean {
    const seen = new Set([from]);
    for (const unit of seen) {
      if (unit === target) return true;
      for (const entity of this.needsOf(unit)) {
        const home = isFromLibrary(entity) ? undefined : this.homeOf(entity);
        if (home && entity.openings[0]?.scope.origin === "input") seen.add(home);
      }
    }
    return false;
  }
}
