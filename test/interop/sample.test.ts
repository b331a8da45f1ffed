import test from "ava";
import { project, readFiles, ROOT, trb, writeFiles } from "../support/index.ts";
import { rbsErrors, ruby, sorbetErrors, steepErrors } from "./support/index.ts";

const WRONG_CALL = "# typed: true\nDesk.new.lend(42)\n";

function builtSample() {
  const folder = project(readFiles(ROOT, "fixtures/sample"));
  const { status, stderr } = trb(folder, ["build"], { ruby: true });
  if (status !== 0 || stderr.includes("warning")) throw new Error(stderr);
  return `${folder}/build`;
}

test("Ruby runs the sample", (t) => {
  t.like(ruby(builtSample(), ["-w", "lib/desk.rb"]), { status: 0, stdout: "Emma is due in 42 days\n", stderr: "" });
});

test("rbs validates the sample's RBS, and rejects an unknown type", (t) => {
  const folder = builtSample();
  t.deepEqual(rbsErrors(folder), []);
  t.regex(
    rbsErrors(writeFiles(folder, { "sig/wrong.rbs": "WRONG: Lendable\n" })).join("\n"),
    /Could not find ::Lendable/,
  );
});

test("Steep accepts the sample's Ruby with its RBS, and rejects only a planted call", (t) => {
  const errors = steepErrors(writeFiles(builtSample(), { "lib/wrong.rb": WRONG_CALL }));
  t.is(errors.length, 1, errors.join("\n"));
  t.regex(errors[0], /^lib\/wrong\.rb:2:.*`::_Lendable`/);
});

test("Sorbet accepts the sample's Ruby with its RBI, and rejects a planted call", (t) => {
  const folder = builtSample();
  t.deepEqual(sorbetErrors(folder, ["--typed=true", "."]), []);
  t.regex(
    sorbetErrors(writeFiles(folder, { "lib/wrong.rb": WRONG_CALL })).join("\n"),
    /^lib\/wrong\.rb:2: Expected `Lendable`/,
  );
});
