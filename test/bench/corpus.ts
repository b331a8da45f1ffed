// Published gems, fetched once into the user's cache folder, and the peers' own gems.
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../../src/project/cache.ts";
import { remember } from "../../src/source/collections.ts";
import { run } from "../support/cli.ts";
import { project, readText, ROOT } from "../support/project.ts";
import { measure, trb } from "./measure.ts";

const CORPUS = { strong_json: "2.1.2", simple_oauth: "1.0.1", httpx: "1.9.0", imagekitio: "4.11.0", openai: "0.120.0" };
const TRC = "0.0.46";
const FOLDER = `${cacheFolder()}-bench`;
const migrations = new Map<string, string>();

type Name = keyof typeof CORPUS;

function must(command: string, ...args: string[]): string {
  mkdirSync(FOLDER, { recursive: true });
  const { status, stdout, stderr } = run(FOLDER, command, args, { timeout: 900_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout.trim();
}

export function gem(name: Name): string {
  const full = `${name}-${CORPUS[name]}`;
  if (!existsSync(join(FOLDER, full))) {
    must("gem", "fetch", name, "--version", CORPUS[name], "--platform", "ruby");
    must("gem", "unpack", `${full}.gem`, "--target", "unpacking");
    renameSync(join(FOLDER, "unpacking", full), join(FOLDER, full));
  }
  return join(FOLDER, full);
}

/** The T-Ruby that today's `trb migrate` makes of a gem. */
export function migrated(name: Name): string {
  return remember(migrations, name, () => {
    const out = join(project(), "src");
    measure(trb(["migrate", gem(name), "--out", out, "--quiet"]));
    return out;
  });
}

function versionOf(name: string): string {
  return name === "t-ruby"
    ? TRC
    : (new RegExp(`"${name}", "(.*)"`).exec(readText(ROOT, "test/interop/Gemfile"))?.[1] ?? "");
}

/** A gem's command as its own launcher starts it, without Bundler's delay. */
export function gemCommand(name: string, executable = name): string[] {
  const version = versionOf(name);
  if (run(ROOT, "ruby", ["-e", `gem "${name}", "${version}"`]).status !== 0)
    must("gem", "install", "--user-install", "--conservative", "--no-document", `${name}:${version}`);
  return ["ruby", "-e", `load Gem.activate_bin_path("${name}", "${executable}", "${version}")`, "--"];
}

export function sorbet(): string {
  const spec = `Gem::Specification.find_by_name("sorbet-static", "${versionOf("sorbet-static")}")`;
  return join(must("ruby", "-e", `print ${spec}.full_gem_path`), "libexec/sorbet");
}
