import test from "ava";
import { suggest } from "../../src/source/suggest.ts";

test("the nearest name wins, and case breaks a tie", (t) => {
  t.is(suggest("Strng", ["Strong_", "string", "String"]), "String");
  t.is(suggest("strng", ["String", "string"]), "string");
  t.is(suggest("INTEGER", ["Integer", "INTEGERS"]), "Integer");
});

test("nothing is suggested for a name that is far from all", (t) => {
  t.is(suggest("Shelf", ["Desk", "Shelf"]), undefined);
});
