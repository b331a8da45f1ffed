import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { writeAtomically } from "../project/atomic.ts";
import { cacheFolder } from "../project/cache.ts";
import { packageFile } from "../project/package.ts";

/** The digest of `dist/cli.cjs`, from `scripts/build.js`. */
declare const BUNDLE_DIGEST: string;

interface Bundle {
  exports?: { main(args: readonly string[]): Promise<void> };
}

const SEAL_BYTES = 20;

/**
 * Starts `dist/cli.cjs` with the bytecode that an earlier run of the same command left in the cache. Compiling is much
 * of a short run, and Node 20 has no compile cache of its own.
 */
export function launch(args: readonly string[]): void {
  try {
    process.cwd();
  } catch {
    process.stderr.write("trb: error: The current folder does not exist any more\n");
    process.exit(2);
  }
  // A run is over in seconds, and its time is spread over many functions: inlining them costs more than it saves.
  setFlagsFromString("--no-turbo-inlining");
  // For the same reason, a function must be three times as hot to be optimised. Later versions of V8 lack this flag.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=200000");
  const filename = packageFile("dist/cli.cjs");
  const command = /^(?:check|convert|import|init|migrate|run)$/.exec(args[0] ?? "")?.[0] ?? "build";
  const path = (): string =>
    join(cacheFolder(), `bytecode-${createHash("sha1").update(filename).digest("hex")}-${command}`);
  const cachedData = readBytecode(path);
  const script = new Script(`(function (require, module, __filename) {${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData,
  });
  // By the end of a run, V8 has compiled all that the command needs.
  if (
    (!cachedData || script.cachedDataRejected) &&
    !args.some((argument) => /^(?:-[hv]|--help|--version|--get-yargs-completions|completion)$/.test(argument))
  )
    process.once("exit", (status) => status !== 2 && writeBytecode(path, script));
  const bundle: Bundle = {};
  (script.runInThisContext() as (require: NodeJS.Require, module: Bundle, filename: string) => void)(
    createRequire(filename),
    bundle,
    filename,
  );
  void bundle.exports?.main(args);
}

/** V8 checks neither that bytecode is whole nor that it is of this source, only of one as long. */
function sealOf(bytecode: Buffer): Buffer {
  return createHash("sha1").update(`${BUNDLE_DIGEST} ${process.version} ${process.arch}`).update(bytecode).digest();
}

function readBytecode(path: () => string): Buffer | undefined {
  try {
    const entry = readFileSync(path());
    const bytecode = entry.subarray(0, -SEAL_BYTES);
    return sealOf(bytecode).equals(entry.subarray(-SEAL_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeBytecode(path: () => string, script: Script): void {
  try {
    mkdirSync(dirname(path()), { recursive: true });
    const bytecode = script.createCachedData();
    writeAtomically(path(), Buffer.concat([bytecode, sealOf(bytecode)]));
  } catch {
    // The next run compiles again.
  }
}
