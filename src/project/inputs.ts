import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import type { Stats } from "node:fs";
import { basename, extname, join, relative, resolve, sep } from "node:path";
import type * as V8 from "node:v8";
import type FastGlob from "fast-glob";
import type { Format } from "../ir/declarations.ts";
import { uniqueBy } from "../source/collections.ts";
import type { Report } from "../source/diagnostics.ts";
import { decode, refuseSize } from "../source/encoding.ts";
import type { Codecs, Decoded } from "../source/encoding.ts";
import { LIMITS } from "../source/limits.ts";

import { loadLater } from "./package.ts";
import { attempt, UsageError } from "./usage-error.ts";

export interface Input {
  readonly path: string;
  /** As diagnostics show it. */
  readonly shown: string;
  /** The path below the folder that was given, which outputs mirror. */
  readonly relative: string;
  readonly format: Format;
  /** For standard input and the API: there is no file. */
  readonly bytes?: Buffer | string | undefined;
}

interface Search {
  readonly cwd: string;
  /** The formats to take from a folder or glob. */
  readonly formats: readonly Format[];
  /** For a file given by name, whatever its extension. */
  readonly forced?: Format | undefined;
  /** Further extensions of T-Ruby files. */
  readonly extensions?: readonly string[] | undefined;
  readonly isExcluded?: ((path: string) => boolean) | undefined;
}

const SKIPPED_FOLDERS = new Set(["node_modules"]);

/** A library of gem_rbs_collection keeps samples in `_test/`, which are no part of its signatures. */
const RBS_SAMPLE = /[/\\]_test[/\\].*\.rbs$/;

export function formatOf(path: string): Format | undefined {
  const extension = extname(path).slice(1);
  return extension === "trb" || extension === "rb" || extension === "rbs" || extension === "rbi"
    ? extension
    : undefined;
}

/** `a/b` of `a/b.trb` and of `a/b.d.trb` */
export function stemOf(path: string): string {
  return path.replace(/(?:\.d)?\.[^./\\]+$/, "");
}

export function isDeclarationFile(path: string): boolean {
  return path.endsWith(".d.trb");
}

export function show(path: string, cwd: string): string {
  const inside = relative(cwd, path);
  return inside === "" ? "." : inside.startsWith(`..${sep}..`) ? path : inside;
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The files that paths, folders and globs name, each once. A path that exists is never read as a glob. */
export function findInputs(paths: readonly string[], search: Search): Input[] {
  const { cwd, formats, forced, extensions, isExcluded } = search;
  const formatIn = (path: string): Format | undefined =>
    extensions?.some((extension) => path.endsWith(extension)) ? "trb" : formatOf(path);
  const found = (path: string, root: string): Input[] => {
    const format = formatIn(path);
    return format && formats.includes(format) && !isExcluded?.(path)
      ? [{ path, shown: show(path, cwd), relative: relative(root, path), format }]
      : [];
  };
  const inputs = paths.flatMap((given): Input[] => {
    const path = resolve(cwd, given);
    const stats = statOf(path);
    if (stats?.isDirectory())
      return filesBelow(path, isExcluded)
        .filter((file) => !RBS_SAMPLE.test(file.slice(path.length)))
        .flatMap((file) => found(file, path));
    if (stats) {
      const format = forced ?? formatIn(path);
      if (!format || !formats.includes(format))
        throw new UsageError(`Cannot use ${given}: expected a ${formats.map((each) => `.${each}`).join(" or ")} file`);
      return [{ path, shown: show(path, cwd), relative: basename(path), format }];
    }
    if (!/[*?[{]/.test(given)) return attempt("read", given, () => statSync(path)) && [];
    const glob = loadLater<typeof FastGlob>("fast-glob");
    const root = resolve(cwd, glob.generateTasks(given)[0]?.base ?? ".");
    const matches = glob
      .sync(given, { cwd, absolute: true, followSymbolicLinks: false, onlyFiles: false, suppressErrors: true })
      .sort()
      .filter((match) => statOf(match)?.isFile());
    if (matches.length === 0) throw new UsageError(`No file matches ${given}`);
    return matches.flatMap((match) => found(resolve(match), root));
  });
  return uniqueBy(inputs, ({ path }) => realPathOf(path));
}

/** A pipe, as from the shell's `<(…)`, has none. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Sorted, without hidden folders. Links are followed, but no folder is entered twice, which a glob cannot promise. */
export function filesBelow(root: string, isExcluded?: (path: string) => boolean): string[] {
  const files: string[] = [];
  const entered = new Set<string>();
  const enter = (folder: string): void => {
    if (entered.size === entered.add(realPathOf(folder)).size) return;
    const entries = attempt("read", folder, () => readdirSync(folder, { withFileTypes: true })).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    const linked: string[] = [];
    const folders: string[] = [];
    for (const entry of entries) {
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? statOf(path) : entry;
      if (entry.name.startsWith(".")) continue;
      if (kind?.isFile()) files.push(path);
      else if (kind?.isDirectory() && !SKIPPED_FOLDERS.has(entry.name) && !isExcluded?.(path))
        (entry.isSymbolicLink() ? linked : folders).push(path);
    }
    for (const path of [...folders, ...linked]) enter(path);
  };
  enter(root);
  return files;
}

export function readInput(
  { path, shown, bytes, format }: Pick<Input, "path" | "shown" | "bytes"> & Partial<Pick<Input, "format">>,
  report: Report,
): Decoded | undefined {
  const content = bytes ?? attempt("read", shown, () => readWithinLimit(path));
  if (content === undefined) return refuseSize(shown, report);
  const shortage = format && content.length <= LIMITS.fileBytes ? heapShortage(content.length, format) : undefined;
  if (shortage) return refuseSize(shown, report, shortage);
  return decode(shown, content, () => loadLater<Codecs>("iconv-lite"), report);
}

/** Running out of memory cannot be caught, so a file that would is refused beforehand. */
function heapShortage(size: number, format: Format): string | undefined {
  const megabytes = size / 2 ** 20;
  if (megabytes < 1) return undefined;
  const heap = loadLater<typeof V8>("node:v8").getHeapStatistics().heap_size_limit / 2 ** 20;
  const factor = LIMITS.heapPerByte[format];
  if (megabytes * factor <= heap) return undefined;
  return `${Math.floor(heap / factor)} MB that Node's heap allows. Set NODE_OPTIONS=--max-old-space-size=${Math.ceil(megabytes) * factor} to read it`;
}

/** Nothing for a file that is too large. */
function readWithinLimit(path: string): Buffer | undefined {
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.size > LIMITS.fileBytes) return undefined;
    return stats.isFile() || stats.isDirectory() ? readFileSync(descriptor) : readStream(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Up to the end, or just past the limit of a file's size: a pipe may have no end. */
export function readStream(descriptor: number): Buffer {
  const [chunk, chunks] = [Buffer.alloc(2 ** 16), [] as Buffer[]];
  for (let size = 0; size <= LIMITS.fileBytes;) {
    const length = attempt("read", "the input", () => readWaiting(descriptor, chunk));
    if (length === 0) break;
    chunks.push(Buffer.from(chunk.subarray(0, length)));
    size += length;
  }
  return Buffer.concat(chunks);
}

/** A descriptor that is inherited may be one that does not block. */
function readWaiting(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
