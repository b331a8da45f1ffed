import test from "ava";
import { configText, survey } from "../../src/project/init.ts";
import { listFiles, project, readFiles, readText, trb, writeFiles } from "../support/index.ts";
import type { Files } from "../support/index.ts";

const configFor = (files: Files) => configText(survey(project(files)), {});

test("the config follows what the project has", (t) => {
  t.regex(configFor({}), /include: \[src\]\noutput:\n {2}ruby_dir: build\n[^]*generate_rbi: false/);
  t.regex(configFor({ "a.gemspec": "" }), /include: \[src\]\noutput:\n {2}ruby_dir: lib\n/);
  t.regex(configFor({ "a.gemspec": "", "lib/a.trb": "" }), /include: \[lib\]\noutput:\n {2}ruby_dir: build\n/);
  t.regex(configFor({ "app/a.trb": "", "my code/b.trb": "", "vendor/c.trb": "" }), /include: \[app, "my code"\]/);
  t.regex(configFor({ "lib/a.rb": "", "sig/a.rbs": "" }), /ruby_dir: lib\n[^]*compact: true/);
  t.regex(configFor({ Gemfile: 'gem "sorbet-runtime"\n' }), /rbi_dir: rbi\n[^]*generate_rbi: true/);
  t.regex(configFor({ Gemfile: '# gem "sorbet"\n' }), /generate_rbi: false/);
});

test("a new project builds without a word about its config", (t) => {
  const cwd = project();
  t.is(trb(cwd, ["init", "--steep", "--sorbet"]).status, 0);
  t.notRegex(trb(writeFiles(cwd, { "src/a.trb": "A: Integer = 1\n" }), ["build"]).stderr, /warning/);
  t.deepEqual(listFiles(cwd), [
    "Steepfile",
    "build/a.rb",
    "rbi/a.rbi",
    "sig/a.rbs",
    "sorbet/config",
    "src/a.trb",
    "trbconfig.yml",
  ]);
});

test("init adds what is missing from the config that is there, and overwrites nothing", (t) => {
  const cwd = project({ "trbconfig.yml": "output:\n  ruby_dir: out\n  rbs_dir: types\n" });
  t.is(trb(cwd, ["init", "--steep"]).status, 0);
  t.is(readText(cwd, "Steepfile"), 'target :lib do\n  check "out"\n  signature "types"\nend\n');
  const before = readFiles(cwd);
  t.like(trb(cwd, ["init", "--steep"]), {
    status: 2,
    stderr: "trb: error: trbconfig.yml and Steepfile exist already, and `trb init` overwrites nothing\n",
  });
  t.deepEqual(readFiles(cwd), before);
});
