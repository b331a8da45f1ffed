import { UNTYPED, variable } from "../../ir/build.ts";
import { mapChildren, mapSignature, someType, substitute } from "../../ir/traverse.ts";
import type { Signature, Type, TypeParameter } from "../../ir/types.ts";
import { join, widen } from "./algebra.ts";
import type { TypeSystem } from "./type-system.ts";

interface Bound {
  readonly name: string;
  readonly side: "lower" | "upper";
  readonly type: Type;
}

/** Finds the type arguments of one call, from what is related to them. */
export class Solver {
  private readonly types: TypeSystem;
  private readonly unknowns = new Map<string, TypeParameter>();
  private readonly bounds: Bound[] = [];

  constructor(types: TypeSystem) {
    this.types = types;
  }

  get isEmpty(): boolean {
    return this.unknowns.size === 0;
  }

  /** Makes an unknown under a name that no type parameter has, since a method may call itself. */
  add(parameter: TypeParameter): string {
    const name = `${parameter.name}'${this.types.nextNumber()}`;
    this.unknowns.set(name, parameter);
    return name;
  }

  /** The signature with an unknown for each of its type parameters. */
  instantiate(signature: Signature): Signature {
    if (signature.typeParameters.length === 0) return signature;
    const names = signature.typeParameters.map((parameter) => this.add(parameter));
    const bindings = new Map(signature.typeParameters.map(({ name }, index) => [name, variable(names[index] ?? name)]));
    const fresh = mapSignature(signature, (type) => substitute(type, bindings));
    fresh.typeParameters.forEach((parameter, index) => this.unknowns.set(names[index] ?? "", parameter));
    return { ...fresh, typeParameters: [] };
  }

  isUnknown(type: Type): boolean {
    return type.kind === "variable" && this.unknowns.has(type.name);
  }

  mentionsUnknown(type: Type): boolean {
    return this.unknowns.size > 0 && someType(type, (part) => this.isUnknown(part));
  }

  /** Notes that `type` is below or above an unknown, unless that contradicts what is known. */
  constrain(name: string, side: Bound["side"], type: Type): boolean {
    const opposite = this.typesOf(name, side === "lower" ? "upper" : "lower").filter(
      (other) => !this.mentionsUnknown(other),
    );
    const { relation } = this.types;
    if (
      !this.mentionsUnknown(type) &&
      !opposite.every((other) => (side === "lower" ? relation.holds(type, other) : relation.holds(other, type)))
    )
      return false;
    this.bounds.push({ name, side, type });
    const declared = side === "lower" ? this.unknowns.get(name)?.upper : undefined;
    if (!declared) return true;
    const bound = substitute(declared, new Map([[name, widen(type)]]));
    // `K extends keyof T` can only be judged with the `T` that is known by now.
    return this.types.meetsBound(type, this.types.evaluator.needsEvaluation(bound) ? this.resolve(bound) : bound, this);
  }

  /** Runs `attempt`, and forgets what it noted if it fails. */
  trying(attempt: () => boolean): boolean {
    const mark = this.bounds.length;
    if (attempt()) return true;
    this.bounds.length = mark;
    return false;
  }

  /** Replaces the unknowns by their best values so far. `"a"` makes `T` a String, unless `exact` or a bound wants less. */
  resolve(type: Type, mode: "wide" | "exact" = "wide", depth = 0): Type {
    if (this.unknowns.size === 0) return type;
    if (type.kind !== "variable") return substituteUnknowns(type, (part) => this.resolve(part, mode, depth));
    const parameter = this.unknowns.get(type.name);
    if (!parameter) return type;
    if (depth > 4) return UNTYPED;
    const [lower = [], upper = []] = (["lower", "upper"] as const).map((side) =>
      this.typesOf(type.name, side).map((bound) => this.resolve(bound, mode, depth + 1)),
    );
    if (lower.length === 0)
      return upper[0] ?? (parameter.default ? this.resolve(parameter.default, mode, depth + 1) : UNTYPED);
    const exact = join(lower);
    const declared = parameter.upper && this.resolve(parameter.upper, "exact", 5);
    const wantsLiteral =
      declared && (declared.kind === "keyof" || (declared.kind === "named" && declared.name === "::Symbol"));
    if (mode === "exact" || wantsLiteral) return exact;
    const wide = widen(exact);
    return [...upper, ...(declared ? [declared] : [])].every((bound) => this.types.relation.holds(wide, bound))
      ? wide
      : exact;
  }

  /** What a parameter asks for, in words that the caller knows: an unknown is its bound, or its value so far. */
  demanded(type: Type): Type {
    const parameter = type.kind === "variable" ? this.unknowns.get(type.name) : undefined;
    if (!parameter) return mapChildren(type, (part) => this.demanded(part));
    const value = this.resolve(parameter.upper ?? type, parameter.upper ? "exact" : "wide");
    return value.kind === "untyped" ? type : value;
  }

  private typesOf(name: string, side: Bound["side"]): Type[] {
    return this.bounds.filter((bound) => bound.name === name && bound.side === side).map(({ type }) => type);
  }
}

function substituteUnknowns(type: Type, resolve: (type: Type) => Type): Type {
  const name = type.kind === "conditional" ? type.distributes : undefined;
  const distributed = name === undefined ? type : substitute(type, new Map([[name, resolve(variable(name))]]));
  const resolved = mapChildren(distributed, resolve);
  return resolved !== type && resolved.kind === "union" ? join(resolved.members, resolved.loose) : resolved;
}
