import { existsSync, renameSync, rmSync } from "node:fs";
import test from "ava";
import { listFiles, project, readText, writeFiles } from "../support/index.ts";
import { start, until } from "../support/process.ts";

const answer = (value: number) => `class A\n  def answer: Integer\n    ${value}\n  end\nend\n`;

test("--watch follows edits, errors, atomic saves, renames and deletions", async (t) => {
  const cwd = project({ "src/a.trb": answer(1), "src/b.trb": "class B\nend\n" });
  const watch = start(t, cwd, ["--watch", "src"]);
  const builds = (value: number) => until(() => readText(cwd, "build/a.rb").includes(`  ${value}\n`));
  await watch.sees(/Built 2 files[^]*Watching/);

  writeFiles(cwd, { "src/a.trb": "class A\n  def answer: Array<\n" });
  await watch.sees(/src\/a\.trb:\d+:\d+: error[^]*Built/);
  t.regex(readText(cwd, "build/a.rb"), / 1\n/);

  for (const value of [2, 3]) {
    writeFiles(cwd, { "src/.a.trb.swap": answer(value) });
    renameSync(`${cwd}/src/.a.trb.swap`, `${cwd}/src/a.trb`);
    await builds(value);
  }
  await watch.sees(/Built 1 file \(1 written\): no errors/);

  renameSync(`${cwd}/src/b.trb`, `${cwd}/src/c.trb`);
  writeFiles(cwd, { "src/new/d.trb": "class D\nend\n" });
  await until(() => existsSync(`${cwd}/build/new/d.rbs`) && !existsSync(`${cwd}/build/b.rbs`));
  t.deepEqual(listFiles(cwd, "build"), ["a.rb", "a.rbs", "c.rb", "c.rbs", "new/d.rb", "new/d.rbs"]);

  rmSync(`${cwd}/src`, { recursive: true });
  await until(() => !["a.rbs", "c.rbs", "new/d.rbs"].some((name) => existsSync(`${cwd}/build/${name}`)));
  writeFiles(cwd, { "src/a.trb": answer(4) });
  await until(() => existsSync(`${cwd}/build/a.rb`));

  watch.child.kill("SIGINT");
  t.like(await watch.ended, { status: 0 });
});

test("--watch follows its config, and outlives a broken one", async (t) => {
  const cwd = project({ "src/a.trb": answer(1), "trbconfig.yml": "output:\n  ruby_dir: one\n" });
  const watch = start(t, cwd, ["build", "--watch"]);
  await watch.sees(/Watching/);
  writeFiles(cwd, { "trbconfig.yml": "output: [\n" });
  await watch.sees(/error\[invalid-config\]/);
  writeFiles(cwd, { "trbconfig.yml": "output:\n  ruby_dir: two\n" });
  await watch.sees(/Watching/);
  t.deepEqual(listFiles(cwd, "two"), ["a.rb", "a.rbs"]);
});
