import type { Nominal, Type, TypeParameter } from "../../../ir/types.ts";
import type { Report } from "../../../source/diagnostics.ts";
import type { Edit } from "../../../source/edits.ts";
import { lineEnd, matchAt, skipBlanks, skipBlanksBack, startsLine } from "../../../source/source-file.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { reportFailure, run } from "../../grammar/combinators.ts";
import type { Failed, Grammar, Parsed } from "../../grammar/combinators.ts";
import { TypeLexer } from "../../grammar/lexer.ts";
import type { Statement } from "../statements.ts";

export interface MethodHeader {
  readonly kind: "method";
  typeParameters: readonly TypeParameter[];
  result?: Type;
  /** The type of `&yield`. */
  block?: Type;
}

/** What is attached to the Ruby node that starts at an offset. */
export type Leading =
  | MethodHeader
  | { readonly kind: "parameter"; readonly type: Type; readonly fromOptions?: boolean }
  | { readonly kind: "variable" | "attribute" | "lambda"; readonly type: Type }
  | {
      readonly kind: "namespace";
      readonly typeParameters: readonly TypeParameter[];
      readonly selfTypes: readonly Nominal[];
      readonly abstract: boolean;
    };

/** What is attached to the Ruby node that ends at an offset. */
interface Trailing {
  readonly args?: readonly Type[];
  readonly cast?: Type;
  /** The first type of `x as A as B`. */
  readonly through?: Type | undefined;
}

/** A statement that is erased whole; `assigned` marks the declaration that `@x: A = v` makes beside its code. */
type Erased = { readonly start: number; readonly end: number } & (
  { readonly statement: Statement; readonly assigned?: boolean } | { readonly local: string; readonly type: Type }
);

/** What the scanner finds in a file: the annotations, and the edits that erase them. */
export class Annotations {
  readonly file: SourceFile;
  readonly edits: Edit[] = [];
  readonly leading = new Map<number, Leading>();
  readonly trailing = new Map<number, Trailing>();
  readonly erased: Erased[] = [];
  private readonly lexer: TypeLexer;
  private readonly report: Report;

  constructor(file: SourceFile, report: Report) {
    this.file = file;
    this.lexer = new TypeLexer(file);
    this.report = report;
  }

  parse<T>(grammar: Grammar<T>, offset: number): Parsed<T> {
    return run(grammar, this.lexer.read(offset));
  }

  fail(failed: Failed): void {
    reportFailure(failed, this.report);
  }

  /** Reports that something else was expected at an offset. */
  expect(expected: string, offset: number): void {
    this.fail({ ok: false, at: this.lexer.read(offset), expected });
  }

  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  /**
   * Erases a part of a statement and keeps its line ends. What follows must stay joined to what came before, so
   * `a: {⏎}, b` becomes `a,⏎ b`.
   */
  erase(start: number, end: number): void {
    const { text } = this.file;
    const breaks = lineBreaksIn(text.slice(start, end));
    const next = skipBlanks(text, end);
    if (breaks === "" || next === lineEnd(text, next) || "#);".includes(text.charAt(next)))
      return this.replace(start, end, breaks);
    const joint = matchAt(/,|\.(?!\.)|(?:\|\|)?=(?![=~>])/y, text, next);
    if (joint === undefined) return this.replace(start, end, breaks.replace(/\r?\n/g, " \\$&"));
    this.replace(start, next + joint.length, (joint.endsWith("=") ? ` ${joint}` : joint) + breaks);
  }

  /** Erases a whole statement, and the blanks that it would leave on otherwise empty lines. */
  eraseStatement(start: number, end: number): void {
    const { text } = this.file;
    const next = skipBlanks(text, end);
    const endsLine = next === lineEnd(text, next);
    const from = endsLine && startsLine(text, start) ? skipBlanksBack(text, start) : start;
    this.replace(from, next, lineBreaksIn(text.slice(start, end)));
  }
}

export function lineBreaksIn(text: string): string {
  return text.includes("\n") ? (text.match(/\r?\n/g)?.join("") ?? "") : "";
}
