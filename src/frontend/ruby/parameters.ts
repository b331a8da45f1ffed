import * as P from "@ruby/prism/src/nodes.js";
import { IMPLICIT, NONE } from "../../ir/build.ts";
import type { Parameter, ParameterKind, Signature } from "../../ir/types.ts";
import { someNode } from "./nodes.ts";
import type { Node, Tree } from "./tree.ts";

export interface ParameterNode {
  readonly kind: ParameterKind | "block";
  readonly name: string | undefined;
  readonly node: Node;
}

/** In the order in which they are written. `...` and `**nil` are no parameters of their own. */
export function parameterNodes(list: P.ParametersNode | null): ParameterNode[] {
  if (!list) return [];
  const found: ParameterNode[] = [];
  const add = (kind: ParameterNode["kind"], node: Node): void => {
    found.push({ kind, name: "name" in node ? (node.name ?? undefined) : undefined, node });
  };
  for (const node of list.requireds) add("required", node);
  for (const node of list.optionals) add("optional", node);
  if (list.rest instanceof P.RestParameterNode) add("rest", list.rest);
  for (const node of list.posts) add("required", node);
  for (const node of list.keywords)
    add(node instanceof P.RequiredKeywordParameterNode ? "keyword" : "optionalKeyword", node);
  if (list.keywordRest instanceof P.KeywordRestParameterNode) add("keywordRest", list.keywordRest);
  if (list.block) add("block", list.block);
  return found;
}

export function forwards(def: P.DefNode): boolean {
  return def.parameters?.keywordRest instanceof P.ForwardingParameterNode;
}

/** The signature of a `def` before any type is known. A method that yields takes a block. */
export function plainSignature(def: P.DefNode, tree: Tree): Signature {
  const nodes = parameterNodes(def.parameters);
  const parameters = nodes.flatMap(({ kind, name }): Parameter[] =>
    kind === "block" ? [] : [{ kind, name, type: IMPLICIT }],
  );
  if (forwards(def)) {
    if (parameters.length === 0) return { typeParameters: NONE, parameters: undefined, result: IMPLICIT };
    parameters.push(
      { kind: "rest", name: undefined, type: IMPLICIT },
      { kind: "keywordRest", name: undefined, type: IMPLICIT },
    );
  }
  const named = nodes.find(({ kind }) => kind === "block");
  const takesBlock = named !== undefined || forwards(def) || yields(def, tree);
  return {
    typeParameters: NONE,
    parameters,
    block: takesBlock ? { name: named?.name, optional: true, type: IMPLICIT } : undefined,
    result: IMPLICIT,
  };
}

function yields({ body }: P.DefNode, tree: Tree): boolean {
  if (!body || !/yield|block_given/.test(tree.slice(body))) return false;
  return someNode(
    body,
    (node) => node instanceof P.YieldNode || (node instanceof P.CallNode && node.name === "block_given?"),
  );
}
