import { DeclarationWriter } from "../backend/trb/declarations.ts";
import { TrbNames } from "../backend/trb/names.ts";
import { isImplicit } from "../ir/build.ts";
import { isDefiner, isExtending } from "../ir/members.ts";
import type { Program } from "../ir/program.ts";
import { isAnnotated } from "../ir/signatures.ts";
import { reportTo } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { CodeIndex } from "./code.ts";
import type { RubySource } from "./code.ts";
import { Declarer } from "./declare.ts";
import { Homes } from "./homes.ts";
import { ConstantMerger } from "./merge-constants.ts";
import { MethodMerger } from "./merge-methods.ts";
import { Merging } from "./merging.ts";
import { methodKeysOf, withoutRestated, writtenIn } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** What did not survive an earlier merge, and so is treated with more care. */
interface Retreats {
  /** The files that stay Ruby. */
  readonly plain: ReadonlySet<RubySource>;
  /** The signatures that must not go onto their code. */
  readonly declared: ReadonlySet<Wanted>;
  /** The signatures that must go to a `.d.trb`. */
  readonly apart: ReadonlySet<Wanted>;
}

/** The `def`s of the code by how they are typed, and the signatures that describe none. */
export interface Tally {
  readonly inline: number;
  readonly declared: number;
  readonly untyped: number;
  readonly withoutMethod: number;
}

export interface Merged {
  /** The T-Ruby of each file that does not stay Ruby. */
  readonly texts: ReadonlyMap<RubySource, string>;
  /** The text of each `.d.trb`, by its stem. */
  readonly declarations: ReadonlyMap<string, string>;
  readonly tally: Tally;
  readonly diagnostics: readonly Diagnostic[];
}

/** Merges signatures into the Ruby that they describe. `program` holds both, and decides how names are spelled. */
export class Merger {
  readonly wanted: readonly Wanted[];
  private readonly program: Program;
  private readonly width: number;
  private readonly code: CodeIndex;
  private readonly homes: Homes;
  private readonly names: TrbNames;

  constructor(program: Program, sources: readonly RubySource[], wanted: readonly Wanted[], width: number) {
    // Lines of one name that follow each other are one method, unless the first ends in `| ...`.
    const rank = ({ item }: Wanted): number => Number(isExtending(item.declaration));

    this.program = program;
    this.width = width;
    this.code = new CodeIndex(program, sources);
    this.wanted = withoutRestated(wanted)
      .filter((each) => !this.repeatsCode(each))
      .sort((a, b) => rank(b) - rank(a));
    this.homes = new Homes(program, this.code);
    this.names = new TrbNames(program);
  }

  merge({ plain, declared, apart }: Retreats): Merged {
    const diagnostics: Diagnostic[] = [];
    const writer = new DeclarationWriter(this.program, this.names, this.width, reportTo(diagnostics));
    const declarer = new Declarer(writer, this.homes, plain);
    const merging = new Merging(this.code, this.homes, declarer, plain);
    const methods = new MethodMerger(merging, this.wanted);
    const constants = new ConstantMerger(merging);
    const readAgain = new Set([...plain].flatMap(({ unit }) => [...writtenIn(unit)]));
    for (const wanted of this.wanted) {
      const { declaration } = wanted.item;
      // A build finds by itself the signatures that are written in a file which stays Ruby.
      if (readAgain.has(declaration.span)) continue;
      if (apart.has(wanted)) declarer.setApart(wanted);
      else if (isDefiner(declaration)) methods.merge(wanted, declaration, !declared.has(wanted));
      else if (declared.has(wanted) || !inline(wanted, constants)) {
        const isValue =
          declaration.kind === "constant" || declaration.kind === "namespaceAlias" || declaration.kind === "typeAlias";
        declarer.declare(wanted, declaration, isValue ? constants.codeOf(wanted) : undefined);
      }
    }
    const texts = new Map(
      this.code.sources
        .filter((source) => !plain.has(source))
        .map((source) => [source, declarer.draftOf(source).text()]),
    );
    const declarations = declarer.declarationFiles();
    return { texts, declarations, diagnostics, tally: this.tally(methods, diagnostics) };
  }

  /** An RBI lists methods that have no sig too, which adds nothing where the code defines them. */
  private repeatsCode({ item }: Wanted): boolean {
    const { declaration, entity } = item;
    if (item.scope.unit.format !== "rbi") return false;
    if (declaration.kind === "constant")
      return (
        (declaration.guessed === true || isImplicit(declaration.type)) && this.code.constants.has(entity?.name ?? "")
      );
    const isBare =
      (declaration.kind === "method" && !isAnnotated(declaration)) ||
      (declaration.kind === "attribute" && isImplicit(declaration.type));
    return isBare && methodKeysOf(item).every((key) => this.code.definers.has(key));
  }

  private tally(methods: MethodMerger, diagnostics: readonly Diagnostic[]): Tally {
    const defs = new Map<unknown, "inline" | "declared" | "untyped">();
    for (const [key, list] of this.code.definers) {
      const isInline = list.some(({ declaration }) => methods.typed.has(declaration));
      for (const { declaration, site } of list) {
        if (site?.def && (defs.get(declaration) ?? "untyped") === "untyped")
          defs.set(declaration, isInline ? "inline" : methods.hasSignature(key) ? "declared" : "untyped");
      }
    }
    const tally = {
      inline: 0,
      declared: 0,
      untyped: 0,
      withoutMethod: diagnostics.filter(({ code }) => code === "signature-without-method").length,
    };
    for (const how of defs.values()) tally[how]++;
    return tally;
  }
}

function inline(wanted: Wanted, constants: ConstantMerger): boolean {
  const { declaration } = wanted.item;
  switch (declaration.kind) {
    case "class":
    case "module":
      return constants.header(wanted, declaration);
    case "mixin":
      return constants.mixin(wanted, declaration);
    case "constant":
      return constants.constant(wanted, declaration);
    case "namespaceAlias":
      return constants.alias(wanted, declaration);
    case "variable":
      return constants.variable(wanted, declaration);
    default:
      return false;
  }
}
