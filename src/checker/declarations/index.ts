import { isImplicit, NONE } from "../../ir/build.ts";
import { isNamespace, typeParametersOn } from "../../ir/declarations.ts";
import type { Declaration, Method, Unit } from "../../ir/declarations.ts";
import { isNamespaceEntity, isOwner } from "../../ir/entities.ts";
import type { AliasEntity, Owner, Scope } from "../../ir/entities.ts";
import { isTyped } from "../../ir/members.ts";
import { mapDeclaration } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import type { TypeSystem } from "../types/type-system.ts";
import { checkImplements, checkMixin, checkOpening, checkOverride } from "./inheritance.ts";
import { checkWrittenType } from "./written-types.ts";
import type { Context } from "./written-types.ts";

/** Checks what a file declares, without looking at its code. */
export function checkDeclarations(unit: Unit, context: Context): void {
  const { symbols } = context.types.program;
  for (const { declaration, first } of symbols.duplicates) {
    const place = isNamespaceEntity(first) ? first.openings[0] : first;
    if (declaration.span.file === unit.file && place)
      context.report("duplicate-declaration", declaration.span, declaration.name, place.declaration.span);
  }
  checkMembers(unit.members, symbols.scopeIn(unit), undefined, context);
}

function checkMembers(members: readonly Declaration[], scope: Scope, owner: Owner | undefined, context: Context): void {
  const { types } = context;
  const { resolver, symbols } = types.program;
  for (const written of members) {
    const declaration = resolver.declaration(written, scope);
    const entity = symbols.entityOf(written);
    const own = typeParametersOn(declaration);
    types.within([...resolver.typeParametersOf(owner), ...own], () => {
      checkTypesOf(declaration, "typeParameters" in written ? symbols.scopeIn(written) : scope, context);
      if (written.kind === "method" && owner) checkOverride(written, owner, context);
      if (declaration.kind === "implements" && isNamespaceEntity(owner)) checkImplements(declaration, owner, context);
      if (declaration.kind === "mixin" && owner) checkMixin(declaration, owner, context);
      if (isNamespace(declaration) && isNamespaceEntity(entity)) checkOpening(declaration, entity, context);
    });
    if (entity?.kind === "alias" && isCyclic(entity, types))
      context.report("cyclic-alias", written.span, entity.declaration.name);
    if (
      entity?.kind === "interface" &&
      types.program.hierarchy.ancestry(entity, "instance") &&
      types.program.hierarchy.cyclic.delete(entity)
    )
      context.report("cyclic-ancestor", written.span, entity.declaration.name);
    if (context.strict && scope.unit.format === "trb")
      checkAnnotated(written, owner ?? symbols.namespace("::Object"), context);
    if ("members" in written)
      checkMembers(written.members, symbols.scopeIn(written), isOwner(entity) ? entity : undefined, context);
  }
}

function checkTypesOf(declaration: Declaration, scope: Scope, context: Context): void {
  const { span } = declaration;
  const parameters =
    declaration.kind === "method" ? declaration.overloads.flatMap((overload) => overload.parameters ?? NONE) : NONE;
  // A superclass or mixin in code is a constant like any other, which an unknown library may define.
  const isCode = !declaration.declared && (declaration.kind === "mixin" || isNamespace(declaration));
  mapDeclaration(declaration, (type) => {
    if (
      isCode &&
      type.kind === "reference" &&
      (context.hasUnknownLibraries || context.types.program.lookup.findType(type.name, scope))
    )
      return type;
    checkWrittenType(
      type,
      { scope, span, parameter: parameters.find((each) => each.type === type && each.kind === "required")?.name },
      context,
    );
    return type;
  });
}

/** Whether an alias reaches itself with nothing but unions, intersections and other aliases in between. */
function isCyclic(start: AliasEntity, types: TypeSystem): boolean {
  const seen = new Set<AliasEntity>();
  const reaches = (type: Type): boolean => {
    if (type.kind === "union" || type.kind === "intersection") return type.members.some(reaches);
    const alias = type.kind === "named" ? types.evaluator.aliasOf(type) : undefined;
    if (!alias || alias === start) return alias === start;
    return seen.size < seen.add(alias).size && reaches(types.program.resolver.aliasBody(alias));
  };
  return reaches(types.program.resolver.aliasBody(start));
}

function checkAnnotated(declaration: Declaration, owner: Owner | undefined, { types, report }: Context): void {
  if (!owner || (declaration.kind !== "method" && declaration.kind !== "attribute") || declaration.declared) return;
  const side = declaration.side === "singleton" ? "singleton" : "instance";
  const { members } = types.program;
  const counting = members.own(owner, side).get(declaration.name)?.definers[0]?.declaration;
  if (counting && counting !== declaration && isTyped(counting)) return;
  if (declaration.kind === "method") return reportMissing(declaration, report);
  if (isImplicit(declaration.type) && !members.variableType(owner, side, `@${declaration.name}`))
    report("missing-annotation", declaration.span, `The attribute \`${declaration.name}\``);
}

function reportMissing({ name, span, overloads: [signature], generated }: Method, report: Context["report"]): void {
  if (!signature || generated) return;
  const parameter = signature.parameters?.find(({ type }) => isImplicit(type));
  if (parameter) report("missing-annotation", span, `The parameter \`${parameter.name ?? "*"}\` of \`${name}\``);
  else if (signature.block && isImplicit(signature.block.type))
    report("missing-annotation", span, `The block of \`${name}\``);
  else if (isImplicit(signature.result) && name !== "initialize")
    report("missing-annotation", span, `The result of \`${name}\``);
}
