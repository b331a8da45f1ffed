import * as P from "@ruby/prism/src/nodes.js";
import { IMPLICIT } from "../../ir/build.ts";
import type { Attribute, Method, Mixin, Side, Visibility } from "../../ir/declarations.ts";
import { noteComputed } from "./body.ts";
import type { Body, Draft } from "./body.ts";
import type { DeclarationReader } from "./declarations.ts";
import { generatedMethod, namesDefinedBy } from "./generated.ts";
import { argumentsOf, constantName, literalText } from "./nodes.ts";
import type { Node } from "./tree.ts";

const ACCESS = new Map<string, Attribute["access"]>([
  ["attr", "reader"],
  ["attr_reader", "reader"],
  ["attr_writer", "writer"],
  ["attr_accessor", "accessor"],
]);
const DELEGATORS = new Set(["def_delegator", "def_delegators", "delegate"]);
const SORBET_HELPER = /^(?:::)?T::(?:Sig|Helpers|Generic)$/;

/** Reads a call in a class body: `attr_reader`, `include`, `private` and the like. Returns whether it is one. */
export function readCall(reader: DeclarationReader, call: P.CallNode, body: Body): boolean {
  if (call.receiver && !(call.receiver instanceof P.SelfNode)) return false;
  const args = argumentsOf(call);
  const access = ACCESS.get(call.name);
  if (access) return readAttributes(reader, call, access, body);
  switch (call.name) {
    case "include":
    case "prepend":
    case "extend":
      for (const argument of args.toReversed()) readMixin(reader, call, argument, body);
      return true;
    case "public":
    case "protected":
    case "private":
    case "module_function":
      if (args.length === 0) body.section = call.name;
      changeVisibility(reader, args, body.side, call.name, body);
      return true;
    case "public_class_method":
    case "private_class_method":
      changeVisibility(reader, args, "singleton", call.name === "public_class_method" ? "public" : "private", body);
      return true;
    case "alias_method":
      return args[0] !== undefined && reader.alias(call, args[0], args[1], body);
    case "private_constant":
    case "require":
    case "require_relative":
      return true;
  }

  const names = namesDefinedBy(call);
  for (const node of names ?? []) {
    const name = literalText(node);
    const side = call.name === "define_singleton_method" ? "singleton" : body.side;
    if (name === undefined) reader.markDynamic(body);
    else {
      const delegated = DELEGATORS.has(call.name) ? side : undefined;
      body.define({ ...generatedMethod(name, side, reader.tree.span(node)), visibility: body.visibility, delegated });
    }
  }
  // `memoize def name … end`
  const defs = args.filter(
    (argument) =>
      argument instanceof P.DefNode ||
      (argument instanceof P.CallNode && argumentsOf(argument)[0] instanceof P.DefNode),
  );
  for (const def of defs) reader.statement(def, body, call);
  return names !== undefined || defs.length > 0;
}

function readAttributes(reader: DeclarationReader, call: P.CallNode, access: Attribute["access"], body: Body): boolean {
  const comment = reader.commentOf(call);
  for (const node of argumentsOf(call)) {
    const name = literalText(node);
    if (name === undefined) {
      reader.markDynamic(body);
      continue;
    }
    const attribute: Draft<Attribute> = {
      kind: "attribute",
      access,
      name,
      side: body.side,
      visibility: body.visibility,
      type: IMPLICIT,
      span: reader.tree.span(node),
      comment,
      declared: false,
    };
    for (const typing of reader.typings) typing.attribute?.(call, node, attribute);
    body.define(attribute);
    reader.placed(attribute, node, body);
  }
  return true;
}

function readMixin(reader: DeclarationReader, call: P.CallNode, argument: Node, body: Body): void {
  const how = body.side === "singleton" ? "extend" : (call.name as Mixin["how"]);
  const isSelf = argument instanceof P.SelfNode && body.namespace?.kind === "module";
  const target = isSelf
    ? ({ kind: "reference", name: body.namespace?.name ?? "", args: [], isOwner: true } as const)
    : reader.ancestor(argument);
  if (SORBET_HELPER.test(constantName(argument) ?? "") || (body.side === "singleton" && call.name === "extend")) return;
  if (!target) return body.namespace && noteComputed(body.namespace, "mixin", reader.tree.span(argument));
  const mixin: Mixin = {
    kind: "mixin",
    how,
    target,
    span: reader.tree.span(argument),
    comment: reader.commentOf(call),
    declared: false,
  };
  body.members.push(mixin);
  reader.placed(mixin, argument, body);
}

function changeVisibility(
  reader: DeclarationReader,
  args: readonly Node[],
  side: Side,
  to: Visibility | "module_function",
  body: Body,
): void {
  const change = (member: Draft<Method> | Draft<Attribute>): void => {
    if (to !== "module_function") member.visibility = to;
    else if (member.kind === "method") [member.side, member.visibility] = ["both", "public"];
  };
  for (const argument of args.flatMap((each) => (each instanceof P.ArrayNode ? each.elements : [each]))) {
    const name = literalText(argument);
    if (name === undefined) {
      const before = body.members.length;
      reader.statement(argument, body, argument);
      for (const member of body.members.slice(before))
        if (member.kind === "method" || member.kind === "attribute") change(member);
      continue;
    }
    const member = body.defined.get(`${side} ${name}`);
    const span = reader.tree.span(argument);
    if (member?.kind === "method" && to === "module_function") member.delegated = "singleton";
    if (member && (member.kind === "method" || member.access === "reader")) change(member);
    else if (to !== "module_function")
      body.members.push({ kind: "visibility", name, side, visibility: to, span, declared: false });
    else body.members.push({ ...generatedMethod(name, "singleton", span), delegated: "singleton" });
  }
}
