import { dirname, sep } from "node:path";
import { Checker, createProgram } from "../checker/index.ts";
import type { CheckedProgram } from "../checker/index.ts";
import type { Source } from "../ir/symbols.ts";
import { uniqueBy } from "../source/collections.ts";
import { isError, isFatal, isLoss, reportTo } from "../source/diagnostics.ts";
import type { Diagnostic, Report } from "../source/diagnostics.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Context } from "./context.ts";
import { guarded } from "./documents.ts";
import type { Document } from "./documents.ts";
import { stemOf } from "./inputs.ts";
import { InstalledLibraries, manifestDependencies } from "./libraries/index.ts";
import type { Settings } from "./settings.ts";

/** The documents of one run as a program, and all that has been reported about them. */
export class Workspace {
  readonly documents: readonly Document[];
  readonly settings: Settings;
  readonly program: CheckedProgram;
  readonly libraries: InstalledLibraries;
  readonly checker: Checker;
  readonly report: Report;
  private readonly raised: Diagnostic[] = [];

  /** `libraries` are those of an earlier workspace that required the same. */
  constructor(documents: readonly Document[], context: Context, settings: Settings, libraries?: InstalledLibraries) {
    this.documents = documents;
    this.settings = settings;
    this.report = reportTo(this.raised);
    const all = [...documents, ...context.documents];
    this.libraries =
      libraries ??
      new InstalledLibraries({ root: settings.root, core: settings.core, ...requirementsOf(all) }, this.report);
    const sources = all.map(({ unit }, index): Source => ({
      unit,
      origin: index < documents.length ? "input" : "signatures",
    }));
    this.program = createProgram(sources, this.libraries);
    for (const { diagnostics } of context.documents)
      for (const { span, message } of diagnostics.filter(isError).slice(0, 1))
        this.report("broken-library", span, message);

    const hasUnknownLibraries =
      this.libraries.hasUnknown ||
      !this.libraries.hasCoreMethods ||
      context.hasMissingFiles ||
      all.some(({ isBroken }) => isBroken);
    this.checker = new Checker(this.program, {
      hasUnknownLibraries,
      strict: settings.strict || (settings.severities.get("missing-annotation") ?? "off") !== "off",
    });
  }

  /** Takes in what was reported elsewhere, so that it is graded and sorted with the rest. */
  add(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.raised.push(diagnostic);
  }

  check(documents: readonly Document[]): void {
    documents.forEach(({ unit, isBroken }, index) => {
      this.settings.progress?.("Checking", index, documents.length);
      if (!isBroken) this.raised.push(...(guarded(unit.file, this.report, () => this.checker.check(unit)) ?? []));
    });
  }

  /** In the order of the files, at the severity that the settings give them. Losses count only where signatures are written. */
  diagnostics(writesSignatures: boolean): Diagnostic[] {
    const { strict, severities } = this.settings;
    const order = new Map<SourceFile | undefined, number>(this.documents.map(({ unit }, index) => [unit.file, index]));
    const fromReading = this.documents
      .flatMap(({ diagnostics }) => diagnostics)
      .filter(({ code }) => writesSignatures || !isLoss(code));
    const graded = [...fromReading, ...this.raised].flatMap((diagnostic) => {
      const { code } = diagnostic;
      const severity = isFatal(code)
        ? "error"
        : (severities.get(code) ?? (strict && isLoss(code) ? "error" : diagnostic.severity));
      return severity === "off" ? [] : [{ ...diagnostic, severity }];
    });
    // Without Ruby's own signatures, any name may be declared; and no RBS is written for a file with errors.
    const faulty = filesWithErrors(graded.filter(({ code }) => code !== "undeclared-name"));
    const isMoot = ({ code, span }: Diagnostic): boolean =>
      code === "undeclared-name" && (!this.libraries.hasCoreMethods || faulty.has(span?.file));
    const sorted = graded
      .filter((each) => !isMoot(each))
      .sort(
        (a, b) =>
          (order.get(a.span?.file) ?? -1) - (order.get(b.span?.file) ?? -1) ||
          (a.span?.start ?? 0) - (b.span?.start ?? 0),
      );
    return uniqueBy(
      sorted,
      ({ span, code, message }) => `${span?.file.path ?? ""} ${span?.start ?? 0} ${code} ${message}`,
    );
  }
}

export function filesWithErrors(diagnostics: readonly Diagnostic[]): Set<SourceFile | undefined> {
  return new Set(diagnostics.filter(isError).map(({ span }) => span?.file));
}

function requirementsOf(documents: readonly Document[]): {
  features: Set<string>;
  isOwn: (feature: string) => boolean;
} {
  const roots = new Set(
    documents.filter(({ input }) => input.format === "rbs" && !input.bytes).map(({ input }) => dirname(input.path)),
  );
  const features = new Set([
    ...documents.flatMap(({ unit }) => unit.requires ?? []),
    ...[...roots].flatMap(manifestDependencies),
  ]);
  const own = new Set(
    documents
      .filter(({ input }) => input.format === "trb" || input.format === "rb")
      .map(({ input }) => stemOf(input.relative).replaceAll(sep, "/")),
  );
  const isOwn = (feature: string): boolean =>
    ["", "lib/", "src/"].some((prefix) => own.has(prefix + feature.replace(/\.rb$/, "")));
  return { features, isOwn };
}
