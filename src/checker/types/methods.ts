import { core, NONE, signatureOf, UNTYPED } from "../../ir/build.ts";
import objectMethods from "../../../mappings/object-methods.json" with { type: "json" };
import type { Visibility } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import { isTyped } from "../../ir/members.ts";
import type { Found, MethodEntry } from "../../ir/members.ts";
import { bind, substituteSignature } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import { isDynamic, keyOf, widen } from "./algebra.ts";
import { canReplace } from "./compatibility.ts";
import { requirementsOf } from "./conformance.ts";
import type { TypeSystem, View } from "./type-system.ts";

/** A method as one receiver has it: `self` and the class's type parameters are filled in. */
export interface Callee {
  readonly overloads: readonly Signature[];
  readonly visibility: Visibility;
  readonly entry: MethodEntry | undefined;
}

/** `unknown` where the checker cannot tell. */
export type Resolution = Callee | "missing" | "unknown";

/** Finds the methods of types. */
export class Methods {
  private readonly types: TypeSystem;
  private readonly known = new Map<string, Map<string, Resolution>>();
  private readonly ghosts = new Map<Owner, boolean>();

  constructor(types: TypeSystem) {
    this.types = types;
  }

  /** `receiver` is no union. */
  find(receiver: Type, name: string): Resolution {
    const self = receiver.kind === "literal" ? core(receiver.class) : receiver;
    const key = keyOf(self);
    if (key.includes("'")) return this.search(receiver, name, self, 0);
    return remember(
      remember(this.known, key, () => new Map<string, Resolution>()),
      name,
      () => this.search(receiver, name, widen(receiver), 0),
    );
  }

  /** Whether the receiver may have methods that no declaration shows. */
  isOpen(receiver: Type): boolean {
    const view = this.types.viewOf(receiver, "wide");
    return !view || this.answersAnything(view);
  }

  /** For suggestions. */
  namesOn(receiver: Type, withPrivate: boolean): string[] {
    const type = this.types.unfold(receiver.kind === "variable" ? this.types.boundOf(receiver.name) : receiver);
    if (type.kind === "structural") return type.members.map(({ name }) => name);
    if (type.kind === "intersection") return type.members.flatMap((member) => this.namesOn(member, withPrivate));
    const view = this.types.viewOf(type, "wide");
    const { hierarchy, members } = this.types.program;
    if (!view) return [];
    return hierarchy
      .ancestry(view.owner, view.side)
      .list.flatMap(({ owner, side }) => [...members.own(owner, side).values()])
      .filter(({ visibility }) => withPrivate || visibility !== "private")
      .map(({ name }) => name);
  }

  /** The method of an ancestor, as the receiver has it. */
  apply(found: Found, view: View, self: Type): Callee {
    const { members, resolver } = this.types.program;
    const parameters = resolver.typeParametersOf(view.owner);
    const isSingleton = view.side === "singleton";
    const instance: Type = isSingleton ? { kind: "named", name: view.owner.name, args: view.args } : self;
    const bindings = new Map<string, Type>(isSingleton && view.args.length === 0 ? NONE : bind(parameters, view.args));
    bindings
      .set("self", self)
      .set(
        "instance",
        found.ancestor.side === "instance" && isSingleton && isFromLibrary(found.ancestor.owner) ? self : instance,
      );
    bindings.set(
      "class",
      isSingleton ? self : { kind: "singleton", of: { kind: "named", name: view.owner.name, args: NONE } },
    );

    // In a singleton method, the class's type parameters are those of the call.
    const free =
      found.ancestor.side === "singleton" && view.args.length === 0
        ? resolver.typeParametersOf(found.ancestor.owner)
        : NONE;
    const signatures =
      found.ancestor.side === "singleton" ? members.signaturesOf(found.entry) : members.inherited(found);
    const overloads = signatures
      .map((each) => substituteSignature(each, bindings))
      .map((each) => withTypeParameters(each, free));
    return { overloads, visibility: found.entry.visibility, entry: found.entry };
  }

  private search(receiver: Type, name: string, self: Type, depth: number): Resolution {
    const type = this.types.unfold(receiver);
    if (isDynamic(type) || type.kind === "bot" || type.kind === "union" || depth > 8) return "unknown";
    if (type.kind === "variable") return this.search(this.types.boundOf(type.name), name, self, depth + 1);
    if (this.types.evaluator.needsEvaluation(type))
      return this.search(this.types.evaluator.approximate(type, new Map()), name, self, depth + 1);
    if (type.kind === "intersection")
      return this.mostSpecific(type.members.map((member) => this.search(member, name, self, depth + 1)));
    if (type.kind === "structural") {
      const own = requirementsOf(type, self, this.types).filter(
        (each) => each.name === name && each.side === "instance",
      );
      if (own.length > 0)
        return { overloads: own.flatMap(({ overloads }) => overloads), visibility: "public", entry: undefined };
    }
    if (type.kind === "proc" && ["call", "()", "[]", "yield", "==="].includes(name))
      return { overloads: [type.signature], visibility: "public", entry: undefined };

    const view = this.types.viewOf(type, "wide");
    if (!view) return "unknown";
    const { members, hierarchy } = this.types.program;
    const nearest = members.find(view.owner, view.side, name);
    const promised = nearest?.entry.owner === view.owner ? members.promisedBy(nearest.entry) : undefined;
    const found = promised ?? nearest;
    if (view.side === "singleton" && name === "new" && view.owner.kind === "class")
      return this.constructorOf(view, found, self);
    const definer = view.side === "singleton" ? found?.entry.definers[0]?.declaration : undefined;
    // `alias make new` beside a `def self.new` may have kept the `new` that was there before.
    if (
      definer?.kind === "methodAlias" &&
      definer.target === "new" &&
      (definer.declared || !members.own(found?.entry.owner ?? view.owner, "singleton").has("new"))
    )
      return this.search(receiver, "new", self, depth + 1);
    // An unknown ancestor may well define what Object does, and otherwise.
    const isSure =
      found && (hierarchy.ancestry(view.owner, view.side).complete || !isFromLibrary(found.ancestor.owner));
    if (found && isSure)
      return this.apply(
        found,
        view,
        type.kind === "tuple" || type.kind === "record"
          ? { kind: "named", name: view.owner.name, args: view.args }
          : self,
      );
    if (this.answersAnything(view) || this.mayComeFromCore(view, name)) return "unknown";
    if (view.side === "singleton" || view.owner.kind === "class") return "missing";

    const bases = [
      ...hierarchy.ancestry(view.owner, "instance").list.flatMap(({ owner }) => hierarchy.selfTypesOf(owner)),
      core("Object"),
    ];
    const inBases = bases.map((base) => this.search(base, name, self, depth + 4));
    return (
      inBases.find((each) => typeof each === "object") ??
      (depth < 4 && inBases.includes("unknown") ? "unknown" : "missing")
    );
  }

  /** `new` takes what `initialize` takes, unless a class at least as near declares its own. */
  private constructorOf(view: View, declared: Found | undefined, self: Type): Resolution {
    const { members, hierarchy, resolver } = this.types.program;
    const initialize = members.find(view.owner, "instance", "initialize");
    const { list, complete } = hierarchy.ancestry(view.owner, "instance");
    const rank = (found: Found | undefined): number => list.findIndex(({ owner }) => owner === found?.ancestor.owner);
    if (declared?.ancestor.side === "singleton" && (!initialize || rank(declared) <= rank(initialize))) {
      // Below Struct, `new` makes a class where there are no fields yet, and an instance where there are.
      const isEither = declared.ancestor.owner.name === "::Struct" && declared.ancestor.owner !== view.owner;
      return isEither ? "unknown" : this.apply(declared, view, self);
    }

    const parameters = view.args.length > 0 ? NONE : resolver.typeParametersOf(view.owner);
    const instance: Type =
      view.args.length > 0
        ? { kind: "named", name: view.owner.name, args: view.args }
        : hierarchy.instanceType(view.owner);
    const isKnown = initialize && (complete || !isFromLibrary(initialize.ancestor.owner));
    const overloads = isKnown
      ? this.apply(initialize, { ...view, side: "instance", args: instance.args }, instance).overloads
      : [signatureOf(undefined, UNTYPED)];
    return {
      overloads: overloads.map((each) => withTypeParameters({ ...each, result: instance }, parameters)),
      visibility: "public",
      entry: isKnown ? initialize.entry : undefined,
    };
  }

  /** On an intersection the more specific member wins, and unrelated ones are overloads. */
  private mostSpecific(resolutions: readonly Resolution[]): Resolution {
    const all = resolutions.filter((each) => typeof each === "object");
    const own = all.filter(
      ({ entry }) => !entry || !["::Object", "::Kernel", "::BasicObject"].includes(entry.owner.name),
    );
    const found = own.length > 0 ? own : all;
    if (!found[0]) return resolutions.includes("unknown") ? "unknown" : "missing";
    const best = found.find((candidate) =>
      found.every((other) => other === candidate || canReplace(candidate.overloads, other.overloads, this.types)),
    );
    return best ?? { ...found[0], overloads: found.flatMap(({ overloads }) => overloads) };
  }

  /** Without Ruby's signatures, we still know the names of the methods that every object and class has. */
  private mayComeFromCore({ owner, side }: View, name: string): boolean {
    const { hierarchy, libraries } = this.types.program;
    if (libraries.hasCoreMethods) return false;
    if (objectMethods.instance.includes(name) || (side === "singleton" && objectMethods.singleton.includes(name)))
      return true;
    return (
      hierarchy
        .ancestry(owner, side)
        .list.some(
          (each) =>
            isFromLibrary(each.owner) && !/^::(?:(?:Basic)?Object|Kernel|Class|Module|NilClass)$/.test(each.owner.name),
        ) ||
      (owner.name === "::NilClass" && /^(?:to_\w|[&|^])$/.test(name))
    );
  }

  /** Whether a method that is not declared may exist all the same. */
  private answersAnything({ owner, side }: View): boolean {
    const { members, hierarchy } = this.types.program;
    const { list, complete } = hierarchy.ancestry(owner, side);
    if (!complete) return true;
    const hook = members.find(owner, side, "method_missing");
    if (hook && hook.ancestor.owner.name !== "::BasicObject") return true;
    if (list.some((each) => this.isUndescribed(each.owner))) return true;
    // The signatures of Ruby's own structs, such as Process::Tms, leave out their members.
    if (list[1]?.owner.name === "::Struct" && isFromLibrary(owner)) return true;
    // `def self.included(base) = base.extend(…)` adds what no signature shows.
    return hierarchy.ancestry(owner, "instance").list.some((each) => {
      const definer = (
        members.own(each.owner, "singleton").get("included") ?? members.own(each.owner, "singleton").get("inherited")
      )?.definers[0];
      return (
        definer &&
        each.owner !== owner &&
        definer.scope.origin === "input" &&
        (side === "singleton" || !isTyped(definer.declaration))
      );
    });
  }

  /** A class that makes methods at run time, and that nobody has given a single signature. */
  private isUndescribed(owner: Owner): boolean {
    return remember(this.ghosts, owner, () => {
      if (owner.kind === "interface") return false;
      if (!owner.openings.some(({ declaration }) => declaration.dynamic) && !this.extendsMacros(owner)) return false;
      return !owner.openings.some(
        ({ declaration, scope }) =>
          scope.unit.feature === undefined &&
          declaration.members.some(
            (member) => member.declared && (member.kind === "method" || member.kind === "attribute"),
          ),
      );
    });
  }

  private extendsMacros(owner: Owner): boolean {
    return this.types.program.hierarchy
      .ancestry(owner, "singleton")
      .list.some(
        (each) =>
          each.owner.kind === "module" &&
          each.side === "instance" &&
          !isFromLibrary(each.owner) &&
          each.owner.openings.some(({ declaration }) => declaration.hasMacros),
      );
  }
}

function withTypeParameters(signature: Signature, parameters: Signature["typeParameters"]): Signature {
  const added = parameters.filter(({ name }) => !signature.typeParameters.some((own) => own.name === name));
  return added.length === 0 ? signature : { ...signature, typeParameters: [...added, ...signature.typeParameters] };
}
