import { countAtMost } from "../../source/collections.ts";
import type { EditedText } from "../../source/edits.ts";
import { EditedText as Edited } from "../../source/edits.ts";
import type { Edit } from "../../source/edits.ts";
import { lineStart, nextLineStart } from "../../source/source-file.ts";

/** The source minus its types, line for line. `compact` drops the lines that held only types. */
export function writeRuby(source: string, erased: EditedText, compact: boolean): string {
  const { text } = erased;
  if (erased.edits.length === 0) return text;
  if (compact) return withoutEmptiedLines(source, erased);
  // An emptied last line still counts, even if it had no line end.
  const lostLastLine = !source.endsWith("\n") && (text === "" || text.endsWith("\n"));
  return lostLastLine ? text + (source.includes("\r\n") ? "\r\n" : "\n") : text;
}

function withoutEmptiedLines(source: string, { text, edits, editStarts }: EditedText): string {
  const dropped = new Map<number, Edit>();
  edits.forEach((edit, index) => {
    const from = editStarts[index] ?? 0;
    for (
      let start = lineStart(text, from);
      start <= from + edit.text.length && start < text.length;
      start = nextLineStart(text, start)
    ) {
      const end = nextLineStart(text, start);
      if (end - start < 400 && text.slice(start, end).trim() === "") dropped.set(start, { start, end, text: "" });
    }
  });
  const result = new Edited(text, [...dropped.values()]).text;
  const endedInTypes = !source.endsWith("\n") && countAtMost(editStarts, text.length - 1) < edits.length;
  return endedInTypes ? result.replace(/\r?\n$/, "") : result;
}
