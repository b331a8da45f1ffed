// The rows that compare trbridge with itself.
import { spawn } from "node:child_process";
import { on } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { project, readText } from "../support/project.ts";
import type { Files } from "../support/project.ts";
import { gem, migrated } from "./corpus.ts";
import { alternate, measure, trb } from "./measure.ts";
import type { Job } from "./measure.ts";
import { CHECKED } from "./peers.ts";
import type { Row } from "./report.ts";

const BUILT = { finishes: /^Built \d+ files?/m };

/** Every command, on a gem's folder and its T-Ruby. */
const COMMANDS: Record<string, (root: string, source: () => string) => Job> = {
  build: (_, source) => trb(["build", source(), "--emit", "rb,rbs,rbi"], BUILT),
  check: (_, source) => trb(["check", source()], CHECKED),
  import: (root) => trb(["import", join(root, "sig"), "--out", "out"]),
  "RBS to RBI": (root) => trb(["convert", join(root, "sig"), "--to", "rbi", "--out", "out"]),
  "RBI to RBS": (root) => trb(["convert", join(root, "rbi"), "--to", "rbs", "--out", "out"]),
  migrate: (root) => trb(["migrate", root, "--out", "out"]),
};

const methods = (count: number) =>
  Array.from(
    { length: count },
    (_, index) =>
      `  # Step ${index}.\n  def step${index}(name: String, { times: Integer = 1 }): String?\n    ${index ? `step${index - 1}(name * times)` : "name"}&.upcase\n  end\n`,
  ).join("\n");
const classes = (count: number) =>
  Array.from({ length: Math.ceil(count / 20) }, (_, index) => `class Part${index}\n${methods(20)}end\n`);

const SHAPES: Record<string, (count: number) => Files> = {
  files: (count) => Object.fromEntries(classes(count).map((text, index) => [`src/part${index}.trb`, text])),
  "one file": (count) => ({ "src/parts.trb": classes(count).join("\n") }),
  "one class": (count) => ({ "src/whole.trb": `class Whole\n${methods(count)}end\n` }),
};

/** A gem with its Ruby, RBS and RBI. Its T-Ruby lies elsewhere. */
function generated(files: Files): [root: string, source: () => string] {
  const [root, source] = [project(), join(project(files), "src")];
  measure(
    trb(
      ["build", source, "--no-check", "--emit", "rb,rbs,rbi", "--out", "lib", "--rbs-dir", "sig", "--rbi-dir", "rbi"],
      { cwd: root },
    ),
  );
  return [root, () => source];
}

/** Other code's types depend on the body of a method without a signature, so an edit there rebuilds its callers too. */
const EDITED = {
  typed: "openai/resources/admin/organization/groups/roles.trb",
  untyped: "openai/helpers/realtime/connection.trb",
};

/** From saving a file to the summary of its rebuild, which includes the wait for further changes. */
async function rebuild(source: string, name: string, rounds: number): Promise<{ seconds: number; files: string }> {
  const cwd = project();
  cpSync(source, join(cwd, "src"), { recursive: true });
  const BODY = /raise ArgumentError\.new\("/;
  const path = join(cwd, "src", name);
  if (!BODY.test(readText(path))) throw new Error(`${name} lacks the method body that the benchmark edits`);

  const { command, env } = trb(["build", "src", "--watch"]);
  const child = spawn(command[0], command.slice(1), {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const lines = on(createInterface({ input: child.stderr }), "line", { close: ["close"] });
  const printed = async (pattern: RegExp) => {
    for (let next = await lines.next(); !next.done; next = await lines.next())
      if (pattern.test(next.value[0])) return String(next.value[0]);
    throw new Error("trb build --watch has ended");
  };
  try {
    await printed(/^Watching/);
    const times: number[] = [];
    let files = "";
    while (times.length < rounds) {
      await sleep(500);
      const start = performance.now();
      writeFileSync(path, readText(path).replace(BODY, "$&!"));
      files = (await printed(BUILT.finishes)).split(" ", 3).slice(1).join(" ");
      times.push((performance.now() - start) / 1000);
    }
    return { seconds: Math.min(...times), files };
  } finally {
    child.kill();
  }
}

export const SELF_ROWS: Record<string, Row> = {
  watch: {
    summary: "Rebuild in --watch after one body changes in openai, beside a full build",
    async run(print, { rounds }) {
      const [full] = alternate([trb(["build", migrated("openai")], BUILT)], rounds);
      for (const [kind, name] of Object.entries(EDITED)) {
        const { seconds, files } = await rebuild(migrated("openai"), name, rounds);
        print({
          work: `Watch, ${kind} body (${files})`,
          ours: { seconds, megabytes: 0 },
          peer: { name: "a full build of openai", ...full },
          goal: { time: 0.05 },
        });
      }
    },
  },
  scaling: {
    summary: "Ten times the input for each command: more files, one longer file, one larger class",
    run(print, { rounds, methods: count, only }) {
      for (const [shape, filesOf] of Object.entries(SHAPES)) {
        const cases = Object.entries(COMMANDS)
          .map(([name, jobOf]) => [`${name}, ${shape} ×10`, jobOf] as const)
          .filter(([work]) => work.includes(only));
        const inputs = cases.length > 0 ? [count, count * 10].map((size) => generated(filesOf(size))) : [];
        for (const [work, jobOf] of cases) {
          const [small, large] = alternate(
            inputs.map((input) => jobOf(...input)),
            rounds,
          );
          print({ work, ours: large, peer: { name: `${count} methods`, ...small }, goal: { time: 12, memory: 10 } });
        }
      }
    },
  },
  memory: {
    summary: "Peak memory of each command on openai, with Node's default heap",
    run(print, { only }) {
      for (const [name, jobOf] of Object.entries(COMMANDS).filter(([each]) => each.includes(only)))
        print({
          work: `${name}, openai`,
          ours: measure(jobOf(gem("openai"), () => migrated("openai"))),
          goal: { megabytes: 1024 },
        });
    },
  },
};
