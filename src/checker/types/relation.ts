import { core, isCore, UNTYPED } from "../../ir/build.ts";
import { isOwner } from "../../ir/entities.ts";
import { bind, substitute, visitor } from "../../ir/traverse.ts";
import type { Named, RecordType, Tuple, Type, Union } from "../../ir/types.ts";
import { LIMITS } from "../../source/limits.ts";
import { casesOf, isDynamic, isSomeModule, keyOf, sameKey } from "./algebra.ts";
import { acceptsAll } from "./compatibility.ts";
import { findMismatch } from "./conformance.ts";
import type { Solver } from "./solver.ts";
import type { TypeSystem } from "./type-system.ts";

/** Subtyping. Where it cannot tell, as with `untyped` or an unknown ancestor, the answer is yes. */
export class Relation {
  private readonly types: TypeSystem;
  /** Pairs that are being compared, which a recursive type may take for granted. */
  private readonly assumed = new Set<string>();
  private readonly structural = new Map<string, boolean>();
  private readonly literalSets = new WeakMap<Union, Set<string>>();
  private steps = 0;

  constructor(types: TypeSystem) {
    this.types = types;
  }

  holds(sub: Type, sup: Type, solver?: Solver): boolean {
    if (sub === sup) return true;
    if (sup.kind === "variable" && solver?.isUnknown(sup)) return solver.constrain(sup.name, "lower", sub);
    if (sub.kind === "variable" && solver?.isUnknown(sub)) return solver.constrain(sub.name, "upper", sup);
    if (sub.kind === "named" && sup.kind === "named" && keyOf(sub) === keyOf(sup)) return true;
    const [a, b] = [this.types.unfold(sub), this.types.unfold(sup)];
    const isAliased = (sub.kind === "named" && a !== sub) || (sup.kind === "named" && b !== sup);
    return isAliased ? this.assuming(sub, sup, () => this.compare(a, b, solver)) : this.compare(a, b, solver);
  }

  private assuming(sub: Type, sup: Type, compare: () => boolean): boolean {
    const pair = `${keyOf(sub)} <: ${keyOf(sup)}`;
    if (this.assumed.size === 0) this.steps = 0;
    if (this.assumed.has(pair) || this.assumed.size >= LIMITS.expansionDepth || ++this.steps > LIMITS.expansionSize)
      return true;
    this.assumed.add(pair);
    try {
      return compare();
    } finally {
      this.assumed.delete(pair);
    }
  }

  private compare(sub: Type, sup: Type, solver: Solver | undefined): boolean {
    const attempt = (a: Type, b: Type): boolean =>
      solver ? solver.trying(() => this.holds(a, b, solver)) : this.holds(a, b);
    if (solver?.isUnknown(sup) || solver?.isUnknown(sub)) return this.holds(sub, sup, solver);
    if (isDynamic(sub)) {
      if (solver && !solver.isEmpty)
        visitor((part) => solver.isUnknown(part) && this.holds(UNTYPED, part, solver))(sup);
      return true;
    }
    if (isDynamic(sup) || sup.kind === "top" || sup.kind === "void" || sub.kind === "bot") return true;
    if (sub.kind === "union" && sub.loose) return sub.members.filter((member) => attempt(member, sup)).length > 0;
    if (sub.kind === "union" || (sub.kind === "bool" && sup.kind !== "bool"))
      return casesOf(sub).every((member) => this.holds(member, sup, solver));
    if (sup.kind === "intersection") return sup.members.every((member) => this.holds(sub, member, solver));
    if (sup.kind === "union" && this.inUnion(sub, sup, solver, attempt)) return true;
    if (sub.kind === "variable") {
      if (sup.kind === "variable" && sup.name === sub.name) return true;
      return this.assuming(sub, sup, () => this.holds(this.types.boundOf(sub.name), sup, solver));
    }
    if (this.types.evaluator.needsEvaluation(sub) || this.types.evaluator.needsEvaluation(sup)) return true;
    if (this.types.isStructural(sup)) return this.conforms(sub, sup, solver);
    if (sub.kind === "intersection") return sub.members.some((member) => attempt(member, sup));
    return sup.kind !== "union" && this.compareAtoms(sub, sup, solver);
  }

  /** Members that are unknowns come last, so that `nil` against `T?` says nothing about `T`. */
  private inUnion(
    sub: Type,
    sup: Union,
    solver: Solver | undefined,
    attempt: (sub: Type, sup: Type) => boolean,
  ): boolean {
    let members = sup.members;
    if (sub.kind === "literal" && members.length > 8) {
      if (!this.literalSets.has(sup)) this.literalSets.set(sup, new Set(members.map(keyOf)));
      if (this.literalSets.get(sup)?.has(keyOf(sub))) return true;
      members = members.filter(({ kind }) => kind !== "literal");
    }
    return (
      members.some((member) => !solver?.isUnknown(member) && attempt(sub, member)) ||
      members.some((member) => solver?.isUnknown(member) && attempt(sub, member))
    );
  }

  private conforms(sub: Type, sup: Type, solver: Solver | undefined): boolean {
    if (
      sub.kind === "named" &&
      sup.kind === "named" &&
      sub.name === sup.name &&
      (solver
        ? solver.trying(() => this.compareArguments(sub.args, sup, solver))
        : this.compareArguments(sub.args, sup, solver))
    )
      return true;
    const check = (): boolean => this.assuming(sub, sup, () => !findMismatch(sub, sup, this.types, solver));
    const pair = `${keyOf(sub)} <: ${keyOf(sup)}`;
    if (pair.includes("'")) return check();
    const known = this.structural.get(pair);
    if (known !== undefined) return known;
    const result = check();
    // A yes that rests on an assumption is not final.
    if (!result || this.assumed.size === 0) this.structural.set(pair, result);
    return result;
  }

  private compareAtoms(sub: Type, sup: Type, solver: Solver | undefined): boolean {
    const shape = sub.kind === "named" ? sub.shape : undefined;
    switch (sup.kind) {
      case "literal":
        return sub.kind === "literal" && sameKey(sub, sup);
      case "bool":
        return (
          sub.kind === "bool" || (sub.kind === "literal" && (sub.class === "TrueClass" || sub.class === "FalseClass"))
        );
      case "tuple":
        if (shape?.kind === "tuple" && !shape.rest) return this.compareTuples(shape, sup, solver);
        return sub.kind === "tuple"
          ? this.compareTuples(sub, sup, solver)
          : isCore(sub, "Array") && (Boolean(shape) || sub.args.every(isDynamic));
      case "record":
        if (shape?.kind === "record")
          return (
            this.compareRecords(shape, sup, solver) &&
            shape.fields.every(({ key }) => sup.fields.some((field) => sameKey(field.key, key)))
          );
        return sub.kind === "record"
          ? this.compareRecords(sub, sup, solver)
          : isCore(sub, "Hash") && (Boolean(shape) || isDynamic(sub.args[1] ?? UNTYPED));
      case "proc":
        return sub.kind === "proc" ? acceptsAll(sub.signature, sup.signature, this.types, solver) : isCore(sub, "Proc");
      case "singleton": {
        const [own, wanted] = [
          sub.kind === "singleton" ? this.types.ownerOf(sub.of) : undefined,
          this.types.ownerOf(sup.of),
        ];
        if (sub.kind !== "singleton") return isSomeModule(sub);
        const { hierarchy } = this.types.program;
        return !own || !wanted || hierarchy.inherits(own, wanted) || !hierarchy.ancestry(own, "instance").complete;
      }
      case "named":
        return this.inherits(shape && shape.kind !== "untyped" && sup.args.length > 0 ? shape : sub, sup, solver);
      default:
        return sub.kind === sup.kind && sup.kind !== "variable";
    }
  }

  private compareTuples(sub: Tuple, sup: Tuple, solver: Solver | undefined): boolean {
    const count = sup.elements.length;
    if (sub.elements.length < count || (!sup.rest && (sub.rest || sub.elements.length > count))) return false;
    if (!sup.elements.every((element, index) => this.holds(sub.elements[index] ?? UNTYPED, element, solver)))
      return false;
    return (
      !sup.rest || this.holds({ kind: "tuple", elements: sub.elements.slice(count), rest: sub.rest }, sup.rest, solver)
    );
  }

  private compareRecords(sub: RecordType, sup: RecordType, solver: Solver | undefined): boolean {
    return sup.fields.every((wanted) => {
      const own = sub.fields.find(({ key }) => sameKey(key, wanted.key));
      return own ? (wanted.optional || !own.optional) && this.holds(own.type, wanted.type, solver) : wanted.optional;
    });
  }

  private inherits(sub: Type, sup: Named, solver: Solver | undefined): boolean {
    if (sub.kind === "top" || sub.kind === "void") return sub.kind === "top" && sup.name === "::BasicObject";
    const view = this.types.viewOf(sub, "exact");
    const wanted = this.types.program.symbols.get(sup.name);
    if (!view || !isOwner(wanted)) return true;
    const { hierarchy, resolver } = this.types.program;
    const ancestry = hierarchy.ancestry(view.owner, view.side);
    const ancestor = ancestry.list.find(({ owner, side }) => owner === wanted && side === "instance");
    if (ancestor) {
      if (ancestor.args.length === 0) return true;
      const bindings = bind(resolver.typeParametersOf(view.owner), view.args);
      return this.compareArguments(
        ancestor.args.map((argument) => substitute(argument, bindings)),
        sup,
        solver,
      );
    }
    if (!ancestry.complete) return true;
    // Whatever has a module's or an interface's methods is also an Object.
    const isMixin = view.side === "instance" && view.owner.kind !== "class";
    return (
      isMixin &&
      [core("Object"), ...hierarchy.selfTypesOf(view.owner)].some((base) =>
        this.assuming(sub, sup, () => this.holds(base, sup, solver)),
      )
    );
  }

  private compareArguments(args: readonly Type[], sup: Named, solver: Solver | undefined): boolean {
    const { resolver, symbols } = this.types.program;
    return resolver.typeParametersOf(symbols.get(sup.name)).every(({ variance }, index) => {
      const [own = UNTYPED, wanted = UNTYPED] = [args[index], sup.args[index]];
      if (wanted.kind === "void") return true;
      return (
        (variance === "in" || this.holds(own, wanted, solver)) &&
        (variance === "out" || this.holds(wanted, own, solver))
      );
    });
  }
}
