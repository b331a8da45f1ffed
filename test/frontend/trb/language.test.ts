import test from "ava";
import { convert, fixtures, matchesExpected } from "../../support/index.ts";

for (const fixture of fixtures("language", "trb")) {
  const to = (format: "rb" | "rbs", text = fixture.text) => convert(text, "trb", format, { check: false }).text;

  test(`${fixture.name} erases to Ruby, line for line`, (t) => {
    const ruby = to("rb");
    matchesExpected(t, fixture, "rb", ruby);
    t.is(ruby.split("\n").length, fixture.text.split("\n").length);
    t.is(to("rb", fixture.text.replaceAll("\n", "\r\n")), ruby.replaceAll("\n", "\r\n"));
  });

  test(`${fixture.name} gives its signatures`, (t) => {
    const rbs = to("rbs");
    matchesExpected(t, fixture, "rbs", rbs);
    t.is(to("rbs", fixture.text.replaceAll("\n", "\r\n")), rbs);
  });
}

for (const fixture of fixtures("declarations", "d.trb")) {
  test(`${fixture.name} gives signatures, and no Ruby`, (t) => {
    matchesExpected(t, fixture, "rbs", convert(fixture.text, "d.trb", "rbs", { check: false }).text);
    t.is(convert(fixture.text, "d.trb", "rb", { check: false }).text, "");
  });
}
