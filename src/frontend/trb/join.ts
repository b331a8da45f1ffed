import * as P from "@ruby/prism/src/nodes.js";
import { countAtMost } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { childrenOf } from "../ruby/nodes.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import type { Annotations, Leading } from "./scanner/annotations.ts";

const NODES: Readonly<Record<Leading["kind"], ReadonlySet<unknown>>> = {
  method: new Set([P.DefNode]),
  lambda: new Set([P.LambdaNode]),
  namespace: new Set([P.ClassNode, P.ModuleNode]),
  attribute: new Set([P.SymbolNode]),
  parameter: new Set([
    P.RequiredParameterNode,
    P.OptionalParameterNode,
    P.RestParameterNode,
    P.RequiredKeywordParameterNode,
    P.OptionalKeywordParameterNode,
    P.KeywordRestParameterNode,
    P.BlockParameterNode,
  ]),
  variable: new Set([
    P.LocalVariableWriteNode,
    P.InstanceVariableWriteNode,
    P.ClassVariableWriteNode,
    P.GlobalVariableWriteNode,
    P.ConstantWriteNode,
    P.ConstantPathWriteNode,
    P.LocalVariableOrWriteNode,
    P.InstanceVariableOrWriteNode,
    P.ClassVariableOrWriteNode,
    P.GlobalVariableOrWriteNode,
    P.ConstantOrWriteNode,
    P.ConstantPathOrWriteNode,
  ]),
};

const HOLDS_STATEMENTS = new Set<unknown>([
  P.StatementsNode,
  P.DefNode,
  P.BlockNode,
  P.LambdaNode,
  P.ClassNode,
  P.ModuleNode,
  P.SingletonClassNode,
  P.IfNode,
  P.UnlessNode,
  P.ElseNode,
  P.CaseNode,
  P.CaseMatchNode,
  P.WhenNode,
  P.InNode,
  P.WhileNode,
  P.UntilNode,
  P.ForNode,
  P.BeginNode,
  P.RescueNode,
  P.EnsureNode,
  P.ParenthesesNode,
  P.EmbeddedStatementsNode,
]);

/**
 * The safety net under the scanner: every annotation must meet a node of its kind, and every erased statement must
 * have stood among statements. Otherwise the scanner took code or text for a type, and the output would be wrong.
 */
export function verifyJoins(tree: Tree, annotations: Annotations, report: Report): void {
  const leading = new Map(annotations.leading);
  const trailing = new Set(annotations.trailing.keys());
  const statements = annotations.erased
    .filter((each) => !("assigned" in each && each.assigned))
    .map(({ start }) => start);
  const anchors = [...leading.keys(), ...trailing, ...statements].sort((a, b) => a - b);
  const innermost = new Map<number, Node>();

  const walk = (everywhere: boolean): void => {
    const pending: Node[] = [tree.root.statements];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const [start, end] = [tree.start(node), tree.end(node)];
      if (!everywhere && countAtMost(anchors, end) === countAtMost(anchors, start - 1)) continue;
      const annotation = leading.get(start);
      if (annotation && NODES[annotation.kind].has(node.constructor)) leading.delete(start);
      trailing.delete(end);
      for (let index = countAtMost(statements, start); (statements[index] ?? end) < end; index++)
        innermost.set(statements[index] ?? 0, node);
      for (const child of childrenOf(node)) pending.push(child);
    }
  };
  if (anchors.length > 0) walk(false);
  // The code in a heredoc lies outside the node that holds it.
  if (leading.size + trailing.size > 0) walk(true);

  for (const [at, { kind }] of leading)
    report("misplaced-annotation", tree.file.span(at), "This annotation", `on a ${kind}, and there is none here`);
  for (const at of trailing)
    report("misplaced-annotation", tree.file.span(at), "This type", "after an expression, and none ends here");
  for (const [at, node] of innermost) {
    if (!HOLDS_STATEMENTS.has(node.constructor))
      report(
        "misplaced-annotation",
        tree.file.span(at),
        "This declaration",
        "among statements, not inside an expression",
      );
  }
}
