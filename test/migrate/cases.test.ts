import { existsSync } from "node:fs";
import test from "ava";
import { fixtures, matchesExpected, readText } from "../support/index.ts";
import { migrate, rebuild } from "./support.ts";

const CODES: Record<string, string[]> = {
  "migrate/cases/members": ["signature-without-method"],
  "migrate/cases/declared": [
    "rbs-unknown-ancestor",
    "signature-without-method",
    "signature-without-method",
    "signature-mismatch",
    "signature-without-method",
  ],
};

for (const fixture of fixtures("migrate/cases", "rb")) {
  const beside = (extension: string, path: string) => {
    const file = fixture.path.replace(/rb$/, extension);
    return existsSync(file) ? { [path]: readText(file) } : {};
  };
  const signatures = { ...beside("rbs", "sig/a.rbs"), ...beside("rbi", "rbi/a.rbi") };

  test(fixture.name, (t) => {
    const { files, codes, folder } = migrate({ "lib/a.rb": fixture.text, ...signatures });
    t.deepEqual(Object.keys(files), ["a.trb"]);
    matchesExpected(t, fixture, "trb", files["a.trb"]);
    t.deepEqual(codes, CODES[fixture.name] ?? []);
    const built = rebuild(folder);
    t.is(built["lib/a.rb"].toString(), fixture.text);
    matchesExpected(t, fixture, "rbs", built["sig/a.rbs"].toString());
  });

  test(`${fixture.name}, with CRLF and tabs`, (t) => {
    const respace = (text: string) =>
      text.replace(/^(?: {2})+/gm, (indent) => "\t".repeat(indent.length / 2)).replaceAll("\n", "\r\n");
    const { files, folder, codes } = migrate({ "lib/a.rb": respace(fixture.text), ...signatures });
    t.deepEqual(codes, CODES[fixture.name] ?? []);
    t.notRegex(files["a.trb"], /(?<!\r)\n|^ +(?:declare|type|interface|@)/m);
    t.is(rebuild(folder)["lib/a.rb"].toString(), respace(fixture.text));
  });
}
