import { lstatSync, mkdirSync } from "node:fs";
import { resolve } from "node:path";
import type { Argv } from "yargs";
import { CONFIG_NAME } from "../../project/config/index.ts";
import { configText, sorbetConfigText, steepfileText, survey } from "../../project/init.ts";
import type { Checkers, Survey } from "../../project/init.ts";
import { writeOutputs } from "../../project/outputs.ts";
import type { Settings } from "../../project/settings.ts";
import { attempt, UsageError } from "../../project/usage-error.ts";
import { invoke, PROJECT_OPTIONS } from "../options.ts";
import type { Flags } from "../options.ts";

export function addInit(cli: Argv): Argv {
  return cli.command(
    "init",
    "Write a trbconfig.yml that fits this folder",
    (command) =>
      command
        .options({
          steep: { type: "boolean", describe: "Write a Steepfile too" },
          sorbet: { type: "boolean", describe: "Build RBI, and write sorbet/config too" },
          quiet: PROJECT_OPTIONS.quiet,
        })
        .example("$0 init", "Write trbconfig.yml")
        .example("$0 init --steep", "Get ready for `trb build && steep check`"),
    (flags) => init({ steep: flags.steep, sorbet: flags.sorbet, quiet: flags.quiet }),
  );
}

/** Writes those of the files that are missing. When none is, that is a refusal to overwrite. */
async function init(flags: Checkers & Flags): Promise<void> {
  const cwd = process.cwd();
  const wanted = [CONFIG_NAME, ...(flags.steep ? ["Steepfile"] : []), ...(flags.sorbet ? ["sorbet/config"] : [])];
  const kept = wanted.filter((name) => attempt("read", name, () => lstatSync(name, { throwIfNoEntry: false })));
  const missing = wanted.filter((name) => !kept.includes(name));
  if (missing.length === 0)
    throw new UsageError(
      `${kept.join(" and ")} ${kept.length > 1 ? "exist" : "exists"} already, and \`trb init\` overwrites nothing`,
    );

  const found = survey(cwd);
  const output = (name: string, text: string): Parameters<typeof writeOutputs>[0][number] => ({
    path: resolve(name),
    bytes: Buffer.from(text),
    from: name,
  });
  if (missing.includes(CONFIG_NAME)) {
    if (found.sources.length === 0) attempt("create", "src", () => mkdirSync("src", { recursive: true }));
    writeOutputs([output(CONFIG_NAME, configText(found, flags))], cwd);
  }
  await invoke({ quiet: flags.quiet }, {}, ({ settings, terminal, warnings }) => {
    const others = missing.filter((name) => name !== CONFIG_NAME);
    writeOutputs(
      others.map((name) => output(name, (name === "Steepfile" ? steepfileText : sorbetConfigText)(settings))),
      cwd,
    );
    terminal.show(warnings);
    const seen = [found.isGem && "a gem", found.usesSteep && "Steep", found.usesSorbet && "Sorbet"].filter(Boolean);
    if (seen.length > 0) terminal.note(`Found ${seen.join(", ")}.`);
    terminal.note(`Wrote ${missing.join(", ")}${kept.length > 0 ? `; kept ${kept.join(", ")}` : ""}.`);
    terminal.note(`Next: ${nextStep(found, settings)}`);
    return 0;
  });
}

function nextStep({ canMigrate, sources }: Survey, settings: Settings): string {
  if (canMigrate) return "run `trb migrate` to move the Ruby and its signatures into T-Ruby.";
  const folder = settings.sources[0]?.slice(settings.root.length + 1) || ".";
  return sources.length > 0 ? "run `trb build`." : `write .trb files in ${folder}/, and run \`trb build\`.`;
}
