import type { Token as ParsecToken, TokenPosition } from "typescript-parsec";
import type { SourceFile, Span } from "../../source/source-file.ts";

/** `word` is any name or reserved word; `mark` is punctuation. */
export type Kind =
  "word" | "variable" | "integer" | "float" | "string" | "symbol" | "template" | "annotation" | "mark" | "end";

/** Reads the token at or after an offset. */
export interface Lexer {
  readonly file: SourceFile;
  /** How many types are being parsed inside one another. */
  depth: number;
  /** False for a library, whose long comments nobody will write out. */
  readonly keepsComments: boolean;
  read(offset: number): Token;
}

/**
 * A token of typescript-parsec that is lexed when it is first asked for: T-Ruby's grammars start in the middle of Ruby
 * code, and must not read past what they need. It is its own position, which saves an object a token.
 */
export class Token implements ParsecToken<Kind>, TokenPosition {
  readonly lexer: Lexer;
  readonly kind: Kind;
  readonly text: string;
  readonly index: number;
  /** Where the token before it ended. */
  readonly after: number;
  readonly onNewLine: boolean;
  private following: Token | undefined = undefined;

  constructor(lexer: Lexer, kind: Kind, text: string, index: number, after: number, onNewLine: boolean) {
    this.lexer = lexer;
    this.kind = kind;
    this.text = text;
    this.index = index;
    this.after = after;
    this.onNewLine = onNewLine;
  }

  /** The `end` token is followed by another, so a parser is never given `undefined`. */
  get next(): Token {
    return (this.following ??= this.lexer.read(this.end));
  }

  get end(): number {
    return this.index + this.text.length;
  }

  /** No space separates it from the token before. */
  get touches(): boolean {
    return this.index === this.after;
  }

  get span(): Span {
    return { file: this.lexer.file, start: this.index, end: this.end };
  }

  get pos(): TokenPosition {
    return this;
  }

  get rowBegin(): number {
    return this.lexer.file.position(this.index).line;
  }

  get columnBegin(): number {
    return this.lexer.file.position(this.index).column;
  }

  get rowEnd(): number {
    return this.lexer.file.position(this.end).line;
  }

  get columnEnd(): number {
    return this.lexer.file.position(this.end).column;
  }
}

/** Skips spaces, line ends and `#` comments. */
export function skipTrivia(text: string, offset: number): { index: number; onNewLine: boolean } {
  let index = offset;
  let onNewLine = false;
  for (;;) {
    const code = text.charCodeAt(index);
    if (code === 10) onNewLine = true;
    else if (code === 35) {
      const end = text.indexOf("\n", index);
      index = end < 0 ? text.length : end;
      continue;
    } else if (code !== 32 && code !== 9 && code !== 13 && code !== 12) return { index, onNewLine };
    index++;
  }
}

export function isWordCode(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || isDigitCode(code) || code >= 128;
}

export function isDigitCode(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function wordEnd(text: string, offset: number): number {
  let end = offset;
  while (isWordCode(text.charCodeAt(end))) end++;
  return end;
}
