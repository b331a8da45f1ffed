// The API of `api.d.ts`. It neither prints nor exits.
import { resolve } from "node:path";
import type * as Api from "./api.d.ts";
import { saveBuild } from "./project/backups.ts";
import { checkProject, planBuild } from "./project/build.ts";
import { configure } from "./project/config/index.ts";
import { planConversion } from "./project/convert.ts";
import { formatOf } from "./project/inputs.ts";
import { toRecord } from "./project/records.ts";
import { parseTargets } from "./project/settings.ts";
import type { Overrides, Settings } from "./project/settings.ts";
import { UsageError } from "./project/usage-error.ts";
import { isError } from "./source/diagnostics.ts";
import type { Diagnostic } from "./source/diagnostics.ts";
import { locate } from "./source/source-file.ts";

export const convert: typeof Api.convert = (source, options) => {
  const { from, to, file = `input.${from}`, check, infer = false, compact = false } = options;
  for (const [name, format] of Object.entries({ from, to }))
    if (formatOf(`a.${format}`) !== format || !format) throw new UsageError(`\`${name}\` must be trb, rb, rbs or rbi`);
  const [settings, warnings] = settingsFor(options, { check, infer, compact });
  const input = { path: resolve(settings.cwd, file), shown: file, relative: file, format: from, bytes: source };
  const { bytes, diagnostics } = planConversion([input], { to }, settings);
  return { ...resultOf([...warnings, ...diagnostics]), text: bytes.toString() };
};

export const check: typeof Api.check = (options = {}) => {
  const [settings, warnings] = settingsFor(options, {});
  return resultOf([...warnings, ...checkProject(options.paths ?? [], settings).diagnostics]);
};

export const build: typeof Api.build = (options = {}) => {
  const { check, infer, compact, cwd = "." } = options;
  const [rubyDir, rbsDir, rbiDir] = [options.out, options.rbsDir, options.rbiDir].map((path) =>
    path === undefined ? path : resolve(cwd, path),
  );
  const emit = options.emit && parseTargets(options.emit);
  const [settings, warnings] = settingsFor(options, { check, infer, compact, emit, rubyDir, rbsDir, rbiDir });
  const { outputs, diagnostics } = planBuild(options.paths ?? [], settings);
  const { written, warnings: replaced } = saveBuild(outputs, settings);
  return { ...resultOf([...warnings, ...diagnostics, ...replaced]), written };
};

function settingsFor(
  { cwd = ".", config, sig, strict }: Api.Options,
  own: Overrides,
): [Settings, readonly Diagnostic[]] {
  const signatures = sig?.map((path) => resolve(cwd, path));
  const { settings, diagnostics } = configure(resolve(cwd), config, { ...own, strict, signatures });
  if (settings) return [settings, diagnostics];
  throw new UsageError(
    diagnostics
      .filter(isError)
      .map(({ span, message }) => `${span ? `${locate(span)}: ` : ""}${message}`)
      .join("\n"),
  );
}

function resultOf(diagnostics: readonly Diagnostic[]): Api.Result {
  return { ok: !diagnostics.some(isError), diagnostics: diagnostics.map(toRecord) };
}
