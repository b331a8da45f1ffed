import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { TRB } from "../support/cli.ts";
import { project, readText } from "../support/project.ts";

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Job {
  readonly command: readonly string[];
  /** A new, empty folder by default. */
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** What a run prints that did the whole work, in spite of the errors that it found. Without it, the status must be 0. */
  readonly finishes?: RegExp;
}

const TIME = "/usr/bin/time";

/** Holds what is known of the installed signatures, and bytecode. trbridge caches nothing of a project. */
export const WARM_CACHE = project();

export function trb(args: readonly string[], more: Omit<Job, "command"> = {}): Job {
  return { command: [process.execPath, TRB, ...args], env: { TRB_CACHE_DIR: WARM_CACHE }, ...more };
}

export function measure({ command, cwd, env, finishes }: Job): Cost {
  if (!existsSync(TIME)) throw new Error(`The benchmark reads peak memory from ${TIME}. Install the package \`time\`.`);
  const [scratch, notes] = [project(), project()];
  const flags = [...(process.platform === "darwin" ? ["-l"] : ["-v"]), "-o", join(notes, "usage")];
  // A run that must succeed may print a whole gem, and reading that would be measured too.
  const stdio = ["ignore", finishes ? "pipe" : "ignore", "pipe"] as ("ignore" | "pipe")[];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(TIME, [...flags, ...command], {
    cwd: cwd ?? scratch,
    env: { ...process.env, LANG: "C.UTF-8", ...env },
    stdio,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  const output = `${stdout ?? ""}${stderr}`;
  if (finishes ? !finishes.test(output) : status !== 0)
    throw new Error(`${command.slice(0, 8).join(" ")} did not finish:\n${output.slice(-3000)}`);
  rmSync(scratch, { recursive: true });
  const [, kilobytes, bytes] =
    /resident set size \(kbytes\): (\d+)|(\d+) +maximum resident/.exec(readText(notes, "usage")) ?? [];
  return { seconds, megabytes: kilobytes ? Number(kilobytes) / 1024 : Number(bytes) / 2 ** 20 };
}

/** The least time and the most memory of each job, over rounds in which they take turns. */
export function alternate(jobs: readonly Job[], rounds: number): Cost[] {
  const costs = Array.from({ length: rounds }, () => jobs.map(measure));
  return jobs.map((_, index) => ({
    seconds: Math.min(...costs.map((round) => round[index].seconds)),
    megabytes: Math.max(...costs.map((round) => round[index].megabytes)),
  }));
}

/** Runs a job on an emptied cache, which leaves that warm for it. */
export function measureCold(job: Job): Cost {
  rmSync(WARM_CACHE, { recursive: true, force: true });
  return measure(job);
}
