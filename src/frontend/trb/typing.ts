import type * as P from "@ruby/prism/src/nodes.js";
import { isNamespace } from "../../ir/declarations.ts";
import type { Attribute, Constant, Declaration, Method, Namespace } from "../../ir/declarations.ts";
import type { Nominal, Parameter, Signature } from "../../ir/types.ts";
import type { Body, Draft, Typing } from "../ruby/body.ts";
import { parameterNodes } from "../ruby/parameters.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import type { Annotations, Leading } from "./scanner/annotations.ts";
import { addDeclared, PendingNotes, withNotes, withVisibility } from "./statements.ts";
import type { Statement } from "./statements.ts";

/** Gives the declarations of Ruby code the types that the scanner erased from it. */
export class TrbTyping implements Typing {
  /** The offsets of the `def`s that have a known owner. */
  readonly ownedMethods = new Set<number>();
  private readonly tree: Tree;
  private readonly annotations: Annotations;
  private readonly notes = new PendingNotes();
  /** `declare def`s that say nothing of their visibility, and so take that of the real `def`. */
  private readonly unmarked = new Set<Declaration>();
  /** Where the next statement will put what it declares, while notes wait for it. */
  private awaited: { readonly members: readonly Declaration[]; readonly from: number } | undefined;
  private next = 0;

  constructor(tree: Tree, annotations: Annotations) {
    this.tree = tree;
    this.annotations = annotations;
  }

  reach(offset: number, body: Body, inside: Method | undefined): void {
    this.settleNotes();
    this.addErased(offset, body, inside);
    if (!this.notes.isEmpty) this.awaited = { members: body.members, from: body.members.length };
  }

  /** Notes describe the statement right below them and no later one, be it an `alias` or an `include`. */
  private settleNotes(): void {
    const { awaited } = this;
    this.awaited = undefined;
    if (!awaited || this.notes.isEmpty) return;
    const declared = awaited.members[awaited.from];
    if (declared) this.describe(declared);
    else this.notes.take(undefined);
  }

  private addErased(offset: number, body: Body, inside: Method | undefined): void {
    for (
      let erased = this.annotations.erased[this.next];
      erased && erased.start <= offset;
      erased = this.annotations.erased[this.next]
    ) {
      // An assignment that starts right here is the next statement, not one before it.
      if (erased.start === offset && !("assigned" in erased && erased.assigned)) return;
      this.next++;
      if ("statement" in erased) this.add(erased.statement, body, inside, erased.assigned === true);
    }
  }

  closeBody(body: Body): void {
    for (const member of body.members) {
      if (member.kind !== "method" || !this.unmarked.has(member)) continue;
      const real = body.defined.get(`${member.side} ${member.name}`);
      if (real)
        Object.assign(member, {
          side: real.side,
          visibility: real.visibility,
          comment: member.comment ?? real.comment,
          annotations: member.annotations ?? real.annotations,
        });
    }
  }

  openNamespace(node: Node, namespace: Draft<Namespace>): void {
    this.describe(namespace);
    const header = this.leading(node);
    if (header?.kind !== "namespace") return;
    namespace.typeParameters = header.typeParameters;
    namespace.selfTypes = header.selfTypes;
    if (header.abstract) namespace.modifiers = ["abstract"];
  }

  method(node: P.DefNode, method: Draft<Method>, body: Body | undefined): void {
    if (body) {
      this.describe(method);
      this.ownedMethods.add(this.tree.start(node));
    }
    let signature = method.overloads[0] as Signature;
    const nodes = parameterNodes(node.parameters);
    const parameters = signature.parameters?.map((parameter, index): Parameter => {
      const own = nodes[index];
      const typed = own?.kind === parameter.kind ? this.leading(own.node) : undefined;
      return typed?.kind === "parameter"
        ? { ...parameter, type: typed.type, ...(typed.fromOptions && { fromOptions: true }) }
        : parameter;
    });
    signature = { ...signature, parameters };

    const header = this.leading(node);
    const named = node.parameters?.block ? this.leading(node.parameters.block) : undefined;
    const type = named?.kind === "parameter" ? named.type : header?.kind === "method" ? header.block : undefined;
    if (type) signature = { ...signature, block: { name: signature.block?.name, optional: false, type } };
    if (header?.kind === "method")
      signature = { ...signature, typeParameters: header.typeParameters, result: header.result ?? signature.result };
    method.overloads = [signature];
  }

  attribute(_call: P.CallNode, name: Node, attribute: Draft<Attribute>): void {
    this.describe(attribute);
    const typed = this.leading(name);
    if (typed?.kind === "attribute") attribute.type = typed.type;
  }

  constant(node: Node, _value: Node, constant: Draft<Constant>): void {
    const typed = this.leading(node);
    if (typed?.kind !== "variable") return;
    constant.type = typed.type;
    this.describe(constant);
  }

  ancestor(node: Node, target: Nominal): Nominal {
    const args = this.annotations.trailing.get(this.tree.end(node))?.args;
    return args ? { ...target, args } : target;
  }

  private leading(node: Node): Leading | undefined {
    return this.annotations.leading.size === 0 ? undefined : this.annotations.leading.get(this.tree.start(node));
  }

  private describe(declaration: Draft<Declaration>): void {
    Object.assign(declaration, this.notes.take(declaration.comment));
  }

  private add(statement: Statement, body: Body, inside: Method | undefined, assigned: boolean): void {
    if (this.notes.add(statement)) return;
    const notes = this.notes.take(statement.comment);
    for (const written of statement.declarations) {
      let declaration = withNotes(written, notes);
      if (declaration.kind === "variable" && declaration.name.startsWith("@") && !declaration.name.startsWith("@@")) {
        // Assigned in a class body, `@x` belongs to the class itself; declared there, to its instances.
        const isSingleton = inside
          ? inside.side === "singleton"
          : body.side === "singleton" || (assigned && body.namespace !== undefined);
        if (isSingleton) declaration = { ...declaration, side: "singleton" };
      } else if (body.side === "singleton" && declaration.kind !== "variable" && "side" in declaration)
        declaration = { ...declaration, side: "singleton" };

      const inSection =
        "side" in written && written.side === "instance" && written.kind !== "visibility" ? body.section : undefined;
      declaration = withVisibility(declaration, statement.visibility ?? inSection);
      if (!statement.visibility && declaration.kind === "method") this.unmarked.add(declaration);
      const isConstant =
        isNamespace(declaration) ||
        declaration.kind === "constant" ||
        declaration.kind === "typeAlias" ||
        declaration.kind === "interface";
      addDeclared(isConstant ? body.lexical.members : body.members, declaration);
    }
  }
}
