import { join, sep } from "node:path";
import { eachItem } from "../../backend/shared/outline.ts";
import { writeRuby } from "../../backend/ruby/index.ts";
import type { RubySource } from "../../migrate/code.ts";
import { factsOf } from "../../migrate/facts.ts";
import type { Merged, Merger } from "../../migrate/index.ts";
import { newNeeds } from "../../migrate/needs.ts";
import type { Wanted } from "../../migrate/wanted.ts";
import { remember } from "../../source/collections.ts";
import { isError, isLoss, reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { readDocument } from "../documents.ts";
import type { Document } from "../documents.ts";
import { Emitter } from "../emit.ts";
import { show } from "../inputs.ts";
import type { Input } from "../inputs.ts";
import type { Settings } from "../settings.ts";
import { Workspace } from "../workspace.ts";
import type { Gem, RubyFile } from "./gem.ts";

/** A file of the result, as a build reads it. */
export interface Result {
  readonly document: Document;
  readonly bytes: Buffer;
  /** Absent for a `.d.trb`. */
  readonly original: RubyFile | undefined;
}

export interface Proven {
  readonly results: readonly Result[];
  readonly merged: Merged;
  /** The old signatures use what only RBS 4 has. */
  readonly needsRbs4: boolean;
  /** Those that the built signatures need, and the old ones did not. */
  readonly libraries: readonly string[];
  /** What only the built signatures would name, and nothing declares. */
  readonly withoutSignatures: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** One round finds the files that stay Ruby, and a signature can move three times. One more is for what that disturbs. */
const MOST_ROUNDS = 6;

/**
 * Merges, builds the result in memory, and compares that with the gem. What differs retreats and all is tried again: a
 * file stays Ruby; a signature goes from its code to a `declare` line, and from there to a `.d.trb`. One
 * that differs everywhere goes back to its code, and is reported.
 */
export class Proof {
  private readonly gem: Gem;
  private readonly merger: Merger;
  private readonly out: string;
  private readonly settings: Settings;
  private readonly retreats = { plain: new Set<RubySource>(), declared: new Set<Wanted>(), apart: new Set<Wanted>() };
  private readonly hopeless = new Set<Wanted>();
  private readonly diagnostics: Diagnostic[] = [];
  private readonly report = reportTo(this.diagnostics);
  /** The last reading of each file, which most rounds leave as it is. */
  private readonly known = new Map<string, Result>();
  private readonly facts = new Map<Wanted, readonly string[]>();

  constructor(gem: Gem, merger: Merger, out: string, settings: Settings) {
    this.gem = gem;
    this.merger = merger;
    this.out = out;
    this.settings = { ...settings, infer: false, check: false, compact: true };
  }

  run(): Proven {
    for (let round = 1; ; round++) {
      const merged = this.merger.merge(this.retreats);
      const results = this.read(merged);
      if (!results) continue;
      const workspace = new Workspace(
        results.map(({ document }) => document),
        this.gem.context,
        this.settings,
      );
      const emitter = new Emitter(workspace);
      const changed = this.compare(workspace, emitter);
      const movable = [...changed.keys()].filter((wanted) => !this.hopeless.has(wanted));
      if (movable.length > 0 && round < MOST_ROUNDS) {
        for (const wanted of movable) this.retreat(wanted);
        continue;
      }
      for (const [{ item }, fact] of changed)
        this.report("changed-signature", item.declaration.span, fact.slice(0, 200));
      const needs = newNeeds(
        this.merger.wanted,
        workspace.documents.flatMap(({ unit }) => emitter.outlines.of(unit)),
        workspace.program,
      );
      emitter.emitRbs(workspace.documents, needs.unknown);
      const raised = workspace.diagnostics(true);
      const needsRbs4 = this.gem.signatureFolder === "sig" && raised.some(({ code }) => code === "rbs-4-only");
      // Plain Ruby and computed ancestors were reported on when the gem was read, and
      // `protected` stays in the code, where alone it was.
      const fromBuild = raised.filter(
        (each) =>
          (isError(each) || isLoss(each.code)) &&
          !each.span?.file.path.endsWith(".rb") &&
          each.code !== "rbs-protected" &&
          each.code !== "computed-ancestor" &&
          !(needsRbs4 && each.code === "rbs-4-only"),
      );
      return {
        results,
        merged,
        needsRbs4,
        libraries: needs.libraries,
        withoutSignatures: needs.unknown,
        diagnostics: [...this.diagnostics, ...merged.diagnostics, ...fromBuild],
      };
    }
  }

  private retreat(wanted: Wanted): void {
    const { declared, apart } = this.retreats;
    if (apart.delete(wanted)) this.hopeless.add(wanted);
    else (declared.delete(wanted) ? apart : declared).add(wanted);
  }

  /** Nothing if a file has to retreat. */
  private read({ texts, declarations }: Merged): Result[] | undefined {
    const { files } = this.gem;
    const { plain } = this.retreats;
    const before = plain.size;
    const results = files.flatMap((original, index): Result[] => {
      this.settings.progress?.("Proving", index, files.length);
      const { source, document, bytes } = original;
      if (document.isBroken) return [];
      const text = source && texts.get(source);
      if (!source || text === undefined) return [this.result(document.input.relative, bytes, original)];
      const result = this.result(`${source.stem}.trb`, document.encode(text), original);
      const fault = faultIn(result, original);
      if (fault) {
        plain.add(source);
        this.report("not-migrated", source.unit.file.span(fault.at), fault.reason);
      }
      return [result];
    });
    if (plain.size > before) return undefined;
    return [
      ...results,
      ...[...declarations].map(([stem, text]) => this.result(`${stem}.d.trb`, Buffer.from(text), undefined)),
    ].sort(inBuildOrder);
  }

  private result(relative: string, bytes: Buffer, original: RubyFile | undefined): Result {
    const known = this.known.get(relative);
    if (known?.bytes.equals(bytes)) return known;
    const path = join(this.out, relative);
    const input: Input = {
      path,
      shown: show(path, this.settings.cwd),
      relative,
      format: relative.endsWith(".rb") ? "rb" : "trb",
      bytes,
    };
    const result = { document: readDocument(input, { code: [], allowsTemplates: true }), bytes, original };
    this.known.set(relative, result);
    return result;
  }

  /** The signatures that the build would not write as they were, each with a fact that is missing. */
  private compare({ documents }: Workspace, { outlines }: Emitter): Map<Wanted, string> {
    const built = new Set<string>();
    for (const { unit } of documents)
      eachItem(outlines.of(unit), (item) => factsOf(item).forEach((fact) => built.add(fact)));
    const changed = new Map<Wanted, string>();
    for (const wanted of this.merger.wanted) {
      const missing = remember(this.facts, wanted, () => factsOf(wanted.item)).find((fact) => !built.has(fact));
      if (missing !== undefined) changed.set(wanted, missing);
    }
    return changed;
  }
}

/** Why T-Ruby does not build back to the original's bytes, and where in the original they part. */
function faultIn(
  { document }: Result,
  { bytes, document: { unit } }: RubyFile,
): { reason: string; at: number } | undefined {
  const { erased, diagnostics, encode } = document;
  if (!erased || document.isBroken) {
    const error = diagnostics.find(isError);
    const line = error?.span?.file.line(error.span.file.position(error.span.start).line) ?? "";
    return {
      reason: `T-Ruby cannot read it (${error?.message ?? "no reason is known"})`,
      at: Math.max(0, unit.file.text.indexOf(line)),
    };
  }
  const ruby = writeRuby(document.unit.file.text, erased, true);
  if (encode(ruby).equals(bytes)) return undefined;
  let at = 0;
  while (at < ruby.length && ruby[at] === unit.file.text[at]) at++;
  return {
    reason:
      at === ruby.length && ruby === unit.file.text
        ? "its encoding would change"
        : "T-Ruby would read this code as types",
    at,
  };
}

/** A folder's own files come before its subfolders. The order decides between two definitions of one thing. */
function inBuildOrder(a: Result, b: Result): number {
  const key = ({ document }: Result): string =>
    document.input.relative
      .split(sep)
      .map((name, index, all) => (index < all.length - 1 ? `1${name}` : `0${name}`))
      .join("\0");
  return key(a) < key(b) ? -1 : 1;
}
