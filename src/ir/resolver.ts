import { mapShared, remember } from "../source/collections.ts";
import {
  branchesOf,
  core,
  isNil,
  NONE,
  positional,
  proc,
  signatureOf,
  UNTYPED,
  variable,
  withoutNil,
} from "./build.ts";
import { PRELUDE, TRB_KEYWORDS } from "./built-ins.ts";
import { sorbetParameters } from "./core-table.ts";
import { isNamespace } from "./declarations.ts";
import type { Declaration, Side } from "./declarations.ts";
import { isFromLibrary, isNamespaceEntity, withVariables } from "./entities.ts";
import type { AliasEntity, Entity, NamespaceEntity, Scope } from "./entities.ts";
import { expandOptions } from "./options.ts";
import type { Program } from "./program.ts";
import { mapChildren, mapDeclaration, mapSignature, mapTypeParameters, visitor } from "./traverse.ts";
import type { Block, Named, Nominal, Reference, Signature, Type, TypeParameter } from "./types.ts";

/** Turns written names into type variables and absolute names, on demand. */
export class Resolver {
  private readonly program: Program;
  private readonly declarations = new Map<Declaration, Declaration>();
  private readonly parameters = new Map<Entity, readonly TypeParameter[]>();

  constructor(program: Program) {
    this.program = program;
  }

  /** The declaration with its own types resolved; its members stay as they are. */
  declaration<D extends Declaration>(declaration: D, around: Scope): D {
    const known = this.declarations.get(declaration);
    if (known) return known as D;
    // An alias can need itself, as in `type A = (&: A) -> void`; meanwhile it is unknown.
    this.declarations.set(declaration, declaration);
    const resolved = this.resolveDeclaration(declaration, around);
    this.declarations.set(declaration, resolved);
    return resolved as D;
  }

  aliasBody(alias: AliasEntity): Type {
    return this.declaration(alias.declaration, alias.scope).type;
  }

  /** Those of the first opening that has any. */
  typeParametersOf(entity: Entity | undefined): readonly TypeParameter[] {
    if (!entity || entity.kind === "constant") return NONE;
    return remember(this.parameters, entity, () => {
      const places = isNamespaceEntity(entity) ? entity.openings : [entity];
      const generic = places.find(({ declaration }) => declaration.typeParameters.length > 0);
      if (!generic) return NONE;
      return mapTypeParameters(generic.declaration.typeParameters, (type) => this.type(type, generic.scope));
    });
  }

  type(type: Type, scope: Scope): Type {
    switch (type.kind) {
      case "reference":
        return this.reference(type, scope);
      case "proc":
        return proc(this.signature(type.signature, scope));
      case "structural":
        return {
          ...type,
          members: type.members.map((member) => this.resolveDeclaration(member, scope) as typeof member),
        };
      case "typeof":
        return { ...type, of: this.program.semantics.typeOfValue(type.name, scope) };
      case "mapped": {
        const inner = withVariables(scope, [{ name: type.variable }]);
        return mapChildren(type, (child) => this.type(child, inner));
      }
      case "conditional": {
        const inferred: { name: string }[] = [];
        visitor((part) => part.kind === "infer" && inferred.push(part))(type.pattern);
        const subject = this.type(type.subject, scope);
        const distributes = subject.kind === "variable" ? subject.name : undefined;
        return mapChildren({ ...type, subject, distributes }, (child) =>
          this.type(child, withVariables(scope, inferred)),
        );
      }
      default:
        return mapChildren(type, (child) => this.type(child, scope));
    }
  }

  signature(written: Signature, around: Scope): Signature {
    const scope = withVariables(around, written.typeParameters);
    let signature = mapSignature(written, (type) => this.type(type, scope));
    if (signature.block && signature.block.type.kind !== "proc")
      signature = { ...signature, block: this.block(signature.block) };
    if (!signature.parameters?.some(({ fromOptions }) => fromOptions)) return signature;
    return { ...signature, parameters: expandOptions(signature.parameters, this.program) };
  }

  /** `&blk: Handler?` is an optional block of the proc type that `Handler` names, and `&blk: never` is no block. */
  private block(block: Block): Block | undefined {
    if (block.type.kind === "bot") return undefined;
    if (block.type.kind === "untyped") return block;
    const { semantics } = this.program;
    const whole = semantics.unfold(block.type);
    const type = semantics.unfold(withoutNil(whole));
    const optional = block.optional || branchesOf(whole).some(isNil);
    return { ...block, optional, type: type.kind === "proc" || type.kind === "reference" ? type : UNTYPED };
  }

  private resolveDeclaration(declaration: Declaration, around: Scope): Declaration {
    switch (declaration.kind) {
      case "method":
        return { ...declaration, overloads: mapShared(declaration.overloads, (each) => this.signature(each, around)) };
      case "mixin": {
        const target = this.ancestor(declaration.target, around, (name) =>
          this.program.lookup.findAncestor(name, around),
        );
        return {
          ...declaration,
          target: this.withTypeMembers(target, around, declaration.how === "extend" ? "singleton" : "instance"),
        };
      }
      case "class":
      case "module":
      case "interface":
      case "typeAlias": {
        const inside = this.program.symbols.scopeIn(declaration);
        const resolved = mapDeclaration(declaration, (type) => this.type(type, inside));
        if (!isNamespace(declaration) || !isNamespace(resolved) || !declaration.superclass) return resolved;
        // The superclass is looked up outside the class, yet may use its type parameters.
        const superclass = this.ancestor(declaration.superclass, { ...around, variables: inside.variables }, (name) =>
          this.program.lookup.findSuperclass(name, inside),
        );
        return { ...resolved, superclass: this.withTypeMembers(superclass, inside, "instance") };
      }
      default:
        return mapDeclaration(declaration, (type) => this.type(type, around));
    }
  }

  private ancestor(target: Nominal, scope: Scope, find: (name: string) => Entity | undefined): Nominal {
    if (target.kind === "named") return target;
    const args = mapShared(target.args, (type) => this.type(type, scope));
    return this.nominal(target, args, target.isOwner ? scope.owner : find(target.name), scope);
  }

  /** Sorbet passes arguments to an ancestor by declaring that ancestor's type members again. */
  private withTypeMembers(target: Nominal, scope: Scope, side: Side): Nominal {
    const { format } = scope.unit;
    if ((format !== "rbi" && format !== "rb") || target.kind !== "named" || target.args.length > 0) return target;
    const parent = this.program.symbols.get(target.name);
    const own = this.typeParametersOf(parent).map(({ name }) => name);
    const names = parent && isFromLibrary(parent) ? sorbetParameters(target.name).slice(0, own.length) : own;
    return { ...target, args: names.map((name) => this.typeMember(scope.owner, name, side)) };
  }

  private typeMember(owner: NamespaceEntity, name: string, side: Side): Type {
    for (const { declaration, scope } of owner.openings) {
      const fixed = declaration.fixed?.find((member) => member.name === name && member.side === side);
      if (fixed) return this.type(fixed.type, scope);
      if (side === "instance" && scope.variables.includes(name)) return variable(name);
    }
    return UNTYPED;
  }

  private reference(type: Reference, scope: Scope): Type {
    if (type.args.length === 0 && scope.variables.includes(type.name)) return variable(type.name);
    const { lookup } = this.program;
    const args = mapShared(type.args, (argument) => this.type(argument, scope));
    let entity = lookup.follow(lookup.findType(type.name, scope));
    if (scope.unit.format === "trb" && (!entity || isFromLibrary(entity))) {
      const builtIn = builtInType(type.name, args);
      if (builtIn) return builtIn;
      if (!entity && !type.name.includes("::")) entity = lookup.findType(`${PRELUDE}::${type.name}`, scope);
    }
    return this.nominal(type, args, entity, scope);
  }

  private nominal(type: Reference, args: readonly Type[], entity: Entity | undefined, scope: Scope): Nominal {
    if (!entity || entity.kind === "constant") {
      return { ...type, name: this.program.lookup.expandUse(type.name, scope), args };
    }
    return { kind: "named", name: entity.name, args, written: type.name, span: type.span } satisfies Named;
  }
}

/** `Boolean`, `Any`, and `Proc<A, R>` in its several spellings. */
function builtInType(name: string, args: readonly Type[]): Type | undefined {
  const result = args.at(-1);
  if (!result) return name === "Lambda" ? core("Proc") : TRB_KEYWORDS.get(name);
  if (name !== "Proc" && name !== "Lambda") return undefined;
  const [first] = args;
  const parameters = args.length === 2 && first?.kind === "tuple" && !first.rest ? first.elements : args.slice(0, -1);
  return proc(
    signatureOf(
      parameters.map((type) => positional(type)),
      result,
    ),
  );
}
