import type { Site, Sites } from "../frontend/ruby/sites.ts";
import { isNamespace, methodNamesOf, sidesOf } from "../ir/declarations.ts";
import type { Constant, Declaration, Mixin, Namespace, Side, Unit, Visibility } from "../ir/declarations.ts";
import type { Scope } from "../ir/entities.ts";
import { isDefiner } from "../ir/members.ts";
import type { Definer } from "../ir/members.ts";
import type { Program } from "../ir/program.ts";
import { withoutRoot } from "../ir/spelling.ts";
import type { Nominal } from "../ir/types.ts";
import { remember } from "../source/collections.ts";
import type { Protections } from "./protect.ts";

/** A Ruby file of the gem. */
export interface RubySource {
  readonly unit: Unit;
  /** Its path below `lib/`, without the extension. */
  readonly stem: string;
  readonly sites: Sites;
  readonly protections: Protections;
}

/** Something that the code declares. */
export interface InCode<D extends Declaration = Declaration> {
  readonly declaration: D;
  readonly source: RubySource;
  /** The scope around it. */
  readonly scope: Scope;
  /** Absent for what a call makes, as `Struct.new` makes accessors. */
  readonly site: Site | undefined;
}

export const OBJECT = "::Object";

/** `::Shop#total` and `::Shop.open` */
export function memberKey(owner: string, side: Side, name: string): string {
  return `${owner}${side === "singleton" ? "." : "#"}${name}`;
}

export function mixinKey(owner: string, how: Mixin["how"], target: Nominal): string {
  return `${owner} ${how} ${withoutRoot(target.name)}`;
}

/** What the gem's Ruby defines, by absolute name, and in the order of the files. */
export class CodeIndex {
  readonly sources: readonly RubySource[];
  readonly definers = new Map<string, InCode<Definer>[]>();
  readonly constants = new Map<string, InCode<Constant>[]>();
  readonly openings = new Map<string, InCode<Namespace>[]>();
  readonly mixins = new Map<string, InCode<Mixin>[]>();
  private readonly program: Program;
  private readonly changes = new Map<string, Visibility>();

  constructor(program: Program, sources: readonly RubySource[]) {
    this.program = program;
    this.sources = sources;
    for (const source of sources) this.add(source.unit.members, source, program.symbols.scopeIn(source.unit));
  }

  /** The visibility that the code gives a method, wherever it says `private :name`. */
  visibilityOf(key: string, definer: Definer, side: Side): Visibility {
    if (definer.side === "both") return side === "instance" ? "private" : "public";
    return this.changes.get(key) ?? (definer.kind === "methodAlias" ? "public" : definer.visibility);
  }

  private add(members: readonly Declaration[], source: RubySource, scope: Scope): void {
    const { symbols, resolver } = this.program;
    const owner = scope.owner.name || OBJECT;
    const file = <D extends Declaration>(table: Map<string, InCode<D>[]>, key: string, declaration: D): void =>
      void remember(table, key, () => []).push({ declaration, source, scope, site: source.sites.of.get(declaration) });
    for (const member of members) {
      // What a comment or Sorbet declares is a signature, not code.
      if (member.declared) continue;
      if (isNamespace(member)) {
        const inner = symbols.scopeIn(member);
        file(this.openings, inner.owner.name, member);
        this.add(member.members, source, inner);
      } else if (member.kind === "constant") file(this.constants, symbols.entityOf(member)?.name ?? "", member);
      else if (member.kind === "mixin")
        file(this.mixins, mixinKey(owner, member.how, resolver.declaration(member, scope).target), member);
      else if (member.kind === "visibility")
        this.changes.set(memberKey(owner, member.side, member.name), member.visibility);
      else if (isDefiner(member)) {
        for (const side of sidesOf(member))
          for (const name of methodNamesOf(member)) file(this.definers, memberKey(owner, side, name), member);
      }
    }
  }
}
