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
import type { Attribute, Constant, Method, Namespace, Side } from "../../ir/declarations.ts";

import type { Parameter, Signature, Type } from "../../ir/types.ts";
import { argumentsOf, entriesOf, literalText, statementsOf } from "../ruby/nodes.ts";
import type { Tree } from "../ruby/tree.ts";
import { guessType } from "../ruby/values.ts";
import { commentOf } from "./comments.ts";
import type { SorbetTypes } from "./types.ts";

/** Sorbet's special classes: `T::Struct` and `T::Enum`. */

interface Property {
  readonly attribute: Attribute;
  readonly parameter: Parameter;
}

/** `const :name, Type, default: …` and `prop :name, Type` */
export function readProperty(call: P.CallNode, types: SorbetTypes, tree: Tree): Property | undefined {
  const [symbol, ...rest] = argumentsOf(call);
  const name = literalText(symbol);
  const options = rest.at(-1);
  const rules = entriesOf(options instanceof P.KeywordHashNode ? options : undefined);
  const typeNode = rest[0] instanceof P.KeywordHashNode ? rules.get("type") : rest[0];
  if (name === undefined || !symbol || !typeNode) return undefined;
  const type = types.orUntyped(typeNode);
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
      comment: commentOf(call, tree),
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

/** A subclass of a `T::InexactStruct` adds keywords of its own. */
export function structInitializer(namespace: Namespace, parameters: readonly Parameter[], isExact: boolean): Method {
  const others: readonly Parameter[] = isExact ? NONE : [{ kind: "keywordRest", name: undefined, type: UNTYPED }];
  return method(namespace, "initialize", "instance", signatureOf([...parameters, ...others], VOID));
}

/** The `A = new("a")` lines of `enums do … end`. */
export function enumValues(call: P.CallNode): P.ConstantWriteNode[] {
  return statementsOf(call.block instanceof P.BlockNode ? call.block.body : undefined).filter(
    (node) => node instanceof P.ConstantWriteNode,
  );
}

export function enumConstant(node: P.ConstantWriteNode, namespace: Namespace, tree: Tree): Constant {
  const type = reference(namespace.name);
  return {
    kind: "constant",
    name: node.name,
    type,
    span: tree.span(node.nameLoc),
    comment: commentOf(node, tree),
    declared: true,
  };
}

/** What `T::Enum` gives a class with these values. */
export function enumMethods(values: readonly P.ConstantWriteNode[], namespace: Namespace): Method[] {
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
    method(namespace, "values", "singleton", signatureOf(NONE, core("Array", INSTANCE))),
    method(namespace, "deserialize", "singleton", taking(INSTANCE)),
    method(namespace, "try_deserialize", "singleton", taking(optional(INSTANCE))),
    method(namespace, "serialize", "instance", signatureOf(NONE, stored)),
  ];
}
