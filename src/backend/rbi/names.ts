import { sorbetClass } from "../../ir/core-table.ts";
import { eachDeclaration } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { Scope, TypeEntity } from "../../ir/entities.ts";
import { RUBY_VALUE } from "../../ir/lookup.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, pascalCase, qualifierOf, withoutRoot } from "../../ir/spelling.ts";
import type { Named } from "../../ir/types.ts";
import { freshName, remember } from "../../source/collections.ts";
import { Speller } from "../shared/names.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";
import { gemName } from "./gem-name.ts";

/** In Sorbet, interfaces, aliases and type parameters are all constants, which must not clash with Ruby's. */
export class RbiNames {
  /** `::T` where the user has a `T` of their own. */
  readonly t: string;
  /** The module for Ruby's own interfaces. It is named after the gem, so that two gems' RBI can be loaded together. */
  readonly protocols: string;
  private readonly program: Program;
  private readonly source: Program | undefined;
  private readonly speller: Speller;
  private readonly chosen = new Map<TypeEntity, string>();
  /** How many constants of each name only the RBI has. */
  private readonly invented = new Map<string, number>();
  private readonly taken = new Set<string>();

  constructor(program: Program, source: Program | undefined, items: readonly Item[]) {
    this.program = program;
    this.source = source;
    this.speller = new Speller(program, RUBY_VALUE);
    let hasOwnT = false;
    for (const { unit } of [...program.sources, ...(source?.sources ?? [])]) {
      eachDeclaration(
        unit.members,
        (declaration) =>
          (hasOwnT ||= "name" in declaration && lastSegment(declaration.name) === "T" && declaration.kind !== "method"),
      );
    }
    this.t = hasOwnT ? "::T" : "T";

    this.protocols = freshName(`${gemName(items)}Protocols`, (name) => program.symbols.get(`::${name}`) !== undefined);
    for (const kind of ["interface", "alias"])
      eachItem(
        items,
        ({ entity }) =>
          (entity?.kind === "interface" || entity?.kind === "alias") && entity.kind === kind && this.of(entity),
      );
  }

  /** The constant for an interface or alias, without its namespace. */
  of(entity: TypeEntity): string {
    return remember(this.chosen, entity, () => {
      const isLibrary = isFromLibrary(entity);
      const written = lastSegment(entity.declaration.name);
      const own = /^[A-Z]/.test(written) ? written : pascalCase(written);
      const wanted =
        (isLibrary ? entity.parent.name.replaceAll("::", "") : "") + (/^[A-Z]/.test(own) ? own : `Type${own}`);
      const parent = isLibrary ? `::${this.protocols}` : entity.parent.name;
      const isTaken = (name: string): boolean =>
        name === "T" || this.taken.has(`${parent}::${name}`) || (!isLibrary && this.isConstant(name, entity));
      const name = freshName(
        isTaken(wanted) ? wanted + (entity.kind === "interface" ? "Interface" : "Type") : wanted,
        isTaken,
      );
      this.taken.add(`${parent}::${name}`);
      this.invent(name);
      return name;
    });
  }

  /** Notes a new constant, behind which a class of the same name can only be reached from the top. */
  invent(name: string): void {
    this.invented.set(name, (this.invented.get(name) ?? 0) + 1);
  }

  spell(type: Named, scope: Scope): string {
    const entity = this.program.symbols.get(type.name);
    if (entity?.kind === "interface" || entity?.kind === "alias") {
      const name = this.of(entity);
      if (isFromLibrary(entity)) return `::${this.protocols}::${name}`;
      let around: Scope | undefined = scope;
      while (around && around.owner !== entity.parent) around = around.outer;
      const isPlain = around && this.invented.get(name) === 1 && !this.program.lookup.find(name, scope, RUBY_VALUE);
      return isPlain ? name : qualifierOf(entity.name) + name;
    }
    const spelled = this.speller.spell(type, scope);
    const head = spelled.split("::", 1)[0] ?? "";
    // The Ruby may have a nearer constant that the signatures do not mention.
    return type.name.endsWith(`::${withoutRoot(spelled)}`) &&
      !this.invented.has(head) &&
      !this.isHiddenInSource(head, type.name, scope)
      ? spelled
      : type.name;
  }

  private isHiddenInSource(head: string, name: string, scope: Scope): boolean {
    for (let around = scope; this.source && around.outer; around = around.outer) {
      const nearer = `${around.owner.name}::${head}`;
      if (this.source.symbols.get(nearer)) return !name.startsWith(nearer);
    }
    return false;
  }

  /** A new constant must not hide one that the user's Ruby means. */
  private isConstant(name: string, { parent, scope }: TypeEntity): boolean {
    const known = parent.constants.has(name) || this.program.lookup.find(name, scope, RUBY_VALUE) !== undefined;
    return (
      known ||
      sorbetClass(`::${name}`) !== undefined ||
      this.source?.symbols.get(`${parent.name}::${name}`) !== undefined
    );
  }
}
