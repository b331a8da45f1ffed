import * as P from "@ruby/prism/src/nodes.js";
import { literal } from "../../../ir/build.ts";
import type { Pattern } from "../../../ir/expressions.ts";
import { literalText } from "../nodes.ts";
import type { Node } from "../tree.ts";
import { lowerTarget } from "./assignments.ts";
import type { Lowering } from "./lowering.ts";

/** The pattern of an `in`. */
export function lowerPattern(node: Node, l: Lowering): Pattern {
  const all = (nodes: readonly Node[]): Pattern[] => nodes.map((each) => lowerPattern(each, l));
  if (node instanceof P.LocalVariableTargetNode)
    return { kind: "bind", target: lowerTarget(node, l), pattern: undefined };
  if (node instanceof P.CapturePatternNode)
    return { kind: "bind", pattern: lowerPattern(node.value, l), target: lowerTarget(node.target, l) };
  if (node instanceof P.AlternationPatternNode) return { kind: "either", options: all([node.left, node.right]) };
  if (node instanceof P.ImplicitNode) return lowerPattern(node.value, l);
  if (node instanceof P.ParenthesesNode && node.body && !(node.body instanceof P.StatementsNode))
    return lowerPattern(node.body, l);
  if (node instanceof P.PinnedVariableNode)
    return { kind: "value", value: l.at(node, { kind: "unknown", parts: [l.lower(node.variable)] }) };
  if ((node instanceof P.IfNode || node instanceof P.UnlessNode) && node.statements?.body[0]) {
    const pattern = lowerPattern(node.statements.body[0], l);
    const test = l.lower(node.predicate);
    return {
      kind: "guarded",
      pattern,
      test: node instanceof P.IfNode ? test : l.at(node.predicate, { kind: "not", value: test }),
    };
  }
  if (node instanceof P.ArrayPatternNode) {
    return {
      kind: "array",
      class: l.maybe(node.constant),
      before: all(node.requireds),
      rest: node.rest ? lowerTarget(node.rest, l) : undefined,
      after: all(node.posts),
    };
  }
  if (node instanceof P.FindPatternNode) {
    // Where the match lies is not known, so it binds as a pattern that may fail.
    const pattern: Pattern = {
      kind: "array",
      class: l.maybe(node.constant),
      before: [],
      rest: lowerTarget(node.left, l),
      after: all(node.requireds),
    };
    return {
      kind: "guarded",
      pattern,
      test: l.at(node, {
        kind: "assign",
        target: lowerTarget(node.right, l),
        value: l.at(node, { kind: "unknown", parts: [] }),
      }),
    };
  }
  if (node instanceof P.HashPatternNode) {
    const entries = node.elements
      .filter((element) => element instanceof P.AssocNode)
      .map(({ key, value }) => ({ key: literal("Symbol", literalText(key) ?? ""), pattern: lowerPattern(value, l) }));
    const rest = node.rest instanceof P.AssocSplatNode && node.rest.value ? lowerTarget(node.rest.value, l) : undefined;
    return { kind: "hash", class: l.maybe(node.constant), entries, rest };
  }
  return { kind: "value", value: l.lower(node) };
}
