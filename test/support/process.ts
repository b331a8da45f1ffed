import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import type { ExecutionContext } from "ava";
import { environment, TRB } from "./cli.ts";

/** Polls until a condition holds. The limit is only there so that a failure says what it waited for. */
export async function until(
  condition: () => unknown,
  describe: () => string = condition.toString.bind(condition),
): Promise<void> {
  for (const start = Date.now(); !condition(); await sleep(10))
    if (Date.now() - start > 60_000) throw new Error(`Gave up waiting for ${describe()}`);
}

/** A `trb` that keeps running, and is killed when the test ends. */
export function start(t: ExecutionContext, cwd: string, args: readonly string[], { ruby = false } = {}) {
  const child = spawn(process.execPath, [TRB, ...args], { cwd, env: { ...process.env, ...environment(ruby) } });
  t.teardown(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  return {
    child,
    ended: new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, output }))),
    /** Waits for output that matches, and returns what was printed from the last match to this one. */
    async sees(pattern: RegExp): Promise<string> {
      await until(
        () => pattern.test(output),
        () => `${pattern} in:\n${output}`,
      );
      const { 0: match, index } = pattern.exec(output)!;
      const seen = output.slice(0, index + match.length);
      output = output.slice(seen.length);
      return seen;
    },
  };
}
