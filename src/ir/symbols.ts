import { freshName, remember } from "../source/collections.ts";
import { isImplicit, NONE } from "./build.ts";
import type {
  Constant,
  Declaration,
  Interface,
  Namespace,
  NamespaceAlias,
  TypeAlias,
  Unit,
  VariableDeclaration,
} from "./declarations.ts";
import { isNamespaceEntity } from "./entities.ts";
import type { Entity, Libraries, NamespaceEntity, Origin, Placed, Scope, TypeEntity } from "./entities.ts";
import { isDefiner } from "./members.ts";
import { isConstantName, lastSegment, RBS_KEYWORDS, snakeCase, spelledAs, withoutRoot } from "./spelling.ts";

type NamedDeclaration = Namespace | Interface | TypeAlias | NamespaceAlias | Constant;

export interface Source {
  readonly unit: Unit;
  readonly origin: Origin;
}

/** Every class, module, constant, interface and alias of a program, by its absolute name. */
export class Symbols {
  readonly root: NamespaceEntity = namespaceEntity("", undefined);
  /** Declarations that lost their name to another one. */
  readonly duplicates: { readonly declaration: NamedDeclaration; readonly first: Entity }[] = [];
  private readonly libraries: Libraries;
  private readonly byName = new Map<string, Entity>();
  private readonly declared = new Map<Declaration, Entity>();
  private readonly scopes = new Map<Declaration | Unit, Scope>();
  private readonly globals = new Map<string, Placed<VariableDeclaration>>();
  /** The last segment of every name that is not at the top level. */
  private readonly nested = new Set<string>();
  private readonly loaded = new Set<string>();
  private readonly offered = new Set<string>();
  /** Ruby reopens a generic class without repeating its parameters, which are in scope all the same. */
  private readonly bareOpenings: (readonly [NamespaceEntity, string[]])[] = [];
  private readonly topLevels = new Map<Unit, Map<string, Declaration[]>>();
  /** What waits until more is known: names with a prefix, then types whose RBS name must avoid all others. */
  private readonly waiting: [prefixed: (() => void)[], renamed: (() => void)[]] = [[], []];

  constructor(sources: readonly Source[], libraries: Libraries) {
    this.libraries = libraries;
    for (const { unit, origin } of sources) {
      const scope = this.topScope(unit, origin);
      for (const member of unit.members) this.add(member, scope);
    }
    for (const queue of this.waiting) for (const task of queue) task();
    for (const { unit } of sources) this.openObject(unit);
    const generics = new Map<NamespaceEntity, Placed<Namespace> | undefined>();
    for (const [entity, variables] of this.bareOpenings) {
      const generic = remember(generics, entity, () =>
        entity.openings.find(({ declaration }) => declaration.typeParameters.length > 0),
      );
      variables.push(...(generic?.scope.variables ?? NONE));
    }
  }

  /** By absolute name, as a resolved type holds it. */
  get(name: string): Entity | undefined {
    const known = this.byName.get(name);
    if (known) return known;
    this.load(withoutRoot(name).split("::", 1)[0] ?? "");
    return this.byName.get(name);
  }

  namespace(name: string): NamespaceEntity | undefined {
    const entity = this.get(name);
    return isNamespaceEntity(entity) ? entity : undefined;
  }

  /** What a namespace itself holds under a name. In a type, an interface or alias hides a constant. */
  child(owner: NamespaceEntity, name: string, asType: boolean): Entity | undefined {
    if (owner === this.root) this.load(name);
    return (asType ? owner.types.get(name) : undefined) ?? owner.constants.get(name);
  }

  /** False for most names in a signature, which saves asking each namespace around it. */
  mayBeNested(name: string): boolean {
    return this.nested.has(name);
  }

  /** A top-level name from a library that nothing requires: the last resort of a lookup. */
  offer(name: string): Entity | undefined {
    if (!this.offered.has(name)) {
      this.offered.add(name);
      for (const unit of this.libraries.offering(name)) this.addFromLibrary(unit, name);
    }
    return this.child(this.root, name, true);
  }

  global(name: string): Placed<VariableDeclaration> | undefined {
    this.load(name);
    return this.globals.get(name);
  }

  entityOf(declaration: Declaration): Entity | undefined {
    return "side" in declaration ? undefined : this.declared.get(declaration);
  }

  /** The scope at the top of a unit, or inside a class, module, interface or alias. */
  scopeIn(container: Declaration | Unit): Scope {
    const scope = this.scopes.get(container);
    if (!scope) throw new Error("a declaration was not indexed");
    return scope;
  }

  topLevelNames(): string[] {
    return [...this.root.constants.keys(), ...this.root.types.keys(), ...this.libraries.names()];
  }

  /** Adds an interface that a later stage made, under a name that is still free. */
  addInterface(declaration: Interface, scope: Scope): void {
    this.define(declaration, scope, scope.owner);
  }

  private topScope(unit: Unit, origin: Origin): Scope {
    return remember(this.scopes, unit, () => ({ unit, origin, owner: this.root, outer: undefined, variables: NONE }));
  }

  /** Top-level methods, mixins and variables belong to Object. */
  private openObject(unit: Unit): void {
    const members = unit.members.filter(belongsToObject);
    if (members.length === 0) return;
    const declaration: Namespace = {
      kind: "class",
      name: "::Object",
      typeParameters: NONE,
      selfTypes: NONE,
      members,
      span: unit.file.span(0),
      declared: false,
    };
    const object = this.namespaceIn(this.root, "Object");
    object.kind = "class";
    object.openings.push({ declaration, scope: this.scopeIn(unit) });
  }

  private load(name: string): void {
    if (this.loaded.has(name)) return;
    this.loaded.add(name);
    for (const unit of this.libraries.declaring(name)) this.addFromLibrary(unit, name);
  }

  private addFromLibrary(unit: Unit, name: string): void {
    const groups = remember(this.topLevels, unit, () => {
      const found = new Map<string, Declaration[]>();
      for (const member of unit.members) {
        if ("name" in member) remember(found, withoutRoot(member.name).split("::", 1)[0] ?? "", () => []).push(member);
      }
      return found;
    });
    const members = groups.get(name) ?? NONE;
    groups.delete(name);
    for (const member of members) this.add(member, this.topScope(unit, "library"));
  }

  private add(declaration: Declaration, scope: Scope): void {
    switch (declaration.kind) {
      case "variable":
        if (declaration.name.startsWith("$") && !this.global(declaration.name)) {
          this.globals.set(declaration.name, { declaration, scope });
        }
        return;
      case "class":
      case "module":
      case "interface":
      case "typeAlias":
      case "namespaceAlias":
      case "constant": {
        const define = (): void => this.define(declaration, scope, this.parentOf(declaration.name, scope));
        if (scope.origin === "library" || scope.unit.format === "rbs") return define();
        if (rbsNameOf(declaration) !== lastSegment(declaration.name)) return void this.waiting[1].push(define);
        return declaration.name.lastIndexOf("::") > 0 ? void this.waiting[0].push(define) : define();
      }
    }
  }

  /** In `class A::B`, Ruby looks `A` up; RBS takes it to be inside the enclosing namespace. */
  private parentOf(name: string, scope: Scope): NamespaceEntity {
    const path = name.split("::").slice(0, -1);
    let parent = scope.owner;
    const head = path[0];
    if (head === "") parent = this.root;
    else if (head !== undefined && scope.unit.format !== "rbs") {
      let around: Scope | undefined = scope;
      while (around && !isNamespaceEntity(this.child(around.owner, head, false))) around = around.outer;
      parent = around?.owner ?? parent;
    }
    for (const segment of path) if (segment !== "") parent = this.namespaceIn(parent, segment);
    return parent;
  }

  private namespaceIn(parent: NamespaceEntity, name: string): NamespaceEntity {
    const known = this.child(parent, name, false);
    if (isNamespaceEntity(known)) return known;
    const entity = namespaceEntity(`${parent.name}::${name}`, parent);
    if (known?.kind === "constant" && known.declaration.declared) {
      // A declared constant keeps its name, and the namespace stays out of reach.
      return entity;
    }
    if (known?.kind === "constant") this.declared.set(known.declaration, entity);
    this.enter(name, entity);
    return entity;
  }

  private define(declaration: NamedDeclaration, scope: Scope, parent: NamespaceEntity): void {
    const name = lastSegment(declaration.name);
    switch (declaration.kind) {
      case "class":
      case "module":
        return this.open(declaration, scope, this.namespaceIn(parent, name));
      case "interface":
      case "typeAlias":
        return this.defineType(declaration, scope, parent);
      default: {
        const known = this.child(parent, name, false);
        const replaces = known?.kind === "constant" && rankOf(declaration) > rankOf(known.declaration);
        if (known && !replaces) {
          const clashes = known.kind === "constant" && rankOf(declaration) > 0 && known.scope.origin === "input";
          if (clashes) this.duplicates.push({ declaration, first: known });
          return void this.declared.set(declaration, known);
        }
        const entity = { kind: "constant", name: `${parent.name}::${name}`, parent, declaration, scope } as const;
        if (known?.kind === "constant") this.declared.set(known.declaration, entity);
        this.enter(name, entity);
        this.declared.set(declaration, entity);
      }
    }
  }

  private open(declaration: Namespace, outer: Scope, entity: NamespaceEntity): void {
    if (
      entity.kind === "unknown" ||
      (declaration.declared && !entity.openings.some((each) => each.declaration.declared))
    ) {
      entity.kind = declaration.kind;
    }
    const own = declaration.typeParameters.map(({ name }) => name);
    const scope: Scope = { unit: outer.unit, origin: outer.origin, owner: entity, outer, variables: own };
    if (own.length === 0 && outer.unit.format !== "rbs") this.bareOpenings.push([entity, own]);
    entity.openings.push({ declaration, scope });
    this.declared.set(declaration, entity);
    this.scopes.set(declaration, scope);
    for (const member of declaration.members) this.add(member, scope);
  }

  private defineType(declaration: Interface | TypeAlias, outer: Scope, parent: NamespaceEntity): void {
    const written = lastSegment(declaration.name);
    const variables = declaration.typeParameters.map(({ name }) => name);
    const scope: Scope = variables.length + outer.variables.length === 0 ? outer : { ...outer, variables };
    this.scopes.set(declaration, scope);
    const known = this.child(parent, written, true);
    const first = known && !isNamespaceEntity(known) && known.kind !== "constant" ? known : undefined;
    if (first?.scope.origin === "input") return void this.duplicates.push({ declaration, first });
    if (isNamespaceEntity(known) && known.openings[0]?.scope.origin === "input") {
      this.duplicates.push({ declaration, first: known });
    }

    const wanted = rbsNameOf(declaration);
    const isTaken = (name: string): boolean => {
      const holder = this.child(parent, name, true);
      return (
        RBS_KEYWORDS.has(name) ||
        (holder !== undefined && !isNamespaceEntity(holder) && holder.scope.origin !== "signatures")
      );
    };
    const stem =
      wanted !== written && isTaken(wanted)
        ? wanted + (declaration.kind === "interface" ? "Interface" : "_type")
        : wanted;
    const spelling = wanted === written ? written : freshName(stem, isTaken);
    const name = `${parent.name}::${spelling}`;
    const entity: TypeEntity =
      declaration.kind === "interface"
        ? { kind: "interface", name, parent, declaration, scope }
        : { kind: "alias", name, parent, declaration, scope };
    this.enter(written, entity);
    if (spelling !== written) this.enter(spelling, entity);
    this.declared.set(declaration, entity);
  }

  private enter(name: string, entity: Entity): void {
    const parent = entity.parent ?? this.root;
    if (entity.kind === "interface" || entity.kind === "alias") parent.types.set(name, entity);
    else parent.constants.set(name, entity);
    if (parent !== this.root) this.nested.add(name);
    this.byName.set(entity.name, entity);
  }
}

export function belongsToObject(member: Declaration): boolean {
  if (member.kind === "variable") return !member.name.startsWith("$");
  return isDefiner(member) || member.kind === "mixin";
}

function namespaceEntity(name: string, parent: NamespaceEntity | undefined): NamespaceEntity {
  return { kind: "unknown", name, parent, openings: [], constants: new Map(), types: new Map() };
}

/** `interface Named` is `_Named` in RBS, and `type UserId` is `user_id`. */
function rbsNameOf(declaration: NamedDeclaration): string {
  const name = lastSegment(declaration.name);
  if (declaration.kind === "interface") return spelledAs(name) === "interface" ? name : `_${name}`;
  return declaration.kind === "typeAlias" && isConstantName(name) ? snakeCase(name) : name;
}

/** A declaration wins over an annotation, and that over a bare assignment. */
function rankOf(constant: Constant | NamespaceAlias): number {
  if (constant.kind === "namespaceAlias" || constant.declared) return 2;
  return constant.guessed || isImplicit(constant.type) ? 0 : 1;
}
