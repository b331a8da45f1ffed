import { apply } from "typescript-parsec";
import type { ParseError, Parser, ParserOutput } from "typescript-parsec";
import type { Report } from "../../source/diagnostics.ts";
import { LIMITS } from "../../source/limits.ts";
import { matchAt } from "../../source/source-file.ts";
import type { Span } from "../../source/source-file.ts";
import { Token } from "./tokens.ts";
import type { Kind } from "./tokens.ts";

/**
 * What our grammars add to typescript-parsec. Every parser here yields at most one candidate, and repetition is a loop:
 * the library's `rep_sc` and `list_sc` copy their array at each step, which is quadratic.
 */
export type Grammar<T> = Parser<Kind, T>;
export type Output<T> = ParserOutput<Kind, T>;

const TOO_DEEP = "less nesting";

export function parser<T>(parse: (token: Token) => Output<T>): Grammar<T> {
  return { parse: parse as Grammar<T>["parse"] };
}

export function success<T>(result: T, first: Token, next: Token, error?: ParseError): Output<T> {
  return { successful: true, candidates: [{ firstToken: first, nextToken: next, result }], error };
}

export function failure<T>(token: Token, expected: string): Output<T> {
  return { successful: false, error: { kind: "Error", pos: token, message: expected } };
}

export function token(expected: string, test: (token: Token) => boolean): Grammar<Token> {
  return parser((first) => (test(first) ? success(first, first, first.next) : failure(first, expected)));
}

/** A word or mark with exactly this text. */
export function exactly(text: string): Grammar<Token> {
  return token(`\`${text}\``, (first) => first.text === text);
}

export function touching(text: string): Grammar<Token> {
  return token(`\`${text}\``, (first) => first.text === text && first.touches);
}

/** Matches the text itself, for names that no token fits: `[]=`, `empty?`. */
export function raw(expected: string, pattern: RegExp): Grammar<Token> {
  return parser((first) => {
    const text = matchAt(pattern, first.lexer.file.text, first.index);
    if (!text) return failure(first, expected);
    const found = new Token(first.lexer, "word", text, first.index, first.after, first.onNewLine);
    return success(found, first, found.next);
  });
}

/** Whether the text at a token matches, without consuming it. */
export function looksLike(first: Token, pattern: RegExp): boolean {
  pattern.lastIndex = first.index;
  return pattern.test(first.lexer.file.text);
}

/** `inner`, unless `objection` finds fault with its result, and says what was expected instead. */
export function checked<T>(inner: Grammar<T>, objection: (value: T) => string | undefined): Grammar<T> {
  return parser((first) => {
    const output = inner.parse(first);
    const candidate = output.successful ? output.candidates[0] : undefined;
    const expected = candidate && objection(candidate.result);
    return expected === undefined ? output : failure(first, expected);
  });
}

/** Chooses one parser by the first token, so that no alternative is tried in vain. */
export function dispatch<T>(expected: string, choose: (token: Token) => Grammar<T> | undefined): Grammar<T> {
  return parser((first) => choose(first)?.parse(first) ?? failure(first, expected));
}

/** `inner`, after a token that has been recognised already. */
export function skipping<T>(inner: Grammar<T>): Grammar<T> {
  return parser((first) => inner.parse(first.next));
}

/** `start`, and what `suffix` makes of its result if it offers a parser for the next token. */
export function suffixed<T>(
  start: Grammar<T>,
  suffix: (next: Token, sofar: T, first: Token) => Grammar<T> | undefined,
): Grammar<T> {
  return parser((first) => {
    const output = start.parse(first);
    const candidate = output.successful ? output.candidates[0] : undefined;
    return (
      (candidate && suffix(candidate.nextToken as Token, candidate.result, first)?.parse(candidate.nextToken)) ?? output
    );
  });
}

/** `a | b | c`. One operand alone is itself. */
export function infix<T>(
  operand: Grammar<T>,
  mark: string,
  combine: (operands: T[], first: Token, next: Token) => T,
): Grammar<T> {
  const others = skipping(separated(operand, ({ text }) => text === mark));
  return parser((first) => {
    const output = operand.parse(first);
    const head = output.successful ? output.candidates[0] : undefined;
    if (head?.nextToken?.text !== mark) return output;
    return located(others, (tail, _, next) => combine([head.result].concat(tail), first, next)).parse(head.nextToken);
  });
}

/** `inner` if the first token passes the test, and then it must succeed; otherwise nothing. */
export function when<T>(test: (token: Token) => boolean, inner: Grammar<T>): Grammar<T | undefined> {
  return parser<T | undefined>((first) => (test(first) ? inner.parse(first) : success(undefined, first, first)));
}

/** `inner` after the mark or word `text`, if that is there. */
export function after<T>(text: string, inner: Grammar<T>): Grammar<T | undefined> {
  return when((first) => first.text === text, skipping(inner));
}

export function flag(text: string): Grammar<boolean> {
  return parser((first) => (first.text === text ? success(true, first, first.next) : success(false, first, first)));
}

/** Folds `step` over a first result for as long as it offers a parser. */
export function fold<T>(start: Grammar<T>, step: (token: Token, sofar: T) => Grammar<T> | undefined): Grammar<T> {
  return parser((first) => {
    let output = start.parse(first);
    for (;;) {
      const candidate = output.successful ? output.candidates[0] : undefined;
      const next = candidate && step(candidate.nextToken as Token, candidate.result);
      if (!candidate || !next) return output;
      output = next.parse(candidate.nextToken);
    }
  });
}

/** `item`, for as long as the next token passes the test. */
export function many<T>(test: (token: Token) => boolean, item: Grammar<T>): Grammar<T[]> {
  return parser((first) => {
    const items: T[] = [];
    let next = first;
    while (test(next)) {
      const output = item.parse(next);
      const candidate = output.successful ? output.candidates[0] : undefined;
      if (!candidate) return output as Output<never>;
      items.push(candidate.result);
      next = candidate.nextToken as Token;
    }
    return success(items, first, next);
  });
}

/** One or more items with a separator between them. */
export function separated<T>(item: Grammar<T>, isSeparator: (token: Token) => boolean): Grammar<T[]> {
  return parser((first) => {
    const items: T[] = [];
    for (let next = first; ; next = next.next) {
      const output = item.parse(next);
      const candidate = output.successful ? output.candidates[0] : undefined;
      if (!candidate) return output as Output<never>;
      items.push(candidate.result);
      next = candidate.nextToken as Token;
      if (!isSeparator(next)) return success(trimmed(items), first, next);
    }
  });
}

/** `open item, item, close`, where a last comma is allowed. With `byLine`, a line end or `;` separates too. */
export function bracketed<T>(open: string, item: Grammar<T>, close: string, byLine = false): Grammar<T[]> {
  return parser((first) => {
    if (first.text !== open) return failure(first, `\`${open}\``);
    const items: T[] = [];
    let { next } = first;
    while (next.text !== close) {
      const output = item.parse(next);
      const candidate = output.successful ? output.candidates[0] : undefined;
      if (!candidate) return output as Output<never>;
      items.push(candidate.result);
      next = candidate.nextToken as Token;
      if (next.text === "," || (byLine && next.text === ";")) next = next.next;
      else if (next.text !== close && !(byLine && next.onNewLine)) return failure(next, `\`,\` or \`${close}\``);
    }
    return success(trimmed(items), first, next.next);
  });
}

/** An array that grew by `push` has room for 17 items, and most lists that stay in the IR hold one or two. */
function trimmed<T>(items: T[]): T[] {
  return items.slice();
}

/** `apply` that is also given the first token and the one after the last. */
export function located<T, U>(inner: Grammar<T>, change: (value: T, first: Token, next: Token) => U): Grammar<U> {
  return apply(inner, (value, [first, next]) => change(value, first as Token, next as Token));
}

export function spanBetween(first: Token, next: Token): Span {
  return first.lexer.file.span(first.index, next.after);
}

/** Counts one level of nesting, so that no input overflows the stack. */
export function nested<T>(inner: Grammar<T>): Grammar<T> {
  return parser((first) => {
    if (first.lexer.depth >= LIMITS.typeNesting) return failure(first, TOO_DEEP);
    first.lexer.depth++;
    const output = inner.parse(first);
    first.lexer.depth--;
    return output;
  });
}

export function tooDeep<T>(): Grammar<T> {
  return parser((first) => failure(first, TOO_DEEP));
}

export type Parsed<T> = { readonly ok: true; readonly value: T; readonly next: Token } | Failed;
export interface Failed {
  readonly ok: false;
  readonly at: Token;
  readonly expected: string;
}

export function run<T>(grammar: Grammar<T>, first: Token): Parsed<T> {
  const output = grammar.parse(first);
  const candidate = output.successful ? output.candidates[0] : undefined;
  if (candidate) return { ok: true, value: candidate.result, next: candidate.nextToken as Token };
  const { error } = output;
  return { ok: false, at: (error?.pos as Token | undefined) ?? first, expected: error?.message ?? "something else" };
}

export function isTooDeep(failed: Failed): boolean {
  return failed.expected === TOO_DEEP;
}

export function describeFound({ kind, text }: Token): string {
  return kind === "end" ? "the end of the file" : `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
}

export function reportFailure(failed: Failed, report: Report): void {
  const { at, expected } = failed;
  if (isTooDeep(failed))
    return report("limit-exceeded", at.span, "The nesting of this type", `${LIMITS.typeNesting} levels`);
  // What is missing at the end of a line is shown there, not at the next line's first word.
  const isMissing = (at.onNewLine || at.kind === "end") && expected.startsWith("`");
  report("type-syntax", isMissing ? at.lexer.file.span(at.after) : at.span, expected, describeFound(at));
}
