import * as P from "@ruby/prism/src/nodes.js";
import { IMPLICIT, NONE } from "../../ir/build.ts";
import type { Constant, Declaration, Method, Namespace } from "../../ir/declarations.ts";
import { lastSegment } from "../../ir/spelling.ts";
import type { Nominal } from "../../ir/types.ts";
import { lineStart, skipBlanks } from "../../source/source-file.ts";
import { commentAbove } from "../grammar/comments.ts";
import { Body, emptyNamespace, noteComputed } from "./body.ts";
import type { Draft, Typing } from "./body.ts";
import { readCall } from "./calls.ts";
import { madeBy } from "./generated.ts";
import type { Made } from "./generated.ts";
import { childrenOf, constantName, literalText, statementsOf } from "./nodes.ts";
import { forwards, plainSignature } from "./parameters.ts";
import type { Node, Tree } from "./tree.ts";
import { guessType } from "./values.ts";

/** What declares things just as the body around it does. */
const TRANSPARENT = new Set<unknown>([
  P.StatementsNode,
  P.BeginNode,
  P.IfNode,
  P.UnlessNode,
  P.ElseNode,
  P.CaseNode,
  P.WhenNode,
  P.RescueNode,
  P.EnsureNode,
  P.RescueModifierNode,
  P.ParenthesesNode,
  P.AndNode,
  P.OrNode,
  P.ShareableConstantNode,
]);
const MAKES_METHODS = /\b(?:define_method|define_singleton_method|class_eval|module_eval|alias_method)\b/;
const DYNAMIC =
  /\b(?:define_method|define_singleton_method|class_eval|module_eval|attr_\w+|alias_method|const_set|def_(?:single_|instance_)?delegators?)\b/;

export interface Placement {
  readonly node: Node;
  readonly body: Body;
}

/** Reads what Ruby code declares. Types come from the `Typing`s. */
export class DeclarationReader {
  readonly tree: Tree;
  readonly typings: readonly Typing[];
  /** The class or method that a node defines. */
  readonly declared = new Map<Node, Namespace | Method>();
  /** Where each declaration stands in the code. */
  readonly placements = new Map<Declaration, Placement>();

  constructor(tree: Tree, typings: readonly Typing[]) {
    this.tree = tree;
    this.typings = typings;
  }

  read(): Declaration[] {
    const body = new Body([]);
    this.readBody(this.tree.root.statements, body, this.tree.file.text.length + 1);
    return body.members;
  }

  /** `wrapper` is set inside a call such as `private def …`. */
  statement(node: Node, body: Body, wrapper?: Node): void {
    if (TRANSPARENT.has(node.constructor)) return childrenOf(node).forEach((child) => this.statement(child, body));
    if (!wrapper) this.reach(this.tree.start(node), body);
    for (const typing of this.typings) if (typing.statement?.(node, body)) return;
    if (this.declare(node, body)) return;
    for (const write of constantsInReceiver(node)) this.statement(write, body);
    if (node instanceof P.CallNode && DYNAMIC.test(this.tree.slice(node))) this.markDynamic(body);
    for (const typing of this.typings) typing.other?.(node);
  }

  /** A `def` whose owner may be unknown, as one in a block is. */
  method(node: P.DefNode, body: Body | undefined): Draft<Method> {
    const side =
      node.receiver || body?.side === "singleton"
        ? "singleton"
        : body?.section === "module_function"
          ? "both"
          : "instance";
    const method: Draft<Method> = {
      kind: "method",
      name: node.name,
      side,
      visibility: node.receiver || !body ? "public" : body.visibility,
      overloads: [plainSignature(node, this.tree)],
      forwards: forwards(node) || undefined,
      span: this.tree.span(node.nameLoc),
      comment: this.commentOf(node),
      declared: false,
    };
    for (const typing of this.typings) typing.method?.(node, method, body);
    return method;
  }

  alias(node: Node, newName: Node, oldName: Node | undefined, body: Body): boolean {
    const [name, target] = [literalText(newName), literalText(oldName)];
    if (name === undefined || target === undefined) return false;
    const alias: Declaration = {
      kind: "methodAlias",
      name,
      target,
      side: body.side,
      span: this.tree.span(newName),
      comment: this.commentOf(node),
      declared: false,
    };
    body.members.push(alias);
    this.placed(alias, node, body);
    return true;
  }

  ancestor(node: Node): Nominal | undefined {
    const name = constantName(node);
    if (name === undefined) return undefined;
    const plain: Nominal = { kind: "reference", name, args: NONE, span: this.tree.span(node) };
    return this.typings.reduce<Nominal>((target, typing) => typing.ancestor?.(node, target) ?? target, plain);
  }

  /** The comment above the node's line, if only words such as `private` or `abstract` stand before the node. */
  commentOf(node: Node): string[] | undefined {
    const { text } = this.tree.file;
    const start = this.tree.start(node);
    const first = skipBlanks(text, lineStart(text, start));
    return first === start || (start - first < 80 && /^[a-z_ ]+$/.test(text.slice(first, start)))
      ? commentAbove(text, first)
      : undefined;
  }

  placed(declaration: Declaration, node: Node, body: Body): void {
    this.placements.set(declaration, { node, body });
  }

  markDynamic({ namespace }: Body): void {
    if (namespace) namespace.dynamic = true;
  }

  private declare(node: Node, body: Body): boolean {
    if (node instanceof P.DefNode) return this.readDef(node, body);
    if (node instanceof P.CallNode) return readCall(this, node, body);
    if (node instanceof P.ClassNode || node instanceof P.ModuleNode) return this.readNamespace(node, body);
    if (node instanceof P.ConstantWriteNode || node instanceof P.ConstantOrWriteNode)
      return this.readConstant(node, node.name, node.nameLoc, body);
    if (node instanceof P.ConstantPathWriteNode || node instanceof P.ConstantPathOrWriteNode)
      return this.readConstant(node, constantName(node.target), node.target, body);
    if (node instanceof P.AliasMethodNode) return this.alias(node, node.newName, node.oldName, body);
    if (node instanceof P.MultiWriteNode) return this.readConstants(node, body);
    if (!(node instanceof P.SingletonClassNode) || !this.isOwner(node.expression, body)) return false;
    if (body.namespace) this.declared.set(node, body.namespace);
    this.readBody(
      node.body,
      new Body(body.members, body.namespace, { singletonOf: body, lexical: body.lexical }),
      this.tree.end(node),
    );
    return true;
  }

  /** Whether an expression is the class or module whose body this is. */
  private isOwner(node: Node, { namespace, side }: Body): boolean {
    return (
      namespace !== undefined &&
      side === "instance" &&
      (node instanceof P.SelfNode || lastSegment(constantName(node) ?? "") === lastSegment(namespace.name))
    );
  }

  private readDef(node: P.DefNode, body: Body): boolean {
    // Inside `class << self`, `def self.name` is always meant as a singleton method, whatever Ruby makes of it.
    const isRedundant = body.side === "singleton" && node.receiver instanceof P.SelfNode;
    if (node.receiver && !isRedundant && !this.isOwner(node.receiver, body)) return false;
    const method = this.method(node, body);
    body.define(method);
    this.declared.set(node, method);
    this.placed(method, node, body);
    this.reach(this.tree.end(node), body, method);
    const makers = method.side === "singleton" ? [DYNAMIC, /^\s*(?:include|prepend)[ (]/m] : [/^\s*extend[ (]/m];
    const code = node.body ? this.tree.slice(node.body) : "";
    if (makers.some((maker) => maker.test(code))) this.markDynamic(body);
    if (body.namespace?.kind === "module" && method.side === "instance" && MAKES_METHODS.test(code))
      body.namespace.hasMacros = true;
    return true;
  }

  private readNamespace(node: P.ClassNode | P.ModuleNode, body: Body): boolean {
    const name = constantName(node.constantPath);
    if (name === undefined) return false;
    const namespace = emptyNamespace(
      node instanceof P.ClassNode ? "class" : "module",
      name,
      this.tree.span(node.constantPath),
    );
    const superclass = node instanceof P.ClassNode ? node.superclass : null;
    const made = madeBy(superclass, this.tree);
    if (superclass) {
      namespace.superclass = made?.superclass ?? this.ancestor(superclass);
      if (made) namespace.open = made.open || Boolean(made.block);
      else if (!namespace.superclass) noteComputed(namespace, "superclass", this.tree.span(superclass));
    }
    this.fill(node, namespace, node.body, made, body, undefined);
    return true;
  }

  private readConstant(
    node: Node & { value: Node },
    name: string | undefined,
    nameAt: Node | P.Location,
    body: Body,
  ): boolean {
    if (name === undefined) return false;
    const { value } = node;
    const span = this.tree.span(nameAt);
    const guess = guessType(value);
    if (
      value instanceof P.CallNode &&
      value.block &&
      DYNAMIC.test(this.tree.slice(value.block)) &&
      !madeBy(value, this.tree)
    )
      this.markDynamic(body);
    const constant: Draft<Constant> = {
      kind: "constant",
      name,
      type: IMPLICIT,
      span,
      comment: this.commentOf(node),
      declared: false,
    };
    for (const typing of this.typings) typing.constant?.(node, value, constant);

    const made = constant.type === IMPLICIT ? madeBy(value, this.tree) : undefined;
    if (made) {
      this.fill(
        node,
        {
          ...emptyNamespace(made.kind, name, span),
          superclass: made.superclass,
          open: made.open,
          opaque: made.open || made.kind === "module",
        },
        made.block,
        made,
        body,
        body.lexical,
      );
      return true;
    }
    if (constant.type === IMPLICIT) {
      const target = constantName(value);
      if (guess) [constant.type, constant.guessed] = [guess, true];
      if (target !== undefined)
        constant.target = { kind: "reference", name: target, args: NONE, span: this.tree.span(value) };
    }
    body.lexical.members.push(constant);
    this.placed(constant, node, body);
    return true;
  }

  /** `A, B = 1, 2` */
  private readConstants(node: P.MultiWriteNode, body: Body): boolean {
    for (const target of [...node.lefts, ...node.rights]) {
      const name = constantName(target);
      if (name !== undefined)
        body.lexical.members.push({
          kind: "constant",
          name,
          type: IMPLICIT,
          span: this.tree.span(target),
          declared: false,
        });
    }
    return true;
  }

  private fill(
    node: Node,
    namespace: ReturnType<typeof emptyNamespace>,
    code: Node | null | undefined,
    made: Made | undefined,
    around: Body,
    lexical: Body | undefined,
  ): void {
    namespace.comment = this.commentOf(node);
    if (made?.members) namespace.generated = true;
    if (made?.open && !made.superclass) noteComputed(namespace, "superclass", namespace.span);
    for (const typing of this.typings) typing.openNamespace?.(node, namespace, statementsOf(code));
    around.lexical.members.push(namespace);
    this.declared.set(node, namespace);
    this.placed(namespace, node, around);
    this.readBody(code, new Body(namespace.members, namespace, lexical && { lexical }), this.tree.end(node));
    namespace.members.unshift(...(made?.members?.(namespace.members) ?? NONE));
  }

  private readBody(code: Node | null | undefined, body: Body, end: number): void {
    if (code) this.statement(code, body);
    this.reach(end, body);
    for (const typing of this.typings) typing.closeBody?.(body);
  }

  private reach(offset: number, body: Body, inside?: Method): void {
    for (const typing of this.typings) typing.reach?.(offset, body, inside);
  }
}

/** The libraries that a file loads, wherever it does so. */
export function requiresOf(text: string): string[] {
  return [...text.matchAll(/(?:require|autoload[ (]+:\w+,)[ (]*["']([\w./-]+)["']/g)]
    .filter(({ index }) => !text.slice(Math.max(lineStart(text, index), index - 200), index).includes("#"))
    .map((match) => match[1] ?? "");
}

/** `(Timeout = Class.new(Error)).name` declares its constant all the same. */
function constantsInReceiver(node: Node): readonly Node[] {
  const inner = node instanceof P.CallNode && node.receiver instanceof P.ParenthesesNode ? node.receiver.body : null;
  return inner instanceof P.StatementsNode ? inner.body.filter((each) => each instanceof P.ConstantWriteNode) : NONE;
}
