import { watch } from "chokidar";
import { IncrementalBuild } from "../../project/incremental.ts";
import { UsageError } from "../../project/usage-error.ts";
import { count } from "../../source/messages/entry.ts";
import type { Invocation } from "../options.ts";
import type { Status } from "../terminal.ts";

/** `trb build --watch`: builds, and again after each change, until it is interrupted. */
export async function watchProject(
  paths: readonly string[],
  { settings, terminal, warnings }: Invocation,
): Promise<Status> {
  const build = new IncrementalBuild(paths, settings);
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let shownWarnings = warnings;

  const rebuild = (): void => {
    terminal.restartClock();
    const batch = new Set(changed);
    changed.clear();
    try {
      const { diagnostics, inputCount, written, removed } = build.update(batch);
      terminal.finish(
        [...shownWarnings, ...diagnostics],
        `Built ${count(inputCount, "file")} (${written} written${removed > 0 ? `, ${removed} removed` : ""})`,
      );
      shownWarnings = [];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      terminal.say(`trb: error: ${error.message}`);
    }
  };

  const watcher = watch(build.watchedPaths(), { ignoreInitial: true, ignored: (path) => build.isIrrelevant(path) });
  watcher.on("all", (_event, path) => {
    if (!build.isSource(path)) return;
    changed.add(path);
    clearTimeout(timer);
    timer = setTimeout(rebuild, settings.debounce);
  });
  watcher.on("error", (error) => terminal.say(`trb: error: ${String(error)}`));
  // The first build comes after the watcher is ready, so that no change falls between the two.
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  rebuild();
  terminal.note("Watching for changes. Press Ctrl-C to stop.");

  await new Promise((resolve) => process.once("SIGINT", resolve).once("SIGTERM", resolve));
  clearTimeout(timer);
  await watcher.close();
  return 0;
}
