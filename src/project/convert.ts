import { dirname, join, resolve } from "node:path";
import type { Format } from "../ir/declarations.ts";
import type { Program } from "../ir/program.ts";
import { createProgram } from "../checker/index.ts";
import { givenSignatures, readContext } from "./context.ts";
import { readingFor } from "./build.ts";
import { readDocuments } from "./documents.ts";
import { Emitter } from "./emit.ts";
import type { Emitted } from "./emit.ts";
import { findInputs, statOf } from "./inputs.ts";
import type { Input } from "./inputs.ts";
import { checkOutputs } from "./outputs.ts";
import { joinTexts, place, withoutFaulty } from "./placement.ts";
import type { Plan } from "./placement.ts";
import type { Settings } from "./settings.ts";
import { UsageError } from "./usage-error.ts";
import { Workspace } from "./workspace.ts";

export interface Conversion {
  readonly to: Format;
  /** Without it, the result is one text. */
  readonly out?: string | undefined;
  readonly force?: boolean | undefined;
  readonly declarationsOnly?: boolean | undefined;
  /** The folder of the Ruby that RBS input describes. */
  readonly source?: string | undefined;
}

interface Converted extends Plan {
  /** The result, where there is no output folder. */
  readonly bytes: Buffer;
}

const SOURCES: Readonly<Record<Format, readonly Format[]>> = {
  rb: ["trb"],
  rbs: ["trb", "rbi", "rb", "rbs"],
  rbi: ["trb", "rbs", "rb"],
  trb: ["rbs", "rbi", "rb"],
};

/** Without `from`, a folder gives the files of the first format that it holds and that can become the target. */
export function findConvertible(
  paths: readonly string[],
  to: Format,
  from: Format | undefined,
  { cwd, extensions }: Settings,
): Input[] {
  const formats = from ? [from] : SOURCES[to];
  const inputs = paths.flatMap((path) => {
    const found = findInputs([path], { cwd, extensions, formats, forced: from });
    const format = formats.find((each) => found.some((input) => input.format === each));
    if (!format) throw new UsageError(`There is no ${formats.map((each) => `.${each}`).join(" or ")} file in ${path}`);
    return found.filter((input) => input.format === format);
  });
  return [...new Map(inputs.map((input) => [input.path, input])).values()];
}

export function planConversion(inputs: readonly Input[], conversion: Conversion, settings: Settings): Converted {
  const { to, out, declarationsOnly } = conversion;
  const impossible = inputs.find(({ format }) => !SOURCES[to].includes(format));
  if (impossible)
    throw new UsageError(
      `Cannot convert .${impossible.format} to .${to}, only ${SOURCES[to].map((each) => `.${each}`).join(" or ")}`,
    );

  const reading = readingFor(settings);
  const documents = readDocuments(inputs, reading, settings);
  const context = readContext(documents, settings, reading);
  const workspace = new Workspace(documents, context, settings);
  if (settings.check) workspace.check(documents.filter(({ input }) => input.format === "trb"));
  const source = to === "rbi" ? readSource(inputs, conversion, workspace) : undefined;
  const all = new Emitter(workspace, {
    source,
    isSourceGuessed: source && conversion.source === undefined,
    declarationsOnly,
    linksStubs: out !== undefined,
  }).emit(to);
  const diagnostics = workspace.diagnostics(to !== "rb");
  const emitted = withoutFaulty(all, diagnostics);
  if (out === undefined) return { outputs: [], diagnostics, inputCount: inputs.length, bytes: asOneText(emitted, to) };

  const outputs = place(emitted, to, resolve(settings.cwd, out));
  checkOutputs(outputs, {
    cwd: settings.cwd,
    inputs: [...inputs, ...givenSignatures(context, settings)],
    force: conversion.force === true,
  });
  return { outputs, diagnostics, inputCount: inputs.length, bytes: Buffer.alloc(0) };
}

function asOneText(emitted: readonly Emitted[], to: Format): Buffer {
  if (to !== "rb") return Buffer.from(emitted.map(({ text }) => text).reduce(joinTexts, ""));
  return Buffer.concat(
    emitted.map(
      ({ document, text }, index) =>
        document?.encode(index < emitted.length - 1 && !text.endsWith("\n") ? `${text}\n` : text) ?? Buffer.from(text),
    ),
  );
}

/** The Ruby in `--source`, or in a `lib/` beside the signatures, as a program of its own: it must not change what they mean. */
function readSource(
  inputs: readonly Input[],
  { source }: Conversion,
  { settings, libraries }: Workspace,
): Program | undefined {
  const first = inputs.find(({ format, bytes }) => format === "rbs" && !bytes);
  if (!first) return undefined;
  const given = first.path.slice(0, -first.relative.length - 1);
  const beside = join(/^(.*)[/\\]sig(?:[/\\]|$)/.exec(given)?.[1] ?? dirname(given), "lib");
  const folder =
    source ??
    (statOf(beside)?.isDirectory() && /sig|rbs/.test(given.slice(dirname(beside).length)) ? beside : undefined);
  if (folder === undefined) return undefined;
  const documents = readDocuments(findInputs([folder], { cwd: settings.cwd, formats: ["rb"] }), { code: [] }, settings);
  return createProgram(
    documents.map(({ unit }) => ({ unit, origin: "input" })),
    libraries,
  );
}
