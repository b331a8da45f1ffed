import { readFileSync } from "node:fs";
import { createTwoFilesPatch } from "diff";
import { folderFor, planBuild } from "../../project/build.ts";
import { GENERATED } from "../../project/context.ts";
import { filesBelow, show, statOf } from "../../project/inputs.ts";
import { isCurrent } from "../../project/outputs.ts";
import { isError, reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { count } from "../../source/messages/entry.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { Invocation } from "../options.ts";
import type { Status } from "../terminal.ts";

/** `trb build --verify`: compares what a build would write with what is there. */
export function verifyOutputs(paths: readonly string[], { settings, terminal, warnings }: Invocation): Status {
  const { outputs, diagnostics } = planBuild(paths, settings);
  const stale: Diagnostic[] = [];
  const read = (path: string): string | undefined => (statOf(path)?.isFile() ? readFileSync(path, "utf8") : undefined);
  const flag = (path: string, problem: string): void =>
    reportTo(stale)("stale-output", new SourceFile(show(path, settings.cwd), "").span(0), problem);

  for (const { path, bytes } of outputs.filter((output) => !isCurrent(output))) {
    const [shown, old] = [show(path, settings.cwd), read(path)];
    flag(path, old === undefined ? "is missing" : "differs from what its source builds to");
    terminal.diff(
      createTwoFilesPatch(shown, shown, old ?? "", bytes.toString(), "on disk", "built", {
        context: 2,
        timeout: 2000,
      })?.replace(/^[^]*?(?=^--- )/m, "") ?? "",
    );
  }
  // A signature file whose source is gone is stale too; only a whole, sound build can tell.
  const expected = new Set(outputs.map(({ path }) => path));
  for (const target of paths.length === 0 && !diagnostics.some(isError)
    ? settings.emit.filter((each) => each !== "rb")
    : []) {
    const folder = folderFor(target, settings);
    const orphans = statOf(folder)?.isDirectory()
      ? filesBelow(folder).filter((path) => path.endsWith(`.${target}`) && !expected.has(path))
      : [];
    for (const path of orphans)
      if (read(path)?.slice(0, 200).includes(GENERATED)) flag(path, "has no source any more: delete it");
  }
  return terminal.finish([...warnings, ...diagnostics, ...stale], `Verified ${count(outputs.length, "output")}`);
}
