import test from "ava";
import { LIMITS } from "../../src/source/limits.ts";
import { convert, fixtures } from "../support/index.ts";

for (const { path, text } of [...fixtures("syntax-errors", "trb"), ...fixtures("syntax-errors", "rbs")]) {
  const format = path.endsWith(".d.trb") ? "d.trb" : path.endsWith(".trb") ? "trb" : "rbs";
  test(`each fault of a .${format} file is reported once, on its line, and nothing is written`, (t) => {
    const marked = text.split("\n").flatMap((line, index) => (line.endsWith("# error") ? [index + 1] : []));
    const result = convert(text, format, "rbs", { check: false });
    t.deepEqual(
      result.diagnostics.map(({ line }) => line),
      marked,
    );
    t.is(result.text, "");
  });
}

const firstError = (text: string, format: "trb" | "rbs" = "trb"): string => {
  const [first] = convert(text, format, "rbs", { check: false }).diagnostics;
  return first ? `${first.line}:${first.column} ${first.code}: ${first.message}` : "";
};

test("an error says what was expected, where it is missing", (t) => {
  t.is(firstError("x: Array<String = []\n"), "1:17 type-syntax: Expected `,` or `>`, found `=`");
  t.is(
    firstError("class A\n  def f: () -> void\n", "rbs"),
    "2:20 type-syntax: Expected `end`, found the end of the file",
  );
  t.regex(firstError("def f(a: String): String\n  if a\nend\n"), /^1:1 ruby-syntax: Expected an `end`/);
});

test("columns count characters, not bytes", (t) => {
  t.regex(firstError('"é日本"; x: Integer = 1 + )\n'), /^1:2[35] ruby-syntax/);
});

test("nesting past the limits is refused", (t) => {
  const nested = (open: string, inner: string, close: string, depth: number) =>
    open.repeat(depth) + inner + close.repeat(depth);
  t.regex(firstError(`type A = ${nested("Array<", "String", ">", LIMITS.typeNesting + 1)}\n`), /limit-exceeded/);
  t.regex(firstError(`type a = ${nested("[", "String", "]", 50_000)}\n`, "rbs"), /limit-exceeded/);
  t.regex(firstError(nested("class A\n", "", "end\n", 50_000), "rbs"), /limit-exceeded/);
  t.regex(firstError(`x = ${nested("[", "1", "]", 50_000)}\n`), /limit-exceeded/);
  t.regex(firstError(nested('"#{', "1", '}"', 50_000)), /limit-exceeded/);
  t.is(firstError(`type A = ${nested("Array<", "String", ">", LIMITS.typeNesting - 2)}\n`), "");
});
