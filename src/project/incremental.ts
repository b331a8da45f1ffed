import { rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Dependencies } from "../checker/index.ts";
import { isError } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { saveBuild } from "./backups.ts";
import { buildDocuments, readingFor, withPartners } from "./build.ts";
import { editedMethod, surfaceOf } from "./changes.ts";
import { findSources, givenSources, projectAround, readContext } from "./context.ts";
import type { Context } from "./context.ts";
import { readDocument } from "./documents.ts";
import type { Document } from "./documents.ts";
import { Emitter } from "./emit.ts";
import { formatOf, isInside, statOf } from "./inputs.ts";
import type { Input } from "./inputs.ts";
import type { InstalledLibraries } from "./libraries/index.ts";
import { isCurrent } from "./outputs.ts";
import type { Output } from "./outputs.ts";
import type { Settings } from "./settings.ts";
import { attempt } from "./usage-error.ts";
import { Workspace } from "./workspace.ts";

interface Update {
  /** Of all files, not only of those that were built again. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many files were built again. */
  readonly inputCount: number;
  readonly written: number;
  readonly removed: number;
}

interface State {
  readonly documents: ReadonlyMap<string, Document>;
  readonly context: Context;
  readonly libraries: InstalledLibraries;
  readonly diagnostics: readonly Diagnostic[];
  readonly dependencies: Dependencies;
  readonly hasGeneratedInterfaces: boolean;
}

/**
 * A build that remembers the last one. A change that leaves a file's declarations as they were rebuilds that file, and
 * those that have types inferred from the changed code.
 */
export class IncrementalBuild {
  private readonly paths: readonly string[];
  private readonly settings: Settings;
  private readonly outputs = new Map<string, Output>();
  /** The files and folders that hold sources and signatures. */
  private readonly places: readonly string[];
  private readonly removed = new Set<string>();
  private state: State | undefined;

  constructor(paths: readonly string[], settings: Settings) {
    // As in trc, `trb --watch` alone takes the current folder.
    this.paths = paths.length === 0 && settings.sources.length === 0 ? ["."] : paths;
    this.settings = settings;
    findSources(this.paths, settings);
    const { cwd, root, sources, signatures } = settings;
    const given = [...this.paths.map((path) => resolve(cwd, path)), ...sources, ...signatures, join(root, "sig")];
    this.places = given.map((path) =>
      statOf(path) || !/[*?[{]/.test(path) ? path : dirname(path.replace(/[*?[{].*/, "x")),
    );
  }

  /** The folders to watch: those around the sources, since a file or folder may be replaced by another of its name. */
  roots(): string[] {
    const around = (path: string): string => (statOf(dirname(path)) ? dirname(path) : around(dirname(path)));
    const { cwd, root } = this.settings;
    const roots = [...new Set(this.places.map((path) => (path === cwd || path === root ? path : around(path))))];
    return roots.filter((path) => !roots.some((other) => other !== path && isInside(path, other)));
  }

  /** It is in or above a place of sources, and is no folder of other things. */
  mayMatter(path: string): boolean {
    if (this.places.some((place) => isInside(place, path))) return true;
    const isForeign = /^\.|^node_modules$/.test(basename(path)) || path === this.settings.rubyDir;
    return (
      !isForeign &&
      this.places.some(
        (place) => isInside(path, place) || (formatOf(place) && dirname(place) === dirname(path) && formatOf(path)),
      )
    );
  }

  isSource(path: string): boolean {
    return (
      !this.outputs.has(path) &&
      !(this.removed.has(path) && !statOf(path)) &&
      (formatOf(path) !== undefined || this.settings.extensions.some((extension) => path.endsWith(extension)))
    );
  }

  update(changed: ReadonlySet<string>): Update {
    const { settings, state } = this;
    // A failure leaves no state, so that the next update starts afresh.
    this.state = undefined;
    const reading = readingFor(settings);
    const isEdit =
      state !== undefined &&
      changed.size > 0 &&
      [...changed].every((path) => state.documents.has(path) && statOf(path)?.isFile());
    const inputs = isEdit ? [...state.documents.values()].map(({ input }) => input) : this.currentSources();
    const documents = inputs.map(
      (input) =>
        (changed.has(input.path) ? undefined : state?.documents.get(input.path)) ?? readDocument(input, reading),
    );
    const reached = isEdit ? this.reachOf(changed, documents, state) : undefined;
    const isLocal = isEdit && reached !== undefined;

    const context = isLocal ? state.context : readContext(documents, settings, reading);
    const workspace = new Workspace(documents, context, settings, isLocal ? state.libraries : undefined);
    const emitter = new Emitter(workspace);
    const affected = reached ?? documents;
    const plan = buildDocuments(workspace, emitter, context, affected);
    const { written, warnings } = saveBuild(plan.outputs, settings);

    const rebuilt = new Set(affected.map(({ input }) => input.shown));
    const isRebuilt = ({ span }: Diagnostic): boolean => rebuilt.has(span?.file.path ?? "");
    const diagnostics = isLocal
      ? [...state.diagnostics.filter((each) => !isRebuilt(each)), ...plan.diagnostics.filter(isRebuilt)]
      : plan.diagnostics;
    this.state = {
      documents: new Map(documents.map((document) => [document.input.path, document])),
      context,
      libraries: workspace.libraries,
      diagnostics,
      dependencies: isLocal
        ? state.dependencies.absorb(workspace.checker.dependencies)
        : workspace.checker.dependencies,
      hasGeneratedInterfaces: emitter.outlines.hasGeneratedInterfaces || (isLocal && state.hasGeneratedInterfaces),
    };
    return {
      diagnostics: [...diagnostics, ...warnings],
      inputCount: affected.length,
      written: written.length,
      removed: this.replaceOutputs(plan.outputs, isLocal, diagnostics),
    };
  }

  /** A path that was given may be gone by now. */
  private currentSources(): readonly Input[] {
    const { paths, settings } = this;
    const existing = paths.filter((path) => statOf(resolve(settings.cwd, path)) ?? /[*?[{]/.test(path));
    return paths.length > 0 && existing.length === 0 ? [] : projectAround(givenSources(existing, settings), settings);
  }

  /** The documents that edits to code can affect. Nothing where they may affect all. */
  private reachOf(changed: ReadonlySet<string>, documents: readonly Document[], state: State): Document[] | undefined {
    if (this.settings.infer) return undefined;
    const paths = new Set<string>();
    for (const { input, unit, isBroken } of documents.filter((each) => changed.has(each.input.path))) {
      const before = state.documents.get(input.path);
      if (!before || before.isBroken || isBroken || surfaceOf(before.unit) !== surfaceOf(unit)) return undefined;
      paths.add(input.shown);
      for (const key of state.dependencies.affectedBy(unit, editedMethod(before.unit, unit.file.text))) paths.add(key);
    }
    const inputs = documents.map(({ input }) => input).filter(({ shown }) => paths.has(shown));
    const reached = withPartners(inputs, documents);
    // Generated interfaces are shared between files, and named in the order of all.
    const sharesNames =
      state.hasGeneratedInterfaces && reached.some(({ unit }) => surfaceOf(unit).includes('"structural"'));
    return sharesNames ? undefined : reached;
  }

  /** Removes what this run wrote and no source makes any more. A file with errors keeps its last good outputs. */
  private replaceOutputs(outputs: readonly Output[], isLocal: boolean, diagnostics: readonly Diagnostic[]): number {
    const current = new Set(outputs.map(({ path }) => path));
    const faulty = new Set(diagnostics.filter(isError).map(({ span }) => span?.file.path));
    const gone = isLocal
      ? []
      : [...this.outputs.values()].filter(({ path, from }) => !current.has(path) && !faulty.has(from));
    for (const output of outputs) this.outputs.set(output.path, output);
    for (const { path } of gone) {
      this.outputs.delete(path);
      this.removed.add(path);
    }
    // Someone may have edited an output since.
    return gone.filter(isCurrent).map(({ path }) => attempt("remove", path, () => rmSync(path))).length;
  }
}
