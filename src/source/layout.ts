import { builders, printer } from "prettier/doc";

export type Doc = builders.Doc;
const { group, indent, line, softline } = builders;

/** `(a, b)`, or one item a line if that is too long. `padded` keeps spaces inside, as in `{ a }`. */
export function bracket(open: string, items: readonly Doc[], close: string, padded = false): Doc {
  if (items.length === 0) return open + close;
  if (isShort(items)) return padded ? `${open} ${items.join(", ")} ${close}` : open + items.join(", ") + close;
  const edge = padded ? line : softline;
  return group([open, indent([edge, builders.join([",", line], [...items])]), edge, close]);
}

/** `a | b`, or one member a line, each after its operator. */
export function chain(operator: string, members: readonly Doc[]): Doc {
  if (isShort(members)) return members.join(` ${operator} `);
  return group(indent(builders.join([line, `${operator} `], [...members])));
}

export function concat(...parts: readonly Doc[]): Doc {
  return parts.every((part) => typeof part === "string") ? parts.join("") : [...parts];
}

/** The first line has no indentation of its own; those that follow start at `column`. */
export function render(doc: Doc, width: number, column: number): string {
  const text = flat(doc);
  if (column + text.length <= width || typeof doc === "string") return text;
  const { formatted } = printer.printDocToString(doc, { printWidth: width - column, tabWidth: 2, useTabs: false });
  return formatted.replaceAll("\n", `\n${" ".repeat(column)}`);
}

/** All on one line. Most lines fit, and this is several times faster than the printer. */
export function flat(doc: Doc): string {
  if (typeof doc === "string") return doc;
  if (Array.isArray(doc)) {
    let text = "";
    for (const part of doc) text += flat(part);
    return text;
  }
  if (doc.type === "line") return doc.soft ? "" : " ";
  return "contents" in doc ? flat(doc.contents) : "";
}

/** A list this short is never worth breaking. */
function isShort(items: readonly Doc[]): items is readonly string[] {
  let length = 0;
  for (const item of items) length += typeof item === "string" ? item.length + 2 : Infinity;
  return length <= 24;
}
