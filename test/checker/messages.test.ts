import test from "ava";
import { MESSAGES } from "../../src/source/messages/index.ts";
import { check, readText, ROOT, runPage } from "../support/index.ts";

const CLASSES = "class Pen\n  def write(text: String): void = nil\nend\ninterface Inked\n  def ink: Integer\nend\n";
const first = (code: string) => check(CLASSES + code).diagnostics[0];

test("a misspelt method, keyword, key or constant gets a suggestion", (t) => {
  t.like(first("Pen.new.wirte('a')"), { message: "`Pen` has no method `wirte`", fix: "Did you mean `write`?" });
  t.like(first("def f({ colour: Symbol }): void = nil\nf(color: :red)"), { fix: "Did you mean `colour`?" });
  t.like(first("def f(row: { name: String }): String = row[:nam]"), { fix: "Did you mean `name`?" });
});

test("a private method is suggested only where it can be called", (t) => {
  const cap = "class Cap\n  private def twist: void = nil\n";
  t.like(first(`${cap}  def open: void = twsit\nend`), { code: "unknown-method", fix: "Did you mean `twist`?" });
  const outside = first(`${cap}end\nCap.new.twsit`);
  t.is(outside.code, "unknown-method");
  t.falsy(outside.fix);
});

test("a mismatch names what was expected, what was found, and the member that differs", (t) => {
  t.is(first("pen: Inked = Pen.new").message, "`pen` is declared `Inked`, found `Pen`: `Pen` has no method `ink`");
  t.is(
    first("def f(text: String?): String = text").message,
    "`f` must return `String`, found `String?`: it may be `nil`",
  );
  t.is(
    first("row: { id: Integer } = { id: 'a' }").message,
    "`row` is declared `{ id: Integer }`, found `{ id: String }`: `id` must be `Integer`",
  );
});

test("an unmet need shows the call, and the use that would fail", (t) => {
  t.like(first("def refill(tool)\n  tool.ink\nend\nrefill(Pen.new)"), {
    line: 10,
    message:
      "`refill` cannot take this as `tool`: `Pen` has no method `ink`\nThe use that would fail is at input.trb:8:8",
  });
});

test("a severity from the config applies to a body's error", (t) => {
  const severities = new Map([["unknown-method", "warning"]] as const);
  t.like(check(`${CLASSES}Pen.new.draw`, { severities }).diagnostics, [
    { code: "unknown-method", severity: "warning" },
  ]);
});

test("the examples of docs/checker.md run", (t) => void runPage(t, "docs/checker.md"));

test("each syntax example of docs/diagnostics.md gets its code", (t) => {
  const rows = [...readText(ROOT, "docs/diagnostics.md").matchAll(/^\| `([\w-]+)` \| `(.*)` \|$/gm)];
  t.is(rows.length, 3);
  for (const [, code, example] of rows) t.deepEqual([...new Set(check(`${example}\n`).codes)], [code]);
});

test("the docs list every code", (t) => {
  const docs = readText(ROOT, "docs/diagnostics.md") + readText(ROOT, "docs/mapping.md");
  t.deepEqual(
    Object.keys(MESSAGES).filter((code) => !new RegExp(`[ \`]${code}(?![\\w-])`).test(docs)),
    [],
  );
});
