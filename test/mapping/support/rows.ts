// The rows of `fixtures/mapping/`. A row is one input, whose first comment is its title and its note, beside:
//
//   NAME.source.rb       the Ruby that it describes
//   NAME.client.rb       calls, the wrong ones marked `# error`
//   NAME.expected.*      what it becomes: rbi, rbs, trb, and txt for the warnings
//   NAME.expected.back.* what that becomes on the way back
import { existsSync } from "node:fs";
import { join } from "node:path";
import { convertFiles, listFiles, readText, ROOT } from "../../support/index.ts";

const GROUPS = ["exact", "ducks", "core", "to-sorbet", "from-sorbet"] as const;
type Format = "trb" | "rb" | "rbs" | "rbi";

export interface Row {
  /** As a fixture's: `mapping/exact/01-unions`. */
  readonly name: string;
  readonly group: (typeof GROUPS)[number];
  readonly format: Format;
  readonly title: string;
  readonly note: string;
  /** Without the title and the note. */
  readonly text: string;
  readonly source: string | undefined;
  readonly client: string | undefined;
}

export const ROWS: readonly Row[] = GROUPS.flatMap((group) =>
  listFiles(ROOT, "fixtures/mapping", group)
    .filter((file) => /^[^.]+\.\w+$/.test(file))
    .map((file) => {
      const [stem, format] = file.split(".");
      const name = `mapping/${group}/${stem}`;
      const [head, ...body] = readText(ROOT, "fixtures/mapping", group, file).split("\n\n");
      const [title, ...note] = head.split("\n").map((line) => line.slice(2));
      return {
        name,
        group,
        format: format as Format,
        title,
        note: note.join("\n").trim(),
        text: body.join("\n\n"),
        source: beside(name, "source.rb"),
        client: beside(name, "client.rb"),
      };
    }),
);

export function beside(name: string, ending: string): string | undefined {
  const path = join(ROOT, "fixtures", `${name}.${ending}`);
  return existsSync(path) ? readText(path) : undefined;
}

/** All that a row becomes, by the extension of the file that holds what is expected. */
export function outputsOf(row: Row, ruby: boolean): Record<string, string> {
  const { format, text, source } = row;
  const other = row.group === "from-sorbet" ? "rbs" : "rbi";
  const there = convertText(text, format, other, ruby, source);
  const outputs = {
    [other]: there.text,
    ...(format === "trb"
      ? { rbs: convertText(text, format, "rbs", ruby).text }
      : { trb: convertText(text, format, "trb", ruby).text }),
    ...(there.warnings ? { txt: there.warnings } : {}),
  };
  if (row.group !== "exact" && row.group !== "from-sorbet") return outputs;
  const back = other === "rbi" ? "rbs" : "rbi";
  return { ...outputs, [`back.${back}`]: convertText(there.text, other, back, ruby).text };
}

/** T-Ruby is written as declarations, and several files are joined. */
export function convertText(text: string, from: Format | "d.trb", to: Format, ruby: boolean, source?: string) {
  const { files, diagnostics } = convertFiles(
    { [`in/row.${from}`]: text, ...(source && { "lib/row.rb": source }) },
    to,
    { paths: [`in/row.${from}`], ruby, declarationsOnly: true, source: source && "lib" },
  );
  return {
    text: Object.values(files)
      .map((each, index) => (index === 0 ? each : each.replace(/^# typed: \w+\n/, "")))
      .join(""),
    warnings: diagnostics
      .map(({ line, column, severity, code, message }) => `${line}:${column} ${severity}[${code}]: ${message}\n`)
      .join(""),
  };
}
