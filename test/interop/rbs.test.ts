import test from "ava";
import fc from "fast-check";
import { randomUnit } from "../backend/support/random-ir.ts";
import { print, read } from "../backend/support/reprint.ts";
import { build, convert, convertFiles, fixtures, project, readFiles, ROOT } from "../support/index.ts";
import type { Files } from "../support/index.ts";
import { bundledRuby, rbsErrors, ruby } from "./support/index.ts";

const units = fc.sample(randomUnit, { seed: 1, numRuns: 100 });

/** The files of a folder that `parse` raises on. */
function rejected(files: Files, parse: string): string[] {
  const script = `Dir["*"].sort.each { |path| begin; ${parse}; rescue SyntaxError, StandardError => e; puts "#{path} #{e.message[0, 200].inspect}"; end }`;
  return bundledRuby(project(files), ["-W0", "-rrbs", "-e", script]).stdout.split("\n").filter(Boolean);
}
const namesOf = (lines: string[]) => lines.map((line) => (line.startsWith("planted") ? "planted" : line));

test("rbs parses random declarations, printed directly and by way of T-Ruby", (t) => {
  const files = units.flatMap((unit, index) => [
    [`${index}.rbs`, print(unit, "rbs", index % 2 === 0 ? 100 : 20)],
    [`${index}-back.rbs`, print(read(print(unit, "trb"), "trb"), "rbs")],
  ]);
  const all = { ...Object.fromEntries(files), "planted.rbs": "type a = [" };
  t.deepEqual(namesOf(rejected(all, "RBS::Parser.parse_signature(File.read(path))")), ["planted"]);
});

test("Ruby compiles the stubs of random declarations, and each erased fixture", (t) => {
  const sources = [...units.map((unit) => print(unit, "trb")), ...fixtures("language", "trb").map(({ text }) => text)];
  const { files } = build(Object.fromEntries(sources.map((text, index) => [`${index}.trb`, text])), {
    check: false,
    emit: ["rb"],
  });
  t.is(Object.keys(files).length, sources.length);
  t.deepEqual(
    namesOf(
      rejected({ ...files, "planted.rb": "def f(a: 1): 2; end" }, "RubyVM::InstructionSequence.compile_file(path)"),
    ),
    ["planted"],
  );
});

test("rbs validates the signatures of each fixture", (t) => {
  // One run judges all, so each gets a module of its own, unless it must stand at the top.
  const own = fixtures("language", "trb").map(({ text }, index) =>
    /^(?:class Integer|__END__)$/m.test(text) ? text : `module Fixture${index}\n${text}end\n`,
  );
  const stubs = fixtures("import", "rbs").map(({ text }) => convert(text, "rbs", "trb", { ruby: true }).text);
  const signatures = [...own, ...stubs].map((text, index) => [
    `sig/${index}.rbs`,
    convert(text, "trb", "rbs", { ruby: true, check: false }).text,
  ]);
  t.true(signatures.every(([, text]) => text !== ""));
  const errors = rbsErrors(
    project({ ...Object.fromEntries(signatures), "sig/planted.rbs": "type planted = Nowhere\n" }),
  );
  t.deepEqual(
    errors.map((error) => (error.includes("Nowhere") ? "planted" : error)),
    ["planted"],
  );
});

test("Ruby loads built stubs with inheritance across files, whichever comes first", (t) => {
  const stubs = convertFiles(readFiles(ROOT, "fixtures/inheritance/sig"), "trb", { ruby: true });
  const built = build(stubs.files, { ruby: true });
  t.deepEqual([...stubs.codes, ...built.codes], []);
  const root = project(built.files);
  const paths = Object.keys(built.files).filter((path) => path.endsWith(".rb"));
  const probe = "p App::Admin.ancestors.take(5), App::Models::Delegate.superclass; App::Admin.new.save";
  for (const first of paths) {
    const { stdout, stderr } = ruby(root, [...[first, ...paths].map((path) => `-r./${path}`), "-e", probe]);
    t.is(stdout, "[App::Admin, App::Models::User, Comparable, App::Record, App::Stamps]\nSimpleDelegator\n");
    t.regex(stderr, /NotImplementedError/);
  }
});

test("the rbs that Gemfile.lock names gives the core signatures, whichever of the installed ones it is", (t) => {
  const script =
    'Gem::Specification.find_all_by_name("rbs").each { |spec| puts spec.version if File.directory?("#{spec.gem_dir}/core") }';
  const versions = ruby(ROOT, ["-e", script]).stdout.split("\n").filter(Boolean);
  t.true(versions.length > 0);
  for (const version of versions) {
    const lock = { "Gemfile.lock": `GEM\n  specs:\n    rbs (${version})\n` };
    const source = 'require "uri"\ndef f(a: URI::Generic, b: _ToS, c: Enumerator): Strng; end\n';
    const { diagnostics } = build({ ...lock, "a.trb": source }, { ruby: true });
    t.deepEqual(
      diagnostics.map(({ message }) => /`\w+`/.exec(message)?.[0]),
      ["`Strng`"],
      version,
    );
  }
});
