import { join } from "node:path";
import { readRbs } from "../../frontend/rbs/index.ts";
import { readDeclarations } from "../../frontend/trb/index.ts";
import { PRELUDE } from "../../ir/built-ins.ts";
import { CORE_TABLE } from "../../ir/core-table.ts";
import type { Unit } from "../../ir/declarations.ts";
import type { Libraries } from "../../ir/entities.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import { remember } from "../../source/collections.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import type { Report } from "../../source/diagnostics.ts";
import { SourceFile } from "../../source/source-file.ts";
import { statOf } from "../inputs.ts";
import { packageText } from "../package.ts";
import { manifestDependencies, readCollection } from "./collection.ts";
import { compareVersions, findUpwards, Gems, listFolder, mainFeatureOf } from "./gems.ts";
import { Shelf } from "./shelf.ts";

export { manifestDependencies };

interface LibraryRequest {
  readonly root: string;
  /** False to leave out Ruby's own signatures, when those are the input. */
  readonly core: boolean;
  /** What the code requires, and what the manifests of its signatures name. */
  readonly features: ReadonlySet<string>;
  /** Whether a `require` names one of the project's own files. */
  readonly isOwn: (feature: string) => boolean;
}

/** Parts of Ruby that need no signatures of their own, or that core has. */
const BUILT_IN = new Set([
  "set",
  "thread",
  "fiber",
  "rbconfig",
  "rubygems",
  "English",
  "io/wait",
  "io/nonblock",
  "enumerator",
  "rational",
  "complex",
  "pathname",
  "bundler/setup",
]);

/** The signatures of core, the standard library and gems, found as `rbs` finds them. */
export class InstalledLibraries implements Libraries {
  readonly hasCoreMethods: boolean;
  /** Something is required that has no signatures. */
  readonly hasUnknown: boolean = false;
  private readonly report: Report;
  private readonly gems: Gems;
  private readonly rbsFolder: string | undefined;
  private readonly shelves = new Map<string, Shelf>();
  private readonly optional: Shelf | undefined;
  private readonly builtIn = new Map<string, Unit>();
  private readonly usesOutline: boolean;
  private readonly isOwn: LibraryRequest["isOwn"];

  constructor({ root, core, features, isOwn }: LibraryRequest, report: Report) {
    this.report = report;
    this.gems = new Gems(root);
    const rbs = core ? this.gems.find("rbs")?.folder : undefined;
    this.rbsFolder = rbs !== undefined && statOf(join(rbs, "core")) ? rbs : undefined;
    this.hasCoreMethods = !core || this.rbsFolder !== undefined;
    this.usesOutline = !this.hasCoreMethods;
    if (this.usesOutline) report("no-core-signatures", undefined);
    if (this.rbsFolder !== undefined) {
      this.shelves.set("core", new Shelf([join(this.rbsFolder, "core")], report));
      this.optional = new Shelf([join(this.rbsFolder, "stdlib")], report, (path) =>
        featureOf(/stdlib[/\\]([^/\\]+)[/\\][^/\\]+[/\\]/.exec(path)?.[1]),
      );
    }
    this.isOwn = isOwn;
    const lock = findUpwards("rbs_collection.lock.yaml", root);
    if (lock && !this.addCollection(lock)) this.hasUnknown = true;
    for (const feature of features)
      if (!isOwn(feature) && !this.addFeature(feature) && !BUILT_IN.has(feature)) this.hasUnknown = true;
  }

  declaring(name: string): readonly Unit[] {
    if (`::${name}` === PRELUDE)
      return [
        remember(this.builtIn, "prelude", () =>
          readDeclarations(new SourceFile("prelude.d.trb", packageText("mappings/prelude.d.trb")), IGNORE),
        ),
      ];
    return [...this.outline(), ...[...this.shelves.values()].flatMap((shelf) => shelf.declaring(name))];
  }

  offering(name: string): readonly Unit[] {
    return this.optional?.declaring(name) ?? [];
  }

  names(): Iterable<string> {
    const outlined = this.outline().flatMap(({ members }) =>
      members.flatMap((member) => ("name" in member ? [withoutRoot(member.name).split("::", 1)[0] ?? ""] : [])),
    );
    return [...outlined, ...[...this.shelves.values()].flatMap((shelf) => [...shelf.names()])];
  }

  /** Without Ruby, core's classes are known, though not their methods. */
  private outline(): Unit[] {
    const read = (): Unit => readRbs(new SourceFile("core.rbs", CORE_TABLE.outline.join("\n")), IGNORE);
    return this.usesOutline ? [remember(this.builtIn, "outline", read)] : [];
  }

  /** `require "net/http/post"` is served by the library `net-http-post`, `net-http` or `net`, and `active_job` by `activejob`. */
  private addFeature(feature: string): boolean {
    const parts = feature.replace(/\.(?:rb|so)$/, "").split("/");
    return parts
      .map((_, dropped) => parts.slice(0, parts.length - dropped).join("-"))
      .some((name) => this.add(name) || this.add(name.replaceAll("_", "")));
  }

  /** As in rbs, a gem's own signatures come before those that the rbs gem has for it. */
  private add(name: string, version?: string, known?: string): boolean {
    if (this.shelves.has(name)) return true;
    // The project's own gem may be installed too, with an older copy of its signatures.
    if (this.isOwn(name) || this.isOwn(name.replaceAll("-", "/"))) return false;
    const gem = this.gems.find(name, version);
    const folder = [known, gem && join(gem.folder, "sig"), this.inStandardLibrary(name)].find(
      (each) => each !== undefined && statOf(each)?.isDirectory(),
    );
    if (folder === undefined) return false;
    this.shelves.set(name, new Shelf([folder], this.report, () => (gem && mainFeatureOf(gem)) ?? featureOf(name)));
    for (const dependency of manifestDependencies(folder)) this.add(dependency);
    return true;
  }

  private inStandardLibrary(name: string): string | undefined {
    const folder = this.rbsFolder && join(this.rbsFolder, "stdlib", name);
    const newest = folder && listFolder(folder).sort(compareVersions).at(-1);
    return folder && newest ? join(folder, newest) : undefined;
  }

  /** Returns whether all of its libraries are there. */
  private addCollection(lockPath: string): boolean {
    const complain = (detail: string): void =>
      this.report("broken-library", new SourceFile(lockPath, "").span(0), detail);
    const libraries = readCollection(lockPath);
    if (!libraries) complain("the lock file lists no gems");
    const missing = (libraries ?? []).filter(
      ({ name, version, folder }) => !this.isOwn(name) && !this.add(name, version, folder),
    );
    const names = missing.filter(({ folder }) => folder !== undefined).map(({ name }) => name);
    if (names.length > 0)
      complain(`${names.slice(0, 5).join(", ")}${names.length > 5 ? ", …" : ""} (run \`rbs collection install\`)`);
    return libraries !== undefined && missing.length === 0;
  }
}

function featureOf(library: string | undefined): string | undefined {
  return library === "open-uri" ? library : library?.replaceAll("-", "/");
}
