import { OPERATOR_SOURCE } from "../../ir/spelling.ts";
import { matchAt } from "../../source/source-file.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { isDigitCode, isWordCode, skipTrivia, Token, wordEnd } from "./tokens.ts";
import type { Kind, Lexer } from "./tokens.ts";

const NAME = String.raw`[\w\x80-\uffff]+`;
export const VARIABLE = new RegExp(String.raw`@@?${NAME}|\$(?:${NAME}|-\w|[~*$?!@/\\;,.=:<>"&\x60'+])`, "y");
const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const SYMBOL = new RegExp(
  String.raw`:(?:${STRING.source}|(?!\d)${NAME}(?:[?!]|=(?![>~=]))?|${VARIABLE.source}|${OPERATOR_SOURCE})`,
  "y",
);
const NUMBER = /[-+]?\d[\d_]*(?:\.\d[\d_]*)?/y;
const QUOTED = /`(?:[^`\\\s]|\\[^])(?:[^`\\\n]|\\[^])*`/y;
const ANNOTATION = /%a(?:\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|\|[^|]*\||<[^>]*>)/y;
const AFTER_LABEL = /(?<=[\w\x80-\uffff][?!]?|[)"'`]):/y;
const LONG_MARK = /\.\.\.|->|=>|==|=~|\*\*|\|\|=?|&&|&\./y;

/** The tokens of RBS and of T-Ruby's annotations, which are the same. */
export class TypeLexer implements Lexer {
  readonly file: SourceFile;
  depth = 0;

  readonly keepsComments: boolean;

  constructor(file: SourceFile, keepsComments = true) {
    this.keepsComments = keepsComments;
    this.file = file;
  }

  read(after: number): Token {
    const { text } = this.file;
    const { index, onNewLine } = skipTrivia(text, after);
    const token = (kind: Kind, found: string): Token => new Token(this, kind, found, index, after, onNewLine);
    const either = (kind: Kind, pattern: RegExp): Token => {
      const found = matchAt(pattern, text, index);
      return found === undefined ? token("mark", text.charAt(index)) : token(kind, found);
    };
    if (index >= text.length) return token("end", "");
    const code = text.charCodeAt(index);
    if (isDigitCode(code) || ((code === 45 || code === 43) && isDigitCode(text.charCodeAt(index + 1)))) {
      const number = matchAt(NUMBER, text, index) ?? "";
      return token(number.includes(".") ? "float" : "integer", number);
    }
    if (isWordCode(code)) return token("word", text.slice(index, wordEnd(text, index)));
    switch (text[index]) {
      case ":":
        if (text[index + 1] === ":") return token("mark", "::");
        // In `a:B` the colon ends a label.
        return index === after && matchAt(AFTER_LABEL, text, index) ? token("mark", ":") : either("symbol", SYMBOL);
      case '"':
      case "'":
        return either("string", STRING);
      case "@":
      case "$":
        return either("variable", VARIABLE);
      case "`":
        return either("template", QUOTED);
      case "%":
        return either("annotation", ANNOTATION);
      case ".":
      case "-":
      case "=":
      case "*":
      case "|":
      case "&":
        return either("mark", LONG_MARK);
      default:
        return token("mark", text.charAt(index));
    }
  }
}
