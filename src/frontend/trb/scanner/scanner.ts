import { OPERATOR_SOURCE } from "../../../ir/spelling.ts";
import { lineEnd, skipBlanks } from "../../../source/source-file.ts";
import { VARIABLE } from "../../grammar/lexer.ts";
import { isDigitCode, isWordCode } from "../../grammar/tokens.ts";
import type { Annotations } from "./annotations.ts";
import { Cursor } from "./cursor.ts";
import { claimAttribute } from "./expressions.ts";
import { claimLambda } from "./headers.ts";
import { skipDelimited, skipDocuments, skipHeredoc } from "./literals.ts";
import type { Heredoc } from "./literals.ts";
import { openBlock } from "./parameters.ts";
import { claimStatement } from "./statements.ts";
import { scanWord } from "./words.ts";

const SYMBOL = new RegExp(
  String.raw`:(?:[\w\x80-\uffff]+(?:[?!](?!=[^~>=])|=(?![~>=]))?|${VARIABLE.source}|${OPERATOR_SOURCE})`,
  "y",
);
const CHARACTER = /\?(?:(?:\\[CM]-|\\c)*(?:\\(?:u\{[^}]*\}|\w+|[^])|[^\s\w])|\w(?![\w\x80-\uffff]))/y;
const HEREDOC = /<<([~-]?)(?:(["'`])(.*?)\2|([\w\x80-\uffff]+))/y;
const PERCENT = /%(?:[qQwWiIrsx](?=\W)|(?=[^\w\s])|(?= \S))/y;

/**
 * Finds the annotations of a T-Ruby file. It follows Ruby's lexical structure just far enough to know what is code and
 * where a statement starts; Prism parses what is left.
 */
export function scan(annotations: Annotations): void {
  const scanner = new Scanner(new Cursor(annotations));
  scanner.run(skipDocuments(annotations.file.text, 0), -1);
}

class Scanner {
  private readonly cursor: Cursor;
  private heredocs: Heredoc[] = [];

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  /** Scans until only `depth` frames are open, or to the end of the file. */
  run(offset: number, depth: number): number {
    const { cursor } = this;
    const { text } = cursor;
    cursor.moveTo(offset, "statement");
    while (cursor.at < text.length && cursor.frames.length > depth) {
      const code = text.charCodeAt(cursor.at);
      if (code === 32 || code === 9 || code === 13) cursor.at++;
      else if (code === 10) this.newLine(true);
      else if (code === 35) cursor.at = lineEnd(text, cursor.at);
      else if (cursor.atEntry) {
        cursor.atEntry = false;
        cursor.frame?.onEntry?.();
      } else if (cursor.expecting === "statement" && this.startStatement()) continue;
      else if (isDigitCode(code)) cursor.moveTo(cursor.at + (cursor.match(/\w+/y)?.length ?? 1), "operator");
      else if (isWordCode(code)) scanWord(cursor);
      else this.punctuation(text.charAt(cursor.at));
    }
    return cursor.at;
  }

  private startStatement(): boolean {
    this.cursor.command = undefined;
    return this.cursor.inStatements && claimStatement(this.cursor);
  }

  private readonly interpolation = (offset: number): number => {
    const { cursor } = this;
    const { command } = cursor;
    cursor.open({ kind: "block" });
    const end = this.run(offset, cursor.frames.length - 1);
    cursor.command = command;
    return end;
  };

  private newLine(endsStatement: boolean): void {
    const { cursor } = this;
    const { expecting, frame } = cursor;
    let at = cursor.at + 1;
    if (this.heredocs.length > 0) {
      for (const heredoc of this.heredocs.splice(0)) at = skipHeredoc(cursor.text, at, heredoc, this.interpolation);
    }
    const ends = endsStatement && expecting !== "value" && expecting !== "method";
    if (ends && frame?.awaitsDo) frame.awaitsDo = false;
    cursor.moveTo(skipDocuments(cursor.text, at), ends ? "statement" : expecting);
  }

  /** Whether an ambiguous mark begins a literal: it does in `puts /a/`, and not in `a / b`. */
  private beginsValue(): boolean {
    const { expecting, expectsValue, text, at } = this.cursor;
    return expectsValue || (expecting === "command" && /^[ \t].[^\s=]/.test(text.slice(at - 1, at + 2)));
  }

  private literal(delimiterAt: number, interpolates: boolean): void {
    const { cursor, heredocs } = this;
    // A heredoc that is already waiting starts after this line, not at a line end inside `#{…}`.
    this.heredocs = [];
    const end = skipDelimited(cursor.text, delimiterAt, interpolates ? this.interpolation : undefined);
    this.heredocs = this.heredocs.length === 0 ? heredocs : [...heredocs, ...this.heredocs];
    cursor.moveTo(end, "operator");
  }

  private punctuation(char: string): void {
    const { cursor } = this;
    const { text, at } = cursor;
    const next = text.charAt(at + 1);
    if (cursor.expecting === "method" && char !== "(")
      return cursor.moveTo(at + (cursor.match(new RegExp(OPERATOR_SOURCE, "y"))?.length ?? 1), "command");
    switch (char) {
      case '"':
      case "`":
      case "'":
        return this.literal(at, char !== "'");
      case "/":
        if (!this.beginsValue()) break;
        this.literal(at, true);
        cursor.at += cursor.match(/[imxounes]*/y)?.length ?? 0;
        return;
      case "%": {
        const opening = this.beginsValue() ? cursor.match(PERCENT) : undefined;
        if (opening !== undefined) return this.literal(at + opening.length, !/[qwis]/.test(opening));
        break;
      }
      case "?": {
        const character = this.beginsValue() ? cursor.match(CHARACTER) : undefined;
        if (character !== undefined) return cursor.moveTo(at + character.length, "operator");
        break;
      }
      case "<":
        if (next !== "<") break;
        return this.heredoc();
      case ":":
        return this.colon(next);
      case "@":
      case "$":
        return cursor.moveTo(at + (cursor.match(VARIABLE)?.length ?? 1), "operator");
      case ".":
        if (next !== ".") return cursor.moveTo(at + 1, "method");
        return cursor.moveTo(at + (text[at + 2] === "." ? 3 : 2), "value");
      case "-":
        if (next === ">") return claimLambda(cursor);
        break;
      case "\\":
        cursor.at = next === "\r" ? at + 2 : at + 1;
        return text[cursor.at] === "\n" ? this.newLine(false) : undefined;
      case ";":
        if (cursor.frame?.awaitsDo) cursor.frame.awaitsDo = false;
        return cursor.moveTo(at + 1, "statement");
      case ",":
        cursor.atEntry = cursor.frame?.onEntry !== undefined;
        break;
      case "{":
        if (!cursor.expectsValue) return openBlock(cursor, "block", at + 1);
        cursor.open({ kind: "brackets" });
        break;
      case "(":
      case "[":
        cursor.open({ kind: "brackets" });
        break;
      case "|":
        if (cursor.frame?.kind !== "pipes") break;
        cursor.frames.pop();
        return cursor.moveTo(at + 1, "statement");
      case ")":
      case "]":
      case "}":
        return this.close();
    }
    cursor.moveTo(at + 1, "value");
  }

  private close(): void {
    const { cursor } = this;
    let frame = cursor.frames.pop();
    // A missing `end` must not swallow the bracket; Prism reports it.
    while (frame && frame.kind !== "brackets" && frame.kind !== "block") frame = cursor.frames.pop();
    cursor.moveTo(cursor.at + 1, "operator");
    frame?.onClose?.();
  }

  private heredoc(): void {
    const { cursor } = this;
    const { text, at, expecting } = cursor;
    HEREDOC.lastIndex = at;
    const possible = cursor.expectsValue || (expecting === "command" && skipBlanks(text, at - 1) === at);
    const [whole, indent, quote, quoted, bare] = (possible && HEREDOC.exec(text)) || [];
    if (whole === undefined) return cursor.moveTo(at + 2, "value");
    this.heredocs.push({ name: quoted ?? bare ?? "", indented: indent !== "", interpolates: quote !== "'" });
    cursor.moveTo(at + whole.length, "operator");
  }

  private colon(next: string): void {
    const { cursor } = this;
    const { at } = cursor;
    if (next === ":") return cursor.moveTo(at + 2, cursor.expectsValue ? "value" : "method");
    // `"key":value`, and `a ? "b":c`
    const symbol = /["']/.test(cursor.text.charAt(at - 1)) ? undefined : cursor.match(SYMBOL);
    if (symbol !== undefined) cursor.moveTo(at + symbol.length, "operator");
    else if (next === '"' || next === "'") this.literal(at + 1, next === '"');
    else return cursor.moveTo(at + 1, "value");
    if (cursor.command === "attribute") claimAttribute(cursor, at);
  }
}
