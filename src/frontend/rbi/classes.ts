import * as P from "@ruby/prism/src/nodes.js";
import {
  branchesOf,
  core,
  INSTANCE,
  isNil,
  NONE,
  optional,
  positional,
  reference,
  signatureOf,
  union,
  UNTYPED,
  VOID,
} from "../../ir/build.ts";
import type { Attribute, Declaration, FixedMember, Method, Namespace, Side } from "../../ir/declarations.ts";
import { lastSegment } from "../../ir/spelling.ts";
import type { Parameter, Signature, Type, TypeParameter } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Draft } from "../ruby/body.ts";
import { argumentsOf, blockResult, entriesOf, literalText, statementsOf } from "../ruby/nodes.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import { guessType } from "../ruby/values.ts";
import type { SorbetTypes } from "./types.ts";

/** Sorbet's special classes: generic ones, `T::Struct` and `T::Enum`. */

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
    if (type) fixed.push({ name, side, type });
    else if (side === "singleton") report("sorbet-template", tree.span(node), name);
    else {
      const variance = literalText(args[0]);
      return void parameters.push({
        name,
        variance: variance === "out" || variance === "in" ? variance : undefined,
        upper: bounds.get("upper"),
        lower: bounds.get("lower"),
      });
    }
    meanings.set(name, type ?? bounds.get("upper") ?? UNTYPED);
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

export interface Property {
  readonly attribute: Attribute;
  readonly parameter: Parameter;
}

/** `const :name, Type, default: …` and `prop :name, Type` */
export function readProperty(
  call: P.CallNode,
  types: SorbetTypes,
  tree: Tree,
  comment: readonly string[] | undefined,
): Property | undefined {
  const [symbol, typeNode, options] = argumentsOf(call);
  const name = literalText(symbol);
  if (name === undefined || !symbol || !typeNode) return undefined;
  const type = types.orUntyped(typeNode);
  const rules = entriesOf(options);
  const isOptional = rules.has("default") || rules.has("factory") || branchesOf(type).some(isNil);
  const access = call.name === "const" || rules.get("immutable") instanceof P.TrueNode ? "reader" : "accessor";
  return {
    attribute: {
      kind: "attribute",
      access,
      name,
      side: "instance",
      visibility: "public",
      type,
      span: tree.span(symbol),
      comment,
      declared: true,
    },
    parameter: { kind: isOptional ? "optionalKeyword" : "keyword", name, type },
  };
}

function method(namespace: Namespace, name: string, side: Side, signature: Signature): Method {
  return {
    kind: "method",
    name,
    side,
    visibility: "public",
    overloads: [signature],
    span: namespace.span,
    declared: false,
  };
}

export function structInitializer(namespace: Namespace, parameters: readonly Parameter[]): Method {
  return method(namespace, "initialize", "instance", signatureOf(parameters, VOID));
}

/** The members that `enums do … end` gives a class. */
export function enumMembers(
  call: P.CallNode,
  namespace: Namespace,
  tree: Tree,
  commentOf: (node: Node) => string[] | undefined,
): Declaration[] {
  const values = statementsOf(call.block instanceof P.BlockNode ? call.block.body : undefined).filter(
    (node) => node instanceof P.ConstantWriteNode,
  );
  const serialized = values.map(({ value }) => {
    const [given] = value instanceof P.CallNode ? argumentsOf(value) : NONE;
    return given ? (guessType(given) ?? UNTYPED) : core("String");
  });
  const stored =
    serialized.includes(UNTYPED) || serialized.length === 0
      ? UNTYPED
      : union([...new Map(serialized.map((type) => [JSON.stringify(type), type])).values()]);
  const taking = (result: Type): Signature => signatureOf([positional(stored, "value")], result);
  return [
    ...values.map((node): Declaration => ({
      kind: "constant",
      name: node.name,
      type: reference(lastSegment(namespace.name)),
      span: tree.span(node.nameLoc),
      comment: commentOf(node),
      declared: true,
    })),
    method(namespace, "values", "singleton", signatureOf(NONE, core("Array", INSTANCE))),
    method(namespace, "deserialize", "singleton", taking(INSTANCE)),
    method(namespace, "try_deserialize", "singleton", taking(optional(INSTANCE))),
    method(namespace, "serialize", "instance", signatureOf(NONE, stored)),
  ];
}
