import type { Summary } from "../../project/migrate/index.ts";
import { count } from "../../source/messages/entry.ts";
import { printable } from "../reporters/text.ts";

/** What `trb migrate` did, and what is left to do. */
export function formatMigration(summary: Summary, dryRun: boolean): string {
  const { tally, plainFiles, signatureFolder } = summary;
  const list = (lines: readonly string[]): string[] => lines.map((line) => `       ${line}`);
  const row = (number: number, label: string): string => `${String(number).padStart(7)}  ${label}`;
  const from = signatureFolder === undefined ? "" : ` and ${count(summary.signatureFiles, "signature file")}`;
  const lines = [
    `${dryRun ? "Would migrate" : "Migrated"} ${count(summary.rubyFiles, "Ruby file")}${from} into ${summary.out}`,
    row(summary.rubyFiles - plainFiles.length, ".trb, each proven to build back to the same bytes"),
    row(summary.declarationFiles, ".d.trb, for what has no place in a Ruby file"),
    ...(plainFiles.length > 0
      ? [row(plainFiles.length, "left as plain Ruby:"), ...list(plainFiles.map((path) => `  ${path}`))]
      : []),
    "",
    "Methods",
    row(tally.inline, "typed inline"),
    row(tally.declared, "typed by `declare` lines"),
    row(tally.untyped, "without a signature"),
    "",
    "Signatures",
    row(tally.withoutMethod, "with no method in the code"),
    row(summary.losses, summary.losses === 1 ? "loss" : "losses"),
    "",
    "Next steps",
    ...stepsOf(summary, dryRun).flatMap(([text, paths = []], index) => [`  ${index + 1}. ${text}`, ...list(paths)]),
  ];
  return `${printable(lines.join("\n"))}\n`;
}

type Step = readonly [text: string, paths?: readonly string[]];

function stepsOf(summary: Summary, dryRun: boolean): Step[] {
  const { config, oldSignatures, signatureFolder, libraries, otherFiles, out, root } = summary;
  const steps: Step[] = dryRun ? [["Run this again without --dry-run. Nothing has been written."]] : [];
  if (config.settingsToAdd) steps.push([`${config.path} is left as it was. See that it says:`, config.settingsToAdd]);
  if (oldSignatures.length > 0) {
    const why = signatureFolder === "rbi" ? "Before you build RBI, delete" : "Delete";
    steps.push([
      `${why} the old signature files that the build does not replace, or all in them is declared twice:`,
      oldSignatures,
    ]);
  }
  if (libraries.length > 0)
    steps.push([`Have Steep and rbs load these libraries, which the signatures now name: ${libraries.join(", ")}.`]);
  const where = root === "." ? "" : ` in ${root}`;
  steps.push(
    [`Run \`trb check\`${where}, and fix what it finds in ${out}.`],
    ["Run `trb build` to regenerate lib/ and sig/; add `--emit rb,rbs,rbi` for rbi/ too."],
    [
      `From now on edit ${out}, not lib/.${otherFiles > 0 ? ` Keep lib/: it alone has ${count(otherFiles, "other file")}.` : ""}`,
    ],
  );
  return steps;
}
