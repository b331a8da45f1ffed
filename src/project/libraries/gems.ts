import type * as Processes from "node:child_process";
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { remember } from "../../source/collections.ts";
import { cached } from "../cache.ts";
import { statOf } from "../inputs.ts";
import { loadLater } from "../package.ts";

export interface Gem {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** The first `ruby` on the PATH. */
export function findRuby(): string | undefined {
  const names = process.platform === "win32" ? ["ruby.exe"] : ["ruby"];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .filter(Boolean)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => statOf(path)?.isFile());
}

/** The nearest file of this name in a folder or above it. */
export function findUpwards(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    if (statOf(join(folder, name))?.isFile()) return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
}

export function listFolder(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? readdirSync(folder) : [];
}

export function compareVersions(a: string, b: string): number {
  // `localeCompare` would do, but takes longer to start than a small file takes to check.
  const [first = "", second = ""] = [a, b].map((version) =>
    version.replace(/\d+/g, (digits) => digits.padStart(12, "0")),
  );
  return first < second ? -1 : Number(first > second);
}

/** What to `require` for a gem: `active_job` for activejob, `concurrent-ruby` for concurrent-ruby. */
export function mainFeatureOf({ name, folder }: Gem): string | undefined {
  const plain = (text: string): string => text.replace(/[-_]|\.rb$/g, "");
  const file = listFolder(join(folder, "lib")).find((each) => each.endsWith(".rb") && plain(each) === plain(name));
  return file?.slice(0, -".rb".length);
}

/** The gems that the user's Ruby can see, in the versions that the project has locked. */
export class Gems {
  private readonly root: string;
  /** The folder of Gemfile.lock, where Bundler keeps its own files. */
  private readonly bundleRoot: string;
  private readonly locked: ReadonlyMap<string, string>;
  private installed: Map<string, Gem[]> | undefined;

  constructor(root: string) {
    const lock = findUpwards("Gemfile.lock", root) ?? findUpwards("gems.locked", root);
    this.root = root;
    this.bundleRoot = lock === undefined ? root : dirname(lock);
    const specs = textOf(lock).matchAll(/^ {4}(\S+) \(([^)-]+)/gm);
    this.locked = new Map([...specs].map(([, name = "", version = ""]) => [name, version]));
  }

  /** The version in Gemfile.lock if that is installed, else the newest release. */
  find(name: string, version?: string): Gem | undefined {
    const all = (this.installed ??= this.list()).get(name) ?? [];
    const wanted = all.some((gem) => gem.version === version) ? version : this.locked.get(name);
    const releases = all.filter((gem) => /^[\d.]+$/.test(gem.version));
    return (
      all.find((gem) => gem.version === wanted) ??
      (releases.length > 0 ? releases : all).toSorted((a, b) => compareVersions(b.version, a.version))[0]
    );
  }

  private list(): Map<string, Gem[]> {
    const configured = /^BUNDLE_PATH: *["']?([^"'\r\n]+)/m.exec(
      textOf(join(this.bundleRoot, ".bundle", "config")),
    )?.[1];
    const bundle = resolve(this.bundleRoot, configured ?? (process.env.BUNDLE_PATH || "vendor/bundle"), "ruby");
    const gems = new Map<string, Gem[]>();
    for (const path of [...listFolder(bundle).map((version) => join(bundle, version)), ...gemPaths(this.root)]) {
      for (const entry of listFolder(join(path, "gems"))) {
        const [, name, version] = /^(.+?)-(\d+\.[\w.]*|\d+$)(?:-.+)?$/.exec(entry) ?? [];
        if (name && version) remember(gems, name, () => []).push({ name, version, folder: join(path, "gems", entry) });
      }
    }
    return gems;
  }
}

function textOf(path: string | undefined): string {
  return path !== undefined && statOf(path)?.isFile() ? readFileSync(path, "utf8") : "";
}

/** Starting Ruby takes longer than checking a small file, so its answer is cached under all that selects a Ruby. */
function gemPaths(root: string): string[] {
  const ruby = findRuby();
  if (!ruby) return [];
  const pins = [".ruby-version", ".tool-versions", "mise.toml"].map((name) => textOf(findUpwards(name, root)));
  const variables = Object.entries(process.env).filter(([name]) =>
    /^(?:GEM_|RBENV_|ASDF_RUBY|MISE_RUBY|RUBYOPT$|HOME$|XDG_DATA_HOME$)/.test(name),
  );
  const isShim = ruby.includes("shims");
  const key = JSON.stringify([
    "gem paths",
    realpathSync.native(ruby),
    statOf(ruby)?.mtimeMs,
    pins,
    variables,
    isShim && new Date().toDateString(),
  ]);
  const ask = (): string[] | undefined => {
    const { spawnSync } = loadLater<typeof Processes>("node:child_process");
    const { status, stdout } = spawnSync(ruby, ["-e", "puts Gem.path"], {
      cwd: root,
      encoding: "utf8",
      timeout: 20_000,
    });
    return status === 0 ? stdout.trim().split(/\r?\n/) : undefined;
  };
  return cached(key, ask) ?? [];
}
