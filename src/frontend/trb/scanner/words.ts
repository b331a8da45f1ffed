import { isConstantName, OPERATOR_SOURCE } from "../../../ir/spelling.ts";
import { wordEnd } from "../../grammar/tokens.ts";
import type { Cursor, Expecting } from "./cursor.ts";
import { claimCast, claimTypeArguments } from "./expressions.ts";
import { claimMethod, claimNamespace } from "./headers.ts";
import { openBlock } from "./parameters.ts";

const NAME = String.raw`:?(?:[\w\x80-\uffff]+[?!=]?|${OPERATOR_SOURCE})`;
const ALIAS_NAMES = new RegExp(String.raw`[ \t]+${NAME}[ \t]+${NAME}`, "y");
const UNDEF_NAMES = new RegExp(String.raw`[ \t]+${NAME}(?:\s*,\s*${NAME})*`, "y");

const AFTER_KEYWORD = new Map<string, Expecting>([
  ...["then", "else", "ensure"].map((word) => [word, "statement"] as const),
  ...["and", "or", "not", "in", "when", "elsif"].map((word) => [word, "value"] as const),
  ...["return", "break", "next", "rescue"].map((word) => [word, "optional"] as const),
  ...["self", "nil", "true", "false", "redo", "retry", "__FILE__", "__LINE__"].map(
    (word) => [word, "operator"] as const,
  ),
]);

/** Scans a name, a label or a reserved word. */
export function scanWord(cursor: Cursor): void {
  const { text, at: start, expecting } = cursor;
  let end = wordEnd(text, start);
  if ((text[end] === "?" || text[end] === "!") && (text[end + 1] !== "=" || "~>=".includes(text.charAt(end + 2))))
    end++;
  const word = text.slice(start, end);
  if (expecting !== "method" && text[end] === ":" && text[end + 1] !== ":") return cursor.moveTo(end + 1, "value");
  if (expecting !== "method" && scanKeyword(cursor, word, end)) return;

  cursor.moveTo(end, "command");
  if (text[end] === "<" && isConstantName(word)) return claimTypeArguments(cursor);
  if (expecting === "method") return;
  if (cursor.match(/[ \t]*(?:\|\||[-+*])?=(?![=~>])/y) !== undefined) cursor.locals.add(word);
  if (cursor.locals.has(word)) cursor.expecting = "operator";
}

function scanKeyword(cursor: Cursor, word: string, end: number): boolean {
  const { expecting, frame } = cursor;
  switch (word) {
    case "if":
    case "unless":
    case "while":
    case "until":
    case "for":
      if (expecting === "statement" || expecting === "value" || word === "for")
        cursor.open({ kind: "keyword", awaitsDo: word !== "if" && word !== "unless" });
      cursor.moveTo(end, "value");
      return true;
    case "case":
    case "begin":
      cursor.open({ kind: "keyword" });
      cursor.moveTo(end, word === "case" ? "value" : "statement");
      return true;
    case "do":
      if (frame?.awaitsDo) {
        frame.awaitsDo = false;
        cursor.moveTo(end, "statement");
      } else openBlock(cursor, "keyword", end);
      return true;
    case "end":
      if (frame?.kind === "keyword" || frame?.kind === "namespace") cursor.frames.pop();
      cursor.moveTo(end, "operator");
      return true;
    case "def":
      claimMethod(cursor);
      return true;
    case "class":
    case "module":
      claimNamespace(cursor, false);
      return true;
    case "alias":
    case "undef":
      cursor.moveTo(end + (cursor.match(word === "alias" ? ALIAS_NAMES : UNDEF_NAMES, end)?.length ?? 0), "operator");
      return true;
    case "as":
      return (expecting === "operator" || (expecting === "command" && !cursor.locals.has("as"))) && claimCast(cursor);
    case "attr_reader":
    case "attr_writer":
    case "attr_accessor":
      cursor.command = "attribute";
      return false;
    case "include":
    case "extend":
    case "prepend":
      if (expecting === "statement") cursor.command = "ancestor";
      return false;
    default: {
      const next = AFTER_KEYWORD.get(word);
      if (next) cursor.moveTo(end, next);
      return next !== undefined;
    }
  }
}
