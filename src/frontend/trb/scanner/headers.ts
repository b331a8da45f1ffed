import { seq } from "typescript-parsec";
import { NONE } from "../../../ir/build.ts";
import type { Type } from "../../../ir/types.ts";
import { skipBlanks } from "../../../source/source-file.ts";
import { skipTrivia } from "../../grammar/tokens.ts";
import { selfTypes } from "../grammar/declarations.ts";
import { METHOD_NAME_SOURCE } from "../grammar/methods.ts";
import { typeParameters, whereClause, withBounds } from "../grammar/generics.ts";
import { resultType } from "../grammar/types.ts";
import type { MethodHeader } from "./annotations.ts";
import type { Cursor } from "./cursor.ts";
import { endOfBrokenType, recover } from "./expressions.ts";
import { openParameters } from "./parameters.ts";

const RECEIVER = String.raw`(?:(?:[@$]*[\w\x80-\uffff]+|\([^()\n]*\))[ \t]*(?:\.|::)[ \t]*)?`;
const METHOD_HEAD = new RegExp(String.raw`def\s*${RECEIVER}(?:${METHOD_NAME_SOURCE})`, "my");
const NAMESPACE_HEAD = /(?:class|module)\s+(?:::)?[\w\x80-\uffff]+(?:::[\w\x80-\uffff]+)*/y;
const namespaceTypes = seq(typeParameters, selfTypes);

/** `def name<T>(parameters): Result`, with the cursor at `def`. */
export function claimMethod(cursor: Cursor): void {
  const { annotations, text, at: start } = cursor;
  const header: MethodHeader = { kind: "method", typeParameters: NONE };
  cursor.locals.clear();
  cursor.at += cursor.match(METHOD_HEAD)?.length ?? "def".length;

  if (text[cursor.at] === "<") {
    const parsed = annotations.parse(typeParameters, cursor.at);
    if (!parsed.ok) recover(cursor, cursor.at, () => annotations.fail(parsed));
    else if (parsed.value.length > 0) {
      header.typeParameters = parsed.value;
      annotations.erase(cursor.at, parsed.next.after);
      cursor.at = parsed.next.after;
    }
  }

  const finish = (): void => {
    header.result = claimResult(cursor);
    if (header.typeParameters.length > 0) claimWhere(cursor, header);
    if (header.result ?? header.block ?? header.typeParameters.length > 0) annotations.leading.set(start, header);
    const endless = cursor.match(/[ \t]*=(?![=~>])/y);
    if (endless !== undefined) return cursor.moveTo(cursor.at + endless.length, "value");
    cursor.open({ kind: "keyword" });
    cursor.expecting = text[cursor.at - 1] === ")" ? "statement" : "optional";
  };
  const parenthesis = skipBlanks(text, cursor.at);
  if (text[parenthesis] === "(") openParameters(cursor, parenthesis, header, finish);
  else finish();
}

/** `->(parameters): Result`, with the cursor at `->`. */
export function claimLambda(cursor: Cursor): void {
  const start = cursor.at;
  const finish = (): void => {
    const type = claimResult(cursor);
    if (type) cursor.annotations.leading.set(start, { kind: "lambda", type });
    cursor.expecting = "operator";
  };
  cursor.at += 2;
  const parenthesis = skipBlanks(cursor.text, cursor.at);
  if (cursor.text[parenthesis] === "(") openParameters(cursor, parenthesis, undefined, finish);
  else finish();
}

/** `class Box<T>` and `module M: A`, with the cursor at the keyword. */
export function claimNamespace(cursor: Cursor, abstract: boolean): void {
  const { annotations, at: start } = cursor;
  cursor.open({ kind: "namespace" });
  const head = cursor.match(NAMESPACE_HEAD);
  if (head === undefined) return cursor.moveTo(start + (cursor.match(/\w+(?:\s*<<)?/y)?.length ?? 1), "value");

  const end = start + head.length;
  cursor.moveTo(end, "operator");
  cursor.command = "ancestor";
  const parsed = annotations.parse(namespaceTypes, end);
  if (!parsed.ok) {
    // Ruby's own `class A<B` has no `>`, and nothing but a superclass after the `<`.
    const isSuperclass =
      cursor.text.startsWith("class", start) && cursor.match(/<[ \t]*[\w:]+(?<!:)[ \t]*(?:$|[;#.([])/my) !== undefined;
    return isSuperclass ? undefined : recover(cursor, end, () => annotations.fail(parsed));
  }
  const [generics, selves = []] = parsed.value;
  if (selves.length > 0 && cursor.text.startsWith("class", start))
    return recover(cursor, end, () => annotations.expect("`<` before a superclass", end));
  if (generics.length + selves.length > 0) {
    annotations.erase(end, parsed.next.after);
    cursor.at = parsed.next.after;
  } else if (!abstract) return;
  annotations.leading.set(start, { kind: "namespace", typeParameters: generics, selfTypes: selves, abstract });
}

/** The colon touches the signature, and a space follows it. */
function claimResult(cursor: Cursor): Type | undefined {
  const { annotations, at } = cursor;
  if (cursor.match(/:(?=\s)/y) === undefined) return undefined;
  const parsed = annotations.parse(resultType, at + 1);
  if (cursor.match(/:[ \t]*(?:$|#)/my) !== undefined)
    recover(cursor, at, () => annotations.expect("`: Type` on this line", at));
  else if (!parsed.ok) recover(cursor, at, () => annotations.fail(parsed), endOfBrokenType(cursor, at));
  else if (cursor.match(/[ \t]*(?:$|[#;={]|(?:do|end|where)\b)/my, parsed.next.after) === undefined) {
    recover(
      cursor,
      at,
      () => annotations.expect("the end of the signature", parsed.next.after),
      endOfBrokenType(cursor, at),
    );
  } else {
    annotations.erase(at, parsed.next.after);
    cursor.at = parsed.next.after;
    return parsed.value;
  }
  return undefined;
}

/** `where T: A`, as the method's first lines. */
function claimWhere(cursor: Cursor, header: MethodHeader): void {
  const { annotations, text } = cursor;
  for (;;) {
    const start = skipTrivia(text, cursor.at).index;
    const name = cursor.match(/where[ \t]+\w+(?=:[ \t])/y, start)?.split(/\s+/)[1];
    if (!header.typeParameters.some((parameter) => parameter.name === name)) return;
    const parsed = annotations.parse(whereClause, start);
    if (!parsed.ok) return recover(cursor, start, () => annotations.fail(parsed));
    header.typeParameters = withBounds(header.typeParameters, parsed.value);
    annotations.eraseStatement(start, parsed.next.after);
    cursor.at = parsed.next.after;
  }
}
