import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { planBuild } from "../../src/project/build.ts";
import { IncrementalBuild } from "../../src/project/incremental.ts";
import { isCurrent } from "../../src/project/outputs.ts";
import { listFiles, outcomeOf, project, readText, withSettings, writeFiles } from "../support/index.ts";

const method = (owner: string, header: string, body: string) =>
  `class ${owner}\n  def ${header}\n    ${body}\n  end\nend\n`;

/** What each file may hold: its bodies, its declarations and its soundness all vary. */
const VERSIONS: Record<string, (string | undefined)[]> = {
  "src/a.trb": [
    method("A", "n: Integer", "1"),
    method("A", "n: Integer", "\n2"),
    method("A", "n: Integer", "'s'"),
    method("A", "n: String", "'s'"),
    method("A", "n", "1"),
    method("A", "n", "'s'"),
    "class A\n def",
    undefined,
  ],
  "src/b.trb": [
    method("B < A", "m: Integer", "n"),
    method("B < A", "n: Integer", "3"),
    method("B < A", "m", "n"),
    method("B < A", "m", "1"),
    method("B", "m(a: A): Integer", "a.n"),
    method("B", "m(a: { def n(): Integer }): Integer", "a.n"),
    undefined,
  ],
  "src/c.trb": [
    method("C", "m(a: { def n(): Integer }): Integer", "1"),
    method("C", "m(a: { def n(): Integer }): Integer", "2"),
    method("C", "m(b: B): Integer", "b.m"),
    method("C", "m(a: _ToS): Integer", "1"),
    method("C", "m(a: _ToS): Integer", "2"),
    undefined,
  ],
  "src/c.d.trb": ["class C\n  def z(): A\nend\n", undefined],
};

test("after any edits, the outputs and diagnostics are those of a fresh build", (t) => {
  const edit = fc.constantFrom(
    ...Object.entries(VERSIONS).flatMap(([name, texts]) => texts.map((text) => ({ name, text }))),
  );
  const property = fc.property(fc.array(edit, { minLength: 8, maxLength: 8 }), (edits) => {
    const cwd = project({
      "src/keep.trb": "",
      ...Object.fromEntries(Object.entries(VERSIONS).map(([name, [first = ""]]) => [name, first])),
    });
    withSettings(cwd, { emit: ["rb", "rbs", "rbi"] }, (settings) => {
      const build = new IncrementalBuild(["src"], settings);
      build.update(new Set());
      for (const { name, text } of edits) {
        if (text === undefined) rmSync(join(cwd, name), { force: true });
        else writeFiles(cwd, { [name]: text });
        const { diagnostics } = build.update(new Set([join(cwd, name)]));
        const fresh = planBuild(["src"], settings);
        const sorted = (list: typeof diagnostics) =>
          outcomeOf(list)
            .diagnostics.map((each) => JSON.stringify(each))
            .sort();
        t.deepEqual(sorted(diagnostics), sorted(fresh.diagnostics), JSON.stringify(edits));
        t.deepEqual(
          fresh.outputs.filter((output) => !isCurrent(output)).map(({ path }) => path),
          [],
          JSON.stringify(edits),
        );
      }
    });
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 20) });
});

test("a changed body rebuilds one file, and an output that someone has edited is not removed", (t) => {
  const cwd = project({
    "src/a.trb": method("A", "n: Integer", "1"),
    "src/b.trb": method("B", "m(a: A): Integer", "a.n"),
  });
  withSettings(cwd, {}, (settings) => {
    const build = new IncrementalBuild(["src"], settings);
    t.like(build.update(new Set()), { inputCount: 2, written: 4 });
    writeFiles(cwd, { "src/a.trb": method("A", "n: Integer", "2") });
    t.like(build.update(new Set([`${cwd}/src/a.trb`])), { inputCount: 1, written: 1 });

    writeFiles(cwd, { "build/b.rb": "# mine\n" });
    rmSync(`${cwd}/src/b.trb`);
    t.like(build.update(new Set([`${cwd}/src/b.trb`])), { removed: 1 });
    t.deepEqual(listFiles(cwd, "build"), ["a.rb", "a.rbs", "b.rb"]);
    t.is(readText(cwd, "build/b.rb"), "# mine\n");
  });
});

test("a body that another file's types are inferred from rebuilds that file too, and its neighbour does not", (t) => {
  const source = (inferred: string, typed: string) => ({
    "src/a.trb": `class A\n  def n = ${inferred}\n\n  def m: Integer\n    ${typed}\n  end\nend\n`,
  });
  const cwd = project({ ...source("1", "1"), "src/b.trb": method("B", "m(a: A): Integer", "a.n") });
  withSettings(cwd, {}, (settings) => {
    const build = new IncrementalBuild(["src"], settings);
    const after = (files: ReturnType<typeof source>) => {
      writeFiles(cwd, files);
      const { inputCount, diagnostics } = build.update(new Set([`${cwd}/src/a.trb`]));
      return [inputCount, outcomeOf(diagnostics).diagnostics.map(({ file }) => file)];
    };
    t.deepEqual(after(source("1", "1")), [2, []]);
    t.deepEqual(after(source("1", "2")), [1, []]);
    t.deepEqual(after(source("1.5", "2")), [2, ["src/b.trb"]]);
  });
});

/** Sources in which `A.new.n` has the type of a value. */
const INFERRED: Record<string, (value: string) => string> = {
  "a method": (value) => `class A\n  def n\n    ${value}\n  end\nend\n`,
  "an instance variable": (value) => `class A\n  def initialize\n    @n = ${value}\n  end\n\n  def n = @n\nend\n`,
  "a constant": (value) => `class A\n  N = [${value}].fetch(0)\n  def n = N\nend\n`,
};

for (const [what, source] of Object.entries(INFERRED))
  test(`an edit to ${what} reaches every file that infers from it, however indirectly, and no other`, (t) => {
    const cwd = project({
      "sig/array.rbs": "class Array[unchecked out E]\n  def fetch: (Integer) -> E\nend\n",
      "src/a.trb": source("1"),
      "src/b.trb": method("B", "n", "A.new.n"),
      "src/c.trb": method("C", "m: Integer", "B.new.n"),
      "src/d.trb": method("D", "m: Integer", "B.new.n"),
      "src/e.trb": method("E", "m: Integer", "C.new.m"),
    });
    withSettings(cwd, {}, (settings) => {
      const build = new IncrementalBuild(["src"], settings);
      const after = (value: string) => {
        writeFiles(cwd, { "src/a.trb": source(value) });
        const { inputCount, diagnostics } = build.update(new Set([`${cwd}/src/a.trb`]));
        return [inputCount, outcomeOf(diagnostics).diagnostics.map(({ file }) => file)];
      };
      t.deepEqual(after("1"), [5, []]);
      t.deepEqual(after("1.5"), [4, ["src/c.trb", "src/d.trb"]]);
      t.deepEqual(after("2"), [4, []]);
    });
  });
