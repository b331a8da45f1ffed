// Sorbet and Steep judge the rows of `fixtures/mapping/`, all in one project: so the RBI of many conversions is loaded together.
import test from "ava";
import { beside, convertText, outputsOf, ROWS } from "../mapping/support/rows.ts";
import type { Row } from "../mapping/support/rows.ts";
import { matchesExpected, project } from "../support/index.ts";
import { rbsErrors, sorbetErrors, steepErrors } from "./support/index.ts";

const stem = ({ name }: Row) => name.replaceAll("/", "-");
const expected = (row: Row, extension: string) => beside(row.name, `expected.${extension}`);
const [FROM_SORBET, TO_SORBET] = [true, false].map((is) =>
  ROWS.filter(({ group }) => (group === "from-sorbet") === is),
);

function filesOf(rows: readonly Row[], folder: string, extension: string, textOf: (row: Row) => string | undefined) {
  return Object.fromEntries(
    rows.flatMap((row) => {
      const text = textOf(row);
      return text === undefined ? [] : [[`${folder}/${stem(row)}.${extension}`, text]];
    }),
  );
}

function clientsOf(rows: readonly Row[]) {
  const files = filesOf(rows, "client", "rb", ({ client }) => client && `# typed: true\n${client}`);
  const wrong = Object.entries(files).flatMap(([path, text]) =>
    text.split("\n").flatMap((line, index) => (line.endsWith("# error") ? [`${path}:${index + 1}`] : [])),
  );
  return { files, wrong: wrong.sort() };
}

/** The places of a judge's complaints; one outside the clients is kept whole, so that a failure shows it. */
function placesOf(errors: readonly string[]): string[] {
  return [...new Set(errors.map((error) => /^client\/[^:]+:\d+/.exec(error)?.[0] ?? error))].sort();
}

test("with Ruby's signatures, each row converts as expected", (t) => {
  for (const row of ROWS) {
    const other = row.group === "from-sorbet" ? "rbs" : "rbi";
    if (row.group !== "core")
      t.is(convertText(row.text, row.format, other, true, row.source).text, expected(row, other) ?? "", row.name);
    else for (const [extension, text] of Object.entries(outputsOf(row, true))) matchesExpected(t, row, extension, text);
  }
});

test("Sorbet accepts our RBI beside the Ruby, and rejects exactly the wrong calls", (t) => {
  const { files, wrong } = clientsOf(TO_SORBET);
  const folder = project({
    ...files,
    ...filesOf(TO_SORBET, "rbi", "rbi", (row) => expected(row, "rbi")),
    ...filesOf(TO_SORBET, "lib", "rb", ({ source }) => source),
  });
  t.deepEqual(placesOf(sorbetErrors(folder)), wrong);
});

test("Steep rejects exactly the same calls on the RBS that we write from T-Ruby", (t) => {
  const rows = TO_SORBET.filter(({ client }) => client);
  const { files, wrong } = clientsOf(rows);
  const rbsOf = (row: Row) =>
    expected(row, "rbs") ?? convertText(expected(row, "trb") ?? "", "d.trb", "rbs", true).text;
  t.deepEqual(
    placesOf(steepErrors(project({ ...files, ...filesOf(rows, "sig", "rbs", rbsOf) }), { check: ["client"] })),
    wrong,
  );
});

test("Steep rejects exactly the wrong calls on the RBS that we write from RBI", (t) => {
  const rows = ROWS.filter(({ group }) => group === "exact" || group === "from-sorbet");
  const { files, wrong } = clientsOf(rows);
  const folder = project({
    ...files,
    ...filesOf(rows, "sig", "rbs", (row) => expected(row, "back.rbs") ?? expected(row, "rbs")),
  });
  t.deepEqual(rbsErrors(folder), []);
  t.deepEqual(placesOf(steepErrors(folder, { check: ["client"] })), wrong);
});

test("Sorbet rejects the same calls on its own spelling, and on what comes back from RBS", (t) => {
  const rows = FROM_SORBET.filter(({ client }) => client);
  const { files, wrong } = clientsOf(rows);
  const originals = filesOf(rows, "rbi", "rbi", ({ text }) => `# typed: true\n${text}`);
  t.deepEqual(placesOf(sorbetErrors(project({ ...files, ...originals }))), wrong);
  const returned = filesOf(FROM_SORBET, "rbi", "rbi", (row) => expected(row, "back.rbi"));
  t.deepEqual(placesOf(sorbetErrors(project({ ...files, ...returned }))), wrong);
});
