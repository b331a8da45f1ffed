import test from "ava";
import { check, fixtures } from "../support/index.ts";
import { matchesMarkers } from "./support.ts";

for (const { name, text } of fixtures("checker/own", "trb")) {
  test(`${name} gets exactly its marked errors, without Ruby`, (t) => matchesMarkers(t, text, check(text)));
}
