import { NONE, UNTYPED } from "../../ir/build.ts";
import { sorbetClass, sorbetParameters } from "../../ir/core-table.ts";
import type { Side } from "../../ir/declarations.ts";
import { isOwner } from "../../ir/entities.ts";
import type { InterfaceEntity, Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment } from "../../ir/spelling.ts";
import { bind, substitute } from "../../ir/traverse.ts";
import type { Nominal, Type, TypeParameter } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import { hasSettledMembers } from "./built-ins.ts";
import { hasMemberFor } from "./ducks.ts";
import type { Ducks } from "./ducks.ts";
import type { RbiNames } from "./names.ts";
import { allowsVariance } from "./variance.ts";
import type { Variance } from "./variance.ts";

/** A `type_member`: either one of the owner's type parameters, or fixed. */
export interface TypeMember {
  readonly name: string;
  readonly variance?: Variance;
  readonly parameter?: TypeParameter | undefined;
  readonly fixed?: Type | undefined;
}

interface Layout {
  /** In the order of Sorbet's type arguments: the superclass's members come first. */
  readonly members: readonly TypeMember[];
  /** The members of extended modules, all fixed. */
  readonly templates: readonly TypeMember[];
  /** The ancestors that may have given it members, and those that may have given it templates. */
  readonly parents: readonly string[];
  readonly extended: readonly string[];
  /** It inherits members from Ruby's own classes that only Sorbet can spell. */
  readonly isPartial: boolean;
}

const EMPTY: Layout = { members: NONE, templates: NONE, parents: NONE, extended: NONE, isPartial: false };

/** Sorbet has no `< Base[A]`: a class declares each of its ancestors' type members again, under their names. */
export class Generics {
  private readonly program: Program;
  private readonly names: RbiNames;
  private readonly ducks: Ducks;
  private readonly layouts = new Map<Owner, Layout>();

  constructor(program: Program, names: RbiNames, ducks: Ducks) {
    this.program = program;
    this.names = names;
    this.ducks = ducks;
  }

  layoutOf(owner: Owner): Layout {
    const known = this.layouts.get(owner);
    if (known) return known;
    this.layouts.set(owner, EMPTY);
    const layout = hasSettledMembers(owner) ? this.ofCore(owner) : this.ofOwn(owner);
    this.layouts.set(owner, layout);
    return layout;
  }

  /** Whether the owner can declare the type members that a mixin asks for. A Struct has its `Elem` from the Ruby. */
  canMixIn(owner: Owner, side: Side, mixin: Nominal): boolean {
    const wanted = this.demandsOf(mixin).map(({ member }) => member.name);
    if (!hasSettledMembers(owner)) return side === "singleton" || !wanted.includes("Elem") || !this.isStruct(owner);
    const { members, isPartial } = this.layoutOf(owner);
    return wanted.every(
      (name) =>
        side === "instance" && (members.some((member) => member.name === name) || (isPartial && name === "Elem")),
    );
  }

  private isStruct(owner: Owner): boolean {
    return owner.kind === "class" && this.program.hierarchy.superclassOf(owner)?.name === "::Struct";
  }

  /** What an ancestor's members must be in whatever inherits it with these arguments. */
  private demandsOf(ancestor: Nominal): { member: TypeMember; type: Type }[] {
    const owner = ancestor.kind === "named" ? this.program.symbols.get(ancestor.name) : undefined;
    if (!isOwner(owner)) return [];
    const bindings = bind(this.program.resolver.typeParametersOf(owner), ancestor.args);
    return this.layoutOf(owner).members.map((member) => ({
      member,
      type: member.parameter
        ? (bindings.get(member.parameter.name) ?? UNTYPED)
        : substitute(member.fixed ?? UNTYPED, bindings),
    }));
  }

  private ofCore(owner: Owner): Layout {
    const known = sorbetClass(owner.name);
    const parameters = this.program.resolver.typeParametersOf(owner);
    const count = sorbetParameters(owner.name).length;
    const members = (known?.members ?? NONE).map((text, index): TypeMember => {
      const name = text.replace(/^[+-]/, "");
      const variance = text.startsWith("+") ? "out" : text.startsWith("-") ? "in" : undefined;
      return index < count
        ? { name, variance, parameter: parameters[index] ?? { name } }
        : { name, variance, fixed: UNTYPED };
    });
    return {
      ...EMPTY,
      members,
      isPartial: known?.fixed === true || owner.name === "::Module" || owner.name === "::Class",
    };
  }

  private ofOwn(owner: Owner): Layout {
    const { hierarchy, resolver, symbols } = this.program;
    const superclass = owner.kind === "class" ? hierarchy.superclassOf(owner) : undefined;
    const parents = [
      ...(superclass && !isStructLike(superclass) ? [superclass] : NONE),
      ...[...hierarchy.mixinsOf(owner, "include"), ...hierarchy.mixinsOf(owner, "prepend")].filter((mixin) =>
        this.canMixIn(owner, "instance", mixin),
      ),
    ];
    const layouts = parents
      .map(({ name }) => symbols.get(name))
      .map((parent) => (isOwner(parent) ? this.layoutOf(parent) : { ...EMPTY, isPartial: true }));
    const free = new Map(resolver.typeParametersOf(owner).map((parameter) => [parameter.name, parameter]));
    const members = new Map<string, TypeMember>();

    const givers = [...parents, ...this.ducks.mixinsOf(owner, "instance")];
    for (const { member, type } of givers.flatMap((parent) => this.demandsOf(parent))) {
      if (members.has(member.name)) continue;
      const parameter = type.kind === "variable" ? free.get(type.name) : undefined;
      if (parameter) free.delete(parameter.name);
      const variance = parameter && this.varianceOf(owner, parameter);
      members.set(
        member.name,
        parameter
          ? {
              name: member.name,
              parameter: { ...parameter, upper: parameter.upper ?? member.parameter?.upper },
              variance: variance === member.variance ? variance : undefined,
            }
          : { name: member.name, fixed: type },
      );
    }
    for (const parameter of free.values()) {
      if (!hasMemberFor(owner, parameter)) continue;
      const name = freshName(
        this.nameFor(owner, parameter),
        (candidate) => members.has(candidate) || (owner.kind !== "interface" && owner.constants.has(candidate)),
      );
      members.set(name, { name, parameter, variance: this.varianceOf(owner, parameter) });
    }

    const extended = [...hierarchy.mixinsOf(owner, "extend"), ...this.ducks.mixinsOf(owner, "singleton")];
    const templates = new Map(
      [
        ...extended
          .flatMap((module) => this.demandsOf(module))
          .map(({ member, type }): TypeMember => ({ name: member.name, fixed: type })),
        ...(superclass ? (layouts[0]?.templates ?? NONE) : NONE),
      ].map((each) => [each.name, each]),
    );
    for (const name of [...members.keys(), ...templates.keys()]) this.names.invent(name);
    // Only the superclass dictates an order, so a mixin leaves `Pair[A, B]` as it is.
    const dictated = superclass && !isStructLike(superclass) ? (layouts[0]?.members.length ?? 0) : 0;
    const order = resolver.typeParametersOf(owner).map(({ name }) => name);
    const rank = ({ parameter }: TypeMember): number => (parameter ? order.indexOf(parameter.name) : order.length);
    const all = [...members.values()];
    return {
      members: [...all.slice(0, dictated), ...all.slice(dictated).sort((a, b) => rank(a) - rank(b))],
      templates: [...templates.values()],
      parents: givers.map(({ name }) => name),
      extended: extended.map(({ name }) => name),
      isPartial: layouts.some(({ isPartial }) => isPartial),
    };
  }

  /** A class may conform to many interfaces, so theirs get distinct names, unless a core class must share them. */
  private nameFor(owner: Owner, parameter: TypeParameter): string {
    if (owner.kind !== "interface") return parameter.name === "T" ? `${lastSegment(owner.name)}T` : parameter.name;
    return this.ducks.coreMemberFor(owner, parameter) ?? this.names.of(owner as InterfaceEntity) + parameter.name;
  }

  /** An interface is satisfied by its methods alone, so it is covariant wherever it can be. */
  private varianceOf(owner: Owner, { name, variance }: TypeParameter): Variance {
    const wanted = variance ?? (owner.kind === "interface" ? "out" : undefined);
    return wanted && allowsVariance(owner, name, wanted, this.program) ? wanted : undefined;
  }
}

/** Sorbet finds the real superclass of these in the Ruby, where it has no name. */
export function isStructLike({ name }: Nominal): boolean {
  return name === "::Struct" || name === "::Data";
}
