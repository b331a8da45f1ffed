import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { readRbs } from "../../src/frontend/rbs/index.ts";
import { signatureMeaning } from "../../src/migrate/facts.ts";
import { IGNORE } from "../../src/source/diagnostics.ts";
import { SourceFile } from "../../src/source/source-file.ts";
import { project, readText, trb, readText } from "../support/index.ts";
import { migrate, rebuild } from "./support.ts";

// Ruby reads this as a call of `type`, and no cast can say so.
const MISREAD = "class Form\n  type Kind = String\n  def send(to) = to\nend\n";

test("a file that T-Ruby would misread stays Ruby, with its signatures beside it", (t) => {
  const { files, diagnostics, summary, folder } = migrate({
    "lib/form.rb": MISREAD,
    "lib/note.rb": "class Note\n  def text = 1\nend\n",
    "sig/all.rbs":
      "class Form\n  @to: String\n  def send: (String) -> String\nend\nclass Note\n  def text: () -> Integer\nend\n",
  });
  t.deepEqual(files, {
    "form.d.trb": "class Form\n  @to: String\n  def send(to: String): String\nend\n",
    "form.rb": MISREAD,
    "note.trb": "class Note\n  def text: Integer = 1\nend\n",
  });
  t.like(diagnostics, [{ code: "not-migrated", file: "lib/form.rb", line: 2 }]);
  t.like(summary, { plainFiles: ["lib/form.rb"], tally: { inline: 1, declared: 1 } });
  const built = rebuild(folder);
  t.is(built["lib/form.rb"].toString(), MISREAD);
  t.regex(built["sig/form.rbs"].toString(), /def send: \(String to\) -> String/);
});

test("a file that stays Ruby does not have its own types declared again", (t) => {
  const code = MISREAD.replace("  def", "  # @rbs!\n  #   type name = String\n\n  #: (name) -> name\n  def");
  const { files, codes, folder } = migrate({ "lib/form.rb": code });
  t.deepEqual(files, { "form.rb": code });
  t.deepEqual(codes, ["not-migrated"]);
  t.regex(rebuild(folder)["sig/form.rbs"].toString(), /def send: \(name to\) -> name/);
});

test("a signature that would change on its def is declared", (t) => {
  const { files, codes } = migrate({
    "lib/a.rb": "class Cart\n  def respond_to_missing?(name, all) = true\nend\n",
    "sig/a.rbs": "class Cart\n  private def respond_to_missing?: (Symbol, bool) -> bool\nend\n",
  });
  t.deepEqual(codes, []);
  t.regex(files["a.trb"], /declare private def respond_to_missing\?\(name: Symbol, all: Boolean\): Boolean\n/);
});

// One name for a class and a module: RBS rejects that, and T-Ruby keeps the first.
const TWICE = {
  "lib/a.rb": "module Shop\nend\n",
  "sig/a.rbs": "module Shop\n  class Cart\n  end\n  module Cart\n  end\nend\n",
};

test("a signature that cannot be kept is a loss, which --strict refuses", (t) => {
  t.like(migrate(TWICE).diagnostics, [{ code: "changed-signature", severity: "warning", file: "sig/a.rbs", line: 4 }]);
  t.like(migrate(TWICE, { strict: true }), { files: {}, summary: undefined, codes: ["changed-signature"] });
});

test("a template is copied, and broken Ruby is left in lib/", (t) => {
  const template = "class <%= name %>\nend\n";
  const { files, codes, summary, folder } = migrate({
    "lib/a.rb": "",
    "lib/broken.rb": "class A\n",
    "lib/model.rb": template,
    "lib/data.yml": "",
  });
  t.deepEqual(files, { "a.trb": "", "model.rb": template });
  t.deepEqual(codes, ["left-in-lib", "ruby-template"]);
  t.like(summary, { plainFiles: ["lib/broken.rb", "lib/model.rb"], otherFiles: 2 });
  t.is(rebuild(folder)["lib/model.rb"].toString(), template);
});

test("a signature file with a syntax error stops the migration", (t) => {
  const { files, diagnostics, summary } = migrate({
    "lib/a.rb": "class Cart\nend\n",
    "sig/a.rbs": "class Cart\n  def a: (\nend\n",
  });
  t.deepEqual([files, summary], [{}, undefined]);
  t.like(diagnostics, [{ code: "type-syntax", severity: "error", file: "sig/a.rbs" }]);
});

test("the new RBS does without what only the code names and nothing declares, but keeps what the old RBS named", (t) => {
  const { folder, diagnostics } = migrate({
    "lib/a.rb": "class Job < Queueing::Base\n  include Web::Hooks\nend\nclass Mail < Web::Message\nend\n",
    "sig/a.rbs": "class Mail < Web::Message\nend\n",
  });
  t.deepEqual(
    diagnostics.map(({ code, file, line }) => `${file}:${line} ${code}`),
    ["src/a.trb:1 rbs-unknown-ancestor", "src/a.trb:2 rbs-unknown-ancestor"],
  );
  t.regex(readText(folder, "trbconfig.yml"), /without_signatures:.*\n {4}- "Queueing"\n {4}- "Web::Hooks"\ncompiler:/);
  t.regex(rebuild(folder)["sig/a.rbs"].toString(), /^class Job\nend\n\nclass Mail < Web::Message\nend\n$/m);
});

test("signatures that need RBS 4 get a config that writes it", (t) => {
  const { folder, codes } = migrate({ "lib/a.rb": "class Box\nend\n", "sig/a.rbs": "class Box[T > Integer]\nend\n" });
  t.deepEqual(codes, []);
  t.regex(rebuild(folder)["sig/a.rbs"].toString(), /class Box\[T > Integer\]/);
});

const body = "class Cart\n  # größer\n  def add(id) = id\nend\n";
for (const [name, bytes] of Object.entries({
  "a byte-order mark": Buffer.from(`\ufeff${body}`),
  "Latin-1": Buffer.from(`# encoding: ISO-8859-1\n${body}`, "latin1"),
  "no last line end": Buffer.from(body.trimEnd()),
  "data after __END__": Buffer.from(`${body}__END__\ndef a(b: C)\n`),
})) {
  test(`a file with ${name} comes back byte for byte`, (t) => {
    const { folder, files } = migrate({
      "lib/a.rb": bytes,
      "sig/a.rbs": "class Cart\n  @id: Integer\n  def add: (Integer) -> Integer\nend\n",
    });
    t.regex(files["a.trb"], /def add\(id: Integer\): Integer = id/);
    t.deepEqual(rebuild(folder)["lib/a.rb"], bytes);
  });
}

test("a script stays executable", (t) => {
  const folder = project({ "lib/run.rb": "puts 1\n" });
  chmodSync(join(folder, "lib/run.rb"), 0o755);
  t.is(trb(folder, ["migrate"]).status, 0);
  t.is(statSync(join(folder, "src/run.trb")).mode & 0o777, 0o755);
  t.is(readText(folder, "src/run.trb"), "puts 1\n");
});

test("signatures are compared by meaning", (t) => {
  const meaning = (text: string) => {
    const [{ members }] = readRbs(new SourceFile("a.rbs", `class A\n  def f: ${text}\nend\n`), IGNORE).members;
    return signatureMeaning(members[0].overloads[0]);
  };
  const base = "(A a, ?k: B | C, j: D?) { (E) -> void } -> F";
  t.is(meaning("(::A other, j: nil | D, ?k: C | B) { (E e) -> void } -> F"), meaning(base));
  for (const [from, to] of [
    ["(A a", "(?A a"],
    ["?k:", "k:"],
    ["B | C", "B & C"],
    ["D?", "D"],
    [" {", " ?{"],
    ["(E)", "(E, E)"],
    ["-> F", "-> F[G]"],
  ])
    t.not(meaning(base.replace(from, to)), meaning(base), to);
});

test("any parameter list in any layout takes its signature inline, and comes back", (t) => {
  const PARAMETERS = [
    ["a", "Integer"],
    ["b = MAX", "?(:x | :y)"],
    ["*c", "*Array[String]"],
    ["d", "[Integer, nil]"],
    ["e:", "e: 1"],
    ["f: Time", "?f: singleton(Time)"],
    ["g: {}", "?g: { a: Integer }"],
    ["**h", "**Hash[Symbol, bool]"],
  ];
  const method = fc.record({
    list: fc.subarray(PARAMETERS),
    joint: fc.constantFrom(", ", ",", ",\n    ", ", # note\n    "),
    edge: fc.constantFrom("", " ", "\n  "),
    block: fc.constantFrom("", "&i", "yield"),
  });
  const methods = fc
    .sample(method, { numRuns: 300, seed: 7 })
    .filter(({ list, block }) => list.length > 0 || block === "&i");
  const defs = methods.map(({ list, joint, edge, block }, index) => {
    const names = [...list.map(([code]) => code), ...(block === "&i" ? [block] : [])];
    return `  def m${index}(${edge}${names.join(joint)}${edge})\n    ${block === "yield" ? block : "1"}\n  end\n`;
  });
  const signatures = methods.map(
    ({ list, block }, index) =>
      `  def m${index}: (${list.map(([, type]) => type).join(", ")}) ${block && "{ () -> void }"} -> void\n`,
  );
  const code = `class Many\n${defs.join("")}end\n`;
  const { folder, codes, files } = migrate({
    "lib/a.rb": code,
    "sig/a.rbs": `class Many\n${signatures.join("")}end\n`,
  });
  t.deepEqual(codes, []);
  t.deepEqual(files["a.trb"].match(/declare def [^]*?\n {2}end/g)?.slice(0, 3), undefined);
  t.is(rebuild(folder)["lib/a.rb"].toString(), code);
});
