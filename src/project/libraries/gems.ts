import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { cached } from "../cache.ts";
import { statOf } from "../inputs.ts";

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
  return a.localeCompare(b, "en", { numeric: true });
}

/** The gems that the user's Ruby can see, in the versions that the project has locked. */
export class Gems {
  private readonly root: string;
  private installed: Gem[] | undefined;
  private lockText: string | undefined;

  constructor(root: string) {
    this.root = root;
  }

  /** The version in Gemfile.lock if that is installed, else the newest release. */
  find(name: string, version?: string): Gem | undefined {
    const all = (this.installed ??= this.list()).filter((gem) => gem.name === name);
    const lock = (this.lockText ??= ((path) => (path ? readFileSync(path, "utf8") : ""))(
      findUpwards("Gemfile.lock", this.root),
    ));
    const wanted =
      version ??
      lock
        .split("\n")
        .find((line) => line.startsWith(`    ${name} (`))
        ?.match(/\(([^)-]+)/)?.[1];
    const releases = all.filter((gem) => /^[\d.]+$/.test(gem.version));
    return (
      all.find((gem) => gem.version === wanted) ??
      (releases.length > 0 ? releases : all).sort((a, b) => compareVersions(b.version, a.version))[0]
    );
  }

  private list(): Gem[] {
    const vendored = join(this.root, "vendor", "bundle", "ruby");
    return [...listFolder(vendored).map((version) => join(vendored, version)), ...gemPaths(this.root)].flatMap((path) =>
      listFolder(join(path, "gems")).flatMap((entry) => {
        const [, name, version] = /^(.+?)-(\d[\w.]*)(?:-.+)?$/.exec(entry) ?? [];
        return name && version ? [{ name, version, folder: join(path, "gems", entry) }] : [];
      }),
    );
  }
}

/** Starting Ruby takes longer than checking a small file, so its answer is cached under all that selects a Ruby. */
function gemPaths(root: string): string[] {
  const ruby = findRuby();
  if (!ruby) return [];
  const pins = [".ruby-version", ".tool-versions", "mise.toml"]
    .map((name) => findUpwards(name, root))
    .map((path) => path && readFileSync(path, "utf8"));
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
    const { status, stdout } = spawnSync(ruby, ["-e", "puts Gem.path"], {
      cwd: root,
      encoding: "utf8",
      timeout: 20_000,
    });
    return status === 0 ? stdout.trim().split(/\r?\n/) : undefined;
  };
  return cached(key, ask) ?? [];
}
