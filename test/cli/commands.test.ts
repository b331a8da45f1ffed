import { existsSync } from "node:fs";
import test from "ava";
import manifest from "../../package.json" with { type: "json" };
import { listFiles, project, readText, trb } from "../support/index.ts";

const GOOD = "def twice(n: Integer): Integer\n  n * 2\nend\n";
const UNKNOWN_TYPE = "def greet(name: Strng): String\n  name\nend\n";

test("build mirrors a folder, and puts a named file at the top", (t) => {
  const cwd = project({ "src/a/b.trb": GOOD, "other/deep/c.trb": "class C\nend\n" });
  const { status, stdout, stderr } = trb(cwd, [
    "build",
    "src",
    "other/deep/c.trb",
    "--emit",
    "rb,rbs,rbi",
    "--rbi-dir",
    "rbi",
  ]);
  t.deepEqual([status, stdout], [0, ""]);
  t.regex(stderr, /^Built 2 files into build, rbi \(6 written\): no errors \([\d.]+ s\)$/m);
  t.deepEqual(listFiles(cwd, "build"), ["a/b.rb", "a/b.rbs", "c.rb", "c.rbs"]);
  t.deepEqual(listFiles(cwd, "rbi"), ["a/b.rbi", "c.rbi"]);
});

test("an error shows its place, code, line and fix, and only its file is not written", (t) => {
  const cwd = project({ "bad.trb": UNKNOWN_TYPE, "good.trb": GOOD });
  const { status, stderr } = trb(cwd, ["build", "."]);
  t.is(status, 1);
  t.regex(
    stderr,
    /^bad\.trb:1:17: error\[[a-z-]+\]: .*Strng.*\n {2}1 \| def greet\(name: Strng\): String\n {4}\| {17}\^{5}\n {2}fix: /m,
  );
  t.deepEqual(listFiles(cwd, "build"), ["good.rb", "good.rbs"]);
});

test("a pipe gets no colour, on a CI server either", (t) => {
  const env = { CI: "true", TERM: "xterm", NO_COLOR: "" };
  const { stderr } = trb(project({ "bad.trb": UNKNOWN_TYPE }), ["check", "bad.trb"], { env });
  t.regex(stderr, /^bad\.trb:1:17: error\[unknown-type\]/m);
  t.false(stderr.includes("\x1b"));
});

test("--no-check skips type errors, but never syntax errors", (t) => {
  const cwd = project({
    "a.trb": UNKNOWN_TYPE,
    "b.trb": "def f(a: Array<String): void\nend\n",
    "c.trb": "def f(a: String)\n",
  });
  const { status, stderr } = trb(cwd, ["build", ".", "--no-check", "--emit", "rb"]);
  t.is(status, 1);
  t.regex(stderr, /^b\.trb:1:\d+: error[^]*^c\.trb:\d+:\d+: error/m);
  t.deepEqual(listFiles(cwd, "build"), ["a.rb"]);
});

test("convert reads standard input, and --strict makes a loss an error", (t) => {
  const args = ["convert", "-", "--from", "rbs", "--to", "rbi"];
  const input = "class A\n  def mode: () -> (:r | :w)\nend\n";
  const lenient = trb(project(), args, { input });
  t.is(lenient.status, 0);
  t.regex(lenient.stdout, /returns\(Symbol\)/);
  t.regex(lenient.stderr, /^<stdin>:2:\d+: warning/m);
  t.like(trb(project(), [...args, "--strict"], { input }), { status: 1, stdout: "" });
});

test("import replaces a .trb file only with --force", (t) => {
  const cwd = project({ "sig/a.rbs": "class A\n  def n: () -> Integer\nend\n", "src/a.trb": "# mine\n" });
  t.like(trb(cwd, ["import", "sig", "--out", "src"]), {
    status: 2,
    stderr: "trb: error: src/a.trb exists already. Pass --force to replace it.\n",
  });
  t.is(readText(cwd, "src/a.trb"), "# mine\n");
  t.is(trb(cwd, ["import", "sig", "--out", "src", "--force"]).status, 0);
  t.regex(readText(cwd, "src/a.trb"), /def n(?:\(\))?: Integer/);
});

test("--format json goes to standard output, alone", (t) => {
  const { status, stdout, stderr } = trb(project({ "a.trb": UNKNOWN_TYPE }), [
    "check",
    "a.trb",
    "--format",
    "json",
    "--quiet",
  ]);
  t.deepEqual([status, stderr], [1, ""]);
  t.like(JSON.parse(stdout).diagnostics, [
    { file: "a.trb", line: 1, column: 17, endLine: 1, endColumn: 22, severity: "error" },
  ]);
});

test("--format github names files from the top of the repository", (t) => {
  const top = project({ "gem/a.trb": UNKNOWN_TYPE });
  const { stdout } = trb(`${top}/gem`, ["check", "a.trb", "--format", "github"], { env: { GITHUB_WORKSPACE: top } });
  t.regex(stdout, /^::error file=gem\/a\.trb,line=1,endLine=1,col=17,endColumn=22,title=[a-z-]+::.*Strng/m);
});

test("trc's spellings work, and --quiet prints nothing on success", (t) => {
  const cwd = project({ "a.trb": GOOD, "custom.yml": "output:\n  ruby_dir: out\n" });
  t.deepEqual(trb(cwd, ["-c", "custom.yml", "a.trb", "--quiet"]), { status: 0, stdout: "", stderr: "" });
  t.deepEqual(listFiles(cwd, "out"), ["a.rb", "a.rbs"]);
  t.is(trb(cwd, ["--init"]).status, 0);
  t.true(existsSync(`${cwd}/trbconfig.yml`));
});

test("--version, --help and completion", (t) => {
  const cwd = project();
  t.is(trb(cwd, ["--version"]).stdout, `${manifest.version}\n`);
  t.regex(trb(cwd, ["build", "--help"]).stdout, /Examples:\n +trb build src/);
  t.regex(trb(cwd, ["completion"], { env: { SHELL: "/bin/bash" } }).stdout, /^complete .* trb$/m);
  t.regex(
    trb(cwd, ["--get-yargs-completions", "trb", "build", "--ver"], { env: { SHELL: "/bin/bash" } }).stdout,
    /^--verify$/m,
  );
});

for (const [args, message] of [
  [[], /Name a command/],
  [["biuld"], /Did you mean build\?/],
  [["build", "a.trb", "--wacth"], /Unknown argument: wacth/],
  [["build"], /no trbconfig\.yml/],
  [["build", "missing.trb"], /Cannot read missing\.trb: no such file/],
  [["build", "a.trb", "--emit", "rbx"], /--emit takes/],
  [["convert", "a.trb", "--to", "trb"], /Cannot use a\.trb/],
  [["run", "a.trb"], /needs Ruby/],
] as const)
  test(`wrong usage is status 2 and no stack trace: trb ${args.join(" ")}`, (t) => {
    const { status, stderr } = trb(project({ "a.trb": GOOD }), args);
    t.is(status, 2);
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at |fault in trbridge/m);
  });
