import { remember } from "../source/collections.ts";
import { IMPLICIT, isImplicit, NONE, positional, signatureOf, UNTYPED, VOID } from "./build.ts";
import { methodNamesOf, sidesOf } from "./declarations.ts";
import type {
  Attribute,
  Declaration,
  Method,
  MethodAlias,
  Side,
  VariableDeclaration,
  Visibility,
} from "./declarations.ts";
import { placesOf } from "./entities.ts";
import type { Owner, Placed } from "./entities.ts";
import type { Ancestor } from "./hierarchy.ts";
import type { Program } from "./program.ts";
import { isAnnotated } from "./signatures.ts";
import { bind, substitute, substituteSignature } from "./traverse.ts";
import type { Signature, Type } from "./types.ts";

export type Definer = Method | Attribute | MethodAlias;

/** One method of one class or module. */
export interface MethodEntry {
  readonly name: string;
  readonly owner: Owner;
  readonly side: Side;
  visibility: Visibility;
  /** Every declaration of it, the one that counts first. */
  readonly definers: Placed<Definer>[];
}

export interface Found {
  readonly entry: MethodEntry;
  readonly ancestor: Ancestor;
}

interface Table {
  readonly methods: Map<string, MethodEntry>;
  /** The one that counts first. */
  readonly variables: Map<string, Placed<VariableDeclaration | Attribute>[]>;
  found: Map<string, Found | undefined> | undefined;
}

const ALWAYS_PRIVATE = new Set([
  "initialize",
  "initialize_copy",
  "initialize_clone",
  "initialize_dup",
  "respond_to_missing?",
]);

/** The methods and variables of each class, over all the places that open it. */
export class Members {
  private readonly program: Program;
  private readonly tables: Record<Side, Map<Owner, Table>> = { instance: new Map(), singleton: new Map() };
  private readonly signatures = new Map<MethodEntry, readonly Signature[]>();

  constructor(program: Program) {
    this.program = program;
  }

  own(owner: Owner, side: Side): ReadonlyMap<string, MethodEntry> {
    return this.table(owner, side).methods;
  }

  find(owner: Owner, side: Side, name: string): Found | undefined {
    return remember((this.table(owner, side).found ??= new Map<string, Found | undefined>()), name, () =>
      this.findAmong(this.program.hierarchy.ancestry(owner, side).list, name),
    );
  }

  findAmong(ancestors: readonly Ancestor[], name: string): Found | undefined {
    for (const ancestor of ancestors) {
      const entry = this.own(ancestor.owner, ancestor.side).get(name);
      if (entry) return { entry, ancestor };
    }
    return undefined;
  }

  /** The method that `super` reaches. */
  findOverridden(owner: Owner, side: Side, name: string): Found | undefined {
    const { list } = this.program.hierarchy.ancestry(owner, side);
    return this.findAmong(list.slice(list.findIndex((each) => each.owner === owner && each.side === side) + 1), name);
  }

  /** For a `def` without types: the method of that name in an interface that its class includes by `declare`. */
  promisedBy({ owner, side, name, definers }: MethodEntry): Found | undefined {
    if (owner.kind === "interface" || definers.some(({ declaration }) => isTyped(declaration))) return undefined;
    const { list } = this.program.hierarchy.ancestry(owner, side);
    return this.findAmong(
      list.filter((each) => each.owner.kind === "interface"),
      name,
    );
  }

  /** Every method that an interface asks for, its parents' included. */
  all(owner: Owner, side: Side): Map<string, Found> {
    const all = new Map<string, Found>();
    for (const ancestor of this.program.hierarchy.ancestry(owner, owner.kind === "interface" ? "instance" : side)
      .list) {
      for (const [name, entry] of this.own(ancestor.owner, owner.kind === "interface" ? side : ancestor.side)) {
        if (!all.has(name)) all.set(name, { entry, ancestor });
      }
    }
    return all;
  }

  /** In terms of the type parameters of the entry's owner. */
  signaturesOf(entry: MethodEntry): readonly Signature[] {
    const known = this.signatures.get(entry);
    if (known) return known;
    this.signatures.set(entry, [signatureOf(undefined, UNTYPED)]);
    const signatures: Signature[] = [];
    for (const [index, definer] of entry.definers.entries()) {
      signatures.push(...this.signaturesFrom(definer, entry));
      const next = entry.definers[index + 1];
      if (next && continuesWith(definer, next)) continue;
      // Where the class has no other signature of that name, `| ...` stands for an ancestor's.
      const parent = isExtending(definer.declaration) && this.findOverridden(entry.owner, entry.side, entry.name);
      if (parent) signatures.push(...this.inherited(parent));
      break;
    }
    if (signatures.length === 0) signatures.push(signatureOf(undefined, UNTYPED));
    const result = entry.name === "initialize" ? signatures.map((each) => ({ ...each, result: VOID })) : signatures;
    this.signatures.set(entry, result);
    return result;
  }

  /** In terms of the type parameters of the class in which the method was looked for. */
  inherited({ entry, ancestor }: Found): readonly Signature[] {
    const bindings = bind(this.program.resolver.typeParametersOf(ancestor.owner), ancestor.args);
    return this.signaturesOf(entry).map((signature) => substituteSignature(signature, bindings));
  }

  variableDeclarations(owner: Owner, side: Side, name: string): readonly Placed<VariableDeclaration | Attribute>[] {
    return this.table(owner, side).variables.get(name) ?? NONE;
  }

  /** The declared type of `@name` or `@@name`, in terms of the type parameters of `owner`. */
  variableType(owner: Owner, side: Side, name: string): Type | undefined {
    const { hierarchy, resolver } = this.program;
    for (const ancestor of hierarchy.ancestry(owner, name.startsWith("@@") ? "instance" : side).list) {
      const [first] = this.variableDeclarations(ancestor.owner, ancestor.side, name);
      if (!first) continue;
      const type = substitute(
        resolver.declaration(first.declaration, first.scope).type,
        hierarchy.renaming(ancestor.owner, first.scope),
      );
      return substitute(type, bind(resolver.typeParametersOf(ancestor.owner), ancestor.args));
    }
    return undefined;
  }

  private signaturesFrom(
    { declaration, scope }: Placed<Definer>,
    { owner, side, name }: MethodEntry,
  ): readonly Signature[] {
    const { hierarchy, resolver } = this.program;
    const renaming = hierarchy.renaming(owner, scope);
    switch (declaration.kind) {
      case "method":
        return resolver.declaration(declaration, scope).overloads.map((each) => substituteSignature(each, renaming));
      case "attribute": {
        const type = isImplicit(declaration.type)
          ? (this.variableType(owner, side, `@${declaration.name}`) ?? IMPLICIT)
          : substitute(resolver.declaration(declaration, scope).type, renaming);
        return [signatureOf(name === declaration.name ? NONE : [positional(type, declaration.name)], type)];
      }
      case "methodAlias": {
        const target = this.find(owner, side, declaration.target);
        // `alias old name` before a new `def name` keeps the method that was there, whatever that was.
        const { span, declared } = target?.entry.definers[0]?.declaration ?? declaration;
        const isReplaced =
          !declaration.declared &&
          !declared &&
          span.file === declaration.span.file &&
          span.start > declaration.span.start;
        return target && !isReplaced ? this.inherited(target) : [signatureOf(undefined, UNTYPED)];
      }
    }
  }

  private table(owner: Owner, side: Side): Table {
    return remember(this.tables[side], owner, () => buildTable(owner, side));
  }
}

function buildTable(owner: Owner, side: Side): Table {
  const table: Table = { methods: new Map(), variables: new Map(), found: undefined };
  const changes = new Map<string, Visibility>();
  for (const { declaration: container, scope } of placesOf(owner)) {
    for (const declaration of container.members) {
      if (!("side" in declaration) || !sidesOf(declaration).includes(side)) continue;
      if (declaration.kind === "visibility") changes.set(declaration.name, declaration.visibility);
      if (declaration.kind === "variable" || declaration.kind === "attribute")
        addVariable(table, { declaration, scope });
      if (declaration.kind === "variable" || declaration.kind === "visibility") continue;
      for (const name of methodNamesOf(declaration)) {
        const entry = table.methods.get(name);
        if (entry) entry.definers.unshift({ declaration, scope });
        else table.methods.set(name, { name, owner, side, visibility: "public", definers: [{ declaration, scope }] });
      }
    }
  }
  for (const entry of table.methods.values()) {
    if (entry.definers.length > 1) entry.definers.sort((a, b) => rankOf(b) - rankOf(a));
    const first = entry.definers[0]?.declaration;
    const changed = first?.declared ? undefined : changes.get(entry.name);
    entry.visibility = changed ?? visibilityOf(first, entry);
  }
  return table;
}

function addVariable({ variables }: Table, placed: Placed<VariableDeclaration | Attribute>): void {
  const { declaration } = placed;
  if (isImplicit(declaration.type)) return;
  const name = declaration.kind === "variable" ? declaration.name : (declaration.variable ?? `@${declaration.name}`);
  if (name === false) return;
  const list = variables.get(name);
  if (!list) variables.set(name, [placed]);
  else if (declaration.kind === "variable" && list[0]?.declaration.kind === "attribute") list.unshift(placed);
  else list.push(placed);
}

function visibilityOf(definer: Definer | undefined, { name, side }: MethodEntry): Visibility {
  if (side === "instance" && ALWAYS_PRIVATE.has(name)) return "private";
  if (!definer || definer.kind === "methodAlias") return "public";
  if (definer.side === "both") return side === "instance" ? "private" : "public";
  return definer.visibility;
}

export function isDefiner(declaration: Declaration): declaration is Definer {
  return declaration.kind === "method" || declaration.kind === "attribute" || declaration.kind === "methodAlias";
}

export function isTyped(definer: Definer): boolean {
  if (definer.declared) return true;
  return definer.kind === "method" ? isAnnotated(definer) : definer.kind === "attribute" && !isImplicit(definer.type);
}

/** Its signature ends in `| ...`. */
export function isExtending(declaration: Declaration): boolean {
  return declaration.kind === "method" && declaration.extending === true;
}

/** Among equals the later one wins, as in Ruby. */
function rankOf({ declaration, scope }: Placed<Definer>): number {
  if (isExtending(declaration)) return 5;
  if (scope.origin === "library") return 1;
  if (declaration.declared) return scope.origin === "input" ? 4 : 2;
  return isTyped(declaration) ? 3 : 0;
}

/** `| ...` goes on to the next declaration, and so does a redefinition of a library's method. */
function continuesWith({ declaration, scope }: Placed<Definer>, next: Placed<Definer>): boolean {
  if (isExtending(declaration)) return isTyped(next.declaration);
  return scope.origin !== "library" && next.scope.origin === "library";
}
