import test from "ava";
import { nameParameters } from "../../../src/backend/shared/parameter-names.ts";
import { UNTYPED } from "../../../src/ir/build.ts";
import { convert, convertFiles, listFiles, project, trb } from "../../support/index.ts";

const toRbi = (rbs: string, options = {}) => convert(rbs, "rbs", "rbi", options);

/** With the Ruby in a `lib/` beside the signatures, which `source` may also name. */
function besideRuby(rbs: string, ruby: string, source?: string) {
  const { files, codes } = convertFiles({ "sig/a.rbs": `class A\n${rbs}\nend\n`, "lib/a.rb": ruby }, "rbi", {
    paths: ["sig"],
    source,
  });
  return { text: files["a.rbi"], codes };
}

test("a lib beside the signatures gives the parameter names", (t) => {
  t.regex(
    besideRuby("def f: (Integer) -> void", "class A\n def f(count); end\nend").text,
    /params\(count: Integer\).*\n {2}def f\(count\)/,
  );
});

test("`...` is spelled out only for an unnamed source without a sigil", (t) => {
  const [rbs, ruby] = ["def f: (Integer n) -> void", "class A\n def f(...); end\nend"];
  t.like(besideRuby(rbs, ruby), { codes: ["rbi-spelled-out"] });
  t.regex(besideRuby(rbs, ruby).text, /def f\(n\)/);
  t.regex(besideRuby(rbs, ruby, "lib").text, /def f\(\.\.\.\)/);
  t.regex(besideRuby(rbs, `# typed: false\n${ruby}`).text, /def f\(\.\.\.\)/);
});

test("without the Ruby, required keywords come first and stay required", (t) => {
  const { text, codes } = toRbi("class A\n def f: (?a: Integer, b: String) -> void\nend");
  t.regex(text, /def f\(b:, a: T\.unsafe\(nil\)\)/);
  t.deepEqual(codes, []);
});

test("the def dictates its parameters, also where a comment in the Ruby gives it others", (t) => {
  const { text, codes } = besideRuby("def f: () -> void", "class A\n #: () -> void\n def f(kind); end\nend");
  t.regex(text, /def f\(kind\)/);
  t.deepEqual(codes, ["signature-mismatch"]);
});

test("keywords that the def takes as one hash become a hash", (t) => {
  t.regex(
    besideRuby("def f: (?a: Integer) -> void", "class A\n def f(options = {}); end\nend").text,
    /options: T::Hash\[Symbol, Integer\]/,
  );
});

test("an attribute that the Ruby defines with parameters becomes a def", (t) => {
  const { text, codes } = besideRuby("attr_reader size: Integer", "class A\n def size(fresh = false); end\nend");
  t.regex(text, /def size\(fresh = /);
  t.deepEqual(codes, ["signature-mismatch"]);
});

test("variables go in the Ruby's own initialize, or in a copy of the inherited one", (t) => {
  t.regex(besideRuby("@a: Integer", "class A\n def initialize(x); end\nend").text, /def initialize\(x\)\n +@a = /);
  t.regex(
    toRbi("class A\n def initialize: (String s) -> void\nend\nclass B < A\n @a: Integer\nend").text,
    /s: String\)\.void }\n +def initialize\(s\)\n +@a = /,
  );
});

test("a repeated `_` does not become a numbered parameter", (t) => {
  const names = nameParameters(["_", "_", "_"].map((name) => ({ kind: "required", name, type: UNTYPED }))).map(
    ({ name }) => name,
  );
  t.deepEqual(names, ["_", "_unused", "_unused2"]);
});

test("a cycle of type members is cut wherever it runs", (t) => {
  const cyclic = {
    "through another class": "class A\n include M[B]\nend\nclass B\n include M[A]\nend",
    "through an alias": "type a = A?\nclass A\n include M[a]\nend",
    "through a singleton": "class A\n extend M[singleton(A)]\nend",
    "through an ancestor's bound": "module N[U < A]\nend\nclass A\n include N[untyped]\nend",
  };
  for (const [name, rbs] of Object.entries(cyclic))
    t.true(toRbi(`module M[V]\nend\n${rbs}`).codes.includes("rbi-member-cycle"), name);
  t.deepEqual(toRbi("module M[V]\nend\nclass A\n extend M[A]\nend\nclass B\n include M[A]\nend").codes, []);
});

test("of two aliases that mention each other, only one mention is cut", (t) => {
  const { text, codes } = toRbi("type a = Array[b]\ntype b = Array[a]");
  t.deepEqual(codes, ["rbi-recursive-alias"]);
  t.regex(text, /A = T\.type_alias { T::Array\[B\] }\nB = T\.type_alias { T::Array\[T\.untyped\] }/);
});

test("an expanded alias joins the union around it", (t) => {
  t.regex(
    toRbi("type opt[V] = V | Symbol | nil\nX: opt[Integer] | String").text,
    /T\.nilable\(T\.any\(Integer, Symbol, String\)\)/,
  );
});

test("a mark that Sorbet would reject stays a comment", (t) => {
  const { text } = toRbi(
    "# @interface\nmodule M\n # @override\n def f: () -> void\nend\nclass A\n # @abstract\n def f: () -> void\nend",
  );
  t.notRegex(text, /interface!|override\.|abstract\./);
  t.regex(text, /# @interface[^]*# @override[^]*# @abstract/);
});

test("a method that Sorbet declares is kept if the parameters are the same", (t) => {
  const { text, codes } = toRbi("class Logger\n def info: (?String message) -> true\nend");
  t.regex(text, /def info\(message = /);
  t.deepEqual(codes, []);
});

test("a subclass of Module is not strict, since it cannot repeat `has_attached_class!`", (t) => {
  t.regex(toRbi("class Mixer < Module\nend").text, /^# typed: true\n/);
});

test("without Ruby's signatures, its interfaces are untyped and nothing conforms to them", (t) => {
  const { text, codes } = toRbi("class A\n def f: (_ToS a) -> void\nend");
  t.regex(text, /a: T\.untyped/);
  t.notRegex(text, /include/);
  t.deepEqual(codes, ["rbi-unknown-type"]);
});

test("self types are written on request", (t) => {
  const { text, codes } = toRbi("module M : String\nend", { requiresAncestor: true });
  t.regex(text, /requires_ancestor { String }/);
  t.deepEqual(codes, []);
});

test("a run shows a few losses of each kind and counts them all; --strict fails on any", (t) => {
  const methods = Array.from({ length: 20 }, (_, index) => `  def m${index}: (:a) -> void\n`).join("");
  const folder = project({ "sig/a.rbs": `class A\n${methods}  def n: (self) -> void\nend\n` });
  const { status, stderr } = trb(folder, ["convert", "sig", "--to", "rbi"]);
  t.is(status, 0);
  t.is(stderr.match(/^sig\/a\.rbs:\d+:7: warning\[rbi-literal\]/gm)?.length, 3);
  t.regex(stderr, / 20 {2}rbi-literal\n +1 {2}rbi-self\n/);
  t.is(trb(folder, ["convert", "sig", "--to", "rbi", "--strict", "--out", "rbi"]).status, 1);
  t.deepEqual(
    listFiles(folder).filter((name) => name.endsWith(".rbi")),
    [],
  );
});

test("a constant does not hide the class of its name", (t) => {
  t.regex(toRbi("module M\n String: Integer\n def f: () -> String\nend").text, /returns\(::String\)/);
});
