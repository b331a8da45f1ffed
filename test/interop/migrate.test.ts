import test from "ava";
import { fixtures, project, readFiles, readText, ROOT, runPage, trb, writeFiles } from "../support/index.ts";
import { judgeCommands, rbsErrors, ruby, sorbetErrors, steepErrors } from "./support/index.ts";

const PANTRY = readFiles(ROOT, "fixtures/migrate/pantry");

test("a gem that builds on gems without signatures still validates, and gets its ancestors back with them", (t) => {
  const cwd = project({
    "lib/bell.rb": [
      'require "tower"',
      "class Bell < Tower::Part",
      "  include Tower::Swinging",
      "  #: (Tower::Rope) -> Integer",
      "  def ring(rope) = 1",
      "end",
      "class Tower::Clock",
      "end\n",
    ].join("\n"),
  });
  const codesOf = (...args: string[]) =>
    JSON.parse(trb(cwd, [...args, "--format", "json"], { ruby: true }).stdout).diagnostics.map(({ code }) => code);
  t.is(trb(cwd, ["migrate"], { ruby: true }).status, 0);
  t.deepEqual(codesOf("build"), [
    "rbs-unknown-ancestor",
    "rbs-unknown-ancestor",
    "rbs-unknown-type",
    "implied-namespace",
  ]);
  t.deepEqual(rbsErrors(cwd), []);

  const config = readText(cwd, "trbconfig.yml");
  writeFiles(cwd, { "trbconfig.yml": config.replace('"Tower"', '"Steeple"') });
  t.deepEqual(codesOf("build"), Array(4).fill("undeclared-name"));
  t.regex(rbsErrors(cwd).join("\n"), /Could not find.*Tower/);

  writeFiles(cwd, {
    "trbconfig.yml": config,
    "sig/tower.rbs": "module Tower\n  class Part end\n  class Rope end\n  module Swinging end\nend\n",
  });
  t.deepEqual(codesOf("build"), []);
  t.regex(
    readText(cwd, "sig/bell.rbs"),
    /class Bell < Tower::Part\n {2}include Tower::Swinging\n[^]*\(Tower::Rope rope\)/,
  );
  t.deepEqual(rbsErrors(cwd), []);
});

test("the guide takes a gem through migrate, check, build, its tests, Steep and Sorbet, and each catches a planted fault", (t) => {
  const folder = runPage(t, "docs/migrating.md", { ruby: true, files: PANTRY, commands: judgeCommands() });
  t.deepEqual(readFiles(folder, "lib"), readFiles(ROOT, "fixtures/migrate/pantry/lib"));

  const source = readText(folder, "src/pantry.trb");
  writeFiles(folder, { "src/pantry.trb": source.replace("Jar.new(name)", "Jar.new(name.size)") });
  const checked = trb(folder, ["check"], { ruby: true });
  t.is(checked.status, 1);
  t.regex(checked.stderr, /^src\/pantry\.trb:12:\d+: error/m);

  t.is(trb(folder, ["build", "--no-check"], { ruby: true }).status, 0);
  t.not(ruby(folder, ["-Ilib", "test/pantry_test.rb"]).status, 0);
  t.regex(steepErrors(folder, { steepfile: false }).join("\n"), /^lib\/pantry\.rb:12:.*`::Integer`.*`::String`/);
  t.regex(sorbetErrors(folder, ["lib", "rbi"]).join("\n"), /^lib\/pantry\.rb:12: Expected `String`/);
});

test("rbs validates what the migrated cases build to, and rejects a planted name", (t) => {
  const cases = [...fixtures("migrate/cases", "rb"), ...fixtures("migrate/cases", "rbs")];
  const folder = project(
    Object.fromEntries(
      cases.map(({ path, text }) => [path.replace(/.*[/\\]/, path.endsWith(".rb") ? "lib/" : "sig/"), text]),
    ),
  );
  const migrated = trb(folder, ["migrate"], { ruby: true });
  t.is(migrated.status, 0, migrated.stderr);
  t.regex(migrated.stdout, /load these libraries, which the signatures now name: forwardable\./);
  t.is(trb(folder, ["build", "--no-check"], { ruby: true }).status, 0);
  t.deepEqual(rbsErrors(folder, ["sig"], ["forwardable"]), []);
  writeFiles(folder, { "sig/wrong.rbs": "WRONG: Stock::Quantity\n" });
  t.regex(rbsErrors(folder, ["sig"], ["forwardable"]).join("\n"), /Could not find ::Stock::Quantity/);
});
