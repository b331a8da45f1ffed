// `docs/mapping.md` is `fixtures/mapping/page.md` with the rows filled in. UPDATE=1 writes it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { CORE_TABLE, sorbetParameters } from "../../src/ir/core-table.ts";
import { readText, ROOT } from "../support/index.ts";
import { beside, ROWS } from "./support/rows.ts";
import type { Row } from "./support/rows.ts";

const LABELS = { trb: "T-Ruby", rbs: "RBS", rbi: "RBI", rb: "Ruby" };

function section({ name, title, note, format, text, source }: Row): string {
  const block = (kind: keyof typeof LABELS, code: string | undefined) =>
    code &&
    `\`\`\`${kind === "rbs" ? "rbs" : "ruby"}\n# ${LABELS[kind]}\n${code.replace(/^# typed: strict\n\n/, "").replace(/\n\n+/g, "\n")}\`\`\``;
  const outputs = (["trb", "rbs", "rbi"] as const).map((kind) => block(kind, beside(name, `expected.${kind}`)));
  const losses = new Map(
    [...(beside(name, "expected.txt") ?? "").matchAll(/\[([\w-]+)\]: (.*)/g)]
      .reverse()
      .map(([, code, message]) => [code, message]),
  );
  const list = [...losses]
    .reverse()
    .map(([code, message]) => `- \`${code}\`: ${message}.`)
    .join("\n");
  return [`### ${title}`, note, block(format, text), block("rb", source), ...outputs, list]
    .filter(Boolean)
    .join("\n\n");
}

function coreGenerics(): string {
  const rows = CORE_TABLE.outline.flatMap((line) => {
    const [, name, parameters] = /^(?:class|module) (::[\w:]+)\[([^\]]*)\]/.exec(line) ?? [];
    if (!name) return [];
    const inRbs = parameters.split(", ").map((each) => /\b[A-Z]\w*/.exec(each)?.[0]);
    return [`| \`${name.slice(2)}\` | ${inRbs.join(", ")} | ${sorbetParameters(name).join(", ") || "none"} |`];
  });
  return ["| Class | RBS | Sorbet |", "|---|---|---|", ...rows].join("\n");
}

test("docs/mapping.md says what the fixtures say", (t) => {
  const page = readText(ROOT, "fixtures/mapping/page.md").replace(/^<!-- (\S+) -->$/gm, (_, part) =>
    part === "core-generics"
      ? coreGenerics()
      : ROWS.filter(({ group }) => group === part)
          .map(section)
          .join("\n\n"),
  );
  const whole = `<!-- Generated from fixtures/mapping: UPDATE=1 npx ava test/mapping/page.test.ts -->\n\n${page}`;
  if (process.env.UPDATE) writeFileSync(join(ROOT, "docs/mapping.md"), whole);
  t.is(readText(ROOT, "docs/mapping.md"), whole);
  t.true(ROWS.every(({ title }) => whole.includes(`### ${title}\n`)));
});
