import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "./project.ts";

export const TRB = join(ROOT, "bin/trb.js");

export interface RunOptions {
  input?: string | Buffer;
  env?: NodeJS.ProcessEnv;
  timeout?: number;
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function run(
  cwd: string,
  command: string,
  args: readonly string[],
  { input = "", env, timeout = 240_000 }: RunOptions = {},
): Result {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    input,
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout,
    maxBuffer: 2 ** 28,
  });
  if (error && (error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  return { status, stdout, stderr };
}

/** Ruby is hidden unless a test asks for it, so that `npm test` gives the same results with and without one. */
export function environment(ruby = false): NodeJS.ProcessEnv {
  return { PATH: ruby ? process.env.PATH : "", TRB_DEBUG: "", GITHUB_WORKSPACE: "" };
}

/** Runs the built `trb` in a folder. */
export function trb(cwd: string, args: readonly string[], options: RunOptions & { ruby?: boolean } = {}): Result {
  return run(cwd, process.execPath, [TRB, ...args], {
    ...options,
    env: { ...environment(options.ruby), ...options.env },
  });
}
