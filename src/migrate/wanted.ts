import type { Item } from "../backend/shared/outline.ts";
import { IMPLICIT, isImplicit } from "../ir/build.ts";
import { eachDeclaration, isNamespace, methodNamesOf, sidesOf } from "../ir/declarations.ts";
import type { Declaration, Method, Unit } from "../ir/declarations.ts";
import { isTyped } from "../ir/members.ts";
import { isAnnotated } from "../ir/signatures.ts";
import { belongsToObject } from "../ir/symbols.ts";
import type { Span } from "../source/source-file.ts";
import { memberKey, OBJECT } from "./code.ts";

/** A signature that the T-Ruby must come to hold. */
export interface Wanted {
  readonly item: Item;
  /** The class or module in whose text it stands. */
  readonly parent: Wanted | undefined;
  readonly children: Wanted[];
  /** The path of its file below `sig/`, `rbi/` or `lib/`, without the extension. */
  readonly stem: string;
}

/** A signature file's declarations, outer before inner. An interface is one, with all its members. */
export function wantedIn(items: readonly Item[], stem: string, parent?: Wanted, all: Wanted[] = []): Wanted[] {
  for (const item of items) {
    const wanted: Wanted = { item, parent, children: [], stem };
    all.push(wanted);
    parent?.children.push(wanted);
    if (isNamespace(item.declaration)) wantedIn(item.items, stem, wanted, all);
  }
  return all;
}

/** Of what a Ruby or RBI file declares, that which has a type: written in it, or inferred. */
export function typedItems(items: readonly Item[], unit: Unit): Item[] {
  const written = new Map<Span, Declaration>();
  eachDeclaration(unit.members, (declaration) => written.set(declaration.span, declaration));
  const keep = (list: readonly Item[]): Item[] =>
    list.flatMap((item) => {
      const { declaration } = item;
      if (isNamespace(declaration)) return [{ ...item, items: keep(item.items) }];
      return hasType(declaration, written.get(declaration.span), unit) ? [item] : [];
    });
  return keep(items);
}

/** An RBI's sigs win over those in the code, as they do for Sorbet. */
export function asDeclared(members: readonly Declaration[]): Declaration[] {
  return members.map((member) => {
    if (isNamespace(member)) return { ...member, members: asDeclared(member.members) };
    return (member.kind === "method" || member.kind === "attribute") && isTyped(member)
      ? { ...member, declared: true }
      : member;
  });
}

/** Whether a Ruby file has signatures in comments or `sig` blocks. */
export function hasWrittenTypes({ members }: Unit): boolean {
  let found = false;
  eachDeclaration(
    members,
    (each) => (found ||= each.declared || (each.kind === "method" && !each.generated && isAnnotated(each))),
  );
  return found;
}

function hasType(declaration: Declaration, written: Declaration | undefined, { format }: Unit): boolean {
  switch (declaration.kind) {
    case "method":
      if (format === "rbi" || declaration.declared) return true;
      return (
        !declaration.generated &&
        ((written?.kind === "method" && isAnnotated(written)) || isAnnotated(withoutKnownResult(declaration)))
      );
    case "attribute":
      // The accessors of a Struct take the types of their variables by themselves.
      return (
        format === "rbi" ||
        (declaration.variable === false
          ? written?.kind === "attribute" && isTyped(written)
          : !isImplicit(declaration.type))
      );
    case "constant":
      return format === "rbi" || (!declaration.guessed && !isImplicit(declaration.type));
    case "mixin":
      return format === "rbi" || declaration.declared || declaration.target.args.length > 0;
    case "methodAlias":
    case "namespaceAlias":
      return format === "rbi" || declaration.declared;
    default:
      return true;
  }
}

/** That `initialize` returns `void` is no one's signature. */
function withoutKnownResult(method: Method): Method {
  return method.name === "initialize"
    ? { ...method, overloads: method.overloads.map((each) => ({ ...each, result: IMPLICIT })) }
    : method;
}

/** Whether it comes from the Ruby itself: a comment, a `sig` block, or inference. */
export function isFromCode({ item }: Pick<Wanted, "item">): boolean {
  return item.scope.unit.format === "rb";
}

/** The absolute name of the class or module that holds it; empty at the top level. */
export function containerOf({ declaration, entity, owner }: Item): string {
  if (belongsToObject(declaration) || declaration.kind === "implements") return owner?.name ?? OBJECT;
  return entity?.parent?.name ?? "";
}

/** The methods that it gives a signature. */
export function methodKeysOf(item: Item): string[] {
  const { declaration } = item;
  if (declaration.kind !== "method" && declaration.kind !== "attribute" && declaration.kind !== "methodAlias")
    return [];
  return sidesOf(declaration).flatMap((side) =>
    methodNamesOf(declaration).map((name) => memberKey(containerOf(item), side, name)),
  );
}
