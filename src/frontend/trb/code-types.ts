import * as P from "@ruby/prism/src/nodes.js";
import { NONE } from "../../ir/build.ts";
import type { Expression } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import type { CodeTypes } from "../ruby/lowering/lowering.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import type { Annotations } from "./scanner/annotations.ts";

const LOOSE = new Set<unknown>([
  P.StatementsNode,
  P.AndNode,
  P.OrNode,
  P.ReturnNode,
  P.NextNode,
  P.BreakNode,
  P.SplatNode,
  P.KeywordHashNode,
  P.RescueModifierNode,
  P.ElseNode,
  P.RangeNode,
  P.DefNode,
  P.MultiWriteNode,
]);

/** The annotations inside code, for the lowering of a file. */
export class TrbCodeTypes implements CodeTypes {
  private readonly tree: Tree;
  private readonly annotations: Annotations;
  private readonly taken = new Set<number>();
  private next = 0;

  constructor(tree: Tree, annotations: Annotations) {
    this.tree = tree;
    this.annotations = annotations;
  }

  at(offset: number): Type | undefined {
    const annotation = this.annotations.leading.get(offset);
    return annotation && "type" in annotation ? annotation.type : undefined;
  }

  argumentsAfter(node: Node): readonly Type[] | undefined {
    return this.annotations.trailing.get(this.tree.end(node))?.args;
  }

  takeCasts(node: Node): readonly Type[] {
    if (this.annotations.trailing.size === 0) return NONE;
    const end = this.tree.end(node);
    const { cast, through } = this.annotations.trailing.get(end) ?? {};
    if (!cast || this.taken.has(end) || this.bindsLooser(node)) return NONE;
    this.taken.add(end);
    return through ? [through, cast] : [cast];
  }

  takeLocals(offset: number): Expression[] {
    const found: Expression[] = [];
    for (
      let erased = this.annotations.erased[this.next];
      erased && erased.start < offset;
      erased = this.annotations.erased[++this.next]
    ) {
      if ("local" in erased)
        found.push({ kind: "declare", name: erased.local, type: erased.type, start: erased.start, end: erased.end });
    }
    return found;
  }

  /** `as` binds like a comparison: to `a + b` as a whole, but to the `b` of `x = b`, `a || b` and `puts b`. */
  private bindsLooser(node: Node): boolean {
    if (LOOSE.has(node.constructor) || ("value" in node && ("operatorLoc" in node || "binaryOperatorLoc" in node)))
      return true;
    if (node instanceof P.IfNode || node instanceof P.UnlessNode) return node.endKeywordLoc === null;
    if (node instanceof P.WhileNode || node instanceof P.UntilNode || node instanceof P.ArrayNode)
      return node.closingLoc === null;
    if (node instanceof P.YieldNode || node instanceof P.SuperNode)
      return node.arguments_ !== null && node.lparenLoc === null;
    if (!(node instanceof P.CallNode) || !node.arguments_ || node.block instanceof P.BlockNode) return false;
    return node.isAttributeWrite() || (node.closingLoc === null && /^\w|^[=!][=~]/.test(node.name));
  }
}
