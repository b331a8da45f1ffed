import { lineStart, skipBlanks, startsLine } from "../../source/source-file.ts";

const MAGIC =
  /^(?:!|\s*(?:-\*-.*-\*-|(?:frozen_string_literal|typed|(?:en)?coding|warn_indent|shareable_constant_value|rbs_inline): *[\w-]+)\s*$)/;

/** The lines of the comment that ends directly above an offset, each without its `#` and one space. */
export function commentAbove(text: string, offset: number, skipMagic = true): string[] | undefined {
  if (!startsLine(text, offset)) return undefined;
  let lines: string[] | undefined;
  for (let end = lineStart(text, offset) - 1; end > 0;) {
    const start = lineStart(text, end);
    const hash = skipBlanks(text, start);
    if (text[hash] !== "#") break;
    const line = text.slice(hash + 1, text[end - 1] === "\r" ? end - 1 : end);
    if (skipMagic && start < 200 && MAGIC.test(line)) break;
    (lines ??= []).push(line.startsWith(" ") ? line.slice(1) : line);
    end = start - 1;
  }
  return lines?.toReversed();
}
