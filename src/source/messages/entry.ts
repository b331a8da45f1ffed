import type { Span } from "../source-file.ts";

export type Severity = "error" | "warning" | "notice";

export interface Wording {
  readonly message: string;
  readonly fix?: string | undefined;
  /** A second place that explains the first. */
  readonly related?: { readonly span: Span; readonly message: string } | undefined;
}

interface Entry<F extends readonly unknown[]> {
  readonly severity: Severity;
  /** A target cannot say what the source says. `--strict` makes it an error. */
  readonly loss: boolean;
  readonly word: (...facts: F) => string | Wording;
}

type Define = <F extends readonly unknown[]>(word: Entry<F>["word"]) => Entry<F>;

export const error: Define = (word) => ({ severity: "error", loss: false, word });
export const warning: Define = (word) => ({ severity: "warning", loss: false, word });
export const notice: Define = (word) => ({ severity: "notice", loss: false, word });
export const loss: Define = (word) => ({ severity: "warning", loss: true, word });

export function didYouMean(suggestion: string | undefined): string | undefined {
  return suggestion === undefined ? undefined : `Did you mean \`${suggestion}\`?`;
}

/** `1 argument`, `2 arguments` */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function range(least: number, most: number, noun: string): string {
  if (least === most) return count(least, noun);
  return most === Infinity ? `at least ${count(least, noun)}` : `${least} to ${most} ${noun}s`;
}
