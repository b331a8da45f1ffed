import * as P from "@ruby/prism/src/nodes.js";
import { isNamespace } from "../../../ir/declarations.ts";
import type { Call, Expression, ExpressionKind, Target } from "../../../ir/expressions.ts";
import { argumentsOf, childrenOf, constantName } from "../nodes.ts";
import type { Node, Place } from "../tree.ts";
import { on } from "./lowering.ts";
import type { Lowering, Rules } from "./lowering.ts";

type Compound = Node & {
  readonly value: Node;
  readonly binaryOperator?: string;
  readonly binaryOperatorLoc?: P.Location;
};

function namedTarget(l: Lowering, kind: "variable" | "constant", name: string, place: Place): Target {
  const { start, end } = l.located(place);
  return { kind, name, start, end, type: l.types?.at(start) };
}

export function lowerTarget(node: Node, l: Lowering): Target {
  if (node instanceof P.MultiTargetNode || node instanceof P.MultiWriteNode) {
    const [before, after] = [node.lefts, node.rights].map((list) => list.map((each) => lowerTarget(each, l)));
    return {
      kind: "several",
      before: before ?? [],
      rest: node.rest ? lowerTarget(node.rest, l) : undefined,
      after: after ?? [],
    };
  }
  if (node instanceof P.SplatNode && node.expression) return lowerTarget(node.expression, l);
  const constant = constantName(node);
  if (constant !== undefined) return namedTarget(l, "constant", constant, node);
  if (node instanceof P.CallTargetNode || !("name" in node) || !node.name)
    return { kind: "other", parts: l.all(childrenOf(node)) };
  return namedTarget(l, "variable", node.name, node);
}

/** `a ||= b` is `a || (a = b)`, and `a += b` is `a = a + b`. */
function compound(
  node: Compound,
  l: Lowering,
  read: Expression,
  write: (value: Expression) => ExpressionKind,
): ExpressionKind {
  const value = l.lower(node.value);
  if (node.binaryOperator === undefined)
    return {
      kind: "operatorLoc" in node && l.tree.slice(node.operatorLoc as P.Location) === "&&=" ? "and" : "or",
      left: read,
      right: l.at(node, write(value)),
    };
  const nameAt = l.located(node.binaryOperatorLoc ?? node);
  return write(
    l.at(node, { kind: "call", form: "send", receiver: read, name: node.binaryOperator, nameAt, args: [value] }),
  );
}

function constantAssignment(
  node: Node & { value: Node },
  name: string | undefined,
  place: Place,
  l: Lowering,
): ExpressionKind {
  const made = l.reader.declared.get(node);
  if (made && isNamespace(made) && node.value instanceof P.CallNode) {
    const block = node.value.block instanceof P.BlockNode ? node.value.block.body : undefined;
    return { kind: "namespace", declaration: made, singleton: false, body: l.orNil(block, node) };
  }
  const target: Target = name === undefined ? { kind: "other", parts: [] } : namedTarget(l, "constant", name, place);
  return { kind: "assign", target, value: l.lower(node.value) };
}

export const ASSIGNMENT_RULES: Rules = [
  on(
    [P.LocalVariableWriteNode, P.InstanceVariableWriteNode, P.ClassVariableWriteNode, P.GlobalVariableWriteNode],
    (node, l) => ({
      kind: "assign",
      target: namedTarget(l, "variable", node.name, node.nameLoc),
      value: l.lower(node.value),
    }),
  ),
  on(
    [
      P.LocalVariableOrWriteNode,
      P.LocalVariableAndWriteNode,
      P.LocalVariableOperatorWriteNode,
      P.InstanceVariableOrWriteNode,
      P.InstanceVariableAndWriteNode,
      P.InstanceVariableOperatorWriteNode,
      P.ClassVariableOrWriteNode,
      P.ClassVariableAndWriteNode,
      P.ClassVariableOperatorWriteNode,
      P.GlobalVariableOrWriteNode,
      P.GlobalVariableAndWriteNode,
      P.GlobalVariableOperatorWriteNode,
    ],
    (node, l) => {
      const target = namedTarget(l, "variable", node.name, node.nameLoc);
      return compound(node, l, l.at(node.nameLoc, { kind: "variable", name: node.name }), (value) => ({
        kind: "assign",
        target,
        value,
      }));
    },
  ),
  on([P.ConstantWriteNode, P.ConstantOrWriteNode], (node, l) => constantAssignment(node, node.name, node.nameLoc, l)),
  on([P.ConstantPathWriteNode, P.ConstantPathOrWriteNode], (node, l) =>
    constantAssignment(node, constantName(node.target), node.target, l),
  ),
  on([P.ShareableConstantNode], (node, l) => l.lower(node.write)),
  on([P.MultiWriteNode], (node, l) => ({ kind: "assign", target: lowerTarget(node, l), value: l.lower(node.value) })),
  on([P.CallOrWriteNode, P.CallAndWriteNode, P.CallOperatorWriteNode], (node, l) => {
    const call: Call = {
      kind: "call",
      form: "send",
      receiver: l.maybe(node.receiver),
      name: node.readName,
      nameAt: l.located(node.messageLoc ?? node),
      args: [],
      safe: node.isSafeNavigation(),
    };
    // Once `a&.b` has been read, `a&.b += c` may take it to be there; that has no simpler spelling.
    if (call.safe) return { kind: "unknown", parts: [l.at(node, call), l.lower(node.value)] };
    return compound(node, l, l.at(node, { ...call }), (value) => ({
      ...call,
      name: node.writeName,
      args: [value],
      assigns: true,
    }));
  }),
  on([P.IndexOrWriteNode, P.IndexAndWriteNode, P.IndexOperatorWriteNode], (node, l) => {
    const call: Call = {
      kind: "call",
      form: "send",
      receiver: l.maybe(node.receiver),
      name: "[]",
      nameAt: l.located(node.openingLoc),
      args: l.all(argumentsOf(node)),
    };
    return compound(node, l, l.at(node, { ...call }), (value) => ({
      ...call,
      name: "[]=",
      args: [...call.args, value],
      assigns: true,
    }));
  }),
  on([P.MatchWriteNode], (node, l) => {
    const captures = node.targets.map((target) =>
      l.at(target, {
        kind: "assign",
        target: lowerTarget(target, l),
        value: l.at(target, { kind: "unknown", parts: [] }),
      }),
    );
    return { kind: "sequence", body: [...captures, l.lower(node.call)] };
  }),
].flat();
