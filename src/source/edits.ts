import { countAtMost } from "./collections.ts";

/** Replaces `start..end` of a text. An empty range inserts; an empty `text` deletes. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** In the order of the text; insertions at one place keep the order in which they were made. */
function sortEdits(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** The result of applying edits, which still knows where each of its offsets came from. */
export class EditedText {
  readonly text: string;
  /** Where each edit's replacement begins in the result. */
  readonly editStarts: number[] = [];
  readonly edits: readonly Edit[];

  constructor(original: string, edits: readonly Edit[]) {
    this.edits = sortEdits(edits);
    let text = "";
    let from = 0;
    for (const edit of this.edits) {
      text += original.slice(from, Math.max(from, edit.start));
      this.editStarts.push(text.length);
      text += edit.text;
      from = Math.max(from, edit.end);
    }
    this.text = text + original.slice(from);
  }

  /** The original offset of something that starts here: past any text deleted at this place. */
  originalStart(offset: number): number {
    const index = countAtMost(this.editStarts, offset) - 1;
    const edit = this.edits[index];
    if (!edit) return offset;
    const past = offset - (this.editStarts[index] ?? 0) - edit.text.length;
    return past < 0 ? edit.start : edit.end + past;
  }

  /** The original offset of something that ends here: before any text deleted at this place. */
  originalEnd(offset: number): number {
    return offset === 0 ? 0 : this.originalStart(offset - 1) + 1;
  }
}
