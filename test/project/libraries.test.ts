import { execFile } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import test from "ava";
import { InstalledLibraries } from "../../src/project/libraries/index.ts";
import { reportTo } from "../../src/source/diagnostics.ts";
import type { Diagnostic } from "../../src/source/diagnostics.ts";
import { listFiles, project, readText, TRB, trb, withSettings, writeFiles } from "../support/index.ts";
import type { Files } from "../support/index.ts";

const GEMS = "vendor/bundle/ruby/3.1.0/gems";
const CORE = "class BasicObject\nend\nclass Object < BasicObject\nend\nclass String\nend\n";
const rbs = (version: string, gems = GEMS): Files => ({
  [`${gems}/rbs-${version}/core/object.rbs`]: CORE,
  [`${gems}/rbs-${version}/stdlib/net-http/0/http.rbs`]: "module Net\nend\n",
  [`${gems}/rbs-${version}/stdlib/net-http/0/manifest.yaml`]: "dependencies:\n  - name: uri\n",
  [`${gems}/rbs-${version}/stdlib/uri/0/uri.rbs`]: "module URI\nend\n",
  [`${gems}/rbs-${version}/stdlib/json/0/json.rbs`]: "module JSON\nend\n",
});
const lock = (...specs: string[]): string => `GEM\n  specs:\n${specs.map((spec) => `    ${spec}\n`).join("")}`;

function open(files: Files, features: string[] = []) {
  const root = project(files);
  const diagnostics: Diagnostic[] = [];
  const request = { root, core: true, features: new Set(features), isOwn: () => false };
  const libraries = withSettings(root, {}, () => new InstalledLibraries(request, reportTo(diagnostics)));
  const filesOf = (name: string) =>
    libraries.declaring(name).map(({ file }) => file.path.replace(`${root}/`, "").replace(`${GEMS}/`, ""));
  return { libraries, diagnostics, filesOf };
}

test("core comes from the newest release of rbs", (t) => {
  const { filesOf } = open({ ...rbs("3.9.0"), ...rbs("3.10.0"), ...rbs("4.0.0.pre.1") });
  t.deepEqual(filesOf("String"), ["rbs-3.10.0/core/object.rbs"]);
});

test("Gemfile.lock chooses the version, if that is installed", (t) => {
  const installed = { ...rbs("2.1.0"), ...rbs("3.10.0") };
  t.deepEqual(open({ ...installed, "Gemfile.lock": lock("rbs (2.1.0)") }).filesOf("String"), [
    "rbs-2.1.0/core/object.rbs",
  ]);
  t.deepEqual(open({ ...installed, "Gemfile.lock": lock("rbs (3.0.0)") }).filesOf("String"), [
    "rbs-3.10.0/core/object.rbs",
  ]);
});

test("Bundler's configured path is searched", (t) => {
  const { filesOf } = open({ ...rbs("3.0.0", "deps/ruby/3.3.0/gems"), ".bundle/config": '---\nBUNDLE_PATH: "deps"\n' });
  t.deepEqual(filesOf("String"), ["deps/ruby/3.3.0/gems/rbs-3.0.0/core/object.rbs"]);
});

test("a require loads its library and what the manifest names, and no other", (t) => {
  const { filesOf, libraries } = open(rbs("3.0.0"), ["net/http/post"]);
  t.deepEqual(
    ["Net", "URI", "JSON"].map((name) => filesOf(name).length),
    [1, 1, 0],
  );
  t.is(libraries.offering("JSON")[0]?.feature, "json");
  t.false(libraries.hasUnknown);
});

test("a library without signatures is remembered as unknown", (t) => {
  t.true(open(rbs("3.0.0"), ["nowhere"]).libraries.hasUnknown);
});

test("a gem's own signatures win over the standard library's, without its private folders", (t) => {
  const gem = {
    [`${GEMS}/json-2.0.0/sig/json.rbs`]: "\uFEFFmodule JSON\nend\n",
    [`${GEMS}/json-2.0.0/sig/_test/a.rbs`]: "module JSON\nend\n",
  };
  t.deepEqual(open({ ...rbs("3.0.0"), ...gem }, ["json"]).filesOf("JSON"), ["json-2.0.0/sig/json.rbs"]);
});

test("a gem is found by what is required of it, whatever its platform", (t) => {
  const folder = `${GEMS}/activewidget-1.2.0-x86_64-linux`;
  const gem = {
    [`${folder}/sig/a.rbs`]: "%a{deprecated: for now} module ActiveWidget\nend\n",
    [`${folder}/lib/active_widget.rb`]: "",
  };
  t.is(
    open({ ...rbs("3.0.0"), ...gem }, ["active_widget/all"]).libraries.declaring("ActiveWidget")[0]?.feature,
    "active_widget",
  );
});

test("an installed copy of the project's own gem is not a library", (t) => {
  const root = project({ ...rbs("3.0.0"), [`${GEMS}/mine-1.0.0/sig/a.rbs`]: "class Mine\nend\n" });
  const request = { root, core: true, features: new Set(["mine/native"]), isOwn: (name: string) => name === "mine" };
  const libraries = withSettings(root, {}, () => new InstalledLibraries(request, reportTo([])));
  t.deepEqual([libraries.declaring("Mine"), libraries.hasUnknown], [[], true]);
});

const COLLECTION = `path: ".gem_rbs_collection"
gems:
- { name: json, version: '0', source: { type: stdlib } }
- { name: widget, version: 1.10, source: { type: git } }
- { name: gadget, version: 2.0.0, source: { type: rubygems } }
- { name: mine, version: '0', source: { type: local, path: signatures } }
`;

test("rbs_collection.lock.yaml loads each kind of source", (t) => {
  const { filesOf, diagnostics } = open({
    ...rbs("3.0.0"),
    "rbs_collection.lock.yaml": COLLECTION,
    ".gem_rbs_collection/widget/1.10/a.rbs": "class Widget\nend\n",
    [`${GEMS}/gadget-2.0.0/sig/a.rbs`]: "class Gadget\nend\n",
    [`${GEMS}/gadget-3.0.0/sig/a.rbs`]: "class Gadget\nend\n",
    "signatures/mine/0/a.rbs": "class Mine\nend\n",
  });
  t.deepEqual(["JSON", "Widget", "Gadget", "Mine"].flatMap(filesOf), [
    "rbs-3.0.0/stdlib/json/0/json.rbs",
    ".gem_rbs_collection/widget/1.10/a.rbs",
    "gadget-2.0.0/sig/a.rbs",
    "signatures/mine/0/a.rbs",
  ]);
  t.deepEqual(diagnostics, []);
});

test("a collection that is not installed, or not YAML, is a warning", (t) => {
  const { diagnostics, libraries } = open({ ...rbs("3.0.0"), "rbs_collection.lock.yaml": COLLECTION });
  t.regex(diagnostics[0]?.message ?? "", /widget, mine \(run `rbs collection install`\)/);
  t.true(libraries.hasUnknown);
  t.is(open({ ...rbs("3.0.0"), "rbs_collection.lock.yaml": "gems: [" }).diagnostics[0]?.code, "broken-library");
});

test("a library's file is parsed only when a name in it is asked for", (t) => {
  const { filesOf, diagnostics } = open({
    ...rbs("3.0.0"),
    [`${GEMS}/rbs-3.0.0/core/broken.rbs`]: "class Broken\n  def\n",
  });
  filesOf("String");
  t.is(diagnostics.length, 0);
  filesOf("Broken");
  t.deepEqual(
    diagnostics.map(({ code }) => code),
    ["broken-library"],
  );
});

test("names resolve against sig/ and --sig, which are not converted", (t) => {
  const root = project({
    ...rbs("3.0.0"),
    "src/a.trb": "def f(a: Own, b: Extra); end\n",
    "sig/own.rbs": "class Own\nend\n",
    "more/extra.rbs": "class Extra\nend\n",
  });
  t.regex(trb(root, ["check", "src"]).stderr, /error.*`Extra`/);
  t.is(trb(root, ["build", "src", "--sig", "more"]).status, 0);
  t.deepEqual(listFiles(root, "build"), ["a.rb", "a.rbs"]);
});

test("without Ruby, one notice says so and the build goes on", (t) => {
  const root = project({ "a.trb": "def f(a: String[]); end\n", "b.trb": "def g(a: Hash); end\n" });
  const { status, stderr } = trb(root, ["build", "."]);
  t.is(status, 0);
  t.is(stderr.match(/no-core-signatures/g)?.length, 1);
  t.regex(readText(root, "build/b.rbs"), /Hash\[untyped, untyped\]/);
});

/** A project whose `ruby` only tells where its gems are, and counts how often it is asked. */
function withRuby() {
  const root = project({ ...rbs("3.0.0", "home/gems"), "src/a.trb": "def f(a: Strung); end\n" });
  writeFiles(root, { "bin/ruby": `#!/bin/sh\necho >> "${root}/asked"\necho "${root}/home"\n` });
  chmodSync(join(root, "bin/ruby"), 0o755);
  const env = { PATH: join(root, "bin"), TRB_CACHE_DIR: join(root, "cache") };
  return { root, env, check: () => trb(root, ["check", "src"], { env }).stderr };
}
const SUGGESTION = /Did you mean `String`/;

test("the cache saves asking Ruby again, survives damage, and notices a changed library", (t) => {
  const { root, check } = withRuby();
  t.regex(check(), SUGGESTION);
  t.regex(check(), SUGGESTION);
  t.is(readText(root, "asked"), "\n");
  for (const name of listFiles(root, "cache")) {
    writeFileSync(join(root, "cache", name), readText(root, "cache", name).replace(/String|home/, "Other"));
  }
  t.regex(check(), SUGGESTION);
  writeFiles(root, { "home/gems/rbs-3.0.0/core/object.rbs": `${CORE}class Strung\nend\n` });
  t.notRegex(check(), /Strung/);
});

test("a cache that cannot be written only costs time", (t) => {
  const { root, check } = withRuby();
  writeFiles(root, { cache: "a file, not a folder" });
  t.regex(check(), SUGGESTION);
});

test("runs that fill the cache at once all succeed", async (t) => {
  const { root, env, check } = withRuby();
  const start = () =>
    promisify(execFile)(process.execPath, [TRB, "check", "src"], { cwd: root, env }).catch(
      (failed: { stderr: string }) => failed,
    );
  for (const { stderr } of await Promise.all([start(), start(), start()])) t.regex(stderr, SUGGESTION);
  t.regex(check(), SUGGESTION);
  t.false(listFiles(root, "cache").some((name) => name.endsWith("-tmp")));
});
