import * as P from "@ruby/prism/src/nodes.js";
import { UNTYPED } from "../../../ir/build.ts";
import type { Binding, Call, Closure, Target } from "../../../ir/expressions.ts";
import { argumentsOf } from "../nodes.ts";
import { parameterNodes } from "../parameters.ts";
import type { Node } from "../tree.ts";
import { lowerTarget } from "./assignments.ts";
import { on } from "./lowering.ts";
import type { Lowering, Rules } from "./lowering.ts";

export function lowerParameters(list: P.ParametersNode | null, l: Lowering): Binding[] {
  return parameterNodes(list).map(({ kind, name, node }) => {
    const { start, end } = l.located(node);
    const target: Target =
      node instanceof P.MultiTargetNode
        ? lowerTarget(node, l)
        : { kind: "variable", name: name ?? kind.toUpperCase(), start, end, type: l.types?.at(start) };
    return {
      kind,
      target,
      default:
        node instanceof P.OptionalParameterNode || node instanceof P.OptionalKeywordParameterNode
          ? l.lower(node.value)
          : undefined,
    };
  });
}

function lowerClosure(node: P.BlockNode | P.LambdaNode, l: Lowering): Closure {
  const { start, end } = l.located(node);
  const list = node.parameters instanceof P.BlockParametersNode ? node.parameters.parameters : null;
  const implied =
    node.parameters instanceof P.NumberedParametersNode
      ? Array.from({ length: node.parameters.maximum }, (_, index) => `_${index + 1}`)
      : node.parameters instanceof P.ItParametersNode
        ? ["it"]
        : [];
  return {
    start,
    end,
    parameters: list
      ? lowerParameters(list, l)
      : implied.map((name) => ({ kind: "required", target: { kind: "variable", name, start, end } })),
    trailingComma: list?.rest instanceof P.ImplicitRestNode,
    locals: [...node.locals, ...implied],
    result: node instanceof P.LambdaNode ? l.types?.at(start) : undefined,
    body: l.orNil(node.body, node.closingLoc),
  };
}

function blockOf(block: Node | null, args: readonly Node[], l: Lowering): Pick<Call, "block" | "blockValue"> {
  if (block instanceof P.BlockNode) return { block: lowerClosure(block, l), blockValue: undefined };
  const source = block ?? args.find((argument) => argument instanceof P.ForwardingArgumentsNode);
  const given = block instanceof P.BlockArgumentNode ? l.maybe(block.expression) : undefined;
  return { block: undefined, blockValue: given ?? (source && l.at(source, { kind: "value", type: UNTYPED })) };
}

export const CALL_RULES: Rules = [
  on([P.CallNode], (node, l) => {
    const args = argumentsOf(node);
    if (node.name === "!" && node.receiver && args.length === 0) return { kind: "not", value: l.lower(node.receiver) };
    if (node.name === "lambda" && !node.receiver && node.block instanceof P.BlockNode)
      return { kind: "lambda", block: lowerClosure(node.block, l) };
    return {
      kind: "call",
      form: "send",
      receiver: l.maybe(node.receiver),
      name: node.name,
      nameAt: l.located(node.messageLoc ?? node),
      args: l.all(args),
      ...blockOf(node.block, args, l),
      safe: node.isSafeNavigation(),
      assigns: node.isAttributeWrite(),
    };
  }),
  on([P.SuperNode], (node, l) => ({
    kind: "call",
    form: "super",
    receiver: undefined,
    name: "super",
    nameAt: l.located(node.keywordLoc),
    args: l.all(argumentsOf(node)),
    ...blockOf(node.block, argumentsOf(node), l),
  })),
  on([P.ForwardingSuperNode], (node, l) => ({
    kind: "call",
    form: "implicitSuper",
    receiver: undefined,
    name: "super",
    nameAt: l.located(node),
    args: [],
    ...blockOf(node.block, [], l),
  })),
  on([P.YieldNode], (node, l) => ({
    kind: "call",
    form: "yield",
    receiver: undefined,
    name: "yield",
    nameAt: l.located(node.keywordLoc),
    args: l.all(argumentsOf(node)),
  })),
  on([P.LambdaNode], (node, l) => ({ kind: "lambda", block: lowerClosure(node, l) })),
  on([P.ForNode], (node, l) => {
    const receiver = l.lower(node.collection);
    const parameters: Binding[] = [{ kind: "required", target: lowerTarget(node.index, l) }];
    const block: Closure = {
      ...l.located(node),
      parameters,
      trailingComma: false,
      locals: [],
      result: undefined,
      body: l.orNil(node.statements, node),
    };
    return {
      kind: "call",
      form: "send",
      receiver,
      name: "each",
      nameAt: l.located(node.inKeywordLoc),
      args: [],
      block,
    };
  }),
].flat();
