import * as P from "@ruby/prism/src/nodes.js";
import { BOOL, core, UNTYPED } from "../../ir/build.ts";
import type { Type } from "../../ir/types.ts";
import type { Node } from "./tree.ts";

const BY_NODE = new Map<unknown, Type>([
  [P.StringNode, core("String")],
  [P.InterpolatedStringNode, core("String")],
  [P.SymbolNode, core("Symbol")],
  [P.InterpolatedSymbolNode, core("Symbol")],
  [P.IntegerNode, core("Integer")],
  [P.FloatNode, core("Float")],
  [P.RationalNode, core("Rational")],
  [P.RegularExpressionNode, core("Regexp")],
  [P.InterpolatedRegularExpressionNode, core("Regexp")],
  [P.TrueNode, BOOL],
  [P.FalseNode, BOOL],
  [P.ArrayNode, core("Array", UNTYPED)],
  [P.HashNode, core("Hash", UNTYPED, UNTYPED)],
  [P.RangeNode, core("Range", UNTYPED)],
]);

/** The class of a literal, frozen or not: all that can be said of a constant without checking code. */
export function guessType(value: Node): Type | undefined {
  if (value instanceof P.CallNode && value.name === "freeze" && value.receiver) return guessType(value.receiver);
  return BY_NODE.get(value.constructor);
}
