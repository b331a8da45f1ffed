import { BOOL, core, isCore, NONE, TOP, union, UNTYPED, variablesOf, VOID } from "../../ir/build.ts";
import { isNamespace, typeParametersOn } from "../../ir/declarations.ts";
import type { Declaration, Interface, Namespace, Unit } from "../../ir/declarations.ts";
import { isNamespaceEntity, isOwner } from "../../ir/entities.ts";
import type { Entity, NamespaceEntity, Owner, Scope } from "../../ir/entities.ts";
import type { Inference } from "../../ir/inference.ts";
import { Notation } from "../../ir/notation.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, pascalCase } from "../../ir/spelling.ts";
import { belongsToObject } from "../../ir/symbols.ts";
import { mapChildren, mapDeclaration, visitor } from "../../ir/traverse.ts";
import type { Structural, Type, TypeParameter } from "../../ir/types.ts";
import { freshName, remember } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { flat } from "../../source/layout.ts";
import { Effective } from "./effective.ts";
import { withoutSorbetConstants } from "./sorbet-constants.ts";

const ABSOLUTE = new Notation(({ name }) => name);

/** A declaration that is ready to be written. */
export interface Item {
  /** Resolved; the `members` of a class are in `items` instead. */
  readonly declaration: Declaration;
  /** The scope around it. */
  readonly scope: Scope;
  /** The scope inside, where it has one of its own. */
  readonly inner: Scope;
  readonly entity: Entity | undefined;
  readonly owner: Owner | undefined;
  readonly items: readonly Item[];
}

/**
 * The declarations of each unit as RBS and RBI can take them: computed types are evaluated, structural types have
 * become interfaces, and what only T-Ruby has is replaced, with a warning.
 */
export class Outlines {
  private readonly program: Program;
  private readonly report: Report;
  private readonly effective: Effective;
  private readonly known = new Map<Unit, readonly Item[]>();
  /** Generated interfaces, by namespace and content. */
  private readonly generated = new Map<string, string>();
  private readonly isInferring: boolean;

  constructor(program: Program, report: Report, inference?: Inference) {
    this.program = program;
    this.report = report;
    this.effective = new Effective(program, report, inference);
    this.isInferring = inference !== undefined;
  }

  get hasGeneratedInterfaces(): boolean {
    return this.generated.size > 0;
  }

  of(unit: Unit): readonly Item[] {
    return remember(this.known, unit, () =>
      this.itemsOf(unit.members, this.program.symbols.scopeIn(unit), undefined, undefined),
    );
  }

  /** An interface of a library, for a target that has to repeat it. */
  ofInterface(declaration: Interface, scope: Scope): Item | undefined {
    return this.itemsOf([declaration], scope, undefined, undefined)[0];
  }

  private itemsOf(
    members: readonly Declaration[],
    scope: Scope,
    container: Owner | undefined,
    outerHoisted: Item[] | undefined,
    extras: readonly Declaration[] = NONE,
  ): Item[] {
    const { symbols } = this.program;
    const items: Item[] = [];
    const hoisted = outerHoisted ?? items;
    for (const written of [...extras, ...members]) {
      const owner = container ?? (belongsToObject(written) ? symbols.namespace("::Object") : undefined);
      for (const effective of extras.includes(written) ? [written] : this.effective.of(written, scope, owner)) {
        const entity = symbols.entityOf(written);
        const inner = "typeParameters" in written ? symbols.scopeIn(written) : scope;
        const { format } = scope.unit;
        const plain =
          format === "rbi" || format === "rb"
            ? withoutSorbetConstants(effective, inner, this.program, this.report)
            : effective;
        const lowered = format === "trb" || this.isInferring ? this.lower(plain, scope, owner, hoisted) : plain;
        const declaration = format === "trb" || format === "rb" ? withVoidInitialize(lowered) : lowered;
        const children =
          "members" in written && isOwner(entity)
            ? this.itemsOf(
                written.members,
                inner,
                entity,
                written.kind === "interface" ? hoisted : undefined,
                this.effective.extras(written),
              )
            : NONE;
        if (isNamespace(written) && isNamespaceEntity(entity)) this.reportComputedAncestors(written, entity);
        items.push({ declaration, scope, inner, entity, owner, items: children });
      }
    }
    return items;
  }

  /** Unless a signature stands in for them. */
  private reportComputedAncestors({ computedAncestors }: Namespace, entity: NamespaceEntity): void {
    for (const { role, span } of computedAncestors ?? NONE) {
      const isNamed =
        role === "superclass"
          ? this.program.hierarchy.superclassOf(entity) !== undefined
          : entity.openings.some(({ declaration }) =>
              declaration.members.some(({ kind, declared }) => kind === "mixin" && declared),
            );
      if (!isNamed) this.report("computed-ancestor", span, role);
    }
  }

  private lower(declaration: Declaration, scope: Scope, owner: Owner | undefined, hoisted: Item[]): Declaration {
    if (declaration.kind === "implements") return declaration;
    const { semantics, resolver } = this.program;
    const own = typeParametersOn(declaration);
    const bounds = new Map(
      [...resolver.typeParametersOf(owner), ...own].map(({ name, upper }) => [name, upper ?? TOP]),
    );
    const plain = (type: Type): Type => {
      const inner = mapChildren(type, plain);
      if (inner.kind === "structural") return this.hoist(inner, declaration, scope, hoisted);
      if (inner.kind === "guard")
        return this.replace(BOOL, () => this.report("type-guard", declaration.span, inner.parameter));
      if (inner.kind === "literal" && inner.class === "Float")
        return this.replace(core("Float"), () => this.report("float-literal", declaration.span, inner.value));
      if (inner.kind !== "tuple" || !inner.rest) return inner;
      const rest = (isCore(inner.rest, "Array") && inner.rest.args[0]) || UNTYPED;
      return this.replace(core("Array", union([...inner.elements, rest])), () =>
        this.report("tuple-rest", declaration.span),
      );
    };
    return mapDeclaration(declaration, (type) =>
      plain(semantics.evaluate(type, bounds, declaration.span, this.report)),
    );
  }

  private replace(type: Type, warn: () => void): Type {
    warn();
    return type;
  }

  /** `{ def read(): String }` becomes `_HasRead`, declared just before its first use in the namespace. */
  private hoist(type: Structural, user: Declaration, scope: Scope, hoisted: Item[]): Type {
    const { symbols } = this.program;
    const parameters = freeVariables(type);
    // Inference finds the same needs all over a gem, and Sorbet is slow on many interfaces that include each other.
    const key = `${type.inferred ? "inferred" : scope.owner.name} ${flat(ABSOLUTE.type(type))}`;
    const name = remember(this.generated, key, () => {
      const words = type.members.slice(0, 3).map((member) => pascalCase(member.name.replace(/\W/g, "")) || "Operator");
      const stem =
        user.kind === "typeAlias" && user.type.kind === "structural"
          ? pascalCase(lastSegment(user.name))
          : `Has${[...new Set(words)].join("And")}`;
      const own = freshName(`_${stem}`, (candidate) => symbols.child(scope.owner, candidate, true) !== undefined);
      const declaration: Interface = {
        kind: "interface",
        name: own,
        typeParameters: parameters,
        inferred: type.inferred,
        members: type.members,
        span: user.span,
        declared: true,
      };
      symbols.addInterface(declaration, scope);
      hoisted.push(...this.itemsOf([declaration], scope, undefined, undefined));
      return `${scope.owner.name}::${own}`;
    });
    return { kind: "named", name, args: variablesOf(parameters), written: lastSegment(name) };
  }
}

function withVoidInitialize(method: Declaration): Declaration {
  if (method.kind !== "method" || method.name !== "initialize" || method.side !== "instance") return method;
  return { ...method, overloads: method.overloads.map((overload) => ({ ...overload, result: VOID })) };
}

function freeVariables(type: Structural): TypeParameter[] {
  const bound = new Set(
    type.members.flatMap((member) =>
      member.kind === "method"
        ? member.overloads.flatMap(({ typeParameters }) => typeParameters.map(({ name }) => name))
        : [],
    ),
  );
  const names = new Set<string>();
  visitor((part) => part.kind === "variable" && !bound.has(part.name) && names.add(part.name))(type);
  return [...names].map((name) => ({ name }));
}

export function eachItem(items: readonly Item[], visit: (item: Item) => void): void {
  for (const item of items) {
    visit(item);
    eachItem(item.items, visit);
  }
}
