import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { readRbs } from "../../frontend/rbs/index.ts";
import type { Unit } from "../../ir/declarations.ts";
import { remember } from "../../source/collections.ts";
import { reportTo } from "../../source/diagnostics.ts";
import type { Diagnostic, Report } from "../../source/diagnostics.ts";
import { SourceFile } from "../../source/source-file.ts";
import { cached } from "../cache.ts";
import { filesBelow, statOf } from "../inputs.ts";

/** Each top-level name, and the files that declare or reopen it. */
type Index = Record<string, number[]>;

const DECLARATION =
  /^([ \t]*)(?:%a(?:\{[^}\n]*\}|[^\s{]\S*)[ \t]*)*(?:(?:class|module|interface|type)[ \t]+(?:::)?(\w+)|(?:::)?([A-Z]\w*)(?:::\w+)*[ \t]*:(?!:)|(\$\S+?):\s)/gm;

/** One library's `.rbs` files, each parsed when a name in it is first asked for. */
export class Shelf {
  private readonly folders: readonly string[];
  private readonly report: Report;
  private readonly featureOf: (path: string) => string | undefined;
  private readonly units = new Map<number, Unit | undefined>();
  private contents: { files: string[]; index: Map<string, number[]> } | undefined;

  constructor(
    folders: readonly string[],
    report: Report,
    featureOf: (path: string) => string | undefined = () => undefined,
  ) {
    this.folders = folders;
    this.report = report;
    this.featureOf = featureOf;
  }

  names(): Iterable<string> {
    return this.open().index.keys();
  }

  declaring(name: string): Unit[] {
    const { files, index } = this.open();
    return (index.get(name) ?? []).flatMap(
      (number) => remember(this.units, number, () => this.read(files[number] ?? "")) ?? [],
    );
  }

  private open(): NonNullable<Shelf["contents"]> {
    if (this.contents) return this.contents;
    // As in rbs, a folder whose name begins with `_` is private to its library.
    const files = this.folders.flatMap((folder) =>
      filesBelow(folder).filter(
        (path) =>
          path.endsWith(".rbs") && !`${sep}${relative(folder, path)}`.replace(/[^/\\]*$/, "").includes(`${sep}_`),
      ),
    );
    const stamps = files.map((path) => {
      const { size = 0, mtimeMs = 0 } = statOf(path) ?? {};
      return `${path} ${size} ${mtimeMs}`;
    });
    return (this.contents = {
      files,
      index: new Map(Object.entries(cached(`index\n${stamps.join("\n")}`, () => indexOf(files)))),
    });
  }

  private read(path: string): Unit | undefined {
    const problems: Diagnostic[] = [];
    const unit = readRbs(new SourceFile(path, textOf(path)), reportTo(problems), false);
    if (problems[0]) this.report("broken-library", problems[0].span, problems[0].message);
    return { ...unit, feature: this.featureOf(path) };
  }
}

function textOf(path: string): string {
  return readFileSync(path, "utf8").replace(/^\uFEFF/, "");
}

/** Found by their look, which is much faster than parsing: the declarations that are indented least. */
function indexOf(files: readonly string[]): Index {
  const index = new Map<string, number[]>();
  files.forEach((path, number) => {
    let least = Infinity;
    const names = new Set<string>();
    for (const [, indent = "", declared, constant, global] of textOf(path).matchAll(DECLARATION)) {
      least = Math.min(least, indent.length);
      if (indent.length === least) names.add(declared ?? constant ?? global ?? "");
    }
    for (const name of names) remember(index, name, () => []).push(number);
  });
  return Object.fromEntries(index);
}
