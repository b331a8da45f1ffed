import { join } from "node:path";
import type { Format } from "../ir/declarations.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import type { Emitted } from "./emit.ts";
import { isDeclarationFile, statOf } from "./inputs.ts";
import type { Output } from "./outputs.ts";
import { filesWithErrors } from "./workspace.ts";

/** What a command would write, and what it has to say. */
export interface Plan {
  readonly outputs: readonly Output[];
  readonly diagnostics: readonly Diagnostic[];
  /** How many files were read as input. */
  readonly inputCount: number;
}

/** Nothing is written for a file with errors. */
export function withoutFaulty(emitted: readonly Emitted[], diagnostics: readonly Diagnostic[]): Emitted[] {
  const faulty = filesWithErrors(diagnostics);
  return emitted.filter(({ document }) => !document || !faulty.has(document.unit.file));
}

/** Ruby keeps its source's encoding and mode; signatures are UTF-8, and `a.d.trb` joins `a.trb` in one file. */
export function place(emitted: readonly Emitted[], target: Format, folder: string, header?: string): Output[] {
  const outputs: Output[] = [];
  const firsts = new Map<string, { index: number; emitted: Emitted }>();
  for (const each of emitted) {
    const { document, relative, text } = each;
    const path = join(folder, relative);
    const from = document?.input.shown ?? "the shared modules";
    if (target === "rb" && document) {
      const mode = document.input.bytes ? undefined : statOf(document.input.path)?.mode;

      if (path !== document.input.path || document.input.format !== "rb")
        outputs.push({ path, from, bytes: document.encode(text), mode: mode && mode & 0o777 });
      continue;
    }
    const first = firsts.get(path);
    const isPair =
      first?.emitted.document &&
      document &&
      isDeclarationFile(first.emitted.document.input.path) !== isDeclarationFile(document.input.path);
    const whole = isPair ? joinTexts(first.emitted.text, text) : text;
    const output = {
      path,
      from,
      bytes: Buffer.from(
        header === undefined
          ? whole
          : whole.startsWith("# typed:")
            ? whole.replace("\n", `\n${header}\n`)
            : `${header}\n\n${whole}`,
      ),
    };
    if (isPair) outputs[first.index] = output;
    else firsts.set(path, { index: outputs.push(output) - 1, emitted: each });
  }
  return outputs;
}

/** Two RBI texts share one sigil, the weaker. */
export function joinTexts(first: string, second: string): string {
  const SIGIL = /^# typed: (\w+)\n\n/;
  if (first === "" || second === "") return first + second;
  const level = ["false", "true"].find((weak) => [first, second].some((text) => SIGIL.exec(text)?.[1] === weak));
  return `${level ? first.replace(SIGIL, `# typed: ${level}\n\n`) : first}\n${second.replace(SIGIL, "")}`;
}
