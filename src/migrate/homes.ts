import type { BodySite } from "../frontend/ruby/sites.ts";
import { isNamespace } from "../ir/declarations.ts";
import type { Namespace } from "../ir/declarations.ts";
import type { Scope } from "../ir/entities.ts";
import type { Program } from "../ir/program.ts";
import { groupBy, remember } from "../source/collections.ts";
import type { Span } from "../source/source-file.ts";
import { OBJECT } from "./code.ts";
import type { CodeIndex, InCode, RubySource } from "./code.ts";
import { containerOf, methodKeysOf } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** A body of Ruby that can take declarations. */
export interface Room {
  readonly source: RubySource;
  readonly body: BodySite;
  readonly scope: Scope;
}

interface Openings {
  /** In each file, the first that has room. */
  readonly inFile: ReadonlyMap<RubySource, InCode<Namespace> | undefined>;
  readonly bySpan: ReadonlyMap<Span, InCode<Namespace>>;
  readonly main: InCode<Namespace> | undefined;
}

/** Chooses, among the files that open a class, the one that a signature belongs in. */
export class Homes {
  private readonly program: Program;
  private readonly code: CodeIndex;
  private readonly byStem: ReadonlyMap<string, RubySource>;
  private readonly openings = new Map<string, Openings>();
  private readonly neighbours = new Map<Wanted, RubySource | undefined>();

  constructor(program: Program, code: CodeIndex) {
    this.program = program;
    this.code = code;
    this.byStem = new Map([
      ...code.sources.map((source) => [source.stem.replace(/^[^/\\]+[/\\]/, ""), source] as const),
      ...code.sources.map((source) => [source.stem, source] as const),
    ]);
  }

  /** `sig/a/b.rbs` goes with `lib/a/b.rb`, and so do `sig/generated/a/b.rbs` and `sig/b.rbs`. */
  partnerOf({ stem }: Wanted): RubySource | undefined {
    return this.byStem.get(stem) ?? this.byStem.get(stem.replace(/^(?:(?:generated|lib)[/\\])+/, ""));
  }

  /** The one of several definitions that a signature describes: its own, its partner's, or the last. */
  choose<T extends InCode>(wanted: Wanted, candidates: readonly T[]): T | undefined {
    const partner = this.partnerOf(wanted);
    return (
      candidates.find(({ declaration }) => declaration.span === wanted.item.declaration.span) ??
      candidates.findLast(({ source }) => source === partner) ??
      candidates.at(-1)
    );
  }

  /** The opening of a class for what is written in `around`. Unless `anywhere`, only one that is near to it. */
  openingOf(name: string, around: Wanted, anywhere: boolean): InCode<Namespace> | undefined {
    const { inFile, bySpan, main } = this.openingsOf(name);
    const near = [this.partnerOf(around), this.neighbourOf(around)].flatMap(
      (source) => (source && inFile.get(source)) ?? [],
    );
    const nearest = bySpan.get(around.item.declaration.span) ?? near.find(({ site }) => site?.body) ?? near[0];
    return nearest ?? (anywhere || inFile.size === 1 ? main : undefined);
  }

  /** The body in which a declaration can stand, if its class has one. */
  roomFor(wanted: Wanted): Room | undefined {
    const { item, parent } = wanted;
    const { symbols } = this.program;
    const name = containerOf(item);
    const opening = this.openingOf(name, parent ?? wanted, !isNamespace(item.declaration));
    const body = opening?.site?.body;
    if (opening && body) {
      const scope = symbols.scopeIn(opening.declaration);
      const fits =
        (body.holdsConstants || !item.entity) && (item.entity !== undefined || sameVariables(scope, item.scope));
      return fits ? { source: opening.source, body, scope } : undefined;
    }
    const source =
      name === "" || (name === OBJECT && !parent) ? (this.partnerOf(wanted) ?? this.neighbourOf(wanted)) : undefined;
    return source?.sites.file && { source, body: source.sites.file, scope: symbols.scopeIn(source.unit) };
  }

  /** The file with the first method that a class's signature describes. */
  private neighbourOf(wanted: Wanted): RubySource | undefined {
    return remember(this.neighbours, wanted, () => {
      for (const key of methodKeysOf(wanted.item)) {
        const found = this.code.definers.get(key)?.at(-1);
        if (found) return found.source;
      }
      for (const child of wanted.children) {
        const found = this.neighbourOf(child);
        if (found) return found;
      }
      return undefined;
    });
  }

  /** A class's main opening is the one with the most members that are not classes. */
  private openingsOf(name: string): Openings {
    return remember(this.openings, name, () => {
      const all = this.code.openings.get(name) ?? [];
      const ranked = all.map((opening) => ({
        opening,
        weight:
          (opening.site?.body ? 1 : 0) + opening.declaration.members.filter((member) => !isNamespace(member)).length,
      }));
      ranked.sort((a, b) => b.weight - a.weight || a.opening.source.stem.length - b.opening.source.stem.length);
      const files = [...groupBy(all, ({ source }) => source)];
      return {
        inFile: new Map(files.map(([source, list]) => [source, list.find(({ site }) => site?.body) ?? list[0]])),
        bySpan: new Map(all.map((opening) => [opening.declaration.span, opening])),
        main: ranked[0]?.opening,
      };
    });
  }
}

/** Two signature files may name the type parameters of one class differently; the code can have only one set. */
export function sameVariables(code: Scope, signature: Scope): boolean {
  return signature.variables.every((name, index) => name === code.variables[index]);
}
