import { keywordDefaults } from "../frontend/ruby/sites.ts";
import type { Tree } from "../frontend/ruby/tree.ts";
import { findAnnotations } from "../frontend/trb/index.ts";
import { IGNORE } from "../source/diagnostics.ts";
import { EditedText, insertion } from "../source/edits.ts";
import type { Edit } from "../source/edits.ts";
import { SourceFile } from "../source/source-file.ts";

/** Edits that keep the meaning of Ruby which T-Ruby would read as types, by the start of what they protect. */
export type Protections = ReadonlyMap<number, Edit>;

const CAST = " as untyped";

/** `limit: MAX` and `implements Node` stay Ruby with a cast after them, and the cast is erased. */
export function protect(tree: Tree): Protections {
  const protections = new Map<number, Edit>();
  const { text } = tree.file;
  const annotations = findAnnotations(tree.file, IGNORE);
  if (!annotations || annotations.edits.length === 0) return protections;

  const defaults = keywordDefaults(tree);
  for (const start of annotations.leading.keys()) {
    const end = defaults.get(start);
    // One cast is enough for a list: after one of Ruby's keywords, all are keywords.
    if (end !== undefined) protections.set(start, insertion(end, CAST));
  }
  for (const { start, end } of annotations.erased)
    if (text.startsWith("implements", start)) protections.set(start, insertion(end, CAST));
  return protections;
}

/** What is left of T-Ruby without its types. */
export function erase(text: string): string | undefined {
  const annotations = findAnnotations(new SourceFile("", text), IGNORE);
  return annotations && new EditedText(text, annotations.edits).text;
}
