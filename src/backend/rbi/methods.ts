import { core, NONE, optional, UNTYPED } from "../../ir/build.ts";
import type { Attribute, Method, Modifier, Side } from "../../ir/declarations.ts";
import type { Owner, Scope } from "../../ir/entities.ts";
import { symbolText } from "../../ir/literals.ts";
import { isAnnotated, isKeyword } from "../../ir/signatures.ts";
import { isMethodName } from "../../ir/spelling.ts";
import type { Parameter } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import { bracket, concat, flat, render } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { nameParameters } from "../shared/parameter-names.ts";
import { marksOf } from "../shared/sorbet-marks.ts";
import { sigilOf, sourceDef } from "./context.ts";
import type { RbiContext } from "./context.ts";
import { coveringParameters, fit, groupForSorbet, merge } from "./overloads.ts";
import type { Fitted } from "./overloads.ts";
import { RbiTypes } from "./types.ts";

/** The class body that a method is written in. */
export interface Home {
  readonly owner: Owner;
  readonly scope: Scope;
  readonly depth: number;
}

/** The parameter list of the `def`, and whether the Ruby dictates it. */
interface Def {
  readonly parameters: readonly Parameter[];
  /** `""` is Ruby's anonymous `&`. */
  readonly block: string | undefined;
  readonly source: Method | undefined;
}

const SIGILS = { rest: "*", keywordRest: "**" } as const;

/** Writes one side of a method: its sigs, and a `def` with `body` in it. */
export function writeMethod(method: Method, side: Side, home: Home, context: RbiContext, body: Block = NONE): Block {
  const { report, names } = context;
  if (!isMethodName(method.name)) {
    report("rbi-unsupported", method.span, `the method name \`${method.name}\``, "it is left out");
    return NONE;
  }
  const def = defOf(method, side, home.owner, context);
  const hasSig = (method.declared || isAnnotated(method) || home.owner.kind === "interface") && !def.source?.forwards;
  if (def.source?.forwards && (method.declared || isAnnotated(method)))
    report("rbi-forwarding", method.span, method.name);
  if (!hasSig) context.isLenient = true;
  const sigs = hasSig
    ? overloadsOf(method, def, home, context).flatMap((fitted, _, all) =>
        writeSig(fitted, all.length > 1, method, side, def, home, context),
      )
    : NONE;

  const list = def.parameters.map(({ kind, name = "" }) => {
    const fallback = `${names.t}.unsafe(nil)`;
    return kind === "optional"
      ? `${name} = ${fallback}`
      : kind === "keyword"
        ? `${name}:`
        : kind === "optionalKeyword"
          ? `${name}: ${fallback}`
          : kind === "required"
            ? name
            : SIGILS[kind] + name;
  });
  if (def.source?.forwards) list.splice(Math.max(0, list.length - 2), 2, "...");
  else if (def.block !== undefined) list.push(`&${def.block}`);

  const visibility =
    method.side === "both" && side === "instance"
      ? "private"
      : method.name === "initialize"
        ? "public"
        : method.visibility;
  const head = concat(
    side === "instance" && visibility !== "public" ? `${visibility} ` : "",
    `def ${side === "singleton" ? "self." : ""}${method.name}`,
    list.length > 0 ? bracket("(", list, ")") : "",
  );
  const indent = pad(home.depth);
  const line = indent + render(head, context.width - "; end".length, home.depth * 2);
  const hidden =
    side === "singleton" && visibility === "private"
      ? [`${indent}private_class_method ${symbolText(method.name, "ruby")}`]
      : NONE;
  return [...sigs, ...(body.length === 0 ? [`${line}; end`] : [line, ...body, `${indent}end`]), ...hidden];
}

export function writeAttribute(attribute: Attribute, { owner, scope, depth }: Home, context: RbiContext): Block {
  const { name, access, type, span, side, visibility } = attribute;
  const types = new RbiTypes(context, { scope, span, owner, side });
  const at = side === "singleton" ? depth + 1 : depth;
  const isTyped = !(type.kind === "untyped" && type.implicit);
  if (!isTyped) context.isLenient = true;
  const returns = (): Doc => bracket("returns(", [types.type(type, access === "reader" ? "result" : "input")], ")");
  const sig = isTyped
    ? sigLines(
        access === "writer"
          ? concat(bracket("params(", [concat(`${name}: `, types.type(type))], ")."), returns())
          : returns(),
        "",
        at,
        context.width,
      )
    : NONE;
  const lines = [...sig, `${pad(at)}${visibility === "public" ? "" : `${visibility} `}attr_${access} :${name}`];
  return side === "singleton" ? [`${pad(depth)}class << self`, ...lines, `${pad(depth)}end`] : lines;
}

function defOf(method: Method, side: Side, owner: Owner, context: RbiContext): Def {
  const found = sourceDef(context, owner.name, side, method.name);
  // Tapioca's parser rejects `...`, and a gem without sigils ships its RBI to Tapioca, not to a Sorbet that sees its Ruby.
  const isSpelledOut = found?.forwards === true && context.isSourceGuessed && sigilOf(found) === undefined;
  if (isSpelledOut) context.report("rbi-spelled-out", method.span, method.name);
  const source = isSpelledOut ? undefined : found;
  const real = source?.overloads[0];
  // A destructured parameter has no name; an anonymous `*` must stay so.
  const parameters = real
    ? nameParameters(real.parameters ?? NONE).map((each, index) =>
        each.kind in SIGILS ? { ...each, name: real.parameters?.[index]?.name } : each,
      )
    : coveringParameters(method.overloads);
  const takesBlock = method.overloads.some(({ block, parameters: list }) => block ?? !list);
  const given =
    real?.block?.name ??
    (source &&
    /&\s*[,)]/.test(source.span.file.text.slice(source.span.end, source.span.end + 400).split("\n", 1)[0] ?? "")
      ? ""
      : undefined);
  const block =
    given ??
    (takesBlock
      ? freshName(method.overloads.find((each) => each.block?.name)?.block?.name ?? "blk", (name) =>
          parameters.some((each) => each.name === name),
        )
      : undefined);
  return { parameters, block, source };
}

function overloadsOf(method: Method, def: Def, { owner }: Home, { report }: RbiContext): Fitted[] {
  const fitted = method.overloads.flatMap((overload) => fit(overload, def.parameters) ?? NONE);
  const merged = merge(
    fitted.length > 0 ? fitted : method.overloads.map((signature) => ({ signature, types: new Map() })),
  );
  if (fitted.length < method.overloads.length || def.parameters.some((parameter) => !merged.types.has(parameter))) {
    report(
      "signature-mismatch",
      method.span,
      method.name,
      "the RBI follows the def, and what has no type is `T.untyped`",
    );
    return [merged];
  }
  if (fitted.length === 1) return fitted;

  const isChecked = def.source !== undefined && ["true", "strict", "strong"].includes(sigilOf(def.source) ?? "");
  const lacksRequired = fitted.some(({ types }) =>
    def.parameters.some((each) => !types.has(each) && (each.kind === "required" || each.kind === "keyword")),
  );
  const why = isChecked
    ? "Sorbet refuses overloads on a def in a typed file"
    : owner.kind === "interface"
      ? "an abstract method has one sig"
      : lacksRequired || def.parameters.some(({ kind }) => kind === "rest")
        ? "they share parameters of its def"
        : undefined;
  const groups = why ? [fitted] : groupForSorbet(fitted);
  if (groups.length < fitted.length)
    report("rbi-overloads", method.span, method.name, why ?? "Sorbet does not tell them apart");
  return groups.map(merge);
}

/** One of several sigs names only the parameters that it uses. */
function writeSig(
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
    const name = parameter.name ?? (isKeyword(parameter) ? "" : `"${SIGILS[parameter.kind as "rest"]}"`);
    return type ? [concat(`${name}: `, types.type(type))] : [];
  });
  if (def.block !== undefined && (signature.block || !isOverload)) {
    const block = signature.block
      ? types.block(signature.block)
      : types.type(signature.parameters ? optional(core("Proc")) : UNTYPED);
    entries.push(concat(`${def.block === "" ? '"&"' : def.block}: `, block));
  }
  const result =
    method.name === "initialize" && side === "instance" ? "void" : types.result(signature.result, "result");

  const marks = marksFor(method, side, owner, context);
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

/** A comment such as `@abstract` counts only where Sorbet would accept the mark. */
function marksFor(method: Method, side: Side, owner: Owner, { program }: RbiContext): Modifier[] {
  if (owner.kind === "interface") return ["abstract"];
  return marksOf(method).filter((mark) => {
    if (mark === "abstract")
      return owner.openings.some(({ declaration }) =>
        marksOf(declaration).some((own) => own === "abstract" || own === "interface"),
      );
    if (mark !== "override") return mark === "final" || mark === "overridable";
    const { list, complete } = program.hierarchy.ancestry(owner, side);
    return (
      !complete ||
      program.members.findAmong(
        list.filter((each) => each.owner !== owner),
        method.name,
      ) !== undefined
    );
  });
}

function sigLines(chain: Doc, argument: string, depth: number, width: number): Block {
  const line = `${pad(depth)}sig${argument} { ${flat(chain)} }`;
  return line.length <= width
    ? [line]
    : [`${pad(depth)}sig${argument} do`, pad(depth + 1) + render(chain, width, depth * 2 + 2), `${pad(depth)}end`];
}
