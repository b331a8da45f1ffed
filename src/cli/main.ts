import yargs from "yargs";
import type { Argv } from "yargs";
import { VERSION } from "../project/package.ts";
import { causeOf, UsageError } from "../project/usage-error.ts";
import { addBuild } from "./commands/build.ts";
import { addCheck } from "./commands/check.ts";
import { addConvert, STANDARD_INPUT } from "./commands/convert.ts";
import { addImport } from "./commands/import.ts";
import { addInit } from "./commands/init.ts";
import { addRun, fenceScriptArguments } from "./commands/run.ts";
import { addMigrate } from "./commands/migrate.ts";
import { printable } from "./reporters/text.ts";

const COMMANDS: readonly ((cli: Argv) => Argv)[] = [
  addBuild,
  addCheck,
  addConvert,
  addImport,
  addMigrate,
  addRun,
  addInit,
];

/** Runs `trb` with these arguments, and sets the exit status. */
export async function main(args: readonly string[]): Promise<void> {
  // A reader that has seen enough, as `head` has, is no failure.
  for (const stream of [process.stdout, process.stderr])
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout)
        process.stderr.write(`trb: error: Cannot write to standard output: ${causeOf(error)}\n`);
      process.exit(2);
    });
  try {
    await COMMANDS.reduce((cli, add) => add(cli), baseCli(normalise(args))).parseAsync();
  } catch (error) {
    if (!(error instanceof UsageError) && process.env.TRB_DEBUG) throw error;
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(
      `trb: error: ${printable(error instanceof UsageError ? message : `${message}\nThis is a fault in trbridge. Please report it.`)}\n`,
    );
    process.exitCode = 2;
  }
}

function baseCli(args: readonly string[]): Argv {
  return yargs([...args])
    .scriptName("trb")
    .usage("The bridge between Ruby's type systems: T-Ruby, RBS and Sorbet.\n\nUsage: $0 <command> [options]")
    .locale("en")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false, "populate--": true })
    .middleware(lastValuesOnly, true)
    .check(
      ({ printWidth }) =>
        printWidth === undefined || Number(printWidth) >= 20 || "--print-width takes a number, at least 20",
    )
    .demandCommand(1, "Name a command: build, check, convert, import, migrate, run or init")
    .recommendCommands()
    .strict()
    .completion("completion", "Print a script for shell completion")
    .version(VERSION)
    .alias({ help: "h", version: "v" })
    .example("$0 migrate", "Move the gem in this folder to T-Ruby")
    .example("$0 build src --rbs-dir sig", "Write Ruby, and signatures for Steep")
    .example("$0 convert sig --to rbi", "Print the RBI for a folder of RBS")
    .wrap(Math.min(120, process.stdout.columns || 120))
    .exitProcess(false)
    .fail((message, error: unknown) => {
      throw error instanceof Error && error.name !== "YError"
        ? error
        : new UsageError(`${message}\nSee \`trb --help\`.`);
    });
}

/** A flag that is given twice means its last value, unless it takes a list. */
function lastValuesOnly(flags: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(flags))
    if (Array.isArray(value) && !["_", "--", "sig", "paths", "args"].includes(name)) flags[name] = value.at(-1);
}

/** trc's spellings: `trb FILE.trb`, `trb --watch` and `trb --init`. What follows `run FILE` is the script's own. */
function normalise(args: readonly string[]): readonly string[] {
  const [first = ""] = args;
  if (first === "--init") return ["init", ...args.slice(1)];
  if (first === "run") return fenceScriptArguments(args);
  const afterConfig = (first === "-c" || first === "--config" ? args[2] : first) ?? "";
  if (afterConfig === "--watch" || afterConfig === "-w" || /\.t?rb$/.test(afterConfig)) return ["build", ...args];
  return first === "convert" || first === "import"
    ? args.map((argument) => (argument === "-" ? STANDARD_INPUT : argument))
    : args;
}
