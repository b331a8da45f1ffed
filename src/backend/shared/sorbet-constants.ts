import { branchesOf, union, UNTYPED } from "../../ir/build.ts";
import type { Declaration, Namespace } from "../../ir/declarations.ts";
import { isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity, Scope } from "../../ir/entities.ts";
import { RUBY_VALUE } from "../../ir/lookup.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, qualifierOf, withoutRoot } from "../../ir/spelling.ts";
import { mapChildren, mapDeclaration } from "../../ir/traverse.ts";
import type { Reference, Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";

/**
 * In Sorbet a type may be a constant that is no class: a value of a `T::Enum`, or a type member that another file
 * declares. Only the whole program can tell, so the reader leaves these names, and they are replaced here.
 */
export function withoutSorbetConstants(
  declaration: Declaration,
  scope: Scope,
  program: Program,
  report: Report,
): Declaration {
  const { lookup, resolver, symbols } = program;
  const following = new Set<Type>();

  const typeMember = (owner: NamespaceEntity, name: string): Type | undefined => {
    if (resolver.typeParametersOf(owner).some((parameter) => parameter.name === name))
      return owner === scope.owner ? { kind: "variable", name } : UNTYPED;
    for (const opening of owner.openings) {
      const type = opening.declaration.fixed?.find((member) => member.name === name)?.type;
      if (!type) continue;
      if (following.has(type)) return UNTYPED;
      following.add(type);
      const replaced = replace(resolver.type(type, opening.scope));
      following.delete(type);
      return replaced;
    }
    return undefined;
  };

  const constant = (type: Reference): Type | undefined => {
    const qualifier = qualifierOf(type.name).slice(0, -"::".length);
    const owner = qualifier === "" ? scope.owner : lookup.follow(lookup.find(qualifier, scope, RUBY_VALUE));
    const member = isNamespaceEntity(owner) ? typeMember(owner, lastSegment(type.name)) : undefined;
    const entity = member ? undefined : lookup.follow(lookup.find(type.name, scope, RUBY_VALUE));
    if (entity?.kind !== "constant" || entity.declaration.kind !== "constant") return member;
    const { span } = declaration;
    const own = resolver.declaration(entity.declaration, entity.scope).type;
    if (own.kind === "named" && own.name === entity.parent.name) {
      report("sorbet-enum-value", span, type.name, withoutRoot(own.name));
      return { ...own, written: qualifier || undefined };
    }
    // `Old = Other::New` may stand for a class or an alias, here or in another gem.
    const { target } = entity.declaration;
    if (target && !following.has(target)) {
      following.add(target);
      const replaced = replace(resolver.type(target, entity.scope));
      following.delete(target);
      return replaced;
    }
    report("unreadable-signature", span, `the constant \`${type.name}\` is not a type`);
    return UNTYPED;
  };

  const replace = (type: Type): Type => {
    if (type.kind === "reference") return constant(type) ?? mapChildren(type, replace);
    if (type.kind === "union") {
      // Several values of one enum leave several copies of its class.
      const replaced = mapChildren(type, replace);
      const plainName = (member: Type): unknown =>
        member.kind === "named" && member.args.length === 0 ? member.name : member;
      return replaced === type ? type : union(uniqueBy(branchesOf(replaced), plainName));
    }
    if (type.kind === "instance") return typeMember(scope.owner, "T.attached_class") ?? type;
    if (type.kind !== "named" || type.args.length === 0) return mapChildren(type, replace);
    const entity = symbols.get(type.name);
    const count = entity ? resolver.typeParametersOf(entity).length : Infinity;
    if (type.args.length <= count) return mapChildren(type, replace);
    if (type.args.slice(count).some(({ kind }) => kind !== "untyped" && kind !== "top"))
      report("sorbet-type-arguments", declaration.span, withoutRoot(type.name));
    return { ...type, args: type.args.slice(0, count).map(replace) };
  };

  return mapDeclaration(
    declaration.kind === "module" ? withoutOwnIncluders(declaration, scope, program, report) : declaration,
    replace,
  );
}

/** `requires_ancestor { Shop }` in a module that `Shop` includes is a cycle to RBS. */
function withoutOwnIncluders(
  module: Namespace,
  { owner }: Scope,
  { symbols, hierarchy }: Program,
  report: Report,
): Namespace {
  const selfTypes = module.selfTypes.filter(({ name }) => {
    const wanted = symbols.namespace(name);
    if (!wanted || !hierarchy.inherits(wanted, owner)) return true;
    report("sorbet-required-ancestor", module.span, withoutRoot(name));
    return false;
  });
  return selfTypes.length === module.selfTypes.length ? module : { ...module, selfTypes };
}
