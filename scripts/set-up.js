// Makes a fresh clone ready: installs the npm packages when they are missing or stale, and builds.
// With --judges, also installs the Ruby tools of test/interop/Gemfile.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const readPackages = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {});

function must(command, args, env = {}) {
  const shell = process.platform === "win32";
  const { status } = spawnSync(command, args, { stdio: "inherit", shell, env: { ...process.env, ...env } });
  if (status !== 0) fail(`\`${command} ${args.join(" ")}\` failed.`);
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

function isInstalled() {
  const installed = readPackages("node_modules/.package-lock.json");
  return Object.entries(readPackages("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

function installJudges() {
  // Where Ruby's own gem folder belongs to the system, the user's serves; Ruby searches both.
  const home = spawnSync("ruby", ["-e", "print File.writable?(Gem.dir) ? Gem.dir : Gem.user_dir"], {
    encoding: "utf8",
  });
  if (home.status !== 0) fail("The interop tests need Ruby 3.1 or later, with Bundler.");
  const env = { BUNDLE_GEMFILE: resolve("test/interop/Gemfile") };
  if (spawnSync("bundle", ["check"], { env: { ...process.env, ...env } }).status !== 0)
    must("bundle", ["install", "--jobs=4"], { ...env, GEM_HOME: home.stdout });
}

// `npm ci` builds, through `prepare`.
if (isInstalled()) await import("./build.js");
else must("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
if (process.argv.includes("--judges")) installJudges();
