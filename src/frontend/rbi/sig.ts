import * as P from "@ruby/prism/src/nodes.js";
import { branchesOf, isNil, NONE, UNTYPED, VOID, withoutNil } from "../../ir/build.ts";
import type { Modifier } from "../../ir/declarations.ts";
import type { Block, Signature, Type, TypeParameter } from "../../ir/types.ts";
import { argumentsOf, blockResult, constantName, entriesOf, literalText } from "../ruby/nodes.ts";
import type { Node } from "../ruby/tree.ts";
import { typeParameterName, Unreadable } from "./types.ts";
import type { SorbetTypes } from "./types.ts";

/** What a `sig` says, before it is matched with its `def`. */
export interface Sig {
  readonly parameters: ReadonlyMap<string, Type>;
  readonly result: Type;
  readonly typeParameters: readonly TypeParameter[];
  readonly modifiers: readonly Modifier[];
}

const ANONYMOUS = { rest: "*", keywordRest: "**" } as const;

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
  for (
    let link: Node | null | undefined = blockResult(call);
    link && !(link instanceof P.SelfNode);
    link = link.receiver
  ) {
    if (!(link instanceof P.CallNode)) throw new Unreadable(link, "it is not a chain of calls");
    const args = argumentsOf(link);
    if (link.name === "params") for (const [name, type] of entriesOf(args[0])) parameters.set(name, types.read(type));
    else if (link.name === "returns" && args[0]) result = types.read(args[0]);
    else if (link.name === "void") result = VOID;
    else if (link.name === "type_parameters") typeParameters = args.map((name) => ({ name: typeParameterName(name) }));
    else if (link.name === "abstract" || link.name === "override" || link.name === "overridable")
      modifiers.unshift(link.name);
    else if (link.name === "implementation") modifiers.unshift("override");
    else if (!["checked", "on_failure", "bind"].includes(link.name))
      throw new Unreadable(link, `\`${link.name}\` is no part of a sig`);
  }
  if (!result) throw new Unreadable(call, "it has neither `returns` nor `void`");
  return { parameters, result, typeParameters, modifiers };
}

/**
 * The kinds come from the `def` and the types from the `sig`. One of several overloads has only the parameters that it
 * names.
 */
export function applySig(sig: Sig, plain: Signature, isOverload: boolean): Signature {
  const parameters = plain.parameters?.flatMap((parameter) => {
    const type = sig.parameters.get(parameter.name ?? ANONYMOUS[parameter.kind as "rest"]);
    return type ? [{ ...parameter, type }] : isOverload ? [] : [parameter];
  });
  const blockType = plain.block && sig.parameters.get(plain.block.name ?? "&");
  const block = blockType ? blockOf(plain.block?.name, blockType) : isOverload ? undefined : plain.block;
  return { typeParameters: sig.typeParameters, parameters, block, result: sig.result };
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
