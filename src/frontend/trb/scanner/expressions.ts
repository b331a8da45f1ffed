import { readsAsDefault } from "../../../ir/keyword-defaults.ts";
import { lineEnd, skipBlanksBack } from "../../../source/source-file.ts";
import { intersectionType, trbType, typeArguments } from "../grammar/types.ts";
import type { Cursor } from "./cursor.ts";

/** `value as Type`, with the cursor at `as`. Returns whether a type follows. */
export function claimCast(cursor: Cursor): boolean {
  const { annotations, text, at } = cursor;
  if (cursor.match(/as[ \t]+[^\s#]/y) === undefined) return false;
  let parsed = annotations.parse(trbType, at + 2);
  // In `flags as Integer | mask` the bar is Ruby's.
  const barIsCode = parsed.ok && parsed.value.kind === "union" && readsAsDefault(parsed.value);
  if (cursor.frame?.kind === "pipes" || barIsCode) parsed = annotations.parse(intersectionType, at + 2);
  if (!parsed.ok) return false;

  const start = skipBlanksBack(text, at);
  // `x as A as B` and `Box<A> as B` end where the edit before them began.
  const previous = annotations.edits.at(-1);
  const anchor = previous?.end === start && annotations.trailing.has(previous.start) ? previous.start : start;
  const earlier = annotations.trailing.get(anchor);
  annotations.trailing.set(anchor, { ...earlier, cast: parsed.value, through: earlier?.cast });
  annotations.erase(start, parsed.next.after);
  cursor.moveTo(parsed.next.after, "operator");
  return true;
}

/** `Box<A>.new`, `include M<A>` and `class B < A<T>`, with the cursor at `<`. */
export function claimTypeArguments(cursor: Cursor): void {
  const { annotations, at } = cursor;
  if (cursor.match(/<[<=]/y) !== undefined) return;
  const isAncestor = cursor.command === "ancestor" && cursor.inStatements;
  const parsed = annotations.parse(typeArguments, at);
  if (!parsed.ok) return isAncestor ? recover(cursor, at, () => annotations.fail(parsed)) : undefined;
  const end = parsed.next.after;
  const follower = cursor.command === "ancestor" ? /\.(?!\.)|[ \t]*[,)]/y : /\.(?!\.)/y;
  if (!isAncestor && cursor.match(follower, end) === undefined) return;
  annotations.trailing.set(at, { args: parsed.value });
  annotations.erase(at, end);
  cursor.moveTo(end, "operator");
}

/** `attr_reader :name: Type`, with the cursor after the symbol that begins at `symbolAt`. */
export function claimAttribute(cursor: Cursor, symbolAt: number): void {
  const { annotations, at } = cursor;
  if (cursor.match(/:[ \t]/y) === undefined) return;
  const parsed = annotations.parse(trbType, at + 1);
  if (!parsed.ok) return recover(cursor, at, () => annotations.fail(parsed));
  annotations.leading.set(symbolAt, { kind: "attribute", type: parsed.value });
  annotations.erase(at, parsed.next.after);
  cursor.at = parsed.next.after;
}

/** Where the code resumes after a broken type: at ` = value` or `; end`, or else on the next line. */
export function endOfBrokenType(cursor: Cursor, from: number): number {
  return from + (cursor.match(/.*?(?=[ \t]+(?:\|\|)?=[ \t]|;|$)/my, from)?.length ?? 0);
}

/** Reports a broken annotation and drops the rest of its line, so that the file's other errors can be found. */
export function recover(
  cursor: Cursor,
  from: number,
  report: () => void,
  end: number = lineEnd(cursor.text, from),
): void {
  report();
  cursor.annotations.erase(from, end);
  cursor.moveTo(end, "operator");
}
