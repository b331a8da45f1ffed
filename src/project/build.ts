import { resolve } from "node:path";
import { eachDeclaration } from "../ir/declarations.ts";
import { isNamespaceEntity } from "../ir/entities.ts";
import { isTyped } from "../ir/members.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { GENERATED, givenSignatures, givenSources, projectAround, readContext } from "./context.ts";
import type { Context } from "./context.ts";
import { readDocuments } from "./documents.ts";
import type { Document, Reading } from "./documents.ts";
import { Emitter } from "./emit.ts";
import { show, statOf, stemOf } from "./inputs.ts";
import type { Input } from "./inputs.ts";
import { checkOutputs } from "./outputs.ts";
import { place, withoutFaulty } from "./placement.ts";
import type { Plan } from "./placement.ts";
import type { Settings, Target } from "./settings.ts";
import { UsageError } from "./usage-error.ts";
import { Workspace } from "./workspace.ts";

/** The paths that were given, or else the config's sources. */
function sourcesFor(paths: readonly string[], settings: Settings): Input[] {
  if (paths.length === 0 && settings.sources.length === 0)
    throw new UsageError(
      "No paths were given, and there is no trbconfig.yml. Name a file or folder, or run `trb init`.",
    );
  const inputs = givenSources(paths, settings);
  if (inputs.length === 0)
    throw new UsageError(
      `There is no .trb file in ${(paths.length > 0 ? paths : settings.sources.map((path) => show(path, settings.cwd))).join(", ")}`,
    );
  return inputs;
}

export function readingFor({ check, infer }: Settings): Reading {
  return { code: infer ? ["trb", "rb"] : check ? ["trb"] : [], allowsTemplates: true };
}

/** Type-checks T-Ruby. Plain Ruby in a folder only declares things; a `.rb` file that is named is checked too. */
export function checkProject(
  paths: readonly string[],
  settings: Settings,
): { diagnostics: Diagnostic[]; inputCount: number } {
  const inputs = sourcesFor(paths, settings);
  const checksRuby = paths.length > 0 && paths.every((path) => !statOf(resolve(settings.cwd, path))?.isDirectory());
  const reading: Reading = { code: checksRuby ? ["trb", "rb"] : ["trb"], allowsTemplates: true };
  const documents = readDocuments(inputs, reading, settings);
  const workspace = new Workspace(documents, readContext(documents, settings, reading), settings);
  workspace.check(documents.filter(({ input }) => checksRuby || input.format === "trb"));
  return { diagnostics: workspace.diagnostics(false), inputCount: inputs.length };
}

export function planBuild(paths: readonly string[], settings: Settings): Plan {
  const inputs = sourcesFor(paths, settings);
  const documents = readDocuments(
    paths.length > 0 ? projectAround(inputs, settings) : inputs,
    readingFor(settings),
    settings,
  );
  const context = readContext(documents, settings, readingFor(settings));
  const workspace = new Workspace(documents, context, settings);
  const wanted = withPartners(inputs, documents);
  const plan = buildDocuments(workspace, new Emitter(workspace), context, wanted);
  const others = new Set<unknown>(documents.map(({ unit }) => unit.file));
  for (const { unit } of wanted) others.delete(unit.file);
  return { ...plan, diagnostics: plan.diagnostics.filter(({ span }) => !others.has(span?.file)) };
}

/** Checks some of a workspace's documents and makes their outputs. */
export function buildDocuments(
  workspace: Workspace,
  emitter: Emitter,
  context: Context,
  documents: readonly Document[],
): Plan {
  const { settings } = workspace;
  if (settings.check) workspace.check(documents.filter(({ input }) => input.format === "trb"));
  if (settings.emit.includes("rbs")) warnOfOldSignatures(workspace, context);
  const emitted = settings.emit.map(
    (target) => [target, emitter.emit(target, documents).filter(({ text }) => target === "rb" || text !== "")] as const,
  );
  const diagnostics = workspace.diagnostics(settings.emit.some((target) => target !== "rb"));
  const outputs = emitted.flatMap(([target, files]) =>
    place(withoutFaulty(files, diagnostics), target, folderFor(target, settings), GENERATED),
  );
  const inputs = [...workspace.documents.map(({ input }) => input), ...givenSignatures(context, settings)];
  checkOutputs(outputs, { cwd: settings.cwd, inputs, force: false });
  return { outputs, diagnostics, inputCount: documents.length };
}

export function folderFor(target: Target, { rubyDir, rbsDir, rbiDir }: Settings): string {
  return (target === "rbs" ? rbsDir : target === "rbi" ? rbiDir : undefined) ?? rubyDir;
}

/** The documents of these inputs, and those that share their signature files, as `a.trb` and `a.d.trb` do. */
export function withPartners(inputs: readonly Input[], documents: readonly Document[]): Document[] {
  const stems = new Set(inputs.map(({ relative }) => stemOf(relative)));
  return documents.filter(({ input }) => stems.has(stemOf(input.relative)));
}

/** After a migration, the signature files that the build does not replace say everything a second time. */
function warnOfOldSignatures({ program: { symbols, members }, report }: Workspace, context: Context): void {
  for (const { unit, input } of context.documents) {
    let twice: { name: string; span: Diagnostic["span"] } | undefined;
    eachDeclaration(input.format === "rbs" ? unit.members : [], (declaration) => {
      const entity = symbols.entityOf(declaration);
      const current = entity && symbols.get(entity.name);
      if (declaration.kind === "interface" || declaration.kind === "typeAlias" || declaration.kind === "constant") {
        if (
          !current ||
          (!isNamespaceEntity(current) && current.scope.origin === "input" && current.declaration.declared)
        )
          twice ??= declaration;
      } else if (isNamespaceEntity(entity) && "members" in declaration) {
        const isRetyped = (name: string, side: "instance" | "singleton"): boolean =>
          members
            .own(entity, side)
            .get(name)
            ?.definers.some((each) => each.scope.origin === "input" && isTyped(each.declaration)) === true;
        twice ??= declaration.members
          .filter((member) => member.kind === "method" || member.kind === "attribute")
          .find((member) => isRetyped(member.name, member.side === "singleton" ? "singleton" : "instance"));
      }
    });
    if (twice) report("old-signatures", twice.span, input.shown, twice.name);
  }
}
