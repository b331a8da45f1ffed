import type { Constant, Interface, Namespace, NamespaceAlias, TypeAlias, Unit } from "./declarations.ts";

/** Where a unit comes from: what is being converted, the project's other signatures, or Ruby and its gems. */
export type Origin = "input" | "signatures" | "library";

/** The place of a declaration, for looking names up. */
export interface Scope {
  readonly unit: Unit;
  readonly origin: Origin;
  readonly owner: NamespaceEntity;
  /** The enclosing `class` or `module` body; absent at the top of the file. */
  readonly outer: Scope | undefined;
  readonly variables: readonly string[];
}

export interface Placed<D> {
  readonly declaration: D;
  /** For a class, module or interface, the scope inside it. */
  readonly scope: Scope;
}

/** A class or module, with every place that opens it. `unknown` is one that is only a prefix of other names. */
export interface NamespaceEntity {
  kind: "class" | "module" | "unknown";
  readonly name: string;
  readonly parent: NamespaceEntity | undefined;
  readonly openings: Placed<Namespace>[];
  readonly constants: Map<string, ValueEntity>;
  /** Interfaces and aliases, under the source's spelling and under that of RBS. */
  readonly types: Map<string, TypeEntity>;
}

interface Leaf<K, D> extends Placed<D> {
  readonly kind: K;
  readonly name: string;
  readonly parent: NamespaceEntity;
}

export type InterfaceEntity = Leaf<"interface", Interface>;
export type AliasEntity = Leaf<"alias", TypeAlias>;
export type ConstantEntity = Leaf<"constant", Constant | NamespaceAlias>;

export type TypeEntity = InterfaceEntity | AliasEntity;
export type ValueEntity = NamespaceEntity | ConstantEntity;
export type Entity = TypeEntity | ValueEntity;
/** What has methods. */
export type Owner = NamespaceEntity | InterfaceEntity;

export function isNamespaceEntity(entity: Entity | undefined): entity is NamespaceEntity {
  return entity !== undefined && "openings" in entity;
}

export function isOwner(entity: Entity | undefined): entity is Owner {
  return isNamespaceEntity(entity) || entity?.kind === "interface";
}

export function placesOf(owner: Owner): readonly Placed<Namespace | Interface>[] {
  return owner.kind === "interface" ? [owner] : owner.openings;
}

/** Whether Ruby or a gem declares it, whoever reopens it. */
export function isFromLibrary(entity: Entity): boolean {
  return (isNamespaceEntity(entity) ? entity.openings[0] : entity)?.scope.origin === "library";
}

export function withVariables(scope: Scope, parameters: readonly { readonly name: string }[]): Scope {
  if (parameters.length === 0) return scope;
  return { ...scope, variables: [...scope.variables, ...parameters.map(({ name }) => name)] };
}

/** Signatures that are loaded when a name is first asked for. */
export interface Libraries {
  /** The units that may declare this top-level constant, type or global. */
  declaring(name: string): readonly Unit[];
  /** The same, among libraries that nothing requires. Asked only for a name that nobody else declares. */
  offering(name: string): readonly Unit[];
  /** Every top-level name, for suggestions. */
  names(): Iterable<string>;
  /** False when Ruby's own methods are not known, only its classes. */
  readonly hasCoreMethods: boolean;
}
