import * as P from "@ruby/prism/src/nodes.js";
import { core, FALSE, literal, NIL, TRUE, UNTYPED } from "../../../ir/build.ts";
import type { ExpressionKind, HashEntry } from "../../../ir/expressions.ts";
import type { Type } from "../../../ir/types.ts";
import { childrenOf, constantName } from "../nodes.ts";
import { on } from "./lowering.ts";
import type { Rules } from "./lowering.ts";

const value = (type: Type): ExpressionKind => ({ kind: "value", type });

/** Literals, variables and constants. */
export const VALUE_RULES: Rules = [
  on([P.NilNode], () => value(NIL)),
  on([P.TrueNode], () => value(TRUE)),
  on([P.FalseNode], () => value(FALSE)),
  on([P.SelfNode], () => ({ kind: "self" })),
  on([P.IntegerNode], (node, { tree }) => {
    const digits = tree.slice(node).replaceAll("_", "");
    return value(literal("Integer", /^-?[1-9]\d*$/.test(digits) ? digits : String(node.value)));
  }),
  on([P.FloatNode], (node, { tree }) => value(literal("Float", tree.slice(node).replaceAll("_", "")))),
  on([P.StringNode], (node) => value(literal("String", node.unescaped.value))),
  on([P.SymbolNode], (node) => value(literal("Symbol", node.unescaped.value))),
  on([P.RationalNode], () => value(core("Rational"))),
  on([P.ImaginaryNode], () => value(core("Complex"))),
  on([P.RegularExpressionNode], () => value(core("Regexp"))),
  on([P.XStringNode, P.SourceFileNode], () => value(core("String"))),
  on([P.SourceLineNode], () => value(core("Integer"))),
  on([P.DefinedNode], ({ value }) => ({
    kind: "defined",
    variable: value instanceof P.InstanceVariableReadNode ? value.name : undefined,
  })),
  on([P.AliasMethodNode, P.AliasGlobalVariableNode, P.UndefNode], () => value(NIL)),
  on([P.NumberedReferenceReadNode, P.BackReferenceReadNode], () => value(UNTYPED)),
  on([P.InterpolatedStringNode, P.InterpolatedXStringNode], (node, l) => ({
    kind: "built",
    class: "String",
    parts: l.all(node.parts),
  })),
  on([P.InterpolatedSymbolNode], (node, l) => ({ kind: "built", class: "Symbol", parts: l.all(node.parts) })),
  on([P.InterpolatedRegularExpressionNode], (node, l) => ({
    kind: "built",
    class: "Regexp",
    parts: l.all(node.parts),
  })),
  on([P.EmbeddedStatementsNode], (node, l) => l.orNil(node.statements, node)),
  on([P.ImplicitNode], (node, l) => l.lower(node.value)),
  on([P.ArrayNode], (node, l) => ({ kind: "array", elements: l.all(node.elements) })),
  on([P.SplatNode], (node, l) => ({ kind: "splat", value: l.maybe(node.expression) })),
  on([P.ForwardingArgumentsNode], () => ({ kind: "splat", value: undefined })),
  on([P.RangeNode], (node, l) => ({
    kind: "range",
    ends: l.all([node.left, node.right].filter((end) => end !== null)),
    isBeginless: node.left === null,
  })),
  on([P.HashNode, P.KeywordHashNode], (node, l) => ({
    kind: "hash",
    braces: node instanceof P.HashNode,
    entries: node.elements.map((element): HashEntry => {
      if (element instanceof P.AssocNode) return { key: l.lower(element.key), value: l.lower(element.value) };
      return { key: undefined, value: l.maybe((element as P.AssocSplatNode).value) ?? l.at(element, value(UNTYPED)) };
    }),
  })),
  on(
    [P.LocalVariableReadNode, P.InstanceVariableReadNode, P.ClassVariableReadNode, P.GlobalVariableReadNode],
    ({ name }) => ({ kind: "variable", name }),
  ),
  on([P.ItLocalVariableReadNode], () => ({ kind: "variable", name: "it" })),
  on([P.ConstantReadNode, P.ConstantPathNode], (node, l) => {
    const name = constantName(node);
    if (name === undefined) return { kind: "unknown", parts: l.all(childrenOf(node)) };
    return { kind: "constant", name, args: l.types?.argumentsAfter(node) };
  }),
].flat();
