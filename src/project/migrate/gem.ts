import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Outlines } from "../../backend/shared/outline.ts";
import { findSites } from "../../frontend/ruby/sites.ts";
import type { RubySource } from "../../migrate/code.ts";
import { Merger } from "../../migrate/index.ts";
import { protect } from "../../migrate/protect.ts";
import { asDeclared, hasWrittenTypes, typedItems, wantedIn } from "../../migrate/wanted.ts";
import { readContext } from "../context.ts";
import type { Context } from "../context.ts";
import { guarded, readDocument, readDocuments } from "../documents.ts";
import type { Document } from "../documents.ts";
import { findInputs, show, statOf, stemOf } from "../inputs.ts";
import type { Input } from "../inputs.ts";
import type { Settings } from "../settings.ts";
import { attempt, UsageError } from "../usage-error.ts";
import { Workspace } from "../workspace.ts";

export interface RubyFile {
  readonly document: Document;
  readonly bytes: Buffer;
  /** Absent for a template, and where the file cannot be read as Ruby. */
  readonly source: RubySource | undefined;
}

/** A gem as it is before the migration. */
export interface Gem {
  readonly files: readonly RubyFile[];
  readonly signatureFolder: "sig" | "rbi" | undefined;
  readonly signatures: readonly Document[];
  /** What `--sig` adds. */
  readonly context: Context;
}

/** Reads `lib/`, and `sig/` or else `rbi/`. */
export function readGem(settings: Settings): Gem {
  const { root, cwd, infer, progress } = settings;
  const find = (folder: string, format: Input["format"]): Input[] =>
    statOf(join(root, folder))?.isDirectory()
      ? // By RBS's convention `_test` holds the signatures of tests.
        findInputs([join(root, folder)], {
          cwd,
          formats: [format],
          isExcluded: (path) => format === "rbs" && basename(path) === "_test",
        })
      : [];
  const inputs = find("lib", "rb");
  if (inputs.length === 0)
    throw new UsageError(
      `There is no Ruby file in ${show(join(root, "lib"), cwd)}. Name the folder of a gem, which holds lib/.`,
    );

  const files = inputs.map((input, index): RubyFile => {
    progress?.("Reading", index, inputs.length);
    const bytes = attempt("read", input.shown, () => readFileSync(input.path));
    const { reader, ...document } = readDocument(
      { ...input, bytes },
      { code: infer ? ["rb"] : [], keepsReader: true, allowsTemplates: true },
    );
    const { unit, isBroken } = document;
    const source =
      reader && !isBroken
        ? { unit, stem: stemOf(input.relative), sites: findSites(reader), protections: protect(reader.tree) }
        : undefined;
    return { document: { ...document, input }, bytes, source };
  });
  const rbs = find("sig", "rbs");
  const signatures =
    rbs.length > 0
      ? readDocuments(rbs, { code: [] }, settings)
      : readDocuments(find("rbi", "rbi"), { code: [] }, settings).map((document) => ({
          ...document,
          unit: { ...document.unit, members: asDeclared(document.unit.members) },
        }));
  return {
    files,
    signatureFolder: rbs.length > 0 ? "sig" : signatures.length > 0 ? "rbi" : undefined,
    signatures,
    context: readContext(signatures, settings, { code: [] }),
  };
}

/** Gathers every signature, with its names resolved as the gem's own tools resolve them. */
export function prepareMerger(
  { files, signatures, signatureFolder, context }: Gem,
  settings: Settings,
): { merger: Merger; workspace: Workspace } {
  const code = files.map(({ document }) => document).filter(({ isBroken }) => !isBroken);
  const workspace = new Workspace([...signatures, ...code], context, settings);
  const { program, report, checker, libraries } = workspace;
  const together = new Outlines(program, report, settings.infer ? checker.inference : undefined);
  // RBS does not see Ruby code, unless that has signatures of its own.
  const annotated = code.filter(({ unit }) => hasWrittenTypes(unit));
  const alone =
    signatureFolder === "sig"
      ? new Outlines(
          new Workspace(
            signatures,
            { ...context, documents: [...context.documents, ...annotated] },
            settings,
            libraries,
          ).program,
          report,
        )
      : together;
  const wanted = workspace.documents.flatMap(({ unit, input }) => {
    const items = guarded(unit.file, report, () =>
      unit.format === "rbs" ? alone.of(unit) : typedItems(together.of(unit), unit),
    );
    return wantedIn(items ?? [], stemOf(input.relative));
  });
  const sources = files.flatMap(({ source }) => source ?? []);
  return { merger: new Merger(program, sources, wanted, settings.width), workspace };
}
