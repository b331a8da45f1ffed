import { BOOL, branchesOf, core, intersection, TOP, union, UNTYPED } from "../../ir/build.ts";
import { PRELUDE } from "../../ir/built-ins.ts";
import type { AliasEntity } from "../../ir/entities.ts";
import { describe } from "../../ir/notation.ts";
import { bind, mapChildren, someType, substitute } from "../../ir/traverse.ts";
import type { Bindings } from "../../ir/traverse.ts";
import type { Field, Named, Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { LIMITS } from "../../source/limits.ts";
import type { Span } from "../../source/source-file.ts";
import { keyOf, SOLE_VALUES } from "./algebra.ts";
import { isComputed, stepComputed, stepIntrinsic } from "./computed.ts";
import type { TypeSystem } from "./type-system.ts";

class PastLimit extends Error {}

/** Expands aliases and evaluates computed types. */
export class Evaluator {
  /** The keys of the types that were given up on. */
  readonly exhausted = new Set<string>();
  private readonly types: TypeSystem;
  private readonly unfolded = new Map<string, Type>();
  private readonly unions = new WeakMap<Type, Type>();
  private readonly computedAliases = new Map<AliasEntity, boolean>();
  private readonly active = new Set<string>();
  private work = 0;

  constructor(types: TypeSystem) {
    this.types = types;
  }

  /** A computed type that still depends on a type parameter comes back as it is. */
  unfold(type: Type): Type {
    switch (type.kind) {
      case "named":
        return this.aliasOf(type) ? this.expand(type) : (SOLE_VALUES.get(type.name) ?? type);
      case "union": {
        if (type.members.every(({ kind }) => kind === "literal" || kind === "nil")) return type;
        const known = this.unions.get(type);
        if (known) return known;
        const members = type.members
          .flatMap((member) => branchesOf(this.unfold(member)))
          .filter(({ kind }) => kind !== "bot");
        const same =
          members.length === type.members.length && members.every((member, index) => member === type.members[index]);
        const result = same
          ? type
          : members.length < 2
            ? union(members)
            : { ...type, members: uniqueBy(members, keyOf) };
        if (this.active.size === 0) this.unions.set(type, result);
        return result;
      }
      case "intersection":
        return mergeRecords(
          type.members
            .map((member) => this.unfold(member))
            .flatMap((member) => (member.kind === "intersection" ? member.members : [member])),
        );
      case "guard":
        return BOOL;
      default:
        return isComputed(type) ? this.expand(type) : type;
    }
  }

  /** What RBS and RBI get: no computed type is left, and aliases that need none keep their names. */
  evaluate(type: Type, bounds: Bindings, span: Span, report: Report): Type {
    if (!someType(type, (part) => this.needsEvaluation(part))) return type;
    let size = 0;
    const inside = new Set<string>();
    const walk = (part: Type): Type => {
      if (inside.size > 0 && ++size > LIMITS.expansionSize) throw new PastLimit();
      if (!this.needsEvaluation(part)) return mapChildren(part, walk);
      const key = keyOf(part);
      const result = this.unfold(part);
      if (inside.has(key) || inside.size >= LIMITS.expansionDepth || this.exhausted.has(key)) {
        report("expansion-limit", span, describe(part));
        return UNTYPED;
      }
      inside.add(key);
      const isOpen = branchesOf(result).some((member) => this.needsEvaluation(member));
      const done = isOpen
        ? walk(union(branchesOf(result).map((member) => this.approximate(member, bounds))))
        : mapChildren(result, walk);
      inside.delete(key);
      if (isOpen && inside.size === 0) report("open-computed-type", span, describe(part), describe(done));
      return done;
    };
    try {
      return walk(type);
    } catch (error) {
      if (!(error instanceof PastLimit)) throw error;
      report("expansion-limit", span, describe(type));
      return UNTYPED;
    }
  }

  /** The closest plain type above one that cannot be evaluated yet. */
  approximate(type: Type, bounds: Bindings): Type {
    if (!this.needsEvaluation(type)) return type;
    if (type.kind === "named")
      return type.name === `${PRELUDE}::responding` ? (type.args[0] ?? UNTYPED) : core("String");
    if (type.kind === "keyof") return core("Symbol");
    if (type.kind === "template") return core("String");
    if (type.kind === "mapped") return core("Hash", core("Symbol"), UNTYPED);
    if (type.kind === "conditional") {
      const outcomes = [type.then, type.otherwise].filter(({ kind }) => kind !== "bot");
      const isPlain =
        outcomes.every((outcome) => !someType(outcome, (part) => this.needsEvaluation(part))) &&
        !someType(type.pattern, ({ kind }) => kind === "infer");
      return isPlain ? union(uniqueBy(outcomes, keyOf)) : UNTYPED;
    }
    const bounded = this.unfold(substitute(type, new Map([...bounds].filter(([, bound]) => bound !== TOP))));
    return this.needsEvaluation(bounded) ? UNTYPED : bounded;
  }

  aliasOf(type: Named): AliasEntity | undefined {
    const initial = type.name.charCodeAt(type.name.lastIndexOf(":") + 1);
    const entity = initial >= 65 && initial <= 95 ? undefined : this.types.program.symbols.get(type.name);
    return entity?.kind === "alias" ? entity : undefined;
  }

  /** A computed type, or an application of an alias whose meaning is computed from its arguments. */
  needsEvaluation(type: Type): boolean {
    if (type.kind !== "named") return isComputed(type);
    const alias = type.args.length > 0 ? this.aliasOf(type) : undefined;
    if (!alias) return type.name.startsWith(`${PRELUDE}::`);
    if (!this.computedAliases.has(alias)) {
      this.computedAliases.set(alias, false);
      const body = this.types.program.resolver.aliasBody(alias);
      this.computedAliases.set(
        alias,
        alias.name.startsWith(`${PRELUDE}::`) || someType(body, (part) => this.needsEvaluation(part)),
      );
    }
    return this.computedAliases.get(alias) === true;
  }

  /** Counts the parts that an evaluation makes, so that one that explodes ends. */
  spend(parts: number): void {
    this.work += parts;
    if (this.work > LIMITS.expansionSize) throw new PastLimit();
  }

  private expand(type: Type): Type {
    const key = keyOf(type);
    const known = this.unfolded.get(key);
    if (known) return known;
    if (this.active.has(key)) return UNTYPED;
    const isOutermost = this.active.size === 0;
    if (isOutermost) this.work = 0;
    this.active.add(key);
    try {
      if (this.active.size > LIMITS.expansionDepth * 2 || (!isOutermost && key.length > LIMITS.expansionSize * 10))
        throw new PastLimit();
      this.spend(1);
      const next = this.step(type);
      const result = next ? this.unfold(next) : type;
      this.unfolded.set(key, result);
      return result;
    } catch (error) {
      if (!(error instanceof PastLimit) || !isOutermost) throw error;
      this.exhausted.add(key);
      this.unfolded.set(key, UNTYPED);
      return UNTYPED;
    } finally {
      this.active.delete(key);
    }
  }

  private step(type: Type): Type | undefined {
    if (isComputed(type)) return stepComputed(type, this.types);
    const alias = type.kind === "named" ? this.aliasOf(type) : undefined;
    if (!alias || type.kind !== "named") return undefined;
    const { resolver } = this.types.program;
    const body = resolver.aliasBody(alias);
    if (alias.name.startsWith(`${PRELUDE}::`) && body.kind === "untyped") return stepIntrinsic(type, this.types);
    // A conditional takes a union apart, so it must see through the aliases of its arguments.
    const args = this.needsEvaluation(type) ? type.args.map((argument) => this.forDistribution(argument)) : type.args;
    return substitute(body, bind(resolver.typeParametersOf(alias), args));
  }

  private forDistribution(argument: Type): Type {
    const unfolded = this.unfold(argument);
    return unfolded.kind === "union" || unfolded.kind === "bot" ? unfolded : argument;
  }
}

/** `{ a: A } & { b: B }` is one record; on a shared key both types hold. */
function mergeRecords(members: readonly Type[]): Type {
  const fields = new Map<string, Field>();
  for (const field of members.flatMap((member) => (member.kind === "record" ? member.fields : []))) {
    const known = fields.get(keyOf(field.key));
    const type = known && keyOf(known.type) !== keyOf(field.type) ? intersection([known.type, field.type]) : field.type;
    fields.set(keyOf(field.key), { key: field.key, type, optional: field.optional && (known?.optional ?? true) });
  }
  const others = members.filter(({ kind }) => kind !== "record");
  return intersection(
    others.length === members.length ? others : [...others, { kind: "record", fields: [...fields.values()] }],
  );
}
