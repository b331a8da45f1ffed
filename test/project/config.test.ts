import test from "ava";
import { planBuild } from "../../src/project/build.ts";
import { configure } from "../../src/project/config/index.ts";
import { build, check, outcomeOf, project, withSettings } from "../support/index.ts";
import type { Files } from "../support/index.ts";

const read = (text: string | Buffer) => {
  const { settings, diagnostics } = configure(project({ "trbconfig.yml": text }), undefined, {});
  return { settings, ...outcomeOf(diagnostics) };
};

function outputsOf(config: string, files: Files, paths: string[] = []): string[] {
  const root = project({ "trbconfig.yml": config, ...files });
  return withSettings(root, {}, (settings) =>
    planBuild(paths, settings).outputs.map(({ path }) => path.slice(root.length + 1)),
  );
}

test("the config is found upwards, and its paths begin at its own folder", (t) => {
  const root = project({ "trbconfig.yml": "output:\n  ruby_dir: lib\n", "a/b/other.yml": "" });
  t.like(configure(`${root}/a/b`, undefined, {}).settings, { root, sources: [`${root}/src`], rubyDir: `${root}/lib` });
  t.like(configure(root, "a/b/other.yml", {}).settings, { rubyDir: `${root}/a/b/build` });
  t.throws(() => configure(root, "none.yml", {}), { message: /Cannot read none\.yml/ });
});

test("the keys of a new trc project are all known", (t) => {
  const source = "source: { include: [src], exclude: [], extensions: [.trb, .rb] }";
  const compiler = 'compiler: { strictness: standard, generate_rbs: true, target_ruby: "3.1", experimental: [] }';
  t.deepEqual(
    read(`version: ">=0.0.1"\n${source}\noutput: { ruby_dir: build }\n${compiler}\nwatch: { debounce: 100 }\n`).codes,
    [],
  );
});

test("outputs land where trc puts them", (t) => {
  const files = { "src/m/a.trb": "", "app/b.trb": "" };
  t.deepEqual(outputsOf("", files), ["build/m/a.rb"]);
  t.deepEqual(outputsOf("", files, ["src/m/a.trb"]), ["build/m/a.rb"]);
  t.deepEqual(outputsOf("source: { include: [src, app] }", files), ["build/src/m/a.rb", "build/app/b.rb"]);
  t.deepEqual(outputsOf("source: { include: [src, absent] }", files), ["build/src/m/a.rb"]);
});

test("a source that is built by name gets what a whole build gives it, and no other file's errors", (t) => {
  const root = project({
    "trbconfig.yml": "compiler: { generate_rbi: true }",
    "src/a.trb": "class A\n  def f(x: _ToS, y: { def n(): Integer }): void; end\nend\n",
    "src/b.trb": "class B\n  def g(x: _ToI, y: { def n(): String }): void; end\nend\n",
    "src/b.d.trb": "class B\n  def z(): Integer\nend\n",
    "src/broken.trb": "class C\n",
  });
  const [whole, part] = [[], ["src/b.trb"]].map((paths) =>
    withSettings(root, {}, (settings) => planBuild(paths, settings)),
  );
  const texts = ({ outputs }: typeof whole) =>
    outputs.filter(({ path }) => !/\/a\.\w+$/.test(path)).map(({ path, bytes }) => [path, bytes.toString()]);
  t.deepEqual(texts(part), texts(whole));
  t.regex(texts(part).join(), /def z: /);
  t.false(outcomeOf(part.diagnostics).diagnostics.some(({ severity }) => severity === "error"));
});

test("exclude takes globs, names and exceptions; extensions adds to .trb", (t) => {
  const files = Object.fromEntries(
    ["a.trb", "a_test.trb", "b_test.trb", "c.truby", "vendor/d.trb"].map((name) => [`src/${name}`, ""]),
  );
  const config = 'source:\n  exclude: ["**/*_test.trb", vendor, "!b_test.trb"]\n  extensions: [.truby]\n';
  t.deepEqual(outputsOf(config, files), ["build/a.rb", "build/b_test.rb", "build/c.rb"]);
});

test("a key that is unknown or has no effect is a located warning", (t) => {
  t.like(
    read(
      "output:\n  ruby_dri: lib\n  clean_before_build: true\ngenerate_rbs: true\ndiagnostics:\n  old-signature: off\n",
    ).diagnostics,
    [
      { line: 2, column: 3, severity: "warning", code: "unknown-config-key", fix: "Did you mean `ruby_dir`?" },
      { line: 3, severity: "warning", code: "unsupported-config-key" },
      { line: 4, fix: "Did you mean `compiler.generate_rbs`?" },
      { line: 6, fix: "Did you mean `old-signatures`?" },
    ],
  );
});

for (const [text, message] of [
  ["source: [\n", /./],
  ["- a\n", /must be a mapping/],
  ["source:\n  include: src\n", /`source\.include` must be a list of strings/],
  ["source:\n  exclude: *_test.trb\n", /Quote a glob/],
  ["source:\n  include: &a [*a, *a]\n", /must be a list of strings/],
  ["output:\n  print_width: 3\n", /at least 20/],
  ["diagnostics:\n  ruby-syntax: off\n", /always an error/],
] as const)
  test(`a wrong config is an error: ${JSON.stringify(text)}`, (t) => {
    const { settings, diagnostics } = read(text);
    t.is(settings, undefined);
    t.is(diagnostics[0].code, "invalid-config");
    t.regex(diagnostics[0].message, message);
  });

test("environment variables are expanded, and a config saved on Windows is read", (t) => {
  process.env.TRB_TEST_OUT = "set";
  const text = '\ufeffoutput:\r\n  ruby_dir: ${TRB_TEST_OUT}\r\n  rbs_dir: "${TRB_TEST_UNSET:-fallback}"\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le")]) {
    const { settings } = read(bytes);
    t.like(settings, { rubyDir: `${settings?.root}/set`, rbsDir: `${settings?.root}/fallback` });
  }
});

test("a code's severity can be set, and wins over strictness", (t) => {
  const source = { "src/a.trb": "A: Boolen = 1\n" };
  const [code] = check(source).codes;
  t.like(check({ ...source, "trbconfig.yml": `diagnostics:\n  ${code}: warning\n` }).diagnostics, [
    { code, severity: "warning" },
  ]);
  t.deepEqual(check({ ...source, "trbconfig.yml": `diagnostics:\n  ${code}: off\n` }).codes, []);

  const lossy = (config: string) =>
    build({
      "src/a.trb": "A: :a = :a\n",
      "trbconfig.yml": `compiler: { strictness: strict, generate_rbi: true }\n${config}`,
    }).diagnostics;
  t.is(lossy("")[0].severity, "error");
  t.is(lossy(`diagnostics: { ${lossy("")[0].code}: warning }`)[0].severity, "warning");
});
