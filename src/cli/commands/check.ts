import type { Argv } from "yargs";
import { checkProject } from "../../project/build.ts";
import { count } from "../../source/messages/entry.ts";
import { invoke, PROJECT_OPTIONS, SOURCE_PATHS } from "../options.ts";

export function addCheck(cli: Argv): Argv {
  return cli.command(
    "check [paths..]",
    "Type-check T-Ruby, and write nothing",
    (command) =>
      command
        .positional("paths", SOURCE_PATHS)
        .options(PROJECT_OPTIONS)
        .example("$0 check src", "Check every .trb file below src")
        .example("$0 check --format github", "Annotate a pull request"),
    (flags) =>
      invoke(flags, {}, ({ settings, terminal, warnings }) => {
        const { diagnostics, inputCount } = checkProject(flags.paths ?? [], settings);
        return terminal.finish([...warnings, ...diagnostics], `Checked ${count(inputCount, "file")}`);
      }),
  );
}
