import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ParseResult } from "@ruby/prism/src/deserialize.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";

type Exports = Record<string, () => void>;

/** The part of the WebAssembly global that is used here; Node's own types do not declare it. */
interface Wasm {
  readonly Module: { new (bytes: Uint8Array): object; imports(module: object): { name: string }[] };
  readonly Instance: new (module: object, imports: object) => { exports: Exports };
}

const { Module, Instance } = (globalThis as unknown as { WebAssembly: Wasm }).WebAssembly;
let compiled: object | undefined;
let prism: Exports | undefined;

/** Ruby's own parser. Returns nothing when the text is nested too deeply for it. */
export function parseWithPrism(text: string): ParseResult | undefined {
  prism ??= instantiate();
  try {
    // The text is decoded already, so a magic comment must not change how its bytes are read.
    return parsePrism(prism, text, { encoding: false, partial_script: true });
  } catch {
    // A stack overflow leaves the instance unusable.
    prism = undefined;
    return undefined;
  }
}

/** Parsing makes no system call, so `node:wasi`, which prints a warning and is slow to load, is not needed. */
function instantiate(): Exports {
  compiled ??= new Module(readFileSync(createRequire(import.meta.url).resolve("@ruby/prism/src/prism.wasm")));
  const system = Object.fromEntries(Module.imports(compiled).map(({ name }) => [name, (): number => 0]));
  const { exports } = new Instance(compiled, { wasi_snapshot_preview1: system });
  exports._initialize?.();
  return exports;
}
