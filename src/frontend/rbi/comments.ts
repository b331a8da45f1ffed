import { NONE } from "../../ir/build.ts";
import { commentAbove } from "../grammar/comments.ts";
import type { Node, Tree } from "../ruby/tree.ts";

export function commentOf(node: Node, tree: Tree): string[] | undefined {
  return commentAbove(tree.file.text, tree.start(node));
}

/** The comment above a `sig`, then those inside it: one above or beside a parameter becomes `@param name text`. */
export function commentsOfSig(sig: Node, tree: Tree): string[] {
  const lines = [...(commentOf(sig, tree) ?? NONE)];
  const text = tree.slice(sig);
  if (!text.includes("#")) return lines;
  let waiting: string[] = [];
  for (const line of text.split("\n")) {
    const hash = line.search(/(?:^|\s)#/);
    const code = (hash < 0 ? line : line.slice(0, hash)).trim();
    if (hash >= 0) waiting.push(line.slice(hash).trim().replace(/^# ?/, ""));
    const [first, ...rest] = waiting;
    if (code === "" || first === undefined) continue;
    const name = /^(\w+):(?!:)/.exec(code)?.[1];
    if (name === undefined) lines.push(first, ...rest);
    else lines.push(`@param ${name} ${first}`.trimEnd(), ...rest.map((each) => each && `  ${each}`));
    waiting = [];
  }
  return lines;
}
