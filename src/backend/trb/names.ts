import { PRELUDE, TRB_KEYWORDS } from "../../ir/built-ins.ts";
import { eachDeclaration } from "../../ir/declarations.ts";
import type { Entity, Scope, TypeEntity } from "../../ir/entities.ts";
import { RUBY_TYPE } from "../../ir/lookup.ts";
import { Notation } from "../../ir/notation.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, pascalCase, qualifierOf, RUBY_KEYWORDS, snakeCase, spelledAs } from "../../ir/spelling.ts";
import { mapDeclaration, visitor } from "../../ir/traverse.ts";
import type { Named, Nominal } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import { Speller } from "../shared/names.ts";

/** Decides what things are called in T-Ruby: `_Named` is `Named` and `user_id` is `UserId`, where that maps back. */
export class TrbNames {
  private readonly program: Program;
  private readonly speller: Speller;
  /** By the absolute RBS name. */
  private readonly renamed = new Map<string, string>();
  /** The RBS spelling that each new name stands for. */
  private readonly origins = new Map<string, string>();
  private readonly notations = new Map<Scope, Notation>();

  constructor(program: Program) {
    this.program = program;
    this.speller = new Speller(program, RUBY_TYPE);
    const types: TypeEntity[] = [];
    const foreign = new Set<string>();
    const mention = visitor((type) => type.kind === "reference" && foreign.add(type.name.split("::", 1)[0] ?? ""));
    for (const { unit, origin } of program.sources) {
      if (origin !== "input") continue;
      eachDeclaration(unit.members, (declaration) => {
        const entity = program.symbols.entityOf(declaration);
        if (entity?.kind === "alias" || entity?.kind === "interface") types.push(entity);
        mapDeclaration(declaration, mention);
      });
    }
    for (const entity of types) this.rename(entity, foreign);
  }

  /** The last segment of its name. */
  of(entity: Entity): string {
    return this.renamed.get(entity.name) ?? lastSegment(entity.name);
  }

  notationIn(scope: Scope): Notation {
    const isFree = (word: string): boolean =>
      !this.program.lookup.find(word, scope, RUBY_TYPE) && !scope.variables.includes(word);
    return remember(this.notations, scope, () => {
      const free = new Map<string, boolean>();
      return new Notation(
        (type) => this.spell(type, scope),
        (word) => remember(free, word, () => isFree(word)),
      );
    });
  }

  private spell(type: Nominal, scope: Scope): string {
    if (type.kind === "named") return this.spellResolved(type, scope);
    // A name that nobody declares must not come to mean something here.
    const isCaptured =
      this.isBuiltIn(type.name, scope) ||
      (!type.name.startsWith("::") && this.program.lookup.find(type.name, scope, RUBY_TYPE) !== undefined);
    return isCaptured && !type.name.startsWith("::") ? `::${type.name}` : type.name;
  }

  private spellResolved(type: Named, scope: Scope): string {
    const spelled = this.speller.spell(type, scope);
    const last = this.renamed.get(type.name);
    if (last === undefined) {
      const head = spelled.split("::", 1)[0] ?? "";
      return (spelled === head && this.origins.has(head)) || TRB_KEYWORDS.has(spelled) || RUBY_KEYWORDS.has(spelled)
        ? type.name
        : spelled;
    }
    const candidate = qualifierOf(spelled) + last;
    const found = this.program.lookup.find(candidate, scope, RUBY_TYPE);
    return !found || found.name === type.name ? candidate : qualifierOf(type.name) + last;
  }

  private isBuiltIn(name: string, scope: Scope): boolean {
    return (
      TRB_KEYWORDS.has(name) ||
      RUBY_KEYWORDS.has(name) ||
      name === "Lambda" ||
      (!name.includes("::") && this.program.lookup.find(`${PRELUDE}::${name}`, scope, RUBY_TYPE) !== undefined)
    );
  }

  private rename(entity: TypeEntity, mentioned: ReadonlySet<string>): void {
    const [own, written] = [lastSegment(entity.name), lastSegment(entity.declaration.name)];
    if (spelledAs(written) === "class") return void this.renamed.set(entity.name, written);
    const name = entity.kind === "interface" ? own.slice(1) : pascalCase(own);
    const mapsBack = spelledAs(name) === "class" && (entity.kind === "interface" || snakeCase(name) === own);
    // A mention of the name is a class, a type parameter or something from another gem.
    const clashes =
      mentioned.has(name) ||
      this.isBuiltIn(name, entity.scope) ||
      this.program.lookup.find(name, { ...entity.scope, owner: entity.parent }, RUBY_TYPE) ||
      entity.parent.constants.has(name);
    if (!mapsBack || clashes || (this.origins.get(name) ?? own) !== own) return;
    this.renamed.set(entity.name, name);
    this.origins.set(name, own);
  }
}
