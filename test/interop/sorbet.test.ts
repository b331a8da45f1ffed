import test from "ava";
import { convertFiles, project, readText, ROOT, trb } from "../support/index.ts";
import { bundledRuby, sorbetErrors } from "./support/index.ts";

test("the tables in mappings/ are what rbs and Sorbet declare", (t) => {
  const folder = project({});
  t.like(bundledRuby(ROOT, ["scripts/core-table.rb", folder]), { status: 0, stderr: "" });
  for (const name of ["core.json", "sorbet-methods.json"])
    t.true(
      readText(folder, name) === readText(ROOT, "mappings", name),
      `mappings/${name} is stale: see scripts/core-table.rb`,
    );
});

test("Sorbet takes as many type arguments as the table says, for each generic core class", (t) => {
  const generic = JSON.parse(readText(ROOT, "mappings/core.json")).outline.flatMap((line: string) => {
    const [, name, parameters] = /^(?:class|module) (::[\w:]+)\[([^\]]*)\]/.exec(line) ?? [];
    return name
      ? [
          `${name}[${parameters
            .split(",")
            .map(() => "String")
            .join(", ")}]`,
        ]
      : [];
  });
  t.true(generic.length > 10);
  const rbs = `class All\n${generic.map((type: string, index: number) => `  def m${index}: () -> ${type}\n`).join("")}end\n`;
  const { files } = convertFiles({ "all.rbs": rbs }, "rbi", { ruby: true });
  const errors = sorbetErrors(project({ ...files, "use.rb": "# typed: true\nAll.new.m0(1)\n" }));
  t.deepEqual(
    errors.map((error) => error.split(":", 2).join(":")),
    ["use.rb:2"],
  );
});

test("the RBI of gems that share a namespace, and use the same protocols, loads together", (t) => {
  const gem = (file: string, rbs: string) =>
    Object.entries(convertFiles({ [file]: rbs }, "rbi", { ruby: true }).files).map(([name, text]) => [
      `${file}.d/${name}`,
      text,
    ]);
  const using = (name: string) => `class ${name}\n def self.sum: (_Each[Integer], _ToS) -> void\nend\n`;
  const folder = project({
    ...Object.fromEntries([
      ...gem("mail.rbs", `module Acme\nmodule Mail\n${using("A")}${using("B")}end\nend\n`),
      ...gem("chat.rbs", `module Acme\nmodule Chat\n${using("A")}${using("B")}end\nend\n`),
      ...gem("acme-core.rbs", `module Acme\n${using("C")}${using("D")}end\n`),
      ...gem("acme-extras.rbs", `module Acme\n${using("E")}${using("F")}end\n`),
    ]),
    "use.rb":
      "# typed: true\nAcme::Mail::A.sum([1], 1)\nAcme::Chat::A.sum([1], 1)\nAcme::C.sum([1], 1)\nAcme::E.sum(['a'], 1)\n",
  });
  t.deepEqual(
    sorbetErrors(folder).map((error) => error.split(":", 2).join(":")),
    ["use.rb:5"],
  );
});

test("Sorbet checks the bodies of classes that conform without a word about it", (t) => {
  const sources = {
    "sig/zoo.rbs":
      "interface _Fed\n def feed: (String food) -> Integer\nend\nclass Goat\n def feed: (String | Symbol, ?Integer) -> Integer\nend\nclass Keeper\n def visit: (_Fed) -> Integer\n def leave: (_Fed) -> String\nend\n",
    "lib/zoo.rb":
      "# typed: true\nclass Goat\n  def feed(meal, times = 1) = times\nend\nclass Keeper\n  def visit(animal) = animal.feed('hay')\n  def leave(animal) = animal.feed('hay')\nend\nKeeper.new.visit(Goat.new)\n",
  };
  const { files } = convertFiles(sources, "rbi", { ruby: true, paths: ["sig"] });
  t.deepEqual(
    sorbetErrors(project({ ...sources, ...files })).map((error) => error.split(":", 2).join(":")),
    ["lib/zoo.rb:7"],
  );
});

/** Builds one source, and has Sorbet judge the result with a client whose last line is wrong. */
function judgeBuild(source: string, client: string) {
  const cwd = project({ "a.trb": source, "use.rb": `# typed: true\n${client}\n` });
  const flags = ["--no-check", "--emit", "rb,rbi", "--out", "lib", "--rbi-dir", "rbi", "--format", "json"];
  const { diagnostics } = JSON.parse(trb(cwd, ["build", "a.trb", ...flags], { ruby: true }).stdout);
  return {
    warnings: diagnostics.map(({ line, code }) => `${line} ${code}`),
    errors: sorbetErrors(cwd, ["lib", "rbi", "use.rb"]).map((error) => error.replace(/: .*\//, " ")),
  };
}

test("a method that the Ruby defines twice keeps the sig of the later one", (t) => {
  const source = "class Lamp\n  attr_reader :level\n  def level(step: Integer = 0): Integer = step\nend\n";
  t.deepEqual(judgeBuild(source, "Lamp.new.level(1)\nLamp.new.level('a')"), {
    warnings: [],
    errors: ["use.rb:3 7002"],
  });
});

test("a def without types gets the sig of the interface that its class includes, whatever its shape", (t) => {
  const source = `
interface Task
  def call(*args: untyped): Integer
end
class Nap
  declare include Task
  def call = 1
end
`;
  t.deepEqual(judgeBuild(source, "Nap.new.call.succ\nNap.new.call.upcase").errors, ["use.rb:3 7003"]);
});

test("a constant is left out where the Ruby or Sorbet has a class of its name", (t) => {
  const source = `
declare Oops: singleton(StandardError)
class Oops < StandardError
end
class Fast
end
Ripper = Fast
`;
  t.deepEqual(judgeBuild(source, "Oops.new.message\nOops.new.massage"), {
    warnings: ["2 rbi-constant", "7 rbi-constant"],
    errors: ["lib/a.rb:7 4022", "use.rb:3 7003"],
  });
});

test("what Sorbet rejects only beside the Ruby has a warning", (t) => {
  const source = `
Helpers = Module.new
class Base
end
class Middle < Base
end
declare class Leaf < Base
end
class Leaf < Middle
end
Plain = Class.new(Base)
`;
  const { warnings, errors } = judgeBuild(source, "Plain.new");
  t.deepEqual(warnings, ["2 rbi-conflict", "7 rbi-conflict"]);
  t.deepEqual(errors.map((error) => error.slice(-4)).sort(), ["4022", "5012"]);
});

test("a constant that stands for another gem's module is not mixed in", (t) => {
  const { files, codes } = convertFiles(
    { "a.trb": 'require "far"\nNear = Far::Away\nclass A\n  include Near\nend\n' },
    "rbi",
  );
  t.true(codes.includes("rbi-unknown-type"));
  t.deepEqual(
    sorbetErrors(project({ ...files, "use.rb": "# typed: true\nA.new.b\n" })).map((error) =>
      error.split(":", 2).join(":"),
    ),
    ["use.rb:2"],
  );
});
