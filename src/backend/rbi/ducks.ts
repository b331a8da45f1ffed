import { NONE } from "../../ir/build.ts";
import { CORE_TABLE, sorbetClass, sorbetParameters } from "../../ir/core-table.ts";
import { sidesOf } from "../../ir/declarations.ts";
import type { Side } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { Entity, InterfaceEntity, NamespaceEntity, Owner } from "../../ir/entities.ts";
import { describe } from "../../ir/notation.ts";
import type { Program } from "../../ir/program.ts";
import { mapDeclaration, mapSignature, visitor } from "../../ir/traverse.ts";
import type { Named, Type, TypeParameter } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";
import { hasSettledMembers } from "./built-ins.ts";
import type { BuiltIns } from "./built-ins.ts";
import { Candidates } from "./candidates.ts";
import { allowsVariance } from "./variance.ts";

/**
 * Whether a type parameter becomes a type member. Only Ruby's own code can say what the default of one of its interfaces
 * should be instead. An inferred interface fits a great many classes, which would each have to fix its members.
 */
export function hasMemberFor(owner: Owner, parameter: TypeParameter): boolean {
  return owner.kind !== "interface" || !(owner.declaration.inferred || (isFromLibrary(owner) && parameter.default));
}

/** Sorbet is nominal, so each interface becomes a module, and this finds the classes that must include it. */
export class Ducks {
  /** The input's interfaces, and those of Ruby's own that it uses. */
  readonly interfaces = new Set<InterfaceEntity>();
  private readonly program: Program;
  private readonly known: Record<Side, Map<Owner, readonly Named[]>> = { instance: new Map(), singleton: new Map() };
  private readonly sharedNames = new Map<string, string>();
  private readonly leftOut = new Map<InterfaceEntity, NamespaceEntity[]>();
  private readonly reached = new Map<string, ReadonlySet<string>>();
  private readonly candidates: Candidates;
  private coreList: NamespaceEntity[] | undefined;

  constructor(program: Program, items: readonly Item[], builtIns: BuiltIns) {
    this.program = program;
    const { symbols, resolver, members, hierarchy } = program;
    const seen = new Set<Entity>();
    const use = visitor((type) => {
      const entity = type.kind === "named" && !/::[A-Z][^:]*$/.test(type.name) ? symbols.get(type.name) : undefined;
      if (!entity || seen.size === seen.add(entity).size || !isFromLibrary(entity)) return;
      if (entity.kind === "alias") use(resolver.aliasBody(entity));
      // Without Ruby's signatures its interfaces have no methods, and everything would conform.
      if (entity.kind !== "interface" || !program.libraries.hasCoreMethods) return;
      this.interfaces.add(entity);
      hierarchy.mixinsOf(entity, "include").forEach(use);
      for (const entry of members.own(entity, "instance").values())
        for (const signature of members.signaturesOf(entry)) mapSignature(signature, use);
    });
    eachItem(items, ({ declaration, entity, owner }) => {
      // These repeat signatures that may be a library's.
      if (owner && (declaration.kind === "methodAlias" || (declaration.kind === "method" && declaration.extending)))
        for (const entry of sidesOf(declaration).flatMap(
          (side) => members.own(owner, side).get(declaration.name) ?? [],
        ))
          if (builtIns.shapeOf(owner.name, entry.side, entry.name) === undefined)
            for (const signature of members.signaturesOf(entry)) mapSignature(signature, use);
      if (entity?.kind === "interface") this.interfaces.add(entity);
      mapDeclaration(declaration, use);
    });
    this.candidates = new Candidates(program, [...this.interfaces]);
  }

  /** Ruby's own classes that Sorbet knows too. */
  get coreClasses(): readonly NamespaceEntity[] {
    if (this.interfaces.size === 0) return NONE;
    const names = (): string[] => [
      ...CORE_TABLE.outline.flatMap((line) => /^class (::\w+)[[ ]/.exec(line)?.[1] ?? []),
      "::StringIO",
      "::Pathname",
      "::Tempfile",
    ];
    return (this.coreList ??= [...new Set(names())]
      .filter((name) => sorbetClass(name) && !sorbetClass(name)?.module)
      .flatMap((name) => this.program.symbols.namespace(name) ?? [])
      .filter(isFromLibrary));
  }

  /** The interfaces to include (or extend) here: those that it conforms to and does not inherit. */
  mixinsOf(owner: Owner, side: Side): readonly Named[] {
    const known = this.known[side].get(owner);
    if (known) return known;
    this.known[side].set(owner, NONE);
    const isCandidate =
      owner.kind === "interface"
        ? side === "instance"
        : !isFromLibrary(owner) || (side === "instance" && this.coreClasses.includes(owner));
    const found = isCandidate
      ? this.candidates.of(owner, side).flatMap((wanted) => this.conformance(owner, side, wanted) ?? NONE)
      : NONE;
    // Sorbet's time explodes where each of many interfaces includes all the others.
    const implied = new Set(found.flatMap(({ name }) => [...this.reachedFrom(name)]));
    const direct = found.filter(({ name, args }) => args.length > 0 || !implied.has(name));
    this.known[side].set(owner, direct);
    return direct;
  }

  /** Whether some interface has a method of this name. */
  isAskedFor(name: string): boolean {
    return [...this.interfaces].some((each) => this.program.members.own(each, "instance").has(name));
  }

  /** The name that Array or Hash has for this parameter of an interface that it conforms to. */
  coreMemberFor(wanted: InterfaceEntity, parameter: TypeParameter): string | undefined {
    this.visitCore();
    return this.sharedNames.get(`${wanted.name} ${parameter.name}`);
  }

  /** The topmost core classes that conform to an interface, yet cannot include its module. */
  coreClassesLeftOut(wanted: InterfaceEntity): string[] {
    this.visitCore();
    const all = this.leftOut.get(wanted) ?? NONE;
    const isTopmost = (owner: Owner): boolean =>
      !all.some((other) => other !== owner && this.program.hierarchy.inherits(owner, other));
    return all.filter(isTopmost).map(({ name }) => name.slice(2));
  }

  /** The interfaces that one comes to include, directly or not. */
  private reachedFrom(name: string): ReadonlySet<string> {
    return remember(this.reached, name, () => {
      const entity = this.program.symbols.get(name);
      const mixins = entity?.kind === "interface" ? this.mixinsOf(entity, "instance") : NONE;
      return new Set(mixins.flatMap((mixin) => [mixin.name, ...this.reachedFrom(mixin.name)]));
    });
  }

  private visitCore(): void {
    for (const owner of this.coreClasses) this.mixinsOf(owner, "instance");
  }

  private conformance(owner: Owner, side: Side, wanted: InterfaceEntity): Named | undefined {
    const { semantics, hierarchy, members } = this.program;
    const args = owner === wanted ? undefined : semantics.conformance(owner, side, wanted);
    if (!args) return undefined;
    const inherits = hierarchy
      .ancestry(owner, side)
      .list.some(
        (ancestor) =>
          ancestor.owner === wanted ||
          ((ancestor.owner !== owner || ancestor.side !== side) &&
            this.mixinsOf(ancestor.owner, ancestor.side).some(({ name }) => name === wanted.name)),
      );
    if (inherits) return undefined;

    const required = [...members.all(wanted, "instance").keys()];
    // Two interfaces with the same methods cannot include each other.
    if (
      owner.kind === "interface" &&
      (isFromLibrary(owner) ||
        (members.all(owner, "instance").size === required.length && owner.name < wanted.name) ||
        hierarchy.inherits(wanted, owner))
    )
      return undefined;
    // A core class that includes this interface could not declare the other's type members again.
    if (
      owner.kind === "interface" &&
      this.hasMembers(wanted) &&
      this.coreClasses.some((core) => semantics.conformance(core, "instance", owner))
    )
      return undefined;
    // Sorbet does not see the `[]` that `Struct.new` gives a class.
    const isMade = (name: string): boolean =>
      members
        .find(owner, side, name)
        ?.entry.definers.every(({ declaration: each }) => "generated" in each && each.generated) === true;
    if (side === "singleton" && required.some(isMade)) return undefined;
    const isOwn = (name: string): boolean => !isFromLibrary(members.find(owner, side, name)?.ancestor.owner ?? owner);
    if ((side === "singleton" || owner.kind === "module") && !required.some(isOwn)) return undefined;
    if (owner.kind !== "interface" && !this.canInclude(owner, side, wanted, args)) {
      if (side === "instance") remember(this.leftOut, wanted, () => []).push(owner);
      return undefined;
    }
    return { kind: "named", name: wanted.name, args: this.hasMembers(wanted) ? args : NONE };
  }

  private hasMembers(entity: InterfaceEntity): boolean {
    return this.program.resolver.typeParametersOf(entity).some((parameter) => hasMemberFor(entity, parameter));
  }

  /** A core class cannot be given new type members, so the interface's must be ones that it has. */
  private canInclude(owner: NamespaceEntity, side: Side, wanted: InterfaceEntity, args: Named["args"]): boolean {
    const { resolver, hierarchy } = this.program;
    const parameters = resolver.typeParametersOf(wanted);
    // Sorbet gives a Struct its `Elem` in the Ruby, and refuses a second one.
    if (!hasSettledMembers(owner))
      return (
        side === "singleton" ||
        hierarchy.superclassOf(owner)?.name !== "::Struct" ||
        parameters.every((each) => this.coreMemberFor(wanted, each) !== "Elem")
      );
    const own = resolver.typeParametersOf(owner).slice(0, sorbetParameters(owner.name).length);
    return parameters.every((parameter, index) => {
      if (!hasMemberFor(wanted, parameter)) return true;
      const argument = args[index];
      const shared = sorbetParameters(owner.name)[
        own.findIndex(({ name }) => argument?.kind === "variable" && argument.name === name)
      ];
      const member =
        side === "singleton" ? undefined : (shared ?? (this.isElementOf(owner, argument) ? "Elem" : undefined));
      if (member === undefined || !allowsVariance(wanted, parameter.name, "out", this.program)) return false;
      return remember(this.sharedNames, `${wanted.name} ${parameter.name}`, () => member) === member;
    });
  }

  /** Hash and IO have an `Elem` too, though it is none of their type parameters. */
  private isElementOf(owner: NamespaceEntity, type: Type | undefined): boolean {
    if (!type || (owner.name !== "::Hash" && !sorbetClass(owner.name)?.fixed)) return false;
    const [element] =
      this.program.hierarchy.ancestry(owner, "instance").list.find((each) => each.owner.name === "::Enumerable")
        ?.args ?? NONE;
    return element !== undefined && describe(element) === describe(type);
  }
}
