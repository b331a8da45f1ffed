import { OPERATOR_SOURCE } from "../../ir/spelling.ts";
import { matchAt } from "../../source/source-file.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { isDigitCode, isWordCode, skipTrivia, Token, wordEnd } from "./tokens.ts";
import type { Kind, Lexer } from "./tokens.ts";

const NAME = String.raw`[\w\x80-\uffff]+`;
export const VARIABLE = new RegExp(String.raw`@@?${NAME}|\$(?:${NAME}|-\w|[~*$?!@/\\;,.=:<>"&\x60'+])`, "y");
const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const AFTER_LABEL = /(?<=[\w\x80-\uffff][?!]?|[)"'`]):/y;

/** Where its pattern does not match, the first character is a mark. */
interface Rule {
  readonly kind: Kind;
  readonly pattern: RegExp;
}

const SYMBOL: Rule = {
  kind: "symbol",
  pattern: new RegExp(
    String.raw`:(?:${STRING.source}|(?!\d)${NAME}(?:[?!]|=(?![>~=]))?|${VARIABLE.source}|${OPERATOR_SOURCE})`,
    "y",
  ),
};
const INTEGER: Rule = { kind: "integer", pattern: /[-+]?\d[\d_]*/y };
const FLOAT: Rule = { kind: "float", pattern: /[-+]?\d[\d_]*\.\d[\d_]*/y };
const LONG_MARK: Rule = { kind: "mark", pattern: /::|\.\.\.|->|=>|==|=~|\*\*|\|\|=?|&&|&\./y };

const BY_FIRST_CHARACTER = new Map<string, Rule>([
  ...[...`"'`].map((first) => [first, { kind: "string", pattern: STRING }] as const),
  ...[..."@$"].map((first) => [first, { kind: "variable", pattern: VARIABLE }] as const),
  ...[...".-=*|&"].map((first) => [first, LONG_MARK] as const),
  ["`", { kind: "template", pattern: /`(?:[^`\\\s]|\\[^])(?:[^`\\\n]|\\[^])*`/y }],
  ["%", { kind: "annotation", pattern: /%a(?:\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|\|[^|]*\||<[^>]*>)/y }],
]);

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
    const code = text.charCodeAt(index);
    if (isWordCode(code) && !isDigitCode(code))
      return new Token(this, "word", text.slice(index, wordEnd(text, index)), index, after, onNewLine);
    const rule = ruleAt(text, index, after);
    const found = rule && matchAt(rule.pattern, text, index);
    if (rule && found) return new Token(this, rule.kind, found, index, after, onNewLine);
    return new Token(this, index < text.length ? "mark" : "end", text.charAt(index), index, after, onNewLine);
  }
}

function ruleAt(text: string, index: number, after: number): Rule | undefined {
  const first = text.charAt(index);
  if (first === ":") {
    if (text[index + 1] === ":") return LONG_MARK;
    // In `a:B` the colon ends a label.
    return index === after && matchAt(AFTER_LABEL, text, index) ? undefined : SYMBOL;
  }
  const isSigned = first === "-" || first === "+";
  if (isDigitCode(text.charCodeAt(isSigned ? index + 1 : index)))
    return matchAt(FLOAT.pattern, text, index) ? FLOAT : INTEGER;
  return BY_FIRST_CHARACTER.get(first);
}
