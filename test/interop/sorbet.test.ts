import test from "ava";
import { convertFiles, project, readText, ROOT } from "../support/index.ts";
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
