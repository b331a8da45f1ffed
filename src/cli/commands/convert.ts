import { resolve } from "node:path";

import { isatty } from "node:tty";
import type { Argv, Options } from "yargs";
import type { Format } from "../../ir/declarations.ts";
import { saveConversion } from "../../project/backups.ts";
import { findConvertible, planConversion } from "../../project/convert.ts";
import type { Conversion } from "../../project/convert.ts";
import { readStream } from "../../project/inputs.ts";
import type { Input } from "../../project/inputs.ts";
import { writeOutputs } from "../../project/outputs.ts";
import { UsageError } from "../../project/usage-error.ts";
import { count } from "../../source/messages/entry.ts";
import { invoke, PROJECT_OPTIONS, WRITING_OPTIONS } from "../options.ts";
import type { Flags } from "../options.ts";

const FORMATS = ["rb", "rbs", "rbi", "trb"] as const;

export const STUB_OPTIONS = {
  force: { type: "boolean", describe: "Replace files that exist, .trb files too, without a backup" },
  declarations: { type: "boolean", describe: "Write .d.trb files, for code that lives elsewhere" },
} satisfies Record<string, Options>;

export function addConvert(cli: Argv): Argv {
  return cli.command(
    "convert [paths..]",
    "Convert between T-Ruby, Ruby, RBS and RBI",
    (command) =>
      command
        .positional("paths", {
          type: "string",
          array: true,
          describe: "Files, folders or globs, or - for standard input",
        })
        .options({
          to: { choices: FORMATS, demandOption: true, describe: "The format to write" },
          from: { choices: FORMATS, describe: "The format to read", defaultDescription: "by extension" },
          out: {
            type: "string",
            alias: "o",
            requiresArg: true,
            describe: "The folder to write to",
            defaultDescription: "standard output",
          },
          source: {
            type: "string",
            requiresArg: true,
            describe: "For RBS to RBI: the Ruby whose parameter names to use",
            defaultDescription: "lib beside sig",
          },
          ...STUB_OPTIONS,
          ...WRITING_OPTIONS,
          ...PROJECT_OPTIONS,
        })
        .example("$0 convert sig --to rbi --out rbi", "Serve Sorbet's users from RBS")
        .example("$0 convert rbi --to rbs --out sig", "Serve Steep's users from RBI")
        .example("$0 convert lib --from rb --to rbs --infer", "Draft signatures for plain Ruby"),
    (flags) =>
      convert(
        flags.paths ?? [],
        flags.from,
        {
          to: flags.to,
          out: flags.out,
          force: flags.force,
          declarationsOnly: flags.declarations,
          source: flags.source,
        },
        flags,
      ),
  );
}

/** What `-` is passed to yargs as, which drops a lone dash. No path can hold a NUL. */
export const STANDARD_INPUT = "\0";

export function convert(
  paths: readonly string[],
  from: Format | undefined,
  conversion: Conversion,
  flags: Flags,
): Promise<void> {
  if (paths.length === 0) throw new UsageError("Name the files or folders to convert, or - for standard input");
  if (conversion.out === undefined && (flags.format ?? "text") !== "text")
    throw new UsageError(`--format ${flags.format ?? ""} needs --out, since both would print to standard output`);
  // The config says how the project is built; a conversion infers and compacts only when asked.
  return invoke(
    flags,
    { infer: flags.infer ?? false, compact: flags.compact ?? false },
    ({ settings, terminal, warnings }) => {
      if (paths.includes(STANDARD_INPUT) && isatty(0)) terminal.note("Reading standard input; Ctrl-D ends it.");
      const format = from ?? (conversion.to === "trb" ? "rbs" : "trb");
      const piped: Input[] = paths.includes(STANDARD_INPUT)
        ? [
            {
              path: resolve(`stdin.${format}`),
              shown: "<stdin>",
              relative: `stdin.${format}`,
              format,
              bytes: readStream(0),
            },
          ]
        : [];
      const inputs = [
        ...piped,
        ...findConvertible(
          paths.filter((path) => path !== STANDARD_INPUT),
          conversion.to,
          from,
          settings,
        ),
      ];
      const { outputs, diagnostics, bytes, inputCount } = planConversion(inputs, conversion, settings);
      const { out, force, to } = conversion;
      if (out === undefined) {
        terminal.result(bytes);
        return terminal.finish([...warnings, ...diagnostics], undefined);
      }
      // Without --force, a .trb file is never replaced.
      const needsBackups = !force && to !== "trb";
      if (!needsBackups) writeOutputs(outputs, settings.cwd, settings.progress);
      const replaced = needsBackups ? saveConversion(outputs, resolve(settings.cwd, out), settings).warnings : [];
      return terminal.finish(
        [...warnings, ...diagnostics, ...replaced],
        `Converted ${count(inputCount, "file")} into ${out}`,
      );
    },
  );
}
