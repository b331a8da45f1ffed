import type { Argv } from "yargs";
import { PROJECT_OPTIONS, WRITING_OPTIONS } from "../options.ts";
import { convert, STUB_OPTIONS } from "./convert.ts";

export function addImport(cli: Argv): Argv {
  return cli.command(
    "import [paths..]",
    "Turn RBS or RBI into T-Ruby stubs",
    (command) =>
      command
        .positional("paths", { type: "string", array: true, describe: "Signature files, folders or globs" })
        .options({
          out: {
            type: "string",
            alias: "o",
            demandOption: true,
            requiresArg: true,
            describe: "The folder to write to",
          },
          ...STUB_OPTIONS,
          "print-width": WRITING_OPTIONS["print-width"],
          ...PROJECT_OPTIONS,
        })
        .example("$0 import sig --out src", "Write stubs whose methods are ready to be filled in")
        .example("$0 import sig --out types --declarations", "Write .d.trb files"),
    (flags) =>
      convert(
        flags.paths ?? [],
        undefined,
        { to: "trb", out: flags.out, force: flags.force, declarationsOnly: flags.declarations },
        flags,
      ),
  );
}
