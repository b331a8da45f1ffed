import { chmodSync, lstatSync, statSync, symlinkSync, utimesSync } from "node:fs";
import test from "ava";
import { planBuild } from "../../src/project/build.ts";
import { writeOutputs } from "../../src/project/outputs.ts";
import {
  build,
  convertFiles,
  listFiles,
  project,
  readText,
  run,
  TRB,
  trb,
  withSettings,
  writeFiles,
} from "../support/index.ts";
import type { Options } from "../support/index.ts";

const SOURCE = "A: Integer = 1\n";
const buildIn = (cwd: string, paths: string[], options: Options = {}) =>
  withSettings(cwd, { emit: ["rb"], ...options }, (settings) =>
    writeOutputs(planBuild(paths, settings).outputs, cwd).map((path) => path.slice(cwd.length + 1)),
  );
const shell = (cwd: string, script: string) =>
  run(cwd, "/bin/sh", ["-c", `trb() { PATH= "${process.execPath}" "${TRB}" "$@"; }\n${script}`]);

test("paths may hold spaces, brackets and any letters, and globs still work", (t) => {
  const cwd = project({
    "my [app] (1)/übung {a}.trb": "",
    "my [app] (1)/名前.trb": "",
    "[id].trb": "",
    "i.trb": "",
    "g/x/y.trb": "",
  });
  t.deepEqual(buildIn(cwd, ["my [app] (1)", "[id].trb"]), ["build/übung {a}.rb", "build/名前.rb", "build/[id].rb"]);
  t.deepEqual(buildIn(cwd, ["g/**/*.trb"]), ["build/x/y.rb"]);
});

test("links are followed, but each file is built once", (t) => {
  const cwd = project({ "src/real/a.trb": SOURCE, "elsewhere/b.trb": "" });
  for (const [target, link] of [
    ["..", "real/up"],
    ["self", "self"],
    ["real", "again"],
    ["../elsewhere", "more"],
    ["gone", "gone.trb"],
  ])
    symlinkSync(target, `${cwd}/src/${link}`);
  t.deepEqual(buildIn(cwd, ["src"]), ["build/real/a.rb", "build/more/b.rb"]);
  t.deepEqual(buildIn(cwd, ["src/**/*.trb"]), []);
});

test("the samples in a signature library's _test folder are left out", (t) => {
  const files = { "a.rbs": "A: Integer\n", "_test/b.rbs": "B: Integer\n", "_private/c.rbs": "C: Integer\n" };
  t.deepEqual(Object.keys(convertFiles(files, "rbi").files), ["a.rbi", "_private/c.rbi"]);
});

test("an ERB template among plain Ruby is copied with a warning, but other broken Ruby is an error", (t) => {
  const template = "class <%= name %>\nend\n";
  const { files, diagnostics } = build({ "template.rb": template, "unclosed.rb": "class A\n" });
  t.deepEqual(files, { "template.rb": template });
  t.like(diagnostics.slice(0, 2), [
    { file: "template.rb", code: "ruby-template", severity: "warning" },
    { file: "unclosed.rb", severity: "error" },
  ]);
});

test("a build of the whole folder does not read its own outputs", (t) => {
  const cwd = project({ "a.trb": SOURCE });
  t.deepEqual([buildIn(cwd, ["."]), buildIn(cwd, ["."])], [["build/a.rb"], []]);
});

test("two inputs for one output are refused before anything is written", (t) => {
  const cwd = project({ "one/0.trb": "", "one/a.trb": "", "two/a.trb": "" });
  t.like(trb(cwd, ["build", "one", "two"]), {
    status: 2,
    stderr: "trb: error: Both one/a.trb and two/a.trb would be written to build/a.rb\n",
  });
  t.is(listFiles(cwd).length, 3);
});

test("no input is overwritten, under any of its names", (t) => {
  const cwd = project({ "sig/a.rbs": "B: Integer\n", "a.trb": SOURCE });
  symlinkSync("sig", `${cwd}/link`);
  t.like(trb(cwd, ["convert", "sig", "--to", "rbs", "--out", "link"]), { status: 2 });
  t.throws(() => buildIn(cwd, ["a.trb"], { emit: ["rbs"], signatures: [`${cwd}/sig`], rbsDir: `${cwd}/sig` }), {
    message: /sig\/a\.rbs is an input/,
  });
  t.is(readText(cwd, "sig/a.rbs"), "B: Integer\n");
});

test("Ruby keeps its source's mode, an unchanged output its time, and a linked one its link", (t) => {
  const cwd = project({ "a.trb": SOURCE, "b.trb": SOURCE.replace("A", "B"), "real.rb": "", "build/.keep": "" });
  symlinkSync("../real.rb", `${cwd}/build/b.rb`);
  buildIn(cwd, ["a.trb", "b.trb"]);
  utimesSync(`${cwd}/build/a.rb`, 1, 1);
  chmodSync(`${cwd}/a.trb`, 0o750);
  t.deepEqual(buildIn(cwd, ["a.trb"]), []);
  const { mode, mtimeMs } = statSync(`${cwd}/build/a.rb`);
  t.deepEqual([mode & 0o777, mtimeMs], [0o750, 1000]);
  t.true(lstatSync(`${cwd}/build/b.rb`).isSymbolicLink());
  t.is(readText(cwd, "real.rb"), "B = 1\n");
});

test("a write that fails half way leaves the old output, and nothing else", (t) => {
  const cwd = project({ "a.trb": "# a comment\n".repeat(5000), "build/a.rb": "old\n" });
  const { status, stderr } = shell(cwd, "trap '' XFSZ; ulimit -f 8; trb build a.trb --emit rb");
  t.deepEqual([status, stderr], [2, "trb: error: Cannot write build/a.rb: the file is too large\n"]);
  t.deepEqual(listFiles(cwd, "build"), [".trb-backup/a.rb.bak", "a.rb"]);
  t.is(readText(cwd, "build/a.rb"), "old\n");
});

test("what a killed run left is cleared away, but not what a live one is writing", (t) => {
  const dead = shell(project(), "echo $$").stdout.trim();
  const cwd = writeFiles(project(), {
    "a.trb": SOURCE,
    [`build/.b.rb.${dead}.trb-tmp`]: "ha",
    [`build/.c.rb.${process.ppid}.trb-tmp`]: "lf",
  });
  buildIn(cwd, ["a.trb"]);
  t.deepEqual(listFiles(cwd, "build"), [`.c.rb.${process.ppid}.trb-tmp`, "a.rb"]);
});

test("a reader that closes the pipe is no error, and a pipe can be named as a file", (t) => {
  const cwd = project({ "a.trb": "# a comment\n".repeat(50_000) });
  t.deepEqual(shell(cwd, "cat a.trb | { trb convert /dev/stdin --from trb --to rb -q; echo $? >&2; } | head -n 1"), {
    status: 0,
    stdout: "# a comment\n",
    stderr: "0\n",
  });
});
