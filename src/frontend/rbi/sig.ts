import * as P from "@ruby/prism/src/nodes.js";
import { branchesOf, isNil, NONE, UNTYPED, VOID, withoutNil } from "../../ir/build.ts";
import type { Modifier } from "../../ir/declarations.ts";
import { someType } from "../../ir/traverse.ts";
import type { Block, Signature, Type, TypeParameter } from "../../ir/types.ts";
import { argumentsOf, constantName, literalText, statementsOf } from "../ruby/nodes.ts";
import type { Node } from "../ruby/tree.ts";
import { withBounds } from "./bounds.ts";
import { typeParameterName, Unreadable } from "./types.ts";
import type { SorbetTypes } from "./types.ts";

/** What a `sig` says, before it is matched with its `def`. */
export interface Sig {
  readonly parameters: ReadonlyMap<string, Type>;
  readonly result: Type;
  readonly typeParameters: readonly TypeParameter[];
  readonly modifiers: readonly Modifier[];
}

const ANONYMOUS = new Map([
  ["rest", "*"],
  ["keywordRest", "**"],
]);

export function isSig(node: Node): node is P.CallNode & { readonly name: "sig" } {
  if (!(node instanceof P.CallNode) || node.name !== "sig" || !(node.block instanceof P.BlockNode)) return false;
  return (
    !node.receiver ||
    node.receiver instanceof P.SelfNode ||
    /^(?:::)?T::Sig(?:::WithoutRuntime)?$/.test(constantName(node.receiver) ?? "")
  );
}

export function readSig(call: P.CallNode, types: SorbetTypes): Sig {
  const parameters = new Map<string, Type>();
  const modifiers: Modifier[] = literalText(argumentsOf(call)[0]) === "final" ? ["final"] : [];
  let typeParameters: readonly TypeParameter[] = NONE;
  let result: Type | undefined;
  for (const link of linksOf(call)) {
    const args = argumentsOf(link);
    if (link.name === "params") for (const [name, type] of types.parameters(link)) parameters.set(name, type);
    else if (link.name === "returns" && args[0]) result = types.read(args[0]);
    else if (link.name === "void") result = VOID;
    else if (link.name === "type_parameters") typeParameters = args.map((name) => ({ name: typeParameterName(name) }));
    else if (link.name === "abstract" || link.name === "override" || link.name === "overridable")
      modifiers.push(link.name);
    else if (link.name === "implementation") modifiers.push("override");
    else if (!["checked", "on_failure", "bind"].includes(link.name))
      throw new Unreadable(link, `\`${link.name}\` is no part of a sig`);
  }
  if (!result) throw new Unreadable(call, "it has neither `returns` nor `void`");
  const stray = (type: Type): boolean =>
    type.kind === "variable" && !typeParameters.some(({ name }) => name === type.name);
  if ([result, ...parameters.values()].some((type) => someType(type, stray)))
    throw new Unreadable(call, "it uses a type parameter that it does not declare");
  return { parameters, result, typeParameters, modifiers };
}

/** The calls of `sig { a.b.c }` in order. Each line of a `sig do … end` may start a chain of its own. */
function linksOf({ block }: P.CallNode): P.CallNode[] {
  return statementsOf(block instanceof P.BlockNode ? block.body : undefined).flatMap((statement) => {
    const links: P.CallNode[] = [];
    for (let link: Node | null = statement; link && !(link instanceof P.SelfNode); link = link.receiver) {
      if (!(link instanceof P.CallNode)) throw new Unreadable(link, "it is not a chain of calls");
      links.push(link);
    }
    return links.reverse();
  });
}

/**
 * The kinds come from the `def` and the types from the `sig`. One of several overloads has only the parameters that it
 * names.
 */
export function applySig(sig: Sig, plain: Signature, isOverload: boolean): Signature {
  const parameters = plain.parameters?.flatMap((parameter) => {
    // A destructured parameter has no name, and can have no type.
    const type = sig.parameters.get(parameter.name ?? ANONYMOUS.get(parameter.kind) ?? "");
    return type ? [{ ...parameter, type }] : isOverload ? [] : [parameter];
  });
  const blockType = plain.block && sig.parameters.get(plain.block.name ?? "&");
  const block = blockType ? blockOf(plain.block?.name, blockType) : isOverload ? undefined : plain.block;
  return withBounds({ typeParameters: sig.typeParameters, parameters, block, result: sig.result });
}

function blockOf(name: string | undefined, type: Type): Block | undefined {
  if (isNil(type)) return undefined;
  if (type.kind === "untyped") return { name, optional: true, type: UNTYPED };
  return { name, optional: branchesOf(type).some(isNil), type: withoutNil(type) };
}

/** The names in a sig that its `def` does not have. */
export function strayNames(sig: Sig, plain: Signature): string[] {
  const known = new Set([...(plain.parameters ?? NONE).map(({ name }) => name), plain.block?.name, "*", "**", "&"]);
  return [...sig.parameters.keys()].filter((name) => !known.has(name));
}
