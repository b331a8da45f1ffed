import { NONE, positional, signatureOf, UNTYPED } from "../../ir/build.ts";
import { methodNamesOf, sidesOf } from "../../ir/declarations.ts";
import type { Method, Side, VariableDeclaration } from "../../ir/declarations.ts";

import { isExtending } from "../../ir/members.ts";
import type { Definer, MethodEntry } from "../../ir/members.ts";
import { isIdentifier } from "../../ir/spelling.ts";
import { mapDeclaration } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { flat } from "../../source/layout.ts";
import { joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { shapeText } from "./built-ins.ts";
import { allowForRedefinition } from "./conflicts.ts";
import type { Home, RbiContext } from "./context.ts";
import { generatedInitializer } from "./copies.ts";
import { defOf } from "./defs.ts";
import { writeAttribute, writeMethod } from "./methods.ts";
import { isChecked, sourceDefiner } from "./source.ts";
import { RbiTypes } from "./types.ts";

/** Writes a method, attribute or alias. Sorbet wants the class's `variables` declared in `initialize`. */
export function writeMember(
  member: Definer,
  home: Home,
  variables: readonly VariableDeclaration[],
  context: RbiContext,
): Block {
  const { owner } = home;
  const { report, builtIns } = context;
  for (const side of sidesOf(member))
    for (const name of methodNamesOf(member)) allowForRedefinition(owner, side, name, member, context);
  if (owner.kind === "interface" && member.side !== "instance")
    report("rbi-interface-singleton", member.span, member.name);
  else if (member.kind === "attribute" && member.optional) report("optional-property", member.span, member.name);
  else if (
    member.kind === "attribute" &&
    owner.kind !== "interface" &&
    !builtIns.hasClass(owner.name) &&
    isPlainAttribute(member, home, context)
  )
    return writeAttribute(member, home, context);
  // Sorbet makes the constructors of `Struct.new` itself.
  else if (!(
    member.kind === "method" &&
    member.generated &&
    member.side === "singleton" &&
    ["new", "[]"].includes(member.name)
  )) {
    const blocks = sidesOf(member).flatMap((side) =>
      methodNamesOf(member).map((name) => writeOne(member, side, name, home, variables, context)),
    );
    return blocks.length === 1 ? (blocks[0] ?? NONE) : joinBlocks(blocks);
  }
  return NONE;
}

export function variableLines(
  variables: readonly VariableDeclaration[],
  { owner, scope, depth }: Home,
  context: RbiContext,
): Block {
  return uniqueBy(variables, ({ name }) => name).map(
    ({ name, type, span }) =>
      `${pad(depth + 1)}${name} = ${letExpression(type, new RbiTypes(context, { scope, span, owner, side: "instance" }), context)}`,
  );
}

export function letExpression(type: Type, types: RbiTypes, { names }: RbiContext): string {
  return `${names.t}.let(${names.t}.unsafe(nil), ${flat(types.type(type))})`;
}

/** `attr_reader` will not do for `ok?`, nor where the Ruby has a `def` with parameters of its own. */
function isPlainAttribute(member: Definer & { readonly side: Side }, { owner }: Home, context: RbiContext): boolean {
  return (
    isIdentifier(member.name) &&
    methodNamesOf(member).every((name) => {
      const real = sourceDefiner(context, owner.name, member.side, name);
      if (real?.kind === "method" && real.delegated === member.side) return false;
      if (real?.kind !== "method" || real.generated)
        return real === undefined || real.kind === "attribute" || !isChecked(real);
      const parameters = real.overloads[0]?.parameters;
      return parameters !== undefined && shapeText(parameters) === (name === member.name ? "()" : "(_)");
    })
  );
}

function writeOne(
  member: Definer,
  side: Side,
  name: string,
  home: Home,
  variables: readonly VariableDeclaration[],
  context: RbiContext,
): Block {
  const { owner } = home;
  const entry = context.program.members.own(owner, side).get(name);
  const winner = entry?.definers[0]?.declaration;
  // Of the parts of a `| ...` method, the first stands for all.
  if (winner?.declared && member.declared && winner.span !== member.span) return NONE;

  const method = asMethod(member, name, entry, context);
  const builtIn = context.builtIns.shapeOf(owner.name, side, name);
  if (
    builtIn !== undefined &&
    builtIn !== shapeText(defOf(method, side, owner, { ...context, report: IGNORE }).parameters)
  ) {
    context.report("rbi-core-method", member.span, name);
    return NONE;
  }
  // What is lost of an alias's signature is reported at its target.
  const writing = member.kind === "methodAlias" ? { ...context, report: IGNORE } : context;
  if (name !== "initialize" || side !== "instance") return writeMethod(method, side, home, writing);
  const body = variableLines(variables, home, context);
  return generatedInitializer(method, home, body, context) ?? writeMethod(method, side, home, writing, body);
}

function asMethod(
  member: Definer,
  name: string,
  entry: MethodEntry | undefined,
  { program, report }: RbiContext,
): Method {
  const isSplit = entry?.definers.some(({ declaration }) => isExtending(declaration));
  if (member.kind === "method" && !isSplit) return member;
  const overloads =
    member.kind === "attribute"
      ? [signatureOf(name === member.name ? NONE : [positional(member.type, "value")], member.type)]
      : entry
        ? program.members.signaturesOf(entry)
        : [signatureOf(undefined, UNTYPED)];
  const method: Method = { visibility: "public", ...member, kind: "method", name, overloads };
  return mapDeclaration(method, (type) => program.semantics.evaluate(type, new Map(), member.span, report)) as Method;
}
