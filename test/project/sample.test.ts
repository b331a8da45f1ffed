import test from "ava";
import { build, readFiles, readText, ROOT, run } from "../support/index.ts";

test("`npm start` shows the sample in all three targets", (t) => {
  const { status, stdout } = run(ROOT, process.execPath, ["scripts/sample.js"], { env: { PATH: "" } });
  t.is(status, 0);
  t.true(stdout.includes("def lend(item, renewals: 0)"));
  t.true(stdout.includes("def lend: (_Lendable item, ?renewals: Integer) -> String"));
  t.true(stdout.includes("sig { params(item: Lendable, renewals: Integer).returns(String) }"));
});

test("the sample builds without a diagnostic, line for line", (t) => {
  const { files, codes } = build(readFiles(ROOT, "fixtures/sample/src"), { emit: ["rb", "rbs", "rbi"] });
  t.deepEqual(codes, []);
  t.is(files["shelf.rb"].split("\n").length, readText(ROOT, "fixtures/sample/src/shelf.trb").split("\n").length);
});
