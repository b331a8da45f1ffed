import { join, relative } from "node:path";
import { planBuild } from "../../src/project/build.ts";
import { planMigration } from "../../src/project/migrate/index.ts";
import { writeOutputs } from "../../src/project/outputs.ts";
import { outcomeOf, project, withSettings } from "../support/index.ts";
import type { Files } from "../support/index.ts";
import type { Options } from "../support/pipeline.ts";

/** As `trb migrate` in a new folder. `files` are what it writes to `src/`. */
export function migrate(gem: Files, options: Options & { force?: boolean } = {}) {
  const folder = project(gem);
  const out = join(folder, "src");
  return withSettings(folder, options, (settings) => {
    const { outputs, diagnostics, summary } = planMigration({ out, force: options.force === true }, settings);
    writeOutputs(outputs, folder);
    const sources = outputs.filter(({ path }) => path.startsWith(out));
    const files = Object.fromEntries(sources.map(({ path, bytes }) => [relative(out, path), bytes.toString()]));
    return { ...outcomeOf(diagnostics), folder, files, summary };
  });
}

/** What `trb build --no-check` would write under the config that the migration left, by path. */
export function rebuild(folder: string): Record<string, Buffer> {
  return withSettings(folder, { check: false }, (settings) =>
    Object.fromEntries(planBuild([], settings).outputs.map(({ path, bytes }) => [relative(folder, path), bytes])),
  );
}
