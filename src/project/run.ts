import type * as Processes from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isatty } from "node:tty";
import type { Diagnostic } from "../source/diagnostics.ts";
import { readingFor } from "./build.ts";
import { findSources, readContext, readRequired } from "./context.ts";
import { readDocuments } from "./documents.ts";
import { Emitter } from "./emit.ts";
import { isDeclarationFile, statOf } from "./inputs.ts";
import { findRuby } from "./libraries/gems.ts";
import { loadLater, packageFile } from "./package.ts";
import type { Settings } from "./settings.ts";
import { attempt, UsageError } from "./usage-error.ts";
import { Workspace } from "./workspace.ts";

export interface Script {
  /** As it was given, which is Ruby's `$0`. */
  readonly path: string;
  /** The Ruby of each source by its real path, the script first. */
  readonly code: ReadonlyMap<string, Buffer>;
  readonly diagnostics: readonly Diagnostic[];
}

/** An exit status, or the signal that ended Ruby. */
type Ending = number | NodeJS.Signals;

const SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGALRM"] as const;

/** Checks a script and the T-Ruby that it requires. The project's other sources are only erased, in case it loads them. */
export function prepareScript(path: string, settings: Settings): Script {
  const stats = statOf(resolve(settings.cwd, path));
  if (stats?.isDirectory() || isDeclarationFile(path))
    throw new UsageError(`Cannot run ${path}: it is not a file of code`);
  const reading = readingFor(settings);
  const script = readDocuments(findSources([path], settings).slice(0, 1), reading, settings);
  const documents = [...script, ...readRequired(script, settings, reading).documents];
  const context = readContext(documents, settings, reading);
  const workspace = new Workspace(documents, context, settings);
  if (settings.check) workspace.check(documents.filter(({ input }) => input.format === "trb"));
  const loadable = [...documents, ...context.documents].filter(
    ({ input }, index) => index === 0 || input.format === "trb",
  );
  const code = new Emitter(workspace)
    .emit("rb", loadable)
    .flatMap(({ document, text }) =>
      document ? [[realpathSync.native(document.input.path), document.encode(text)] as const] : [],
    );
  return { path, code: new Map(code), diagnostics: workspace.diagnostics(false) };
}

/** Runs the user's Ruby on this process's standard streams, through `bin/loader.rb`. */
export async function runScript(
  { path, code }: Script,
  args: readonly string[],
  { cwd, sources }: Settings,
): Promise<Ending> {
  const ruby = findRuby();
  if (!ruby) throw new UsageError("`trb run` needs Ruby, and there is no `ruby` on the PATH");
  const folder = attempt("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "trb-run-")));
  try {
    const lists = {
      sources: [...code.keys()],
      "load-path": sources.filter((source) => statOf(source)?.isDirectory()),
      converter: [process.execPath, packageFile("bin/trb.js"), "convert", "--to", "rb", "--no-check", "--quiet"],
    };
    attempt("write", folder, () => {
      for (const [name, list] of Object.entries(lists)) writeFileSync(join(folder, name), list.join("\0"));
      [...code.values()].forEach((bytes, index) => writeFileSync(join(folder, String(index)), bytes));
    });
    return await supervise(ruby, [packageFile("bin/loader.rb"), folder, path, ...args], cwd);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function supervise(ruby: string, args: readonly string[], cwd: string): Promise<Ending> {
  // A terminal sends Ctrl-C and Ctrl-\ to Ruby too, which must not get them twice.
  const hasTerminal = [0, 1, 2].some(isatty);
  const forward = (signal: NodeJS.Signals): void => {
    if (!hasTerminal || (signal !== "SIGINT" && signal !== "SIGQUIT")) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, forward);
  const { spawn } = loadLater<typeof Processes>("node:child_process");
  const child = spawn(ruby, args, { cwd, stdio: "inherit" });
  return new Promise<Ending>((done, fail) => {
    child.on("error", (error) => fail(new UsageError(`Cannot start ${ruby}: ${error.message}`)));
    child.on("exit", (status, signal) => done(signal ?? status ?? 1));
  }).finally(() => SIGNALS.forEach((signal) => process.off(signal, forward)));
}
