import * as P from "@ruby/prism/src/nodes.js";
import { UNTYPED } from "../../ir/build.ts";
import type { FixedMember, Namespace, Side } from "../../ir/declarations.ts";
import type { Type, TypeParameter } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Draft } from "../ruby/body.ts";
import { argumentsOf, blockResult, entriesOf, literalText, statementsOf } from "../ruby/nodes.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import type { SorbetTypes } from "./types.ts";

export function typeMemberCall(node: Node): P.CallNode | undefined {
  const value = node instanceof P.ConstantWriteNode ? node.value : node;
  return value instanceof P.CallNode && ["type_member", "type_template", "has_attached_class!"].includes(value.name)
    ? value
    : undefined;
}

/**
 * Gives the class its type parameters, and returns what its other type members stand for. They are read before the
 * methods, which may come first.
 */
export function readTypeMembers(
  statements: readonly Node[],
  namespace: Draft<Namespace>,
  types: SorbetTypes,
  tree: Tree,
  report: Report,
): Map<string, Type> {
  const meanings = new Map<string, Type>();
  const parameters: TypeParameter[] = [];
  const fixed: FixedMember[] = [];
  const read = (node: Node, around: Side): void => {
    const call = typeMemberCall(node);
    if (!call) return;
    const name = node instanceof P.ConstantWriteNode ? node.name : "T.attached_class";
    const side = call.name === "type_member" ? around : "singleton";
    const args = argumentsOf(call);
    const bounds = new Map(
      [...entriesOf(blockResult(call) ?? args.at(-1))].map(([key, type]) => [key, types.orUntyped(type)]),
    );
    const type = bounds.get("fixed");
    if (!type && side === "instance") {
      const variance = literalText(args[0]);
      parameters.push({
        name,
        variance: variance === "out" || variance === "in" ? variance : undefined,
        upper: bounds.get("upper"),
        lower: bounds.get("lower"),
      });
      return;
    }
    if (!type) report("sorbet-template", tree.span(node), name);
    const meaning = type ?? bounds.get("upper") ?? UNTYPED;
    fixed.push({ name, side, type: meaning });
    meanings.set(name, meaning);
  };
  for (const statement of statements) {
    if (statement instanceof P.SingletonClassNode)
      for (const inner of statementsOf(statement.body)) read(inner, "singleton");
    else read(statement, "instance");
  }
  if (parameters.length > 0) namespace.typeParameters = parameters;
  if (fixed.length > 0) namespace.fixed = fixed;
  return meanings;
}
