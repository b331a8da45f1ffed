import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ExecutionContext } from "ava";
import { listFiles, readText, ROOT } from "./project.ts";

interface Fixture {
  /** Below `fixtures/`, without the extension: `trb/methods`. */
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

/** The inputs with this extension below `fixtures/FOLDER`. `a.expected.rbs` is an output, never an input. */
export function fixtures(folder: string, extension: string): Fixture[] {
  const names = listFiles(ROOT, "fixtures", folder).filter(
    (name) => name.endsWith(`.${extension}`) && !name.includes(".expected."),
  );
  if (names.length === 0) throw new Error(`There is no .${extension} file in fixtures/${folder}`);
  return names.map((name) => {
    const path = join(ROOT, "fixtures", folder, name);
    return { name: join(folder, name).slice(0, -extension.length - 1), path, text: readText(path) };
  });
}

/** Compares with `NAME.expected.EXTENSION` beside the input, which `UPDATE=1` writes first. */
export function matchesExpected(
  t: ExecutionContext,
  { name }: Pick<Fixture, "name">,
  extension: string,
  actual: string,
): void {
  const path = join(ROOT, "fixtures", `${name}.expected.${extension}`);
  if (process.env.UPDATE) writeFileSync(path, actual);
  if (existsSync(path)) t.is(actual, readText(path));
  else t.fail(`${path} is missing. Run the test with UPDATE=1, and read what it writes.`);
}
