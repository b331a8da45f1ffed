/** The lines of one declaration, indented already. */
export type Block = readonly string[];

export function pad(depth: number): string {
  return "  ".repeat(depth);
}

export function commentLines(comment: readonly string[] | undefined, depth: number): string[] {
  return comment ? comment.map((line) => `${pad(depth)}#${line === "" ? "" : ` ${line}`}`) : [];
}

/** Joins declarations, with an empty line around each that takes more than one. */
export function joinBlocks(blocks: readonly Block[]): string[] {
  const lines: string[] = [];
  let wasTall = false;
  for (const block of blocks) {
    if (block.length === 0) continue;
    const isTall = block.length > 1 || block[0]?.includes("\n") === true;
    if (lines.length > 0 && (isTall || wasTall)) lines.push("");
    // Unlike `join`, this copies no text, which would happen again at each level of nesting.
    lines.push(block.reduce((above, line) => `${above}\n${line}`));
    wasTall = isTall;
  }
  return lines;
}

export function fileText(blocks: readonly Block[]): string {
  const lines = joinBlocks(blocks);
  return [...lines, ""].join("\n");
}

/** `%a{text}`, with delimiters that the text does not hold. */
export function annotationText(text: string): string {
  const [open, close] = ["{}", "()", "[]", "<>", "||"].find((pair) => !text.includes(pair.charAt(1))) ?? "{}";
  return `%a${open ?? ""}${text}${close ?? ""}`;
}
