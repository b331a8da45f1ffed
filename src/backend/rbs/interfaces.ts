import { NONE, positional, signatureOf } from "../../ir/build.ts";
import { methodNamesOf } from "../../ir/declarations.ts";
import type { Declaration } from "../../ir/declarations.ts";
import type { InterfaceEntity } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, qualifierOf, spelledAs } from "../../ir/spelling.ts";
import { mapDeclaration } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Item } from "../shared/outline.ts";

/**
 * The members of an interface as RBS allows them: only instance methods, none optional, and none declared both here
 * and in an included interface. Where one is, the included methods are written out instead.
 */
export function interfaceItems(item: Item, entity: InterfaceEntity, program: Program, report: Report): Item[] {
  const { members, hierarchy, semantics } = program;
  const inherited = [...members.all(entity, "instance").values()].filter(({ entry }) => entry.owner !== entity);
  const declaredCount = hierarchy
    .ancestry(entity, "instance")
    .list.reduce((sum, { owner }) => sum + members.own(owner, "instance").size, 0);
  const isFlattened = item.scope.unit.format !== "rbs" && declaredCount > members.all(entity, "instance").size;

  const own = item.items.flatMap((member): Item[] => {
    const { declaration } = member;
    if (declaration.kind === "mixin") {
      const { target } = declaration;
      if (spelledAs(target.name) === "interface") return isFlattened ? [] : [member];
      if (target.kind === "named") return (report("rbs-name", declaration.span, target.written ?? target.name), []);
      // A parent that is declared out of sight can only be an interface, and is named as each of ours is.
      const name = `${qualifierOf(target.name)}_${lastSegment(target.name)}`;
      return [{ ...member, declaration: { ...declaration, target: { ...target, name } } }];
    }
    if ("side" in declaration && declaration.side !== "instance")
      report("rbs-interface-singleton", declaration.span, declaration.name);
    else if (declaration.kind !== "attribute") return [member];
    else if (declaration.optional) report("optional-property", declaration.span, declaration.name);
    else {
      const method = (name: string): Declaration => ({
        ...declaration,
        kind: "method",
        name,
        overloads: [signatureOf(name === declaration.name ? NONE : [positional(declaration.type)], declaration.type)],
      });
      return methodNamesOf(declaration).map((name) => ({ ...member, declaration: method(name) }));
    }
    return [];
  });
  if (!isFlattened) return own;

  const { span } = item.declaration;
  const plain = (type: Type): Type => semantics.evaluate(type, new Map(), span, report);
  const copies = inherited.map((found): Item => {
    const method: Declaration = {
      kind: "method",
      name: found.entry.name,
      side: "instance",
      visibility: "public",
      overloads: members.inherited(found),
      span,
      declared: true,
    };
    return { ...item, scope: item.inner, entity: undefined, items: NONE, declaration: mapDeclaration(method, plain) };
  });
  return [...copies, ...own];
}
