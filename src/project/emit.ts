import { posix, sep } from "node:path";
import { RbiWriter } from "../backend/rbi/index.ts";
import { RbsWriter } from "../backend/rbs/index.ts";
import { writeRuby } from "../backend/ruby/index.ts";
import { Outlines } from "../backend/shared/outline.ts";
import type { Item } from "../backend/shared/outline.ts";
import { StubWriter } from "../backend/trb/stubs.ts";
import { sorbetClass } from "../ir/core-table.ts";
import type { Format, Unit } from "../ir/declarations.ts";
import type { Program } from "../ir/program.ts";
import { remember } from "../source/collections.ts";
import { guarded } from "./documents.ts";
import type { Document } from "./documents.ts";
import { isDeclarationFile, stemOf } from "./inputs.ts";
import { packageText } from "./package.ts";
import type { Workspace } from "./workspace.ts";

/** One piece of output, before it has a place. */
export interface Emitted {
  /** Absent for what the whole run makes. */
  readonly document: Document | undefined;
  /** Below the output folder, with its extension. */
  readonly relative: string;
  readonly text: string;
}

interface EmitOptions {
  /** The Ruby that RBS input describes. */
  readonly source?: Program | undefined;
  readonly isSourceGuessed?: boolean | undefined;
  readonly declarationsOnly?: boolean | undefined;
  /** Stubs are files that can require one another. */
  readonly linksStubs?: boolean | undefined;
}

/** Runs the back ends over a workspace. */
export class Emitter {
  readonly outlines: Outlines;
  private readonly workspace: Workspace;
  private readonly options: EmitOptions;

  constructor(workspace: Workspace, options: EmitOptions = {}) {
    this.workspace = workspace;
    this.options = options;
    this.outlines = new Outlines(
      workspace.program,
      workspace.report,
      workspace.settings.infer ? workspace.checker.inference : undefined,
    );
  }

  emit(target: Format, documents: readonly Document[] = this.workspace.documents): Emitted[] {
    const { program, settings, report } = this.workspace;
    const { width } = settings;
    switch (target) {
      case "rb":
        return this.each(
          documents.filter(({ input }) => !isDeclarationFile(input.path)),
          "rb",
          ({ unit, erased }) => (erased ? writeRuby(unit.file.text, erased, settings.compact) : unit.file.text),
        );
      case "rbs":
        return this.emitRbs(documents, settings.withoutSignatures);
      case "rbi": {
        const items = this.workspace.documents.flatMap(({ unit }) => this.itemsOf(unit));
        const writer = new RbiWriter(
          program,
          this.outlines,
          items,
          {
            width,
            requiresAncestor: settings.requiresAncestor,
            source: this.options.source,
            isSourceGuessed: this.options.isSourceGuessed === true,
            sorbetMethods: sorbetMethodTable(),
          },
          report,
        );
        const files = this.each(documents, "rbi", ({ unit }) => writer.write(this.itemsOf(unit)));
        const { name, text } = writer.protocols();
        return text === "" ? files : [...files, { document: undefined, relative: `${name}.rbi`, text }];
      }
      case "trb": {
        const stems = new Map(
          this.workspace.documents.map(({ unit, input }) => [unit, stemOf(input.relative).replaceAll(sep, "/")]),
        );
        const pathBetween = (from: Unit, to: Unit): string | undefined =>
          this.options.linksStubs
            ? posix
                .relative(posix.dirname(`/${stems.get(from) ?? ""}`), `/${stems.get(to) ?? ""}.rb`)
                .slice(0, -".rb".length)
            : undefined;
        const declarationsOnly = this.options.declarationsOnly === true;
        const writer = new StubWriter(
          program,
          { width, declarationsOnly, itemsOf: (unit) => this.itemsOf(unit), pathBetween },
          report,
        );
        return this.each(documents, declarationsOnly ? "d.trb" : "trb", ({ unit }) => writer.write(unit));
      }
    }
  }

  emitRbs(documents: readonly Document[], withoutSignatures: readonly string[]): Emitted[] {
    const { program, settings, report } = this.workspace;
    const writer = new RbsWriter(
      program,
      { version: settings.rbsVersion, width: settings.width, withoutSignatures },
      report,
    );
    return this.each(documents, "rbs", ({ unit }) => writer.write(this.itemsOf(unit)));
  }

  private itemsOf(unit: Unit): readonly Item[] {
    return guarded(unit.file, this.workspace.report, () => this.outlines.of(unit)) ?? [];
  }

  private each(documents: readonly Document[], extension: string, write: (document: Document) => string): Emitted[] {
    return documents.flatMap((document, index) => {
      this.workspace.settings.progress?.(`Writing .${extension}`, index, documents.length);
      const text = document.isBroken
        ? undefined
        : guarded(document.unit.file, this.workspace.report, () => write(document));
      return text === undefined
        ? []
        : [{ document, relative: `${stemOf(document.input.relative)}.${extension}`, text }];
    });
  }
}

/** The table is large, and read only when a class under one of Sorbet's own top-level names is opened. */
function sorbetMethodTable(): (className: string) => ReadonlySet<string> | undefined {
  let table: Record<string, string | undefined> | undefined;
  const known = new Map<string, ReadonlySet<string> | undefined>();
  return (className) =>
    remember(known, className, () => {
      if (!sorbetClass(className.split("::", 2).join("::"))) return undefined;
      const names = (table ??= JSON.parse(packageText("mappings/sorbet-methods.json")) as Record<string, string>)[
        className
      ];
      return names === undefined ? undefined : new Set(names.split(" "));
    });
}
