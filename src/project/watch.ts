import { dirname } from "node:path";
import { watch } from "chokidar";
import type { IncrementalBuild } from "./incremental.ts";
import { statOf } from "./inputs.ts";
import type { Settings } from "./settings.ts";

interface Listener {
  /** Sources or the config have changed, and then nothing has for a moment. */
  readonly onChange: (paths: ReadonlySet<string>) => void;
  readonly onError: (error: unknown) => void;
}

/** chokidar reports a file once in 50 ms at most, and drops the other changes. */
const BLIND_TIME = 80;

/** Resolves once every change will be seen, to the function that stops watching. */
export async function watchSources(
  build: IncrementalBuild,
  { configPath, debounce }: Settings,
  { onChange, onError }: Listener,
): Promise<() => Promise<void>> {
  const changed = new Set<string>();
  const timers = new Set<NodeJS.Timeout>();
  let pending: NodeJS.Timeout | undefined;

  const note = (path: string): void => {
    changed.add(path);
    clearTimeout(pending);
    pending = setTimeout(flush, debounce);
  };
  const flush = (): void => {
    const stamps = new Map([...changed].map((path) => [path, stampOf(path)]));
    changed.clear();
    const second = setTimeout(() => {
      timers.delete(second);
      for (const [path, stamp] of stamps) if (stampOf(path) !== stamp) note(path);
    }, BLIND_TIME);
    timers.add(second);
    onChange(new Set(stamps.keys()));
  };

  // The project's folder is watched too, for its config, and for a source folder that is made or replaced later.
  const roots = [...build.roots(), ...(configPath === undefined ? [] : [dirname(configPath)])];
  const watcher = watch(roots, {
    ignoreInitial: true,
    ignored: (path) => path !== configPath && !roots.includes(path) && !build.mayMatter(path),
  });
  watcher.on("all", (_event, path) => void ((path === configPath || build.isSource(path)) && note(path)));
  watcher.on("error", onError);
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return () => {
    for (const timer of [pending, ...timers]) clearTimeout(timer);
    return watcher.close();
  };
}

function stampOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : "";
}
