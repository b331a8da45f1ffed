// The examples of docs/language.md. Each `ruby` block must check; an `rbs` block after it is its signatures, and a
// block marked `erased` its Ruby. A table headed "T-Ruby | RBS" pairs a type with its translation.
import test from "ava";
import { blocksOf, convert, readText, ROOT } from "../../support/index.ts";

const PAGE = "docs/language.md";
const blocks = blocksOf(PAGE);
const dense = (text: string): string => text.replace(/\n+/g, "\n").trim();

blocks.forEach(({ language, marks, text, place }, index) => {
  if (language !== "ruby" || "erased" in marks) return;
  test(`the example at ${place} holds`, (t) => {
    const format = "declarations" in marks ? "d.trb" : "trb";
    const signatures = convert(text, format, "rbs");
    t.deepEqual(
      signatures.diagnostics.filter(({ severity }) => severity === "error"),
      [],
    );
    for (const shown of blocks.slice(index + 1)) {
      if (shown.language === "rbs") t.is(dense(signatures.text), dense(shown.text));
      else if ("erased" in shown.marks) t.is(dense(convert(text, format, "rb").text), dense(shown.text));
      else break;
    }
  });
});

function rowsOf(heading: RegExp): string[][] {
  const tables = readText(ROOT, PAGE)
    .split("\n\n")
    .filter((part) => heading.test(part));
  const cells = (row: string) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.replaceAll("\\|", "|").trim());
  return tables.flatMap((table) => table.split("\n").slice(2).map(cells));
}
const codeIn = (cell = ""): string[] =>
  [...cell.matchAll(/``\s(.+?)\s``|`(.+?)`/g)].map((match) => match[1] ?? match[2] ?? "");

test("each type in the tables is written as they say", (t) => {
  const rows = rowsOf(/^\| T-Ruby +\| RBS /);
  t.true(rows.length > 20);
  for (const [spellings, rbs] of rows) {
    for (const type of codeIn(spellings)) {
      const source = `type User = { id: Integer, name: String }\nPORT: Integer = 80\ntype It = ${type}\n`;
      t.is(/^type it = (.*)/m.exec(convert(source, "trb", "rbs", { check: false }).text)?.[1], codeIn(rbs)[0], type);
    }
  }
});

test("each parameter in the table of keywords stays as it is", (t) => {
  const parameters = rowsOf(/^\| It stays a keyword/).flatMap(([, examples]) => codeIn(examples));
  t.true(parameters.length > 8);
  for (const list of parameters)
    t.is(convert(`def f(${list}); end\n`, "trb", "rb", { check: false }).text, `def f(${list}); end\n`);
});
