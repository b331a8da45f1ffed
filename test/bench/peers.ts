// The rows that race another tool.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { listFiles, project, ROOT } from "../support/project.ts";
import { gem, gemCommand, migrated, sorbet } from "./corpus.ts";
import { alternate, measure, measureCold, trb } from "./measure.ts";
import type { Job } from "./measure.ts";
import type { Row } from "./report.ts";

/** Published code has type errors by anyone's checker. */
export const CHECKED = { finishes: /^Checked \d+ files?/m };

function race(work: string, name: string, time: number, jobs: () => [ours: Job, theirs: Job], roundsFactor = 1): Row {
  return {
    summary: `${work}, beside ${name}`,
    run(print, { rounds }) {
      const both = jobs();
      const cold = measureCold(both[0]);
      const [ours, theirs] = alternate(both, rounds * roundsFactor);
      print({ work, ours, cold, peer: { name, ...theirs }, goal: { time } });
    },
  };
}

/** A copy of httpx with the Steepfile that `trb init` writes for it. */
function steepOnHttpx(): Job {
  const cwd = project();
  for (const folder of ["lib", "sig"]) cpSync(join(gem("httpx"), folder), join(cwd, folder), { recursive: true });
  measure(trb(["init", "--steep"], { cwd }));
  // Steep stops early, and reports nothing about lib/, when it cannot load the signatures.
  return { command: [...gemCommand("steep"), "check", "-j2"], cwd, finishes: /^lib\/[^]*^Detected \d+ problems/m };
}

export const PEER_ROWS: Record<string, Row> = {
  small: race(
    "Build and check one small file",
    "trc",
    1,
    () => {
      const path = join(
        project({ "one.trb": 'def greet(name: String): String\n  "Hello, #{name}"\nend\n' }),
        "one.trb",
      );
      return [trb(["build", path]), { command: [...gemCommand("t-ruby", "trc"), path] }];
    },
    3,
  ),
  build: race("Build openai, --no-check", "Prism, parsing only", 4, () => [
    trb(["build", migrated("openai"), "--no-check"]),
    { command: [process.execPath, join(ROOT, "test/bench/parse-only.js"), join(gem("openai"), "lib")] },
  ]),
  import: race("Import openai's RBS", "rbs parse", 3, () => {
    const sig = join(gem("openai"), "sig");
    return [trb(["import", sig, "--out", "src"]), { command: [...gemCommand("rbs"), "parse", sig] }];
  }),
  rbi: race("imagekitio's RBI to RBS", "rbs prototype rbi", 1, () => {
    const rbi = join(gem("imagekitio"), "rbi/imagekitio/models");
    const files = listFiles(rbi).map((name) => join(rbi, name));
    return [
      trb(["convert", rbi, "--to", "rbs", "--out", "sig"]),
      { command: [...gemCommand("rbs"), "prototype", "rbi", ...files] },
    ];
  }),
  "check-httpx": race("Check httpx", "steep check -j2", 0.1, () => [
    trb(["check", migrated("httpx")], CHECKED),
    steepOnHttpx(),
  ]),
  "check-openai": race("Check openai", "Sorbet", 5, () => [
    trb(["check", migrated("openai")], CHECKED),
    {
      command: [sorbet(), "--silence-dev-message", "--no-config", "lib", "rbi"],
      cwd: gem("openai"),
      finishes: /^(?:No errors!|Errors: \d+)/m,
    },
  ]),
};
