import test from "ava";
import objectMethods from "../../mappings/object-methods.json" with { type: "json" };
import { matchesMarkers } from "../checker/support.ts";
import { blocksOf, check, convert, fixtures, ROOT, runPage } from "../support/index.ts";
import { ruby } from "./support/index.ts";

for (const { name, text } of fixtures("checker", "trb")) {
  test(`${name} gets exactly its marked errors, with Ruby's signatures`, (t) =>
    matchesMarkers(t, text, check(text, { ruby: true })));
}

for (const page of ["docs/diagnostics.md", "docs/duck-typing.md"]) {
  for (const { marks, text, place } of blocksOf(page)) {
    const options = { ruby: true, strict: "strict" in marks };
    if ("checked" in marks)
      test(`${place} gets exactly its marked errors`, (t) => matchesMarkers(t, text, check(text, options)));
    if (!marks.converted) continue;
    const from = marks.converted as "trb" | "rb";
    test(`${place} gets exactly its marked losses`, (t) =>
      matchesMarkers(t, text, convert(text, from, "rbs", { ...options, infer: from === "rb" })));
  }
}

test("the commands of docs/duck-typing.md run", (t) => void runPage(t, "docs/duck-typing.md", { ruby: true }));

test("the table of Object's and Class's methods lacks none that Ruby has", (t) => {
  const namesOf = (name: string) =>
    ruby(ROOT, ["-e", `puts ${name}.instance_methods + ${name}.private_instance_methods`])
      .stdout.trim()
      .split("\n");
  const lacking = (name: string, known: string[]) => namesOf(name).filter((each) => !known.includes(each));
  t.deepEqual(lacking("Object", objectMethods.instance), []);
  t.deepEqual(lacking("Class", [...objectMethods.instance, ...objectMethods.singleton]), []);
  t.true(lacking("String", objectMethods.instance).includes("upcase"));
});
