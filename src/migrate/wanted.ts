import type { Item } from "../backend/shared/outline.ts";
import { IMPLICIT, isImplicit } from "../ir/build.ts";
import { eachDeclaration, isNamespace, methodNamesOf, sidesOf } from "../ir/declarations.ts";
import type { Declaration, Unit } from "../ir/declarations.ts";
import { isDefiner, isTyped } from "../ir/members.ts";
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
  const written = writtenIn(unit);
  const keep = (list: readonly Item[]): Item[] =>
    list.flatMap((item) => {
      const { declaration } = item;
      if (isNamespace(declaration)) return [{ ...item, items: keep(item.items) }];
      return unit.format === "rbi" || written.has(declaration.span) || isInferred(declaration) ? [item] : [];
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
  eachDeclaration(members, (each) => (found ||= !isNamespace(each) && isWritten(each)));
  return found;
}

/** The spans of a Ruby file's classes, and of what has a type written in it. A span outlasts resolution. */
export function writtenIn({ members }: Unit): Set<Span> {
  const spans = new Set<Span>();
  eachDeclaration(members, (each) => isWritten(each) && spans.add(each.span));
  return spans;
}

function isWritten(declaration: Declaration): boolean {
  switch (declaration.kind) {
    case "method":
      return !declaration.generated && isTyped(declaration);
    case "attribute":
    case "methodAlias":
      return isTyped(declaration);
    case "constant":
      return !declaration.guessed && !isImplicit(declaration.type);
    case "mixin":
      return declaration.declared || declaration.target.args.length > 0;
    case "visibility":
      return false;
    default:
      return true;
  }
}

/** Whether something that has no written type has come to have one. */
function isInferred(declaration: Declaration): boolean {
  // That `initialize` returns `void` says nothing, and a Struct's accessors follow their variables by themselves.
  if (declaration.kind === "attribute") return declaration.variable !== false && !isImplicit(declaration.type);
  if (declaration.kind !== "method") return declaration.kind === "variable" || declaration.kind === "interface";
  const { generated, name, overloads } = declaration;
  return (
    !generated &&
    isAnnotated({
      ...declaration,
      overloads: name === "initialize" ? overloads.map((each) => ({ ...each, result: IMPLICIT })) : overloads,
    })
  );
}

/** Whether it comes from the Ruby itself: a comment, a `sig` block, or inference. */
export function isFromCode({ item }: Pick<Wanted, "item">): boolean {
  return item.scope.unit.format === "rb";
}

/** rbs-inline generates `sig/` from the comments, so both say the same. Of the two, the signature file counts. */
export function withoutRestated(wanted: readonly Wanted[]): Wanted[] {
  const inFiles = new Set(wanted.filter((each) => !isFromCode(each)).flatMap(({ item }) => subjectsOf(item)));
  return wanted.filter((each) => !isFromCode(each) || !subjectsOf(each.item).some((subject) => inFiles.has(subject)));
}

/** What a declaration gives a type to. A class has none, since it may be opened many times. */
function subjectsOf(item: Item): string[] {
  const { declaration, entity } = item;
  switch (declaration.kind) {
    case "constant":
    case "namespaceAlias":
    case "typeAlias":
    case "interface":
      return entity ? [entity.name] : [];
    case "variable":
      return [memberKey(containerOf(item), declaration.side, declaration.name)];
    case "mixin":
      return [`${containerOf(item)} ${declaration.how} ${declaration.target.name}`];
    default:
      return declaration.declared ? methodKeysOf(item) : [];
  }
}

/** The absolute name of the class or module that holds it; empty at the top level. */
export function containerOf({ declaration, entity, owner }: Item): string {
  if (belongsToObject(declaration) || declaration.kind === "implements") return owner?.name ?? OBJECT;
  return entity?.parent?.name ?? "";
}

/** The methods that it gives a signature. */
export function methodKeysOf(item: Item): string[] {
  const { declaration } = item;
  if (!isDefiner(declaration)) return [];
  return sidesOf(declaration).flatMap((side) =>
    methodNamesOf(declaration).map((name) => memberKey(containerOf(item), side, name)),
  );
}
