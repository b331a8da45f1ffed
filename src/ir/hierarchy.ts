import { NONE, variablesOf } from "./build.ts";
import type { Mixin, Side } from "./declarations.ts";
import { isOwner, placesOf } from "./entities.ts";
import type { NamespaceEntity, Owner, Scope } from "./entities.ts";
import type { Program } from "./program.ts";
import { bind, mapChildren, substitute } from "./traverse.ts";
import type { Bindings } from "./traverse.ts";
import type { Named, Nominal, Type } from "./types.ts";

export interface Ancestor {
  readonly owner: Owner;
  readonly side: Side;
  /** In terms of the type parameters of the class that was asked about. */
  readonly args: readonly Type[];
}

export interface Ancestry {
  /** In the order in which Ruby looks for a method. */
  readonly list: readonly Ancestor[];
  /** False when some ancestor is unknown. */
  readonly complete: boolean;
}

const UNKNOWN: Ancestry = { list: NONE, complete: false };

/** Ruby's linearisation of superclass, `include`, `prepend` and `extend`. */
export class Hierarchy {
  /** Those that turned out to be their own ancestor. */
  readonly cyclic = new Set<Owner>();
  private readonly program: Program;
  /** With the number of openings that were known, since a library may add one later. */
  private readonly superclasses = new Map<NamespaceEntity, { count: number; superclass: Nominal | undefined }>();
  private isObjectOpen: boolean | undefined;
  private readonly known: Record<Side, Map<Owner, Ancestry>> = { instance: new Map(), singleton: new Map() };

  constructor(program: Program) {
    this.program = program;
  }

  ancestry(owner: Owner, side: Side): Ancestry {
    const table = this.known[side];
    const known = table.get(owner);
    if (known === UNKNOWN && side === "instance") this.cyclic.add(owner);
    if (known) return known;
    table.set(owner, UNKNOWN);
    const ancestry = side === "instance" ? this.instanceAncestry(owner) : this.singletonAncestry(owner);
    table.set(owner, ancestry);
    return ancestry;
  }

  /** Whether the top level includes a module that is unknown, whose methods any code may call without a receiver. */
  get hasUnknownGlobals(): boolean {
    const object = this.program.symbols.namespace("::Object");
    return (this.isObjectOpen ??=
      object !== undefined && !this.mixIn({ list: NONE, complete: true }, this.mixinsOf(object, "include")).complete);
  }

  inherits(owner: Owner, ancestor: Owner): boolean {
    return this.ancestry(owner, "instance").list.some((each) => each.owner === ancestor);
  }

  /** The owner applied to its own type parameters. */
  instanceType(owner: Owner): Named {
    return { kind: "named", name: owner.name, args: variablesOf(this.program.resolver.typeParametersOf(owner)) };
  }

  /** The superclass that is written; a declaration wins over code. */
  superclassOf(owner: NamespaceEntity): Nominal | undefined {
    const count = owner.openings.length;
    const known = this.superclasses.get(owner);
    if (known?.count === count) return known.superclass;
    const openings = owner.openings.filter(({ declaration }) => declaration.superclass);
    const opening = openings.find(({ declaration }) => declaration.declared) ?? openings[0];
    const written =
      opening &&
      this.program.resolver.declaration(opening.declaration, opening.scope.outer ?? opening.scope).superclass;
    const superclass = written && this.renamed(written, owner, opening.scope);
    if (written?.kind !== "reference") this.superclasses.set(owner, { count, superclass });
    return superclass;
  }

  mixinsOf(owner: Owner, how: Mixin["how"]): Nominal[] {
    const mixins = placesOf(owner).flatMap(({ declaration, scope }) =>
      declaration.members
        .filter((member): member is Mixin => member.kind === "mixin" && member.how === how)
        .map((member) => this.renamed(this.program.resolver.declaration(member, scope).target, owner, scope)),
    );
    // `declare include M<A>` says more than the code's own `include M`.
    const applied = new Map(
      mixins
        .filter(({ args }) => args.length > 0)
        .reverse()
        .map((mixin) => [mixin.name, mixin]),
    );
    return mixins.map((mixin) => applied.get(mixin.name) ?? mixin);
  }

  /** What a module asks of the classes that include it. */
  selfTypesOf(owner: Owner): Nominal[] {
    if (owner.kind !== "module") return [];
    return owner.openings.flatMap(({ declaration, scope }): readonly Nominal[] =>
      declaration.selfTypes.length === 0
        ? NONE
        : this.program.resolver
            .declaration(declaration, scope.outer ?? scope)
            .selfTypes.map((type) => this.renamed(type, owner, scope)),
    );
  }

  /** Each opening may name the type parameters its own way; this gives them the first one's names. */
  renaming(owner: Owner, scope: Scope): Bindings {
    const bindings = new Map<string, Type>();
    this.program.resolver.typeParametersOf(owner).forEach(({ name }, index) => {
      const own = scope.variables[index];
      if (own !== undefined && own !== name) bindings.set(own, { kind: "variable", name });
    });
    return bindings;
  }

  private renamed(type: Nominal, owner: Owner, scope: Scope): Nominal {
    const bindings = this.renaming(owner, scope);
    return mapChildren(type, (argument) => substitute(argument, bindings)) as Nominal;
  }

  private instanceAncestry(owner: Owner): Ancestry {
    const self: Ancestor = { owner, side: "instance", args: this.instanceType(owner).args };
    const inherited =
      owner.kind === "class"
        ? this.throughSuperclass(owner, "instance")
        : { list: NONE, complete: owner.kind !== "unknown" };
    const included = this.mixIn(inherited, this.mixinsOf(owner, "include"));
    // One unknown `include` at the top of a file must not leave every class of the program unknown.
    if (owner.name === "::Object")
      return this.mixIn({ list: [self, ...included.list], complete: true }, this.mixinsOf(owner, "prepend"));
    const isOpen =
      owner.kind !== "interface" &&
      owner.openings.some(({ declaration }) => declaration.open) &&
      !this.isDeclared(owner);
    return this.mixIn(
      { list: [self, ...included.list], complete: included.complete && !isOpen },
      this.mixinsOf(owner, "prepend"),
    );
  }

  private singletonAncestry(owner: Owner): Ancestry {
    const instances = this.ancestry(owner, "instance");
    const inherited = owner.kind === "class" ? this.throughSuperclass(owner, "singleton") : this.ofCore("::Module");
    const granted = instances.list.flatMap((ancestor) => this.mixinsOf(ancestor.owner, "classMethods"));
    const extended = this.mixIn(inherited, [
      ...(owner.kind === "class" ? granted : NONE),
      ...this.mixinsOf(owner, "extend"),
    ]);
    return {
      list: [{ owner, side: "singleton", args: NONE }, ...extended.list],
      complete: extended.complete && instances.complete,
    };
  }

  private isDeclared(owner: NamespaceEntity): boolean {
    return owner.openings.some(({ declaration }) => declaration.declared && declaration.superclass);
  }

  private throughSuperclass(owner: NamespaceEntity, side: Side): Ancestry {
    const superclass = this.superclassOf(owner);
    if (superclass) return this.through(superclass, side);
    if (owner.name === "::BasicObject")
      return side === "instance" ? { list: NONE, complete: true } : this.ofCore("::Class");
    return this.through(
      { kind: "named", name: owner.name === "::Object" ? "::BasicObject" : "::Object", args: NONE },
      side,
    );
  }

  private ofCore(name: string): Ancestry {
    return this.through({ kind: "named", name, args: NONE }, "instance");
  }

  private through(type: Nominal, side: Side): Ancestry {
    const owner = type.kind === "named" ? this.program.symbols.get(type.name) : undefined;
    if (!isOwner(owner)) return UNKNOWN;
    const ancestry = this.ancestry(owner, side);
    const bindings = bind(this.program.resolver.typeParametersOf(owner), type.args);
    if (bindings.size === 0) return ancestry;
    const list = ancestry.list.map((each) => ({
      ...each,
      args: each.args.map((argument) => substitute(argument, bindings)),
    }));
    return { list, complete: ancestry.complete };
  }

  /** A later mixin comes first, and a module that is there already keeps its place. */
  private mixIn(base: Ancestry, mixins: readonly Nominal[]): Ancestry {
    let { list, complete } = base;
    for (const mixin of mixins) {
      const added = this.through(mixin, "instance");
      const present = list;
      list = [
        ...added.list.filter((each) => !present.some(({ owner, side }) => owner === each.owner && side === each.side)),
        ...list,
      ];
      complete &&= added.complete;
    }
    return { list, complete };
  }
}
