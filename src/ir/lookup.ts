import { remember } from "../source/collections.ts";
import { isNamespaceEntity } from "./entities.ts";
import type { Entity, NamespaceEntity, Scope } from "./entities.ts";
import { lastSegment } from "./spelling.ts";
import type { Symbols } from "./symbols.ts";

export interface Rules {
  /** In a type, interfaces and aliases are found too. */
  readonly asType: boolean;
  /** Ruby looks in ancestors; RBS only in the enclosing namespaces. */
  readonly inherited: boolean;
}

export const RUBY_VALUE: Rules = { asType: false, inherited: true };
export const RUBY_TYPE: Rules = { asType: true, inherited: true };
export const RBS_TYPE: Rules = { asType: true, inherited: false };

const RBS_VALUE: Rules = { asType: false, inherited: false };

/** A name with `::` in it, and where it last led without an ancestor or an alias on the way. */
interface Path {
  readonly head: string;
  readonly tail: readonly string[];
  asType: { readonly head: Entity | undefined; readonly entity: Entity } | undefined;
  asValue: Path["asType"];
}

/** Finds what a written name means at a place. */
export class Lookup {
  private readonly symbols: Symbols;
  private readonly parents = new Map<NamespaceEntity, NamespaceEntity[]>();
  private readonly following = new Set<Entity>();
  private readonly paths = new Map<string, Path>();

  constructor(symbols: Symbols) {
    this.symbols = symbols;
  }

  /** By the rules of the file that the scope is in. */
  findType(name: string, scope: Scope): Entity | undefined {
    if (scope.unit.format !== "rbs") return this.find(name, scope, RUBY_TYPE);
    return this.find(this.expandUse(name, scope), scope, RBS_TYPE);
  }

  find(name: string, scope: Scope, rules: Rules): Entity | undefined {
    if (!name.includes("::")) return this.findHead(name, scope, rules);
    const path = remember(this.paths, name, () => pathOf(name));
    const outer = rules.inherited ? RUBY_VALUE : RBS_VALUE;
    const head = path.head === "" ? this.symbols.root : this.findHead(path.head, scope, outer);
    const last = rules.asType ? path.asType : path.asValue;
    if (last && last.head === head) return last.entity;

    let entity = head;
    let isDirect = true;
    for (let index = 0; index < path.tail.length && entity; index++) {
      const owner = this.follow(entity);
      if (!isNamespaceEntity(owner)) return undefined;
      const found = this.findIn(owner, path.tail[index] ?? "", index === path.tail.length - 1 ? rules : outer);
      isDirect &&= found?.parent === entity;
      entity = found;
    }
    if (entity && isDirect) path[rules.asType ? "asType" : "asValue"] = { head, entity };
    return entity;
  }

  /** The class or module that `New = Old` stands for; any other entity is itself. */
  follow(entity: Entity | undefined): Entity | undefined {
    if (entity?.kind !== "constant" || !entity.declaration.target || this.following.has(entity)) return entity;
    this.following.add(entity);
    const { name } = entity.declaration.target;
    const isAlias = entity.declaration.kind === "namespaceAlias";
    const target = this.follow(isAlias ? this.findType(name, entity.scope) : this.find(name, entity.scope, RUBY_VALUE));
    this.following.delete(entity);
    return isNamespaceEntity(target) ? target : entity;
  }

  /** A superclass or mixin is a value: the class `Comparable`, even where an interface has that name. */
  findAncestor(name: string, scope: Scope): Entity | undefined {
    const value = scope.unit.format === "rbs" ? undefined : this.find(name, scope, RUBY_VALUE);
    return this.follow(value ?? this.findType(name, scope));
  }

  /** In `class Logger < Logger`, the class does not exist yet, so the name means one further out. */
  findSuperclass(name: string, inside: Scope): Entity | undefined {
    const found = this.findAncestor(name, inside.outer ?? inside);
    if (found !== inside.owner || inside.unit.format === "rbs") return found;
    for (let around = inside.outer?.outer; around; around = around.outer) {
      const other = this.findAncestor(name, around);
      if (other && other !== found) return other;
    }
    return found;
  }

  /** After `use A::B as C`, `C::D` is `::A::B::D`. */
  expandUse(name: string, scope: Scope): string {
    if (!scope.unit.uses) return name;
    const head = name.split("::", 1)[0] ?? "";
    for (const [short, full] of scope.unit.uses.toReversed()) {
      if (short === head) return full + name.slice(head.length);
      const owner = short === "*" && head !== "" ? this.follow(this.find(full, scope, RBS_TYPE)) : undefined;
      if (isNamespaceEntity(owner) && this.symbols.child(owner, head, true)) return `${full}::${name}`;
    }
    return name;
  }

  /** The names that could have been meant in place of an unknown one. */
  candidates(name: string, scope: Scope): string[] {
    const qualifier = name.slice(0, -lastSegment(name).length);
    const namesIn = (owner: NamespaceEntity): string[] => [...owner.constants.keys(), ...owner.types.keys()];
    if (qualifier.length > 2) {
      const owner = this.follow(this.find(qualifier.slice(0, -2), scope, RUBY_VALUE));
      return isNamespaceEntity(owner) ? namesIn(owner).map((each) => qualifier + each) : [];
    }
    const found = [...scope.variables];
    for (let around = scope; around.outer; around = around.outer) found.push(...namesIn(around.owner));
    return [...found, ...this.symbols.topLevelNames()];
  }

  private findHead(name: string, scope: Scope, rules: Rules): Entity | undefined {
    const mayBeNested = this.symbols.mayBeNested(name);
    for (let around = scope; mayBeNested && around.outer; around = around.outer) {
      const found = this.symbols.child(around.owner, name, rules.asType);
      // In RBS a constant hides no class: `String: Name` leaves the type `String` alone.
      const isValue = found?.kind === "constant" && found.declaration.kind === "constant" && !found.declaration.target;
      if (found && !(isValue && rules === RBS_TYPE)) return found;
    }
    const inherited = rules.inherited ? this.findInherited(scope.owner, name, rules) : undefined;
    return inherited ?? this.findIn(this.symbols.root, name, rules);
  }

  private findIn(owner: NamespaceEntity, name: string, rules: Rules): Entity | undefined {
    const own = this.symbols.child(owner, name, rules.asType);
    if (own) return own;
    if (owner !== this.symbols.root) return rules.inherited ? this.findInherited(owner, name, rules) : undefined;
    const object = rules.inherited ? this.symbols.namespace("::Object") : undefined;
    const found = (object && this.findIn(object, name, rules)) ?? this.symbols.offer(name);
    return rules.asType || found?.kind === "constant" || isNamespaceEntity(found) ? found : undefined;
  }

  private findInherited(owner: NamespaceEntity, name: string, rules: Rules): Entity | undefined {
    for (const parent of this.parentsOf(owner)) {
      const found = this.symbols.child(parent, name, rules.asType);
      if (found) return found;
    }
    return undefined;
  }

  /**
   * The ancestors, as far as constants care. The list is stored before it is filled, because an `include` is itself
   * looked up in the ancestors that come before it.
   */
  private parentsOf(owner: NamespaceEntity): readonly NamespaceEntity[] {
    const known = this.parents.get(owner);
    if (known) return known;
    const parents = remember(this.parents, owner, () => []);
    const add = (parent: Entity | undefined): void => {
      if (!isNamespaceEntity(parent) || parent.name === "::Object") return;
      parents.unshift(
        ...[parent, ...this.parentsOf(parent)].filter((each) => each !== owner && !parents.includes(each)),
      );
    };
    for (const { declaration, scope } of owner.openings) {
      if (declaration.superclass) add(this.findSuperclass(declaration.superclass.name, scope));
    }
    for (const { declaration, scope } of owner.openings) {
      for (const member of declaration.members) {
        if (member.kind === "mixin" && (member.how === "include" || member.how === "prepend"))
          add(this.findAncestor(member.target.name, scope));
      }
    }
    return parents;
  }
}

function pathOf(name: string): Path {
  const segments = name.split("::");
  return { head: segments[0] ?? "", tail: segments.slice(1), asType: undefined, asValue: undefined };
}
