// `RUNS=20000 SEED=7 npx ava test/frontend/fuzz.test.ts` is the long run.
import { equal, ok } from "node:assert";
import test from "ava";
import fc from "fast-check";
import { writeRuby } from "../../src/backend/ruby/index.ts";
import { readRbs } from "../../src/frontend/rbs/index.ts";
import { parseWithPrism } from "../../src/frontend/ruby/prism.ts";
import { readDeclarations, readTrb } from "../../src/frontend/trb/index.ts";
import { IGNORE, isError, reportTo } from "../../src/source/diagnostics.ts";
import type { Diagnostic, Report } from "../../src/source/diagnostics.ts";
import { SourceFile } from "../../src/source/source-file.ts";
import { print, read } from "../backend/support/reprint.ts";
import { fixtures, readText } from "../support/index.ts";
import { mutationsOf } from "./support/mutate.ts";

const options = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 400),
  includeErrorInReport: true,
};
const imports = fixtures("import", "rbs");

/** What the reader gives, unless it reports errors, each of which must lie within the text. */
function accepted<T>(text: string, reader: (file: SourceFile, report: Report) => T): T | undefined {
  const diagnostics: Diagnostic[] = [];
  const result = reader(new SourceFile("mutant", text), reportTo(diagnostics));
  for (const { span } of diagnostics) ok(span && span.start >= 0 && span.start <= text.length, "an error has no place");
  return diagnostics.some(isError) ? undefined : result;
}

function fuzz(title: string, texts: string[], isAccepted: (text: string) => boolean): void {
  test(title, (t) => {
    const verdicts = new Set<boolean>();
    fc.assert(
      fc.property(mutationsOf(texts), (text) => void verdicts.add(isAccepted(text))),
      options,
    );
    t.is(verdicts.size, 2);
  });
}

fuzz(
  "damaged T-Ruby is refused, or gives Ruby and RBS that parse",
  fixtures("language", "trb").map(({ text }) => text),
  (text) => {
    const result = accepted(text, (file, report) => readTrb(file, true, report));
    if (!result) return false;
    ok(result.erased);
    for (const compact of [false, true])
      equal(parseWithPrism(writeRuby(text, result.erased, compact))?.errors.length, 0);
    equal(result.erased.text.split("\n").length, text.split("\n").length);
    read(print(result.unit, "rbs", 100, IGNORE), "rbs");
    return true;
  },
);

fuzz(
  "damaged declarations are refused, or give RBS that parses",
  imports.map(({ path }) => readText(path.replace(/rbs$/, "expected.d.trb"))),
  (text) => {
    const unit = accepted(text, readDeclarations);
    if (unit) read(print(unit, "rbs", 100, IGNORE), "rbs");
    return unit !== undefined;
  },
);

fuzz(
  "damaged RBS is refused, or gives stubs that parse",
  imports.map(({ text }) => text),
  (text) => {
    const unit = accepted(text, readRbs);
    if (unit) for (const notation of ["trb", "d.trb"] as const) read(print(unit, notation, 100, IGNORE), notation);
    return unit !== undefined;
  },
);
