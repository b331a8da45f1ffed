import test from "ava";
import { convert } from "../../support/index.ts";

const erase = (text: string, compact = false): string => convert(text, "trb", "rb", { check: false, compact }).text;

const ERASED: [string, string][] = [
  ["def f(a: String?= nil, b: Array<String>=[], c:Integer=1); end", "def f(a= nil, b=[], c=1); end"],
  ["def f((a, b), c: Integer, ...): void; end", "def f((a, b), c, ...); end"],
  ["def f(*: String[], **: Integer); end", "def f(*, **); end"],
  ["def <<T>(a: T): Boolean = true", "def <(a) = true"],
  ["def <<<T>(a: T): self = self", "def <<(a) = self"],
  ["def `(a: String): String = a", "def `(a) = a"],
  ["def end: Integer = 1", "def end = 1"],
  ["def f(a: { b: String } = {}): { c: String } = {}", "def f(a = {}) = {}"],
  ["def f(g: () -> void = -> {}): (String) -> void; end", "def f(g = -> {}); end"],
  ["def f(a: String = <<~A, b: Integer = 1)\n  x: Integer\nA\nend", "def f(a = <<~A, b = 1)\n  x: Integer\nA\nend"],
  ["def f(a: {\n  b: String\n}, c: Integer); end", "def f(a,\n\n c); end"],
  ["def f(a: String, # first, then\n  &yield: () -> void); end", "def f(a # first, then\n); end"],
  ["each { |(a, b), c: Integer; own| }", "each { |(a, b), c; own| }"],
  ["each { |a: Integer = 1, *b: String[], &c: Proc<void>| }", "each { |a = 1, *b, &c| }"],
  ["each { z: Integer = 1 }", "each { z = 1 }"],
  ["case a\nwhen 1 then k: Integer = 2\nend", "case a\nwhen 1 then k = 2\nend"],
  ["A::B: Integer = 1", "A::B = 1"],
  ["class A; extend(B<C>, D<E>); attr_reader(:f: G); end", "class A; extend(B, D); attr_reader(:f); end"],
  ["x = [f(1) as Integer + 2, { k: v as String }, a as B ? 1 : 2]", "x = [f(1) + 2, { k: v }, a ? 1 : 2]"],
  ["x = 1 as Integer | mask", "x = 1 | mask"],
  ["x = y as untyped as String[] if z", "x = y if z"],
  ["x = A::Box<Box<String>, Integer>.new", "x = A::Box.new"],
];

const RUBY = [
  "class D<B; end",
  "x = A<B && C>d",
  "f a,\n  b: String",
  "f \\\n  a: String",
  "f(\n  a: String\n)",
  "x = y ?\n  a: B",
  "case x\nin\n  a: String then 1\nin a: String,\n  b: Integer then 2\nend",
  "x => a: String",
  "a = 4; a /2; b = 'c: D = /'",
  "puts %(a: String = 1), ?#, 'b: C'",
  "x.type = x.interface; x.def; x.class",
  "def f(**nil); end",
];

for (const [source, expected] of ERASED)
  test(`erases ${JSON.stringify(source)}`, (t) => t.is(erase(`${source}\n`), `${expected}\n`));
for (const source of RUBY)
  test(`leaves ${JSON.stringify(source)} alone`, (t) => t.is(erase(`${source}\n`), `${source}\n`));

test("--compact drops the lines that held only types, and no other empty line", (t) => {
  t.is(erase("type A = {\n  b: String\n}\n\nclass C\n  @d: A\nend\n", true), "\nclass C\nend\n");
});

test("an emptied last line without a line end still counts", (t) => {
  t.is(erase("x = 1\ntype A = String"), "x = 1\n\n");
});

test("a note belongs to the statement below it, and to no later one", (t) => {
  const source = "class A\n  declare %a{one}\n  include Kernel\n  declare %a{two}\n  puts 1\n  def f; end\nend\n";
  t.is(
    convert(source, "trb", "rbs", { check: false }).text,
    "class A\n  %a{one}\n  include Kernel\n\n  def f: () -> untyped\nend\n",
  );
});
