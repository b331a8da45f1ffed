import { createTwoFilesPatch } from "diff";
import { verifyBuild } from "../../project/verify.ts";
import { count } from "../../source/messages/entry.ts";
import type { Invocation } from "../options.ts";
import type { Status } from "../terminal.ts";

/** `trb build --verify`: a diff for each stale output. */
export function verifyOutputs(paths: readonly string[], { settings, terminal, warnings }: Invocation): Status {
  const { outputs, diagnostics, differences } = verifyBuild(paths, settings);
  for (const { shown, onDisk, built } of differences) {
    // Comparing two unrelated texts takes quadratic time.
    const patch = createTwoFilesPatch(shown, shown, onDisk, built, "on disk", "built", {
      context: 2,
      maxEditLength: 3000,
    });
    terminal.diff(patch?.replace(/^[^]*?(?=^--- )/m, "") ?? `${shown} differs in too many lines to show\n`);
  }
  return terminal.finish([...warnings, ...diagnostics], `Verified ${count(outputs.length, "output")}`);
}
