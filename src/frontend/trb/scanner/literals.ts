import { LIMITS } from "../../../source/limits.ts";
import { lineEnd, nextLineStart } from "../../../source/source-file.ts";

/** Scans the code of a `#{…}` that starts at an offset, and returns the offset after its `}`. */
type ScanCode = (offset: number) => number;

export interface Heredoc {
  readonly name: string;
  readonly indented: boolean;
  readonly interpolates: boolean;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** The offset after a string, regexp or `%` literal whose opening delimiter is at `offset`. */
export function skipDelimited(text: string, offset: number, scanCode: ScanCode | undefined): number {
  const open = text.charAt(offset);
  const close = CLOSERS[open] ?? open;
  let depth = 1;
  for (let at = offset + 1; at < text.length; at++) {
    const char = text[at];
    if (char === close) {
      if (--depth === 0) return at + 1;
    } else if (char === "\\") at++;
    else if (char === open) depth++;
    else if (scanCode && char === "#" && text[at + 1] === "{") at = scanCode(at + 2) - 1;
  }
  return text.length;
}

/** The offset after the terminator line of a heredoc whose body starts at `offset`. */
export function skipHeredoc(text: string, offset: number, heredoc: Heredoc, scanCode: ScanCode): number {
  for (let at = offset; at < text.length;) {
    const line = text.slice(at, lineEnd(text, at));
    if ((heredoc.indented ? line.trimStart() : line) === heredoc.name) return nextLineStart(text, at);
    while (heredoc.interpolates && at < text.length && text[at] !== "\n") {
      at = text[at] === "\\" ? at + 2 : text[at] === "#" && text[at + 1] === "{" ? scanCode(at + 2) : at + 1;
    }
    at = nextLineStart(text, at);
  }
  return text.length;
}

/** Skips `=begin` blocks at the start of a line, and everything from `__END__` on. */
export function skipDocuments(text: string, offset: number): number {
  let at = offset;
  while (text.startsWith("=begin", at) && /\s/.test(text[at + 6] ?? " ")) {
    const END = /^=end(?!\S)/gm;
    END.lastIndex = at;
    at = nextLineStart(text, END.exec(text)?.index ?? text.length);
  }
  return text.startsWith("__END__", at) && lineEnd(text, at) === at + 7 ? text.length : at;
}

export class NestingError extends Error {
  readonly offset: number;

  constructor(offset: number) {
    super(`${LIMITS.codeNesting} levels`);
    this.offset = offset;
  }
}
