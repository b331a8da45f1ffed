import { constants } from "node:os";
import type { Argv } from "yargs";
import { prepareScript, runScript } from "../../project/run.ts";
import { invoke, PROJECT_OPTIONS, WRITING_OPTIONS } from "../options.ts";

const { config, sig, strict, quiet } = PROJECT_OPTIONS;

export function addRun(cli: Argv): Argv {
  return cli.command(
    "run <file> [args..]",
    "Check a script, then run it under Ruby",
    (command) =>
      command
        .positional("file", { type: "string", demandOption: true, describe: "The script; flags for trb go before it" })
        .positional("args", { type: "string", array: true, describe: "The script's own arguments" })
        .options({ check: WRITING_OPTIONS.check, config, sig, strict, quiet })
        .example("$0 run report.trb --year 2025", "Pass --year 2025 to the script")
        .example("$0 run --no-check report.trb", "Run in spite of type errors"),
    (flags) =>
      invoke(flags, { infer: false, compact: false }, async ({ settings, terminal, warnings }) => {
        const script = prepareScript(flags.file, settings);
        if (terminal.finish([...warnings, ...script.diagnostics], undefined) !== 0) return 1;
        const ending = await runScript(script, (flags["--"] ?? []) as string[], settings);
        if (typeof ending === "number") return ending;
        // The caller should see what it would see of Ruby; a signal that Node ignores gives the shell's number for it.
        if (ending !== "SIGUSR1") process.kill(process.pid, ending);
        return 128 + constants.signals[ending];
      }),
  );
}

/** Puts `--` after the script, so that yargs leaves the script's own arguments alone, `--help` and `--` included. */
export function fenceScriptArguments(args: readonly string[]): readonly string[] {
  const takesValue = (flag = ""): boolean => ["--config", "-c", "--sig"].includes(flag);
  const script = args.findIndex(
    (argument, index) => index > 0 && !argument.startsWith("-") && !takesValue(args[index - 1]),
  );
  return script < 0 ? args : [...args.slice(0, script + 1), "--", ...args.slice(script + 1)];
}
