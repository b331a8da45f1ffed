import { resolve } from "node:path";
import type { Argv } from "yargs";
import { invoke, PROJECT_OPTIONS, WRITING_OPTIONS } from "../options.ts";

export function addMigrate(cli: Argv): Argv {
  return cli.command(
    "migrate [gem]",
    "Merge a gem's Ruby and signatures into T-Ruby",
    (command) =>
      command
        .positional("gem", { type: "string", describe: "The folder that holds lib/", defaultDescription: "." })
        .options({
          out: {
            type: "string",
            alias: "o",
            requiresArg: true,
            describe: "The folder to write to",
            defaultDescription: "src in the gem",
          },
          force: { type: "boolean", describe: "Replace source files that exist" },
          "dry-run": { type: "boolean", describe: "Only report; write nothing" },
          infer: WRITING_OPTIONS.infer,
          "print-width": WRITING_OPTIONS["print-width"],
          ...PROJECT_OPTIONS,
        })
        .example("$0 migrate --dry-run", "See what would happen to the gem in this folder")
        .example("$0 migrate ../shop --infer", "Also type the methods that have no signature"),
    (flags) => {
      const root = resolve(flags.gem ?? ".");
      return invoke(flags, { root, infer: flags.infer ?? false }, async ({ settings, terminal, warnings }) => {
        const { planMigration } = await import("../../project/migrate/index.ts");
        const { writeOutputs } = await import("../../project/outputs.ts");
        const { formatMigration } = await import("./migrate-report.ts");
        const out = flags.out === undefined ? resolve(root, "src") : resolve(flags.out);
        const { outputs, diagnostics, summary } = planMigration({ out, force: flags.force === true }, settings);
        if (!flags.dryRun) writeOutputs(outputs, settings.cwd, settings.progress);
        const status = terminal.finish([...warnings, ...diagnostics], undefined);
        if (!summary) terminal.say("Nothing was migrated.");
        else if (!flags.quiet) {
          const text = formatMigration(summary, flags.dryRun === true);
          if ((flags.format ?? "text") === "text") terminal.result(text);
          else terminal.note(text.trimEnd());
        }
        return status;
      });
    },
  );
}
