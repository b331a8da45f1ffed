import type * as P from "@ruby/prism/src/nodes.js";
import { NONE } from "../../ir/build.ts";
import type { Attribute, Constant, Declaration, Method, Namespace, Side, Visibility } from "../../ir/declarations.ts";
import type { Nominal } from "../../ir/types.ts";
import type { Span } from "../../source/source-file.ts";
import type { Node } from "./tree.ts";

/** A declaration while it is being read: Ruby may change it later, as `private :name` does. */
export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** The body of a file, a class, a module or a `class << self`, while it is being read. */
export class Body {
  readonly members: Declaration[];
  readonly namespace: Draft<Namespace> | undefined;
  readonly side: Side;
  /** Where constants go: the block of `Struct.new` does not nest them. */
  readonly lexical: Body;
  section: Visibility | "module_function" = "public";
  /** The latest definition of each method, under `side name`. */
  readonly defined: Map<string, Draft<Method> | Draft<Attribute>>;

  constructor(members: Declaration[], namespace?: Draft<Namespace>, around?: { singletonOf?: Body; lexical?: Body }) {
    this.members = members;
    this.namespace = namespace;
    this.side = around?.singletonOf ? "singleton" : "instance";
    this.lexical = around?.lexical ?? this;
    this.defined = around?.singletonOf?.defined ?? new Map<string, Draft<Method>>();
  }

  get visibility(): Visibility {
    return this.section === "module_function" ? "public" : this.section;
  }

  define(member: Draft<Method> | Draft<Attribute>): void {
    this.members.push(member);
    this.defined.set(`${member.side === "singleton" ? "singleton" : "instance"} ${member.name}`, member);
  }
}

export function emptyNamespace(
  kind: Namespace["kind"],
  name: string,
  span: Span,
): Draft<Namespace> & { members: Declaration[] } {
  return { kind, name, typeParameters: NONE, selfTypes: NONE, members: [], span, declared: false };
}

/** An ancestor that only running the code would tell. */
export function noteComputed(namespace: Draft<Namespace>, role: "superclass" | "mixin", span: Span): void {
  namespace.open = true;
  namespace.computedAncestors = [...(namespace.computedAncestors ?? NONE), { role, span }];
}

/** A source of types for Ruby code: T-Ruby's annotations, Sorbet's sigs, or RBS in comments. */
export interface Typing {
  /** Called before each statement and at the end of each body, with its offset. */
  reach?(offset: number, body: Body, inside: Method | undefined): void;
  /** Returns true for a statement that it has dealt with. */
  statement?(node: Node, body: Body): boolean;
  openNamespace?(node: Node, namespace: Draft<Namespace>, statements: readonly Node[]): void;
  closeBody?(body: Body): void;
  method?(node: P.DefNode, method: Draft<Method>, body: Body | undefined): void;
  /** `name` is the symbol in the call. */
  attribute?(call: P.CallNode, name: Node, attribute: Draft<Attribute>): void;
  constant?(node: Node, value: Node, constant: Draft<Constant>): void;
  ancestor?(node: Node, target: Nominal): Nominal;
  /** Called for a statement that declares nothing. */
  other?(node: Node): void;
}
