import type { Argv } from "yargs";
import { saveBuild } from "../../project/backups.ts";
import { folderFor, planBuild } from "../../project/build.ts";
import { show } from "../../project/inputs.ts";
import { parseTargets } from "../../project/settings.ts";
import { count } from "../../source/messages/entry.ts";
import { absolute, invoke, PROJECT_OPTIONS, SOURCE_PATHS, WRITING_OPTIONS } from "../options.ts";
import type { Invocation } from "../options.ts";
import type { Status } from "../terminal.ts";

export function addBuild(cli: Argv): Argv {
  return cli.command(
    "build [paths..]",
    "Check T-Ruby, and write Ruby, RBS and RBI",
    (command) =>
      command
        .positional("paths", SOURCE_PATHS)
        .options({
          emit: {
            type: "string",
            requiresArg: true,
            describe: "Which of rb, rbs and rbi to write",
            defaultDescription: "rb,rbs",
          },
          out: {
            type: "string",
            alias: "o",
            requiresArg: true,
            describe: "The folder to write to",
            defaultDescription: "build",
          },
          "rbs-dir": { type: "string", requiresArg: true, describe: "The folder for RBS", defaultDescription: "--out" },
          "rbi-dir": { type: "string", requiresArg: true, describe: "The folder for RBI", defaultDescription: "--out" },
          watch: {
            type: "boolean",
            alias: "w",
            conflicts: "verify",
            describe: "Build again whenever a source changes",
          },
          verify: { type: "boolean", describe: "Write nothing, and fail with a diff if an output is stale" },
          ...WRITING_OPTIONS,
          ...PROJECT_OPTIONS,
        })
        .example("$0 build src", "Write build/*.rb and build/*.rbs")
        .example("$0 build src --out lib --rbs-dir sig", "Lay the results out as a gem")
        .example("$0 build --emit rb,rbs,rbi --rbi-dir rbi", "Write RBI for Sorbet too"),
    (flags) =>
      invoke(
        flags,
        {
          emit: flags.emit === undefined ? undefined : parseTargets(flags.emit.split(",").map((name) => name.trim())),
          rubyDir: absolute(flags.out),
          rbsDir: absolute(flags.rbsDir),
          rbiDir: absolute(flags.rbiDir),
        },
        async (invocation) => {
          const paths = flags.paths ?? [];
          if (flags.watch) return (await import("./watch.ts")).watchProject(paths, invocation);
          return flags.verify
            ? (await import("./verify.ts")).verifyOutputs(paths, invocation)
            : build(paths, invocation);
        },
      ),
  );
}

function build(paths: readonly string[], { settings, terminal, warnings }: Invocation): Status {
  const { outputs, diagnostics, inputCount } = planBuild(paths, settings);
  const saved = saveBuild(outputs, settings);
  const written = saved.written.length;
  const folders = new Set(settings.emit.map((target) => show(folderFor(target, settings), settings.cwd)));
  const unchanged = outputs.length > written ? `, ${outputs.length - written} unchanged` : "";
  return terminal.finish(
    [...warnings, ...diagnostics, ...saved.warnings],
    `Built ${count(inputCount, "file")} into ${[...folders].join(", ")} (${written} written${unchanged})`,
  );
}
