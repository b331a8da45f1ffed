import { deepStrictEqual } from "node:assert";
import test from "ava";
import fc from "fast-check";
import { randomUnit } from "./support/random-ir.ts";
import { meaningOf, print, read, withoutAddedNames } from "./support/reprint.ts";

const options = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 120),
  includeErrorInReport: true,
};

for (const notation of ["rbs", "trb", "d.trb"] as const) {
  test(`random declarations, printed as .${notation} at any width and read again, are the same`, (t) => {
    const holds = fc.property(randomUnit, fc.constantFrom(20, 100), (unit, width) => {
      const before = meaningOf(unit);
      const after = meaningOf(read(print(unit, notation, width), notation));
      deepStrictEqual(notation === "rbs" ? after : withoutAddedNames(after, before), before);
    });
    t.notThrows(() => fc.assert(holds, options));
  });
}
