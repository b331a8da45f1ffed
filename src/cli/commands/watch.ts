import { IncrementalBuild } from "../../project/incremental.ts";
import type { Settings } from "../../project/settings.ts";
import { UsageError } from "../../project/usage-error.ts";
import { watchSources } from "../../project/watch.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { count } from "../../source/messages/entry.ts";
import type { Invocation } from "../options.ts";
import type { Status, Terminal } from "../terminal.ts";

/** `trb build --watch`: builds, and again after each change, until it is interrupted. A changed config starts it afresh. */
export async function watchProject(paths: readonly string[], invocation: Invocation): Promise<Status> {
  const { terminal, reconfigure } = invocation;
  const interrupted = new Promise<undefined>((resolve) =>
    ["SIGINT", "SIGTERM"].forEach((signal) => process.once(signal, () => resolve(undefined))),
  );
  for (let current: Invocation | undefined = invocation; current;) {
    const settings: Settings = current.settings;
    const build = new IncrementalBuild(paths, settings);
    let restart: (next: Invocation) => void;
    const reconfigured = new Promise<Invocation>((resolve) => (restart = resolve));
    const stop = await watchSources(build, settings, {
      onChange: (changed) =>
        surviving(terminal, () => {
          const next = changed.has(settings.configPath ?? "") ? reconfigure() : undefined;
          if (next) restart(next);
          else rebuild(build, changed, terminal);
        }),
      onError: (error) => terminal.fail(String(error)),
    });
    // The first build comes after the watcher is ready, so that no change falls between the two.
    const { warnings } = current;
    surviving(terminal, () => rebuild(build, new Set(), terminal, warnings));
    terminal.note("Watching for changes. Press Ctrl-C to stop.");
    current = await Promise.race([interrupted, reconfigured]);
    await stop();
  }
  return 0;
}

function rebuild(
  build: IncrementalBuild,
  changed: ReadonlySet<string>,
  terminal: Terminal,
  warnings: readonly Diagnostic[] = [],
): void {
  terminal.restartClock();
  const { diagnostics, inputCount, written, removed } = build.update(changed);
  terminal.finish(
    [...warnings, ...diagnostics],
    `Built ${count(inputCount, "file")} (${written} written${removed > 0 ? `, ${removed} removed` : ""})`,
  );
}

/** A file may vanish while it is read, or two may clash for a moment; the next change may mend that. */
function surviving(terminal: Terminal, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof UsageError) && process.env.TRB_DEBUG) throw error;
    terminal.fail(error instanceof Error ? error.message : String(error));
  }
}
