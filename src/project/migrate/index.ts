import { join } from "node:path";
import type { Tally } from "../../migrate/index.ts";
import { isError, isLoss, reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { CONFIG_NAME } from "../config/index.ts";
import { filesBelow, isInside, show, statOf, stemOf } from "../inputs.ts";
import { checkOutputs, isCurrent } from "../outputs.ts";
import type { Output } from "../outputs.ts";
import type { Settings } from "../settings.ts";
import { UsageError } from "../usage-error.ts";
import { configLines } from "./config.ts";
import { prepareMerger, readGem } from "./gem.ts";
import type { Gem } from "./gem.ts";
import { Proof } from "./proof.ts";
import type { Proven, Result } from "./proof.ts";

interface Migration {
  /** The folder for the T-Ruby. */
  readonly out: string;
  readonly force: boolean;
}

/** The facts for the report. Paths are as the user sees them. */
export interface Summary {
  readonly root: string;
  readonly out: string;
  readonly rubyFiles: number;
  readonly plainFiles: readonly string[];
  /** How many files of `lib/` the build does not make. */
  readonly otherFiles: number;
  readonly declarationFiles: number;
  readonly signatureFolder: Gem["signatureFolder"];
  readonly signatureFiles: number;
  /** Those that no output of the build replaces. */
  readonly oldSignatures: readonly string[];
  /** The libraries that only the new signatures need. */
  readonly libraries: readonly string[];
  readonly tally: Tally;
  readonly losses: number;
  /** `settingsToAdd` is set where another config exists already. */
  readonly config: { readonly path: string; readonly settingsToAdd: readonly string[] | undefined };
}

interface MigrationPlan {
  readonly outputs: readonly Output[];
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after an error, when there are no outputs either. */
  readonly summary: Summary | undefined;
}

/** Works out the T-Ruby for the gem in `settings.root`, and proves it. Nothing is written. */
export function planMigration({ out, force }: Migration, settings: Settings): MigrationPlan {
  const { root, cwd } = settings;
  const clash = ["lib", "sig", "rbi"]
    .map((name) => join(root, name))
    .find((folder) => isInside(out, folder) || isInside(folder, out));
  if (clash !== undefined)
    throw new UsageError(`The T-Ruby needs a folder of its own, apart from ${show(clash, cwd)}. Choose another --out.`);
  const gem = readGem(settings);
  const { merger, workspace } = prepareMerger(gem, settings);
  const refusal = (diagnostics: readonly Diagnostic[]): MigrationPlan => ({
    outputs: [],
    diagnostics,
    summary: undefined,
  });
  // A signature that cannot be read would be lost.
  if (gem.signatures.some(({ isBroken }) => isBroken)) return refusal(workspace.diagnostics(false));

  const proven = new Proof(gem, merger, out, settings).run();
  workspace.add([...unreadable(gem), ...proven.diagnostics]);
  const diagnostics = workspace.diagnostics(true);
  if (diagnostics.some(isError)) return refusal(diagnostics);

  const sources = proven.results.map(outputOf);
  checkSources(sources, gem, settings, force);
  const { needsRbs4, withoutSignatures } = proven;
  const lines = configLines(out, { ...settings, withoutSignatures, rbsVersion: needsRbs4 ? 4 : settings.rbsVersion });
  const config: Output = {
    path: join(root, CONFIG_NAME),
    bytes: Buffer.from(`${lines.join("\n")}\n`),
    from: "the migration",
  };
  const hasConfig = statOf(config.path) !== undefined;
  return {
    outputs: hasConfig ? sources : [...sources, config],
    diagnostics,
    summary: {
      ...summarise(gem, proven, settings),
      out: show(out, cwd),
      losses: diagnostics.filter(({ code }) => isLoss(code)).length,
      config: { path: show(config.path, cwd), settingsToAdd: hasConfig && !isCurrent(config) ? lines : undefined },
    },
  };
}

/** Broken Ruby among the sources would fail every build, so it is left where it is. */
function unreadable({ files }: Gem): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const { document } of files) {
    const error = document.diagnostics.find(isError);
    if (error) reportTo(diagnostics)("left-in-lib", error.span, error.message);
  }
  return diagnostics;
}

function outputOf({ document: { input }, bytes, original }: Result): Output {
  const from = original?.document.input;
  const mode = from && statOf(from.path)?.mode;
  return { path: input.path, bytes, from: from?.shown ?? "the signatures", mode: mode && mode & 0o777 };
}

/** Here a `.rb` is someone's source as much as a `.trb` is, and the two must not both come to exist. */
function checkSources(outputs: readonly Output[], { files, signatures }: Gem, { cwd }: Settings, force: boolean): void {
  checkOutputs(outputs, {
    cwd,
    force,
    inputs: [...files.map(({ document }) => document), ...signatures].map(({ input }) => input),
  });
  for (const output of outputs) {
    const { path } = output;
    const isPlain = path.endsWith(".rb");
    const twin = `${stemOf(path)}.${isPlain ? "trb" : "rb"}`;
    if (!path.endsWith(".d.trb") && statOf(twin))
      throw new UsageError(
        `${show(twin, cwd)} exists already, and would build to the same file as ${show(path, cwd)}. Move it away.`,
      );
    if (isPlain && !force && statOf(path) && !isCurrent(output))
      throw new UsageError(`${show(path, cwd)} exists already. Pass --force to replace it.`);
  }
}

function summarise(
  gem: Gem,
  { results, merged, libraries }: Proven,
  { root, cwd }: Settings,
): Omit<Summary, "out" | "losses" | "config"> {
  const { files, signatures, signatureFolder } = gem;
  const code = results.filter(({ original }) => original);
  const rebuilt = new Set(
    results
      .filter(({ document }) => document.unit.members.length > 0)
      .map(({ document }) => stemOf(document.input.relative)),
  );
  const migrated = new Set(
    code.filter(({ document }) => document.input.format === "trb").map(({ original }) => original),
  );
  return {
    root: show(root, cwd),
    rubyFiles: files.length,
    plainFiles: files.filter((file) => !migrated.has(file)).map(({ document }) => document.input.shown),
    otherFiles: filesBelow(join(root, "lib")).length - code.length,
    declarationFiles: results.length - code.length,
    signatureFolder,
    signatureFiles: signatures.length,
    oldSignatures: signatures
      .filter(({ input }) => !rebuilt.has(stemOf(input.relative)))
      .map(({ input }) => input.shown),
    libraries,
    tally: merged.tally,
  };
}
