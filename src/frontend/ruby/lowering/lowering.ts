import { NONE } from "../../../ir/build.ts";
import { Assertions, hasAssertions } from "./assertions.ts";
import * as P from "@ruby/prism/src/nodes.js";
import { NIL } from "../../../ir/build.ts";
import type { Expression, ExpressionKind, Located } from "../../../ir/expressions.ts";
import type { Type } from "../../../ir/types.ts";
import type { DeclarationReader } from "../declarations.ts";
import { childrenOf } from "../nodes.ts";
import type { Node, Place, Tree } from "../tree.ts";

/** The types that T-Ruby writes inside code. */
export interface CodeTypes {
  /** Of the variable, parameter or lambda that starts at an offset. */
  at(offset: number): Type | undefined;
  argumentsAfter(node: Node): readonly Type[] | undefined;
  /** The types of the `as` that applies to this node, each given out once. */
  takeCasts(node: Node): readonly Type[];
  /** The `x: A` statements before an offset that have not been given out yet. */
  takeLocals(offset: number): Expression[];
}

type NodeClass<N> = abstract new (...args: never[]) => N;
type Rule = (node: never, lowering: Lowering) => ExpressionKind;
export type Rules = readonly (readonly [unknown, Rule])[];

/** How nodes of these classes are lowered. */
export function on<const C extends readonly NodeClass<Node>[]>(
  classes: C,
  rule: (node: InstanceType<C[number]>, lowering: Lowering) => ExpressionKind,
): Rules {
  return classes.map((nodeClass) => [nodeClass, rule]);
}

/** Turns Prism's tree into the expression IR. */
export class Lowering {
  readonly reader: DeclarationReader;
  readonly tree: Tree;
  readonly types: CodeTypes | undefined;
  private readonly assertions: Assertions | undefined;
  private readonly rules: ReadonlyMap<unknown, Rule>;

  constructor(reader: DeclarationReader, rules: ReadonlyMap<unknown, Rule>, types: CodeTypes | undefined) {
    this.reader = reader;
    this.tree = reader.tree;
    this.rules = rules;
    this.types = types;
    this.assertions = hasAssertions(this.tree.file.text) ? new Assertions(this.tree.comments()) : undefined;
  }

  lower(node: Node): Expression {
    const casts = this.types?.takeCasts(node);
    const isAsserted = this.assertions?.hasCast(this.tree.end(node)) && !passesAssertionOn(node);
    const assumed = isAsserted ? this.assertions?.takeCast(this.tree.end(node)) : undefined;
    const rule = this.rules.get(node.constructor);
    const kind = rule ? rule(node as never, this) : ({ kind: "unknown", parts: this.all(childrenOf(node)) } as const);
    let expression = "start" in kind ? (kind as Expression) : this.at(node, kind);
    if (casts) for (const type of casts) expression = this.at(node, { kind: "cast", value: expression, type });
    return assumed ? this.at(node, { kind: "cast", value: expression, type: assumed, isAssumed: true }) : expression;
  }

  /** The types given to variables before an offset, by statements or comments of their own. Each is given out once. */
  takeLocals(offset: number): Expression[] {
    return [...(this.types?.takeLocals(offset) ?? NONE), ...(this.assertions?.takeLocals(offset) ?? NONE)];
  }

  all(nodes: readonly Node[]): Expression[] {
    return nodes.map((node) => this.lower(node));
  }

  /** A body that is missing is `nil`, located at `place`. */
  orNil(node: Node | null | undefined, place: Place): Expression {
    return node ? this.lower(node) : this.at(place, { kind: "value", type: NIL });
  }

  maybe(node: Node | null | undefined): Expression | undefined {
    return node ? this.lower(node) : undefined;
  }

  at(place: Place, kind: ExpressionKind): Expression {
    const expression = kind as ExpressionKind & { start: number; end: number };
    expression.start = this.tree.start(place);
    expression.end = this.tree.end(place);
    return expression;
  }

  located(place: Place): Located {
    return { start: this.tree.start(place), end: this.tree.end(place) };
  }

  /** The value of `return a, b` or `next`. */
  valueOf(list: P.ArgumentsNode | null, place: Place): Expression {
    const [first, second] = list?.arguments_ ?? [];
    const isList =
      list && (second !== undefined || (first !== undefined && "expression" in first && "operatorLoc" in first));
    return isList ? this.at(list, { kind: "array", elements: this.all(list.arguments_) }) : this.orNil(first, place);
  }
}

/** In `name = value #: String` and `return value #: String`, the comment is about the value. */
function passesAssertionOn(node: Node): boolean {
  if (node instanceof P.CallNode) return node.isAttributeWrite();
  const isStatement = [
    P.StatementsNode,
    P.ReturnNode,
    P.NextNode,
    P.BreakNode,
    P.DefNode,
    P.KeywordHashNode,
    P.ElseNode,
  ].some((kind) => node instanceof kind);
  return isStatement || ("value" in node && ("operatorLoc" in node || "binaryOperatorLoc" in node));
}
