import { core, NONE, optional, UNTYPED } from "../../ir/build.ts";
import type { Method, Side } from "../../ir/declarations.ts";
import { bracket, concat, flat, render } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Home, RbiContext } from "./context.ts";
import type { Def } from "./defs.ts";
import type { Fitted } from "./fitting.ts";
import { methodMarks } from "./marks.ts";
import { RbiTypes } from "./types.ts";

/** One of several sigs names only the parameters that it uses. */
export function writeSig(
  { signature, types: given }: Fitted,
  isOverload: boolean,
  method: Method,
  side: Side,
  def: Def,
  { owner, scope, depth }: Home,
  context: RbiContext,
): Block {
  const types = new RbiTypes(context, {
    scope,
    span: method.span,
    owner,
    side,
    typeParameters: signature.typeParameters,
  });
  const entries = def.parameters.flatMap((parameter) => {
    const type = given.get(parameter) ?? (isOverload ? undefined : UNTYPED);
    const name = parameter.name ?? (parameter.kind === "rest" ? '"*"' : '"**"');
    return type ? [concat(`${name}: `, types.type(type))] : [];
  });
  if (def.block !== undefined && (signature.block || !isOverload)) {
    const block = signature.block
      ? types.block(signature.block)
      : types.type(signature.parameters ? optional(core("Proc")) : UNTYPED);
    entries.push(concat(`${def.block === "" ? '"&"' : def.block}: `, block));
  }
  types.closeParameters();
  const result =
    method.name === "initialize" && side === "instance" ? "void" : types.result(signature.result, "result");

  const marks = methodMarks(method, side, owner, context.program);
  const generics = [...types.used].map((name) => `:${name}`).join(", ");
  const links = [
    ...marks.filter((mark) => mark !== "final"),
    ...(generics ? [`type_parameters(${generics})`] : NONE),
    ...(entries.length > 0 ? [bracket("params(", entries, ")")] : NONE),
  ];
  return sigLines(
    concat(...links.flatMap((link) => [link, "."]), result),
    marks.includes("final") ? "(:final)" : "",
    depth,
    context.width,
  );
}

export function sigLines(chain: Doc, argument: string, depth: number, width: number): Block {
  const line = `${pad(depth)}sig${argument} { ${flat(chain)} }`;
  return line.length <= width
    ? [line]
    : [`${pad(depth)}sig${argument} do`, pad(depth + 1) + render(chain, width, depth * 2 + 2), `${pad(depth)}end`];
}
