import { NONE } from "../../ir/build.ts";
import type { Attribute, Method, Side, Visibility } from "../../ir/declarations.ts";
import { methodNamesOf } from "../../ir/declarations.ts";
import { symbolText } from "../../ir/literals.ts";
import { isAnnotated } from "../../ir/signatures.ts";
import { isMethodName } from "../../ir/spelling.ts";
import type { Parameter } from "../../ir/types.ts";
import { bracket, concat, render } from "../../source/layout.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Home, RbiContext } from "./context.ts";
import { defOf } from "./defs.ts";
import { sigsFor } from "./overloads.ts";
import { sigLines, writeSig } from "./sigs.ts";
import { isChecked, sourceDefiner } from "./source.ts";
import { RbiTypes } from "./types.ts";

/** Writes one side of a method: its sigs, and a `def` with `body` in it. */
export function writeMethod(method: Method, side: Side, home: Home, context: RbiContext, body: Block = NONE): Block {
  const { report, names } = context;
  if (!isMethodName(method.name)) {
    report("rbi-name", method.span, method.name);
    return NONE;
  }
  const real = sourceDefiner(context, home.owner.name, side, method.name);
  // Sorbet refuses an alias in the Ruby of a name that the RBI gives a `def`.
  if (real?.kind === "methodAlias" && isChecked(real)) {
    report("rbi-alias", method.span, method.name, real.target);
    return onSide(side, home.depth, (at) => [
      `${pad(at)}alias ${symbolText(real.name, "ruby")} ${symbolText(real.target, "ruby")}`,
    ]);
  }
  const def = defOf(method, side, home.owner, context);
  const isTyped = method.declared || isAnnotated(method) || home.owner.kind === "interface";
  if (isTyped && def.forwards) report("rbi-forwarding", method.span, method.name);
  const fitted = isTyped && !def.forwards ? sigsFor(method, side, def, home, context) : NONE;
  const sigs = fitted.flatMap((each) => writeSig(each, fitted.length > 1, method, side, def, home, context));
  if (sigs.length === 0) context.sigil.lowerTo("true");

  const list = def.parameters.map((parameter) => parameterText(parameter, `${names.t}.unsafe(nil)`));
  if (def.forwards) list.splice(Math.max(0, list.length - 2), 2, "...");
  else if (def.block !== undefined) list.push(`&${def.block}`);

  const visibility = visibilityOf(method, side);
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
  const isTyped = !(type.kind === "untyped" && type.implicit);
  if (!isTyped) context.sigil.lowerTo("true");
  const written = new RbiTypes(context, { scope, span, owner, side }).type(
    type,
    access === "reader" ? "result" : "input",
  );
  const parameters = access === "writer" ? bracket("params(", [concat(`${name}: `, written)], ").") : "";
  const symbols = methodNamesOf(attribute).map((each) => `:${each}`);
  return onSide(side, depth, (at) => [
    ...(isTyped ? sigLines(concat(parameters, bracket("returns(", [written], ")")), "", at, context.width) : NONE),
    `${pad(at)}attr_${access} :${name}`,
    // Sorbet does not carry a sig through `private attr_reader`.
    ...(visibility === "public" ? NONE : [`${pad(at)}${visibility} ${symbols.join(", ")}`]),
  ]);
}

/** Lines that have no `self.` form go in a `class << self`. */
export function onSide(side: Side, depth: number, lines: (depth: number) => Block): Block {
  return side === "instance" ? lines(depth) : [`${pad(depth)}class << self`, ...lines(depth + 1), `${pad(depth)}end`];
}

function parameterText({ kind, name = "" }: Parameter, fallback: string): string {
  switch (kind) {
    case "required":
      return name;
    case "optional":
      return `${name} = ${fallback}`;
    case "rest":
      return `*${name}`;
    case "keyword":
      return `${name}:`;
    case "optionalKeyword":
      return `${name}: ${fallback}`;
    case "keywordRest":
      return `**${name}`;
  }
}

function visibilityOf(method: Method, side: Side): Visibility {
  if (method.side === "both" && side === "instance") return "private";
  return method.name === "initialize" ? "public" : method.visibility;
}
