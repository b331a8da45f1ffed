import * as P from "@ruby/prism/src/nodes.js";
import { NONE } from "../../ir/build.ts";
import type { Node } from "./tree.ts";

/** Small questions about Prism's nodes. */

/** `A::B` and `::A`; nothing for `a::B`. `self::B` counts as `B`. */
export function constantName(node: Node | null | undefined): string | undefined {
  if (node instanceof P.ConstantReadNode || node instanceof P.ConstantTargetNode) return node.name;
  if (!(node instanceof P.ConstantPathNode || node instanceof P.ConstantPathTargetNode)) return undefined;
  const parent = node.parent ? constantName(node.parent) : "";
  return parent === undefined ? undefined : `${parent}::${node.name ?? ""}`;
}

/** The text of a symbol or string literal. */
export function literalText(node: Node | null | undefined): string | undefined {
  return node instanceof P.SymbolNode || node instanceof P.StringNode ? node.unescaped.value : undefined;
}

export function argumentsOf(node: { readonly arguments_: P.ArgumentsNode | null }): readonly Node[] {
  return node.arguments_?.arguments_ ?? NONE;
}

export function statementsOf(body: Node | null | undefined): readonly Node[] {
  return body instanceof P.StatementsNode ? body.body : body ? [body] : NONE;
}

/** The last statement of a call's block. */
export function blockResult(call: P.CallNode): Node | undefined {
  return call.block instanceof P.BlockNode ? statementsOf(call.block.body).at(-1) : undefined;
}

/** Whether a node is `Receiver.name(…)`, with or without a leading `::`. */
export function isCallOn(
  node: Node | null | undefined,
  receiver: string,
  name: string,
): node is P.CallNode & { readonly name: typeof name } {
  return (
    node instanceof P.CallNode && node.name === name && constantName(node.receiver)?.replace(/^::/, "") === receiver
  );
}

/** The entries of a hash literal or of keyword arguments, by their symbol or string keys. */
export function entriesOf(node: Node | null | undefined): Map<string, Node> {
  const entries = new Map<string, Node>();
  if (!(node instanceof P.HashNode || node instanceof P.KeywordHashNode)) return entries;
  for (const element of node.elements) {
    const key = element instanceof P.AssocNode ? literalText(element.key) : undefined;
    if (key !== undefined) entries.set(key, (element as P.AssocNode).value);
  }
  return entries;
}

/** Whether some node at or below this one passes the test. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (test(next)) return true;
    for (const child of childrenOf(next)) pending.push(child);
  }
  return false;
}

/** Prism's own `compactChildNodes` leaves out the lists of any node that also has an optional child. */
export function childrenOf(node: Node): Node[] {
  return node.childNodes().filter((child) => child !== null && child !== undefined);
}
