import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { isError, reportTo } from "../source/diagnostics.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { SourceFile } from "../source/source-file.ts";
import { folderFor, planBuild } from "./build.ts";
import { GENERATED } from "./context.ts";
import { filesBelow, isInside, show, statOf, stemOf } from "./inputs.ts";
import { isCurrent } from "./outputs.ts";
import type { Plan } from "./placement.ts";
import type { Settings } from "./settings.ts";
import { attempt } from "./usage-error.ts";

interface Difference {
  readonly shown: string;
  readonly onDisk: string;
  readonly built: string;
}

/** Compares what a build would write with what is there. */
export function verifyBuild(
  paths: readonly string[],
  settings: Settings,
): Plan & { readonly differences: readonly Difference[] } {
  const plan = planBuild(paths, settings);
  const diagnostics: Diagnostic[] = [...plan.diagnostics];
  const report = reportTo(diagnostics);
  const start = (path: string): Diagnostic["span"] => new SourceFile(show(path, settings.cwd), "").span(0);
  const differences = plan.outputs
    .filter((output) => !isCurrent(output))
    .map(({ path, bytes }) => {
      const onDisk = textOf(path);
      const built = bytes.toString();
      const problem =
        onDisk === undefined
          ? "is missing"
          : onDisk !== built && onDisk.replaceAll("\r", "") === built.replaceAll("\r", "")
            ? "differs in its line ends, which git's autocrlf may have changed"
            : "differs from what its source builds to";
      report("stale-output", start(path), problem);
      return { shown: show(path, settings.cwd), onDisk: onDisk ?? "", built };
    });
  if (isWhole(paths, settings) && !plan.diagnostics.some(isError))
    for (const path of orphans(plan, settings)) report("orphaned-output", start(path));
  return { ...plan, diagnostics, differences };
}

/** Only a build of everything can tell that an output has no source. */
function isWhole(paths: readonly string[], { cwd, sources }: Settings): boolean {
  const given = paths.map((path) => resolve(cwd, path));
  return (
    given.length === 0 ||
    (given.every((path) => statOf(path)?.isDirectory()) &&
      sources.every((source) => given.some((path) => isInside(source, path))))
  );
}

/** Signatures say that we wrote them. Ruby does not, so it is known by the signatures of its name. */
function orphans({ outputs }: Plan, settings: Settings): Set<string> {
  const expected = new Set(outputs.map(({ path }) => path));
  const found = settings.emit
    .filter((target) => target !== "rb")
    .flatMap((target) => {
      const folder = folderFor(target, settings);
      return (statOf(folder)?.isDirectory() ? filesBelow(folder) : [])
        .filter(
          (path) =>
            path.endsWith(`.${target}`) && !expected.has(path) && textOf(path)?.slice(0, 200).includes(GENERATED),
        )
        .flatMap((path) => [
          path,
          ...(settings.emit.includes("rb") ? [join(settings.rubyDir, `${stemOf(relative(folder, path))}.rb`)] : []),
        ]);
    });
  return new Set(found.filter((path) => !expected.has(path) && statOf(path)));
}

function textOf(path: string): string | undefined {
  return statOf(path)?.isFile() ? attempt("read", path, () => readFileSync(path, "utf8")) : undefined;
}
