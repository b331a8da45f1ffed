import { isConstantName, lastSegment } from "../../../ir/spelling.ts";
import { lineEnd, lineStart, skipBlanks } from "../../../source/source-file.ts";
import type { Failed } from "../../grammar/combinators.ts";
import { commentAbove } from "../../grammar/comments.ts";
import { VARIABLE } from "../../grammar/lexer.ts";
import { declarationStatement } from "../grammar/declarations.ts";
import { trbType } from "../grammar/types.ts";
import type { Statement } from "../statements.ts";
import type { Cursor } from "./cursor.ts";
import { endOfBrokenType, recover } from "./expressions.ts";
import { claimNamespace } from "./headers.ts";

const NAME = String.raw`[\w\x80-\uffff]+`;
const CONSTANT = String.raw`(?:::)?(?:[A-Z\x80-\uffff][\w\x80-\uffff]*::)*_?[A-Z\x80-\uffff][\w\x80-\uffff]*`;
const ANNOTATED = new RegExp(String.raw`(?:${VARIABLE.source}|(?:::)?${NAME}(?:::${NAME})*)(?=:[ \t])`, "y");
const DECLARABLE = String.raw`def\b|alias\b|%a[{(\[|<]|%doc\b|(?:attr_(?:reader|writer|accessor)|type|interface|class|module|abstract)[ \t]+[^\s=]|(?:include|extend|prepend)[ \t]+(?:::)?_?[A-Z]|(?:self\.)?(?:${VARIABLE.source}|${CONSTANT}):[ \t]`;
const CLAIMED = new RegExp(
  [
    String.raw`type[ \t]+${CONSTANT}(?:<(?![<=])|[ \t]*=(?![=~>]))`,
    String.raw`interface[ \t]+${CONSTANT}(?=<|[ \t]*(?:$|[#;<]|extends\b))`,
    String.raw`implements[ \t]+(?:${CONSTANT})`,
    String.raw`declare[ \t]+(?:(?:private|protected|public|module_function)[ \t]+(?:(?:self\.)?:|${DECLARABLE})|${DECLARABLE})`,
  ].join("|"),
  "my",
);
const STATEMENT_END = /[ \t]*(?:$|[;#}]|end\b)/my;

/** Claims what only T-Ruby has at the start of a statement. Returns whether the cursor moved. */
export function claimStatement(cursor: Cursor): boolean {
  const name = cursor.match(ANNOTATED);
  if (name !== undefined) return claimVariable(cursor, name);
  if (cursor.match(CLAIMED) !== undefined) return claimDeclaration(cursor);

  const abstract = cursor.match(/abstract[ \t]+(?=class\s)/y);
  if (abstract === undefined) return false;
  cursor.annotations.replace(cursor.at, cursor.at + abstract.length, "");
  cursor.at += abstract.length;
  claimNamespace(cursor, true);
  return true;
}

function claimDeclaration(cursor: Cursor): boolean {
  const { annotations, text, at: start } = cursor;
  const isImplements = text.startsWith("implements", start);
  if (isImplements && cursor.frame?.kind !== "namespace") return false;
  const parsed = annotations.parse(declarationStatement, start);
  const ends = parsed.ok && cursor.match(STATEMENT_END, parsed.next.after) !== undefined;
  if (!ends && isImplements && cursor.match(/[^\n<]*(?:$|#)/my) !== undefined) return false;
  if (text.startsWith("interface", start) && !isInterface(cursor, ends ? parsed.next.after : undefined)) return false;

  if (!parsed.ok || !ends) {
    skipBroken(cursor, parsed.ok ? { ok: false, at: parsed.next, expected: "the end of the line" } : parsed);
    return true;
  }
  const end = parsed.next.after;
  annotations.erased.push({ start, end, statement: parsed.value });
  annotations.eraseStatement(start, end);
  cursor.moveTo(end, "operator");
  return true;
}

/** `interface Foo` is a call in Ruby, unless a typed member follows or an `end` stands right under it. */
function isInterface({ text, at: start }: Cursor, end: number | undefined): boolean {
  const column = (offset: number): number => skipBlanks(text, lineStart(text, offset)) - lineStart(text, offset);
  if (end !== undefined && (column(end) === column(start) || /:\s/.test(text.slice(start, end)))) return true;
  const TYPED = /[^\n#]*(?:<|\bextends\b)|[^\n]*\n(?:\s*#[^\n]*\n)*\s*(?:def [^\n#]*|@?\w+\??): /y;
  TYPED.lastIndex = start;
  return TYPED.test(text);
}

/** Drops a broken declaration: its own line, the deeper ones below, and an `end` or bracket right under it. */
function skipBroken(cursor: Cursor, failed: Failed): void {
  const { annotations, text, at: start } = cursor;
  const indent = start - lineStart(text, start);
  const isBlock = cursor.match(/(?:declare[ \t]+)?(?:abstract|interface|class|module)\b/y) !== undefined;
  const closer = isBlock ? String.raw`end\b` : String.raw`[}\])>]`;
  const rest = new RegExp(
    String.raw`(?:\s*\n[ \t]{${indent + 1},}[^\r\n]*)*(?:\s*\n[ \t]{${indent}}${closer}[^\r\n]*)?`,
    "y",
  );
  const end = lineEnd(text, start) + (cursor.match(rest, lineEnd(text, start))?.length ?? 0);
  annotations.fail(failed);
  annotations.eraseStatement(start, end);
  cursor.moveTo(end, "operator");
}

/** `x: A = v` and `x: A`, for every kind of variable and for constants. */
function claimVariable(cursor: Cursor, name: string): boolean {
  const { annotations, text, at: start } = cursor;
  const colon = start + name.length;
  const parsed = annotations.parse(trbType, colon + 1);
  const end = parsed.ok ? parsed.next.after : colon;
  const assigned = parsed.ok && cursor.match(/[ \t]*(?:\|\|)?=(?![=~>])/y, end) !== undefined;
  if (!parsed.ok || (!assigned && cursor.match(STATEMENT_END, end) === undefined)) {
    recover(
      cursor,
      colon,
      () => (parsed.ok ? annotations.expect("`=` or the end of the line", end) : annotations.fail(parsed)),
      endOfBrokenType(cursor, colon),
    );
    return true;
  }

  const type = parsed.value;
  const isConstant = isConstantName(lastSegment(name));
  const span = annotations.file.span(start, colon);
  const declaring = (statement: Pick<Statement, "declarations">): void => {
    annotations.erased.push({ start, end, assigned, statement: { ...statement, comment: commentAbove(text, start) } });
  };
  if (/^[@$]/.test(name))
    declaring({ declarations: [{ kind: "variable", name, side: "instance", type, span, declared: false }] });
  else if (!isConstant) cursor.locals.add(name);

  if (assigned) {
    annotations.leading.set(start, { kind: "variable", type });
    annotations.erase(colon, end);
  } else {
    if (isConstant) declaring({ declarations: [{ kind: "constant", name, type, span, declared: true }] });
    else if (!/^[@$]/.test(name)) annotations.erased.push({ start, end, local: name, type });
    annotations.eraseStatement(start, end);
  }
  cursor.moveTo(end, "operator");
  return true;
}
