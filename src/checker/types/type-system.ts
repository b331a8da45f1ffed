import { core, isCore, literal, NONE, union, UNTYPED, variable } from "../../ir/build.ts";
import type { Side } from "../../ir/declarations.ts";
import { isOwner } from "../../ir/entities.ts";
import type { InterfaceEntity, Owner, Scope } from "../../ir/entities.ts";
import type { Program, Semantics } from "../../ir/program.ts";
import { bind, substitute } from "../../ir/traverse.ts";
import type { Bindings } from "../../ir/traverse.ts";
import type { Field, Type, TypeParameter } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";
import { join, widen } from "./algebra.ts";
import { asKey } from "./computed.ts";
import { findMismatch } from "./conformance.ts";
import { Evaluator } from "./evaluator.ts";
import { Methods } from "./methods.ts";
import { Relation } from "./relation.ts";
import { Solver } from "./solver.ts";
import { typeOfValue } from "./typeof.ts";

/** The class, module or interface whose methods a type has. */
export interface View {
  readonly owner: Owner;
  readonly side: Side;
  readonly args: readonly Type[];
}

/** What types mean in one program. */
export class TypeSystem implements Semantics {
  readonly program: Program;
  readonly evaluator: Evaluator = new Evaluator(this);
  readonly relation: Relation = new Relation(this);
  readonly methods: Methods = new Methods(this);
  /** The type parameters in scope at the code or declaration being checked. */
  private parameters: readonly TypeParameter[] = NONE;
  private counter = 0;

  constructor(program: Program) {
    this.program = program;
  }

  unfold(type: Type): Type {
    return this.evaluator.unfold(type);
  }

  evaluate(type: Type, bounds: Bindings, span: Span, report: Report): Type {
    return this.evaluator.evaluate(type, bounds, span, report);
  }

  isSubtype(sub: Type, sup: Type): boolean {
    return this.relation.holds(sub, sup);
  }

  typeOfValue(name: string, scope: Scope): Type | undefined {
    return typeOfValue(name, scope, this.program);
  }

  conformance(owner: Owner, side: Side, wanted: InterfaceEntity): readonly Type[] | undefined {
    const { hierarchy, resolver, members } = this.program;
    // Only methods that are really there count, not those that an unknown ancestor might have.
    for (const [name, { entry }] of members.all(wanted, "instance")) {
      const definer = entry.definers[0]?.declaration;
      if (!members.find(owner, side, name) && !(definer?.kind === "attribute" && definer.optional)) return undefined;
    }
    const solver = new Solver(this);
    const args = resolver.typeParametersOf(wanted).map(({ name }) => variable(solver.add({ name })));
    const instance = hierarchy.instanceType(owner);
    const self: Type = side === "instance" ? instance : { kind: "singleton", of: { ...instance, args: NONE } };
    const mismatch = this.within(resolver.typeParametersOf(owner), () =>
      findMismatch(self, { kind: "named", name: wanted.name, args }, this, solver),
    );
    return mismatch ? undefined : args.map((argument) => solver.resolve(argument, "exact"));
  }

  fieldsOf(written: Type): readonly Field[] | undefined {
    const type = this.unfold(written);
    if (type.kind === "record") return type.fields;
    if (type.kind === "intersection")
      return type.members.flatMap((member): readonly Field[] => this.fieldsOf(member) ?? NONE);
    const property = (name: string, value: Type, optional = false): Field => ({
      key: literal("Symbol", name),
      type: value,
      optional,
    });
    if (type.kind === "structural")
      return type.members.flatMap((member): readonly Field[] =>
        member.kind === "attribute" ? [property(member.name, member.type, member.optional)] : NONE,
      );
    const owner = this.ownerOf(type);
    if (
      !owner ||
      type.kind !== "named" ||
      (owner.kind !== "interface" && owner.openings[0]?.scope.origin === "library")
    )
      return undefined;
    const { members, resolver } = this.program;
    const bindings = bind(resolver.typeParametersOf(owner), type.args);
    return [...members.all(owner, "instance")].flatMap(([name, found]): readonly Field[] => {
      const definer = found.entry.definers[0]?.declaration;
      const isProperty = definer?.kind === "attribute" ? definer.name === name : owner.kind === "interface";
      const [signature] = isProperty && found.entry.visibility === "public" ? members.inherited(found) : NONE;
      return signature?.parameters?.length === 0
        ? [property(name, substitute(signature.result, bindings), definer?.kind === "attribute" && definer.optional)]
        : NONE;
    });
  }

  /** Runs `check` with these type parameters, and only these, in scope. */
  within<T>(parameters: readonly TypeParameter[], check: () => T): T {
    const outer = this.parameters;
    this.parameters = parameters;
    try {
      return check();
    } finally {
      this.parameters = outer;
    }
  }

  /** A type parameter without a bound has Object's methods. */
  boundOf(name: string): Type {
    const parameter = this.parameters.findLast((each) => each.name === name);
    return parameter ? (parameter.upper ?? core("Object")) : UNTYPED;
  }

  /** As subtyping, but `"id"` meets `keyof User`. */
  meetsBound(type: Type, bound: Type, solver?: Solver): boolean {
    return this.relation.holds(bound.kind === "keyof" ? asKey(this.unfold(type)) : type, bound, solver);
  }

  ownerOf(type: Type): Owner | undefined {
    const entity = type.kind === "named" ? this.program.symbols.get(type.name) : undefined;
    return isOwner(entity) ? entity : undefined;
  }

  isStructural(type: Type): boolean {
    return type.kind === "structural" || this.ownerOf(type)?.kind === "interface";
  }

  /** A tuple is an Array, a literal an instance of its class, and so on. `exact` keeps the literals inside. */
  viewOf(type: Type, mode: "wide" | "exact"): View | undefined {
    const gather = (members: readonly Type[]): Type =>
      members.length === 0 && mode === "wide" ? UNTYPED : mode === "wide" ? widen(join(members)) : union(members);
    const instance = this.instanceOf(type, gather);
    const owner = instance && this.ownerOf(instance);
    return owner && instance.kind === "named"
      ? { owner, side: type.kind === "singleton" ? "singleton" : "instance", args: instance.args }
      : undefined;
  }

  nextNumber(): number {
    return ++this.counter;
  }

  private instanceOf(type: Type, gather: (members: readonly Type[]) => Type): Type | undefined {
    switch (type.kind) {
      case "named":
        return type;
      case "singleton":
        return type.of;
      case "literal":
        return core(type.class);
      case "nil":
        return core("NilClass");
      case "bool":
        return core("TrueClass");
      case "proc":
        return core("Proc");
      case "tuple":
        return core(
          "Array",
          gather([
            ...type.elements,
            ...(type.rest ? [(isCore(type.rest, "Array") && type.rest.args[0]) || UNTYPED] : NONE),
          ]),
        );
      case "record":
        return core("Hash", gather(type.fields.map(({ key }) => key)), gather(type.fields.map((field) => field.type)));
      case "structural":
      case "top":
      case "void":
        return core("Object");
      default:
        return undefined;
    }
  }
}
