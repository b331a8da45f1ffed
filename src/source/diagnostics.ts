import { MESSAGES } from "./messages/index.ts";
import { INPUT_MESSAGES } from "./messages/input.ts";
import type { Severity, Wording } from "./messages/entry.ts";
import type { Span } from "./source-file.ts";

export type { Severity };
export type Code = keyof typeof MESSAGES;
export type Facts<C extends Code> = Parameters<(typeof MESSAGES)[C]["word"]>;

export interface Diagnostic extends Wording {
  readonly code: Code;
  readonly severity: Severity;
  /** Absent for what concerns the whole run. */
  readonly span: Span | undefined;
}

/** States a fact; `messages/` holds its words. */
export type Report = <C extends Code>(code: C, span: Span | undefined, ...facts: Facts<C>) => void;

export const IGNORE: Report = () => undefined;

/** A `Report` that appends to a list. */
export function reportTo(diagnostics: Diagnostic[]): Report {
  return (code, span, ...facts) => {
    const { severity, word } = MESSAGES[code];
    const wording = (word as (...facts: readonly unknown[]) => string | Wording)(...facts);
    diagnostics.push({ code, severity, span, ...(typeof wording === "string" ? { message: wording } : wording) });
  };
}

export function isCode(text: string): text is Code {
  return Object.hasOwn(MESSAGES, text);
}

/** The file could not be read whole, so no setting can make this less than an error. */
export function isFatal(code: Code): boolean {
  return Object.hasOwn(INPUT_MESSAGES, code) && MESSAGES[code].severity === "error";
}

export function isLoss(code: Code): boolean {
  return MESSAGES[code].loss;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}
