import * as P from "@ruby/prism/src/nodes.js";
import { NONE, UNTYPED } from "../../ir/build.ts";
import type { Attribute, Constant, Method, Modifier, Namespace } from "../../ir/declarations.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import type { Parameter, Signature, Type } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";

import type { Body, Draft, Typing } from "../ruby/body.ts";
import { argumentsOf, blockResult, constantName, isCallOn, someNode } from "../ruby/nodes.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import { enumConstant, enumMethods, enumValues, readProperty, structInitializer } from "./classes.ts";
import { commentOf, commentsOfSig } from "./comments.ts";
import { applySig, isSig, readSig, strayNames } from "./sig.ts";
import type { Sig } from "./sig.ts";
import { readTypeMembers, typeMemberCall } from "./type-members.ts";
import { isRuntimeName, SorbetTypes } from "./types.ts";

const HELPERS = new Map<string, Modifier>([
  ["abstract!", "abstract"],
  ["interface!", "interface"],
  ["sealed!", "sealed"],
  ["final!", "final"],
]);

interface ClassState {
  readonly members: ReadonlyMap<string, Type>;
  /** Its superclass, where that is one of Sorbet's: `Struct`, `InexactStruct`, `Enum` and so on. */
  readonly special: string | undefined;
  /** The keywords of a struct. */
  readonly properties: Parameter[];
  /** The values of an enum. */
  values: readonly P.ConstantWriteNode[];
}

/** Gives the declarations of an RBI file, or of Ruby code, the types that Sorbet would read in it. */
export class SorbetTyping implements Typing {
  private readonly tree: Tree;
  private readonly report: Report;
  private readonly isRbi: boolean;
  private readonly types: SorbetTypes;
  private readonly classes: ClassState[] = [];
  /** The sigs that wait for their method. */
  private sigs: P.CallNode[] = [];
  /** The sig of the `attr_*` call being read, which serves each of its names. */
  private attributeSig: { call: Node; sig: Sig | undefined; comment: string[] | undefined } | undefined;

  constructor(tree: Tree, isRbi: boolean, report: Report) {
    this.tree = tree;
    this.isRbi = isRbi;
    this.report = report;
    this.types = new SorbetTypes(tree, report);
  }

  statement(node: Node, body: Body): boolean {
    if (isSig(node)) return this.sigs.push(node) > 0;
    if (typeMemberCall(node)) return true;
    if (node instanceof P.ConstantWriteNode || node instanceof P.ConstantPathWriteNode)
      return this.typeAlias(node, body);
    if (
      node instanceof P.InstanceVariableWriteNode ||
      node instanceof P.ClassVariableWriteNode ||
      node instanceof P.GlobalVariableWriteNode
    )
      return this.variable(node, body, true);
    return (
      node instanceof P.CallNode &&
      !node.receiver &&
      body.namespace !== undefined &&
      this.helper(node, body.namespace, body)
    );
  }

  other(node: Node): void {
    this.dropSigs();
    if (this.isRbi) this.report("unreadable-statement", this.tree.span(node));
  }

  openNamespace(_node: Node, namespace: Draft<Namespace>, statements: readonly Node[]): void {
    this.dropSigs();
    const parent = isRuntimeName(namespace.superclass?.name)
      ? withoutRoot(namespace.superclass?.name ?? "")
      : undefined;
    const special = /^T::(\w*Struct|Enum)$/.exec(parent ?? "")?.[1];
    if (special) this.report(special === "Enum" ? "sorbet-enum" : "sorbet-struct", namespace.span, namespace.name);
    else if (parent) this.report("sorbet-runtime", namespace.span, parent, "it is left out");
    if (parent) namespace.superclass = undefined;
    this.types.members = new Map<string, Type>();
    const members = readTypeMembers(statements, namespace, this.types, this.tree, this.report);
    this.classes.push({ members, special, properties: [], values: NONE });
    this.types.members = members;
  }

  closeBody(body: Body): void {
    this.dropSigs();
    if (body.side === "singleton" || !body.namespace) return;
    const { special, properties = NONE, values = NONE } = this.classes.pop() ?? {};
    const given =
      special === "Enum"
        ? enumMethods(values, body.namespace)
        : special
          ? [structInitializer(body.namespace, properties, special !== "InexactStruct")]
          : NONE;
    body.members.push(...given.filter(({ side, name }) => !body.defined.has(`${side} ${name}`)));
    this.types.members = this.classes.at(-1)?.members ?? new Map<string, Type>();
  }

  method(node: P.DefNode, method: Draft<Method>, body: Body | undefined): void {
    const plain = method.overloads[0] as Signature;
    const { sigs, comment } = this.takeSigs();
    if (comment) method.comment = [...comment, ...(method.comment ?? NONE)];
    if (sigs.length > 0) {
      for (const name of sigs.flatMap((sig) => strayNames(sig, plain)))
        this.report("signature-mismatch", method.span, method.name, `\`${name}\` is left out`);
      method.overloads = sigs.map((sig) => applySig(sig, plain, sigs.length > 1));
      const modifiers = [...new Set(sigs.flatMap((sig) => sig.modifiers))];
      if (modifiers.length > 0) method.modifiers = modifiers;
    }
    if (!body || !node.body || !this.tree.slice(node.body).includes("T.let")) return;
    const found: Node[] = [];
    someNode(node.body, (inner) => found.push(inner) < 0);
    for (const inner of found.reverse()) this.variable(inner, body, method.side === "singleton");
  }

  attribute(call: P.CallNode, _name: Node, attribute: Draft<Attribute>): void {
    if (this.attributeSig?.call !== call) {
      const { sigs, comment } = this.takeSigs();
      this.attributeSig = { call, sig: sigs[0], comment };
    }
    const { sig, comment } = this.attributeSig;
    if (comment) attribute.comment = comment;
    if (!sig) return;
    const taken = sig.parameters.get(attribute.name) ?? [...sig.parameters.values()][0];
    const result = sig.result.kind === "void" ? undefined : sig.result;
    attribute.type = (attribute.access === "writer" ? (taken ?? result) : (result ?? taken)) ?? UNTYPED;
  }

  constant(_node: Node, value: Node, constant: Draft<Constant>): void {
    constant.type = this.letType(value) ?? constant.type;
  }

  /** `T.let(value, Type)` or `T.cast(value, Type)`, frozen or not. */
  private letType(value: Node | null): Type | undefined {
    if (value instanceof P.CallNode && value.name === "freeze") return this.letType(value.receiver);
    const isTyped = value instanceof P.CallNode && ["let", "cast"].some((name) => isCallOn(value, "T", name));
    const type = isTyped ? argumentsOf(value)[1] : undefined;
    return type && this.types.orUntyped(type);
  }

  private variable(node: Node, body: Body, isSingleton: boolean): boolean {
    const name =
      "name" in node && "value" in node && typeof node.name === "string" && /^[@$]/.test(node.name)
        ? node.name
        : undefined;
    const type = name === undefined ? undefined : this.letType((node as P.InstanceVariableWriteNode).value);
    if (!type || name === undefined) return false;
    const side = isSingleton && /^@[^@]/.test(name) ? "singleton" : "instance";
    body.members.push({
      kind: "variable",
      name,
      side,
      type,
      span: this.tree.span(node),
      comment: commentOf(node, this.tree),
      declared: false,
    });
    return true;
  }

  private typeAlias(node: P.ConstantWriteNode | P.ConstantPathWriteNode, body: Body): boolean {
    const name = node instanceof P.ConstantWriteNode ? node.name : constantName(node.target);
    if (!isCallOn(node.value, "T", "type_alias") || name === undefined) return false;
    const written = blockResult(node.value) ?? argumentsOf(node.value)[0] ?? node.value;
    const span = this.tree.span(node instanceof P.ConstantWriteNode ? node.nameLoc : node.target);
    body.lexical.members.push({
      kind: "typeAlias",
      name,
      typeParameters: NONE,
      type: this.types.orUntyped(written),
      span,
      comment: commentOf(node, this.tree),
      declared: true,
    });
    return true;
  }

  private helper(call: P.CallNode, namespace: Draft<Namespace>, body: Body): boolean {
    const modifier = HELPERS.get(call.name);
    const references = (nodes: readonly (Node | undefined)[]): Type[] =>
      nodes.flatMap((node) => (node ? [this.types.orUntyped(node)] : []));
    const state = this.classes.at(-1);
    if (modifier) namespace.modifiers = [...new Set(namespace.modifiers).add(modifier)];
    else if (call.name === "enums" && state?.special === "Enum") {
      state.values = enumValues(call);
      for (const node of state.values) body.members.push(enumConstant(node, namespace, this.tree));
    } else if (["include", "extend", "prepend"].includes(call.name)) return this.runtimeMixin(call);
    else if (call.name === "requires_ancestor") {
      const wanted = references([blockResult(call) ?? argumentsOf(call)[0]]);
      namespace.selfTypes = [...namespace.selfTypes, ...wanted.filter((type) => type.kind === "reference")];
      if (wanted.some((type) => type.kind !== "reference")) this.other(call);
    } else if (call.name === "mixes_in_class_methods") {
      for (const target of references(argumentsOf(call))) {
        if (target.kind === "reference")
          body.members.push({ kind: "mixin", how: "classMethods", target, span: this.tree.span(call), declared: true });
      }
    } else if (call.name === "const" || call.name === "prop") {
      // Elsewhere in Ruby code, `prop` may be anybody's macro.
      const isProperty =
        this.isRbi || state?.special !== undefined || /^#\s*typed:/m.test(this.tree.file.text.slice(0, 2000));
      const property = isProperty ? readProperty(call, this.types, this.tree) : undefined;
      if (!property) return false;
      body.define(property.attribute);
      state?.properties.push(property.parameter);
    } else return false;
    return true;
  }

  /** `include T::Props` is left out. `extend T::Sig` and its like say nothing about the class, so they are no loss. */
  private runtimeMixin(call: P.CallNode): boolean {
    const names = argumentsOf(call).map((argument) => withoutRoot(constantName(argument) ?? ""));
    if (!names.every(isRuntimeName)) return false;
    for (const name of names)
      if (!/^T::(?:Sig|Helpers|Generic|Private)\b/.test(name))
        this.report("sorbet-runtime", this.tree.span(call), name, "it is left out");
    return true;
  }

  /** A sig that cannot be read leaves its method untyped. */
  private takeSigs(): { sigs: Sig[]; comment: string[] | undefined } {
    const calls = this.sigs;
    if (calls.length === 0) return { sigs: [], comment: undefined };
    this.sigs = [];
    const sigs = this.types.attempt(() => calls.map((call) => readSig(call, this.types))) ?? [];
    const comment = calls.flatMap((call) => commentsOfSig(call, this.tree));
    return { sigs, comment: comment.length > 0 ? comment : undefined };
  }

  private dropSigs(): void {
    for (const call of this.sigs.splice(0))
      this.report("unreadable-signature", this.tree.span(call.messageLoc ?? call), "no method follows it");
  }
}
