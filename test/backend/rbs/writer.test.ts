import test from "ava";
import { convert } from "../../support/index.ts";

const both = (text: string, from: "rbs" | "trb" = "rbs") =>
  ([3, 4] as const).map((rbsVersion) => {
    const { text: written, codes } = convert(text, from, "rbs", { rbsVersion, check: false });
    return [written.trimEnd(), ...codes];
  });

test("what only RBS 4 has is kept for it, and else weakened with a warning", (t) => {
  t.deepEqual(both("class A[T > Integer]\nend\n"), [["class A[T]\nend", "rbs-4-only"], ["class A[T > Integer]\nend"]]);
  t.deepEqual(both("type a = singleton(Array)[String]\n"), [
    ["type a = singleton(Array)", "rbs-4-only"],
    ["type a = singleton(Array)[String]"],
  ]);
  t.deepEqual(both("Größe: Integer\n"), [["", "rbs-name"], ["Größe: Integer"]]);
});

test("RBS 4's own forms pass through T-Ruby", (t) => {
  const rbs = "class A[T < Numeric > Integer]\n  def f: [U > T] () -> singleton(A)[U]\nend\n";
  t.is(convert(convert(rbs, "rbs", "trb").text, "trb", "rbs", { rbsVersion: 4, check: false }).text, rbs);
});

test("`(...)` is read as taking anything", (t) => {
  t.is(
    convert("class A\n  def f: (...) -> void\n  def g: (String, ...) -> void\nend\n", "rbs", "rbs").text,
    "class A\n  def f: (?) -> void\n  def g: (String, *untyped, **untyped) -> void\nend\n",
  );
});

for (const [place, old, modern] of [
  ["type a = %", "self", "untyped"],
  ["type a = [%]", "void", "top"],
  ["class A\n  @@a: %\nend", "self", "untyped"],
  ["class A\n  include Enumerable[%]\nend", "self", "untyped"],
  ["class A\n  def f: [T < %] () -> T\nend", "instance", "untyped"],
  ["interface _A\n  def f: () -> %\nend", "instance", "untyped"],
] as const) {
  test(`RBS 4 has no ${JSON.stringify(place.replace("%", old))}`, (t) => {
    t.deepEqual(both(place.replace("%", old)), [
      [place.replace("%", old)],
      [place.replace("%", modern), "rbs-context"],
    ]);
  });
}

test("structural types that differ only far inside get interfaces of their own", (t) => {
  const fields = Array.from({ length: 30 }, (_, index) => `field${index}: String`).join(", ");
  const source = ["String", "Symbol", "String"].map(
    (result, index) => `def f${index}(a: { def m(b: { ${fields} }): ${result} }); end\n`,
  );
  t.deepEqual(convert(source.join(""), "trb", "rbs").text.match(/_HasM\d?(?= a)/g), ["_HasM", "_HasM2", "_HasM"]);
});

test("a parent interface that is declared out of sight is spelled as an interface", (t) => {
  t.is(both("interface A extends Far::B\nend\n", "trb")[0]?.[0], "interface _A\n  include Far::_B\nend");
});

test("a method that an included interface has is not declared again", (t) => {
  const source =
    "interface I\n  def a: String\n  def b: String\nend\nclass A\n  declare include I\n  def a = ''\n  def b: 'b' = 'b'\nend\n";
  t.regex(convert(source, "trb", "rbs").text, /include _I\n\n {2}def b: \(\) -> "b"\n +\| \.\.\.\nend\n$/);
});

test("a Struct's `new` takes what its typed `initialize` takes", (t) => {
  const { text } = convert(
    "Slot = Struct.new(:row) do\n  declare def initialize(row: Integer): void\nend\n",
    "trb",
    "rbs",
  );
  t.regex(text, /def self\.new: \(Integer row\) -> instance\n/);
});

test("a computed ancestor is a loss in each format, unless a signature stands in for it", (t) => {
  const code =
    "class Base; end\nmodule Wide; end\nclass Crate < pick(1)\n  include pick(2)\nend\nTub = Class.new(pick(3))\n";
  for (const to of ["rbs", "rbi", "trb"] as const) {
    const lines = convert(code, "rb", to).diagnostics.flatMap(({ line, code }) =>
      code === "computed-ancestor" ? [line] : [],
    );
    t.deepEqual(lines, [3, 4, 6], to);
  }
  const named = `${code}declare class Crate < Base\n  include Wide\nend\ndeclare class Tub < Base\nend\n`;
  t.deepEqual(convert(named, "trb", "rbs", { check: false }).diagnostics, []);
});
