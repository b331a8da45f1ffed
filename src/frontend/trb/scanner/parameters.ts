import { readsAsDefault } from "../../../ir/keyword-defaults.ts";
import type { Type } from "../../../ir/types.ts";
import { lineEnd, skipBlanks, skipBlanksBack } from "../../../source/source-file.ts";
import { isTooDeep } from "../../grammar/combinators.ts";
import type { Failed } from "../../grammar/combinators.ts";
import { skipTrivia } from "../../grammar/tokens.ts";
import type { Token } from "../../grammar/tokens.ts";
import { elementOfRest } from "../grammar/type-parts.ts";
import { intersectionType, trbType } from "../grammar/types.ts";
import { lineBreaksIn } from "./annotations.ts";
import type { MethodHeader } from "./annotations.ts";
import type { Cursor } from "./cursor.ts";
import { recover } from "./expressions.ts";

const ENTRY = /(\*\*?|&)?([\w\x80-\uffff]*)(:(?!:))?/y;
/** No Ruby default begins so, which makes a type that fails to parse an error. */
const SURELY_A_TYPE = /[ \t]*(?:::)?[A-Z][\w:]*<(?![<=\d])/y;

/** Opens the parameters of a `def` or lambda at their `(`. `finish` runs after the `)`. */
export function openParameters(
  cursor: Cursor,
  parenthesis: number,
  header: MethodHeader | undefined,
  finish: () => void,
): void {
  const list = new ParameterList(cursor, parenthesis, ")", header);
  cursor.moveTo(parenthesis + 1, "value");
  cursor.open({ kind: "brackets", onEntry: () => list.entry(), onClose: finish });
}

/** Opens a block after its `{` or `do`, and its `|parameters|` if it has any. */
export function openBlock(cursor: Cursor, kind: "block" | "keyword", after: number): void {
  cursor.open({ kind });
  cursor.moveTo(after, "statement");
  const pipe = cursor.match(/\s*\|/y);
  if (pipe === undefined) return;
  const list = new ParameterList(cursor, after + pipe.length - 1, "|", undefined);
  cursor.moveTo(after + pipe.length, "value");
  cursor.open({ kind: "pipes", onEntry: () => list.entry() });
}

/** Claims the annotations of one parameter list. Defaults are code, and go back to the scanner. */
class ParameterList {
  private readonly cursor: Cursor;
  private readonly opening: number;
  private readonly closer: string;
  private readonly header: MethodHeader | undefined;
  /** After one of Ruby's own keywords, every `name: X` is another. */
  private inKeywords = false;

  constructor(cursor: Cursor, opening: number, closer: string, header: MethodHeader | undefined) {
    this.cursor = cursor;
    this.opening = opening;
    this.closer = closer;
    this.header = header;
  }

  entry(): void {
    const { cursor } = this;
    const start = cursor.at;
    if (cursor.text[start] === "{") return this.openBraces();
    ENTRY.lastIndex = start;
    const [whole = "", sigil, name = "", colon] = ENTRY.exec(cursor.text) ?? [];
    cursor.locals.add(name);
    if (!colon || (!sigil && name === "")) return;
    const colonAt = start + whole.length - 1;
    if (sigil) return this.marked(sigil, name, colonAt);

    const typed = this.inKeywords ? undefined : this.typeAfter(colonAt, this.closer);
    if (typed === "broken") return;
    if (!typed) return void (this.inKeywords = true);
    cursor.annotations.leading.set(start, { kind: "parameter", type: typed.type });
    cursor.annotations.erase(colonAt, typed.next.after);
    cursor.moveTo(typed.next.after, "operator");
    if (typed.next.text === "=") this.unknownDefault(typed.next.end);
  }

  /** The type after `name:`, unless Ruby's reading as a keyword stands. */
  private typeAfter(colonAt: number, closer: string): { type: Type; next: Token } | "broken" | undefined {
    const { cursor } = this;
    if (cursor.match(/:[ \t]*(?:$|[#,)|}])/my, colonAt) !== undefined) return undefined;
    const parsed = cursor.annotations.parse(this.closer === "|" ? intersectionType : trbType, colonAt + 1);
    const isSure = cursor.match(SURELY_A_TYPE, colonAt + 1) !== undefined;
    if (!parsed.ok) return isSure || isTooDeep(parsed) ? this.broken(colonAt, parsed) : undefined;

    const { value: type, next } = parsed;
    if (next.text === "=") return { type, next };
    // A `;` begins the local variables of a block or lambda.
    if (next.text !== "," && next.text !== closer && (next.text !== ";" || this.header)) {
      return isSure ? this.broken(colonAt, { ok: false, at: next, expected: `\`,\` or \`${closer}\`` }) : undefined;
    }
    const isForced = cursor.text[skipBlanks(cursor.text, colonAt + 1)] === "(";
    return isForced || !readsAsDefault(type) ? { type, next } : undefined;
  }

  private broken(colonAt: number, failed: Failed): "broken" {
    const { cursor } = this;
    const line = cursor.text.slice(colonAt, lineEnd(cursor.text, colonAt));
    const end = Math.max(line.lastIndexOf(this.closer), line.trimEnd().endsWith(",") ? line.lastIndexOf(",") : -1);
    recover(cursor, colonAt, () => cursor.annotations.fail(failed), colonAt + (end < 0 ? line.length : end));
    return "broken";
  }

  /** `*rest: A[]`, `**options: V`, `&block: P` and `&yield: P`, where a colon is never Ruby. */
  private marked(sigil: string, name: string, colonAt: number): void {
    const { cursor } = this;
    const { annotations, at: start } = cursor;
    const parsed = annotations.parse(this.closer === "|" ? intersectionType : trbType, colonAt + 1);
    if (!parsed.ok) return void this.broken(colonAt, parsed);
    const { value: type, next } = parsed;
    if (sigil === "&" && name === "yield" && this.header) {
      this.header.block = type;
      this.eraseEntry(start, next);
    } else {
      annotations.leading.set(start, {
        kind: "parameter",
        type: sigil === "*" ? elementOfRest(type) : type,
        fromOptions: sigil === "**",
      });
      annotations.erase(colonAt, next.after);
    }
    cursor.moveTo(next.after, "operator");
  }

  /** `(a, &yield: P)` becomes `(a)`, and `def each(&yield: P)` becomes `def each`. */
  private eraseEntry(start: number, next: Token): void {
    const { annotations, text } = this.cursor;
    const isAlone = skipTrivia(text, this.opening + 1).index === start;
    const endsSignature = this.cursor.match(/\)(?::\s|[ \t]*(?:$|[;#]))/my, next.index) !== undefined;
    if (isAlone && endsSignature)
      return annotations.replace(this.opening, next.end, lineBreaksIn(text.slice(this.opening, next.end)));
    const comma = isAlone ? -1 : this.commaBefore(start);
    if (comma >= 0) annotations.replace(comma, comma + 1, "");
    annotations.erase(skipBlanksBack(text, start), next.after);
  }

  /** The comma that only blanks and comments separate from an offset. */
  private commaBefore(offset: number): number {
    const { text } = this.cursor;
    let comma = text.lastIndexOf(",", offset - 1);
    let found = -1;
    for (; comma > this.opening; comma = text.lastIndexOf(",", comma - 1)) {
      if (skipTrivia(text, comma + 1).index === offset) found = comma;
      else if (found >= 0 && text.slice(comma, found).includes("\n")) break;
    }
    return found;
  }

  /** `= ...` erases to `= nil`. */
  private unknownDefault(offset: number): void {
    const { cursor } = this;
    const dots = cursor.match(/\s*\.\.\.(?=\s*[,)}|#])/y, offset);
    if (dots === undefined) return;
    cursor.annotations.replace(offset + dots.length - 3, offset + dots.length, "nil");
    cursor.moveTo(offset + dots.length, "operator");
  }

  /** `{ a: A, b: B = 1 }` erases to `a:, b: 1`. */
  private openBraces(): void {
    const { cursor } = this;
    const { annotations, text, at: start } = cursor;
    const untyped: number[] = [];
    const inside = skipBlanks(text, start + 1);
    annotations.replace(inside === lineEnd(text, inside) ? skipBlanksBack(text, start) : start, inside, "");
    cursor.moveTo(inside, "value");
    cursor.open({ kind: "brackets", onEntry: () => this.keyword(untyped), onClose: () => this.closeBraces(untyped) });
    this.inKeywords = true;
  }

  private keyword(untyped: number[]): void {
    const { cursor } = this;
    const { annotations, text, at: start } = cursor;
    if (text[start] === "}") return;
    const label = cursor.match(/[\w\x80-\uffff]+:(?!:)/y);
    if (label === undefined) return annotations.expect("a keyword such as `name: Type`", start);
    const colonAt = start + label.length - 1;
    cursor.locals.add(label.slice(0, -1));
    const typed = this.typeAfter(colonAt, "}");
    if (typed === "broken") return;
    if (!typed) return void untyped.push(start);
    annotations.leading.set(start, { kind: "parameter", type: typed.type });
    const hasDefault = typed.next.text === "=";
    const end = hasDefault ? typed.next.end : typed.next.after;
    if (hasDefault) annotations.replace(colonAt + 1, end, lineBreaksIn(text.slice(colonAt, end)));
    else annotations.erase(colonAt + 1, end);
    cursor.moveTo(end, hasDefault ? "value" : "operator");
    if (hasDefault) this.unknownDefault(end);
  }

  /** The cursor is after the `}`, where `: Options` may follow. */
  private closeBraces(untyped: readonly number[]): void {
    const { cursor } = this;
    const { annotations, text } = cursor;
    const brace = cursor.at - 1;
    if (text[cursor.at] === ":") {
      const parsed = annotations.parse(trbType, cursor.at + 1);
      if (!parsed.ok) return void this.broken(cursor.at, parsed);
      for (const start of untyped)
        annotations.leading.set(start, { kind: "parameter", type: parsed.value, fromOptions: true });
      cursor.at = parsed.next.after;
    }

    // Ruby wants the comma that follows the braces on the last keyword's line, and none if nothing follows.
    const from = skipBlanksBack(text, brace);
    const ownComma = this.commaBefore(brace);
    const isFollowed = cursor.match(/[ \t]*,(?!\s*&yield:)/y) !== undefined;
    if (ownComma >= 0 && !isFollowed) annotations.replace(ownComma, ownComma + 1, "");
    if (!isFollowed || (ownComma < 0 && text[from - 1] !== "\n")) return annotations.erase(from, cursor.at);
    if (ownComma < 0) annotations.replace(this.codeEndBefore(from), this.codeEndBefore(from), ",");
    annotations.replace(from, text.indexOf(",", cursor.at) + 1, lineBreaksIn(text.slice(from, cursor.at)));
  }

  /** Where the code ends on the lines before an offset, comments aside. */
  private codeEndBefore(offset: number): number {
    const { text } = this.cursor;
    const before = text.slice(this.opening, offset);
    return offset - (/(?:\s|(?<=\s)#(?!\{)[^\n]*\n)*$/.exec(before.slice(-2000))?.[0].length ?? 0);
  }
}
