import test from "ava";
import { convertFiles, fixtures, matchesExpected, project, readText, ROOT, trb, writeFiles } from "../support/index.ts";
import { rbsErrors, ruby, sorbetErrors, steepErrors } from "./support/index.ts";

const pond = fixtures("inference", "rb").find(({ name }) => name.endsWith("pond"));
const inferred = (to: "rbs" | "rbi") =>
  convertFiles({ "pond.rb": pond.text }, to, { ruby: true, infer: true, from: "rb" }).files;

const CLIENT = `# typed: true
require_relative "pond"
keeper = Keeper.new
keeper.feed(Goose.new).even?
keeper.feed_later(Goose.new)
keeper.label(3).upcase
keeper.count([1, 2])
keeper.count({ a: 1 })
keeper.maybe(Stone.new, false)
keeper.rounds.even?
name, size = keeper.pair
name.upcase * size
`;
// Each in a block, since Sorbet takes what follows a failed generic call to be unreachable.
const WRONG = ["feed(Stone.new)", "feed_later(Stone.new)", "label(3).even?"]
  .map((call) => `1.times { keeper.${call} }\n`)
  .join("");
const WRONG_LINES = [13, 14, 15];
const linesOf = (errors: string[]) => errors.map((error) => Number(/^client\.rb:(\d+)/.exec(error)?.[1] ?? 0) || error);

test("the inferred RBS is as expected", (t) => matchesExpected(t, pond, "rbs", inferred("rbs")["pond.rbs"]));

test("the client's right calls work in Ruby, and its wrong ones fail", (t) => {
  const folder = project({ "pond.rb": pond.text, "client.rb": CLIENT, "wrong.rb": CLIENT + WRONG });
  t.is(ruby(folder, ["client.rb"]).stderr, "");
  t.regex(ruby(folder, ["wrong.rb"]).stderr, /NoMethodError/);
});

test("by inferred signatures, Steep accepts the library and the right ducks, and rejects the wrong ones", (t) => {
  const folder = project({
    "pond.rb": pond.text,
    "client.rb": CLIENT + WRONG,
    "sig/pond.rbs": inferred("rbs")["pond.rbs"],
  });
  t.deepEqual(rbsErrors(folder), []);
  t.deepEqual(linesOf(steepErrors(folder, { check: ["pond.rb", "client.rb"] })), WRONG_LINES);
});

test("by inferred signatures, Sorbet accepts the right ducks, and rejects the wrong ones", (t) => {
  const folder = project({ "pond.rb": pond.text, "client.rb": CLIENT + WRONG });
  writeFiles(folder, inferred("rbi"));
  t.deepEqual(linesOf(sorbetErrors(folder)), WRONG_LINES);
});

/** Needs that core classes, a Struct and one another all meet, in many namespaces. */
const CROWD = [
  "Point = Struct.new(:x)\n",
  ...Array.from(
    { length: 40 },
    (_, index) =>
      `module Part${index}\n  def self.pick(table) = table[:key]\n  def self.walk(items) = items.each { |item| item }\n` +
      `  def self.both(items)\n    items.size\n    items.each { |item| item }\n    nil\n  end\nend\n`,
  ),
  "class Shelf\n  def [](key) = key\n  def each = yield(1)\n  def size = 1\nend\n",
].join("");

test("Sorbet accepts, beside the Ruby, many inferred interfaces that overlap", (t) => {
  const { files } = convertFiles({ "crowd.rb": CROWD }, "rbi", { ruby: true, from: "rb", infer: true });
  const client = "# typed: true\nPart39.both([1])\nPart39.both(Shelf.new)\nPart7.pick({ key: 1 })\nPart7.walk(1.5)\n";
  const folder = project({ "lib/crowd.rb": CROWD, "client.rb": client });
  writeFiles(folder, Object.fromEntries(Object.entries(files).map(([name, text]) => [`rbi/${name}`, text])));
  t.deepEqual(linesOf(sorbetErrors(folder)), [5]);
});

test("inference leaves the overloads of a comment whole", (t) => {
  const source = "class Row\n  #: () -> Integer\n  #: (String) -> String\n  def at(key = nil) = key || 1\nend\n";
  const { files } = convertFiles({ "row.rb": source }, "rbs", { ruby: true, from: "rb", infer: true });
  t.regex(files["row.rbs"], /def at: \(\) -> Integer\n +\| \(String\) -> String/);
});

test("RBS from Ruby that leans on unknown gems is valid", (t) => {
  const source = "module Vendor::Tools\n  class Saw < Vendor::Machine\n    include Sharp\n  end\nend\n";
  const { files, codes } = convertFiles({ "saw.rb": source }, "rbs", { ruby: true, from: "rb" });
  t.deepEqual(codes, ["implied-namespace", "rbs-unknown-ancestor", "rbs-unknown-ancestor"]);
  const folder = project({ "sig/saw.rbs": files["saw.rbs"], "planted/a.rbs": "class Drill < Missing\nend\n" });
  t.deepEqual(rbsErrors(folder), []);
  t.regex(rbsErrors(folder, ["sig", "planted"]).join(), /Missing/);
});

const DOUBTS_CLIENT = `require_relative "doubts"
basket = Basket.new(["fig"])
basket.jot("ripe")
basket.washed(["fig"]).first
basket.boxed(["fig"]).first&.first
basket.each.with_index { |_, index| index }
Crate[1]
Crate.empty
def inside(other) = other.instance_eval { upcase }
inside("fig")
`;

test("what is inferred rejects no call that works, in the library or outside", (t) => {
  const text = readText(ROOT, "fixtures/inference/doubts.rb");
  const cwd = project({ "lib/doubts.rb": text, "lib/client.rb": DOUBTS_CLIENT });
  t.is(ruby(cwd, ["lib/client.rb"]).stderr, "");
  t.is(trb(cwd, ["migrate", "--infer"], { ruby: true }).status, 0);
  const errors = () => trb(cwd, ["check"], { ruby: true }).stderr.match(/^\S+ error.*/gm) ?? [];
  t.deepEqual(errors(), []);
  t.is(trb(cwd, ["build"], { ruby: true }).status, 0);
  t.notRegex(readText(cwd, "sig/doubts.rbs"), /note: String\?/);
  writeFiles(cwd, { "src/wrong.trb": "Basket.new([]).washd([])\n" });
  t.regex(errors().join(), /^src\/wrong\.trb:1:.*washd/);
});
