import test from "ava";
import { LOSS_MESSAGES } from "../../src/source/messages/losses.ts";
import { matchesExpected } from "../support/index.ts";
import { beside, convertText, outputsOf, ROWS } from "./support/rows.ts";

// The rows in `core/` need Ruby's signatures, so the interop tests convert them.
for (const row of ROWS.filter(({ group }) => group !== "core")) {
  test(`${row.name} converts as expected`, (t) => {
    const outputs = outputsOf(row, false);
    for (const [extension, text] of Object.entries(outputs)) matchesExpected(t, row, extension, text);
    t.is(outputs.txt, beside(row.name, "expected.txt"));
  });
}

for (const row of ROWS.filter(({ group }) => group === "exact")) {
  test(`${row.name} loses nothing in either direction, and T-Ruby gives the same RBI`, (t) => {
    const rbi = convertText(row.text, "rbs", "rbi", false);
    t.is(rbi.warnings, "");
    t.is(convertText(rbi.text, "rbi", "rbs", false).warnings, "");
    const viaTrb = convertText(convertText(row.text, "rbs", "trb", false).text, "d.trb", "rbi", false);
    t.is(viaTrb.text.replace(/\bblock\b/g, "blk"), rbi.text);
  });
}

test("every loss to or from Sorbet is shown by a row", (t) => {
  const shown = ROWS.map(({ name }) => beside(name, "expected.txt") ?? "").join("");
  const missing = Object.keys(LOSS_MESSAGES).filter(
    (code) => /^(?:rbi|sorbet)-/.test(code) && !shown.includes(`[${code}]`),
  );
  // This one needs a source that was not named, and has a test of its own.
  t.deepEqual(missing, ["rbi-spelled-out"]);
});
