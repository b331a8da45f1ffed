import { rmSync } from "node:fs";
import test from "ava";
import { project, readFiles, trb, writeFiles } from "../support/index.ts";

const ARGS = ["build", "src", "--out", "lib", "--rbs-dir", "sig"];

test("--verify writes nothing, and names each output that is missing, stale or without a source", (t) => {
  const cwd = project({
    "src/a.trb": "A: Integer = 1\n",
    "src/b.trb": "B: Integer = 2\n",
    "sig/mine.rbs": "MINE: Integer\n",
  });
  trb(cwd, ARGS);
  t.like(trb(cwd, [...ARGS, "--verify"]), { status: 0, stdout: "" });

  writeFiles(cwd, { "src/a.trb": "A: Integer = 3\n", "src/c.trb": "puts 1\n" });
  rmSync(`${cwd}/src/b.trb`);
  const before = readFiles(cwd);
  const { status, stdout, stderr } = trb(cwd, [...ARGS, "--verify"]);
  t.is(status, 1);
  t.regex(stdout, /^--- lib\/a\.rb\ton disk\n\+\+\+ lib\/a\.rb\tbuilt\n@@ .* @@\n-A = 1\n\+A = 3\n/);
  t.deepEqual(
    [...stderr.matchAll(/^(\S+):1:1: error\[(.*)\]/gm)].map(([, path, code]) => `${path} ${code}`),
    ["lib/a.rb stale-output", "lib/c.rb stale-output", "sig/b.rbs orphaned-output", "lib/b.rb orphaned-output"],
  );
  t.deepEqual(readFiles(cwd), before);
});

test("no line of a diff can pass for a GitHub command", (t) => {
  const cwd = project({ "src/a.trb": "::Kernel.puts 1\n::Kernel.puts 2\n", "lib/a.rb": "::Kernel.puts 1\n" });
  const { stdout } = trb(cwd, [...ARGS, "--verify", "--format", "github", "--quiet"]);
  t.deepEqual(stdout.match(/^\s*::\S+ [^,]+/gm), ["::error file=lib/a.rb"]);
});
