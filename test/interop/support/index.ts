// The real tools, in the versions of `test/interop/Gemfile`. Each judge returns its complaints, one a line.
import { join } from "node:path";
import { ROOT, run, writeFiles } from "../../support/index.ts";
import type { Result, RunOptions } from "../../support/index.ts";

const GEMFILE = join(ROOT, "test/interop/Gemfile");
const env = { BUNDLE_GEMFILE: GEMFILE, LANG: "C.UTF-8" };
const launcher = (gem: string): string => `load Gem.bin_path("${gem}", "${gem}")`;
let sorbetBinary: string | undefined;

/** Plain `ruby`. */
export function ruby(cwd: string, args: readonly string[], options: RunOptions = {}): Result {
  return run(cwd, "ruby", args, { ...options, env: { LANG: env.LANG, ...options.env } });
}

/** `ruby` with the Gemfile's gems, as in `-rrbs`. */
export function bundledRuby(cwd: string, args: readonly string[]): Result {
  return ruby(cwd, ["-rbundler/setup", ...args], { env });
}

/** `rbs validate` on folders of signatures. */
export function rbsErrors(
  cwd: string,
  folders: readonly string[] = ["sig"],
  libraries: readonly string[] = [],
): string[] {
  const flags = [...libraries.flatMap((name) => ["-r", name]), ...folders.flatMap((folder) => ["-I", folder])];
  return complaints(bundledRuby(cwd, ["-e", launcher("rbs"), "--", ...flags, "validate"]), /(?<=ERROR -- rbs: ).*/g);
}

/** `steep check`, as `lib/a.rb:3:7: [error] …`. With `steepfile: false`, the folder's own Steepfile is used. */
export function steepErrors(
  cwd: string,
  { check = ["lib"], signatures = ["sig"], libraries = [] as string[], steepfile = true } = {},
): string[] {
  const lines = Object.entries({ check, signature: signatures, library: libraries }).flatMap(([key, list]) =>
    list.map((value) => `  ${key} ${JSON.stringify(value)}\n`),
  );
  if (steepfile) writeFiles(cwd, { Steepfile: `target :lib do\n${lines.join("")}end\n` });
  return complaints(
    bundledRuby(cwd, ["-e", launcher("steep"), "--", "check", "-j1"]),
    /^\S+:\d+:\d+: \[(?:error|warning)\].*/gm,
  );
}

/** Sorbet, as `lib/a.rb:3: … https://srb.help/7002`. Give `--typed=true` to check files that have no sigil, and `[]` to use `sorbet/config`. */
export function sorbetErrors(cwd: string, args: readonly string[] = ["."]): string[] {
  const flags = ["--silence-dev-message", "--max-threads=1", ...(args.length > 0 ? ["--no-config"] : [])];
  return complaints(run(cwd, sorbetPath(), [...flags, ...args]), /^\S.*:\d+: .* https:\/\/srb\.help\/\d+$/gm).map(
    (line) => line.replace(/^\.\//, ""),
  );
}

/** For `runPage`: `rbs`, `steep` and `srb tc` as a page's reader has them. */
export function judgeCommands(): Record<string, string> {
  const bundled = (gem: string): string =>
    `LANG=${env.LANG} BUNDLE_GEMFILE="${GEMFILE}" exec ruby -rbundler/setup -e '${launcher(gem)}' -- "$@"`;
  return {
    rbs: bundled("rbs"),
    steep: bundled("steep"),
    srb: `shift; exec "${sorbetPath()}" --silence-dev-message "$@"`,
  };
}

function sorbetPath(): string {
  return (sorbetBinary ??= join(
    bundledRuby(ROOT, ["-e", 'print Gem.loaded_specs.fetch("sorbet-static").full_gem_path']).stdout,
    "libexec/sorbet",
  ));
}

/** A tool that fails without a complaint that we recognise must not look content. */
function complaints({ status, stdout, stderr }: Result, pattern: RegExp): string[] {
  const found = [...(`${stdout}\n${stderr}`.match(pattern) ?? [])];
  return found.length === 0 && status !== 0 ? [`${stdout}\n${stderr}`.trim()] : found;
}
