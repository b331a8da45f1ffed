import { INSTANCE, intersection, NONE, UNTYPED } from "../../ir/build.ts";
import type { Method, Side, VariableDeclaration } from "../../ir/declarations.ts";
import { isFromLibrary, placesOf } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Found } from "../../ir/members.ts";
import { mapDeclaration, someType } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import { uniqueBy } from "../../source/collections.ts";
import { flat } from "../../source/layout.ts";
import type { Span } from "../../source/source-file.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { marksOf } from "../shared/sorbet-marks.ts";
import type { RbiContext } from "./context.ts";
import type { TypeMember } from "./generics.ts";
import { writeMethod } from "./methods.ts";
import type { Home } from "./methods.ts";
import { RbiTypes } from "./types.ts";

/** What Sorbet needs once for each class, beyond the members that the source declares. */

/** `abstract!`, type members, and the interfaces that it conforms to. */
export function headerLines({ owner, scope, depth }: Home, span: Span, context: RbiContext): Block {
  const { generics, ducks, names, program, report } = context;
  const types = new RbiTypes(context, { scope, span, owner });
  const isCore = owner.kind !== "interface" && isFromLibrary(owner);
  const layout = generics.layoutOf(owner);
  if (layout.isPartial && !isCore) context.isLenient = true;

  const marks =
    owner.kind === "interface"
      ? ["interface"]
      : [...new Set(placesOf(owner).flatMap(({ declaration }) => marksOf(declaration)))].filter(
          (mark) => ["abstract", "sealed", "final"].includes(mark) || (mark === "interface" && owner.kind === "module"),
        );
  const selves = program.hierarchy
    .selfTypesOf(owner)
    .filter((self) => self.name !== "::Object" && self.name !== "::BasicObject");
  if (selves.length > 0 && !context.requiresAncestor && !isCore) report("rbi-self-type", span, owner.name.slice(2));
  const required = context.requiresAncestor
    ? selves.map((self) => `requires_ancestor { ${self.kind === "named" ? types.name(self) : self.name} }`)
    : NONE;
  const members = isCore
    ? NONE
    : [
        ...layout.members.map((member) => memberLine(member, "type_member", types, span, context)),
        ...layout.templates.map((member) => memberLine(member, "type_template", types, span, context)),
      ];
  return [
    ...(members.length > 0
      ? [`extend ${names.t}::Generic`]
      : marks.length + required.length > 0
        ? [`extend ${names.t}::Helpers`]
        : NONE),
    ...marks.map((mark) => `${mark}!`),
    ...required,
    ...(isCore ? NONE : ducks.mixinsOf(owner, "instance").map((wanted) => `include ${types.name(wanted)}`)),
    ...ducks.mixinsOf(owner, "singleton").map((wanted) => `extend ${types.name(wanted)}`),
    ...members,
  ].map((line) => pad(depth) + line);
}

function memberLine(
  { name, variance, parameter, fixed }: TypeMember,
  keyword: string,
  types: RbiTypes,
  span: Span,
  { report }: RbiContext,
): string {
  if (parameter?.variance && parameter.variance !== variance) report("rbi-variance", span, parameter.name);
  if (parameter?.default) report("rbi-default", span, parameter.name);
  const bound = (key: string, type: Type | undefined): string[] => {
    if (!type) return [];
    // A bound or a fixed type cannot mention another type member.
    if (!fixed && someType(type, ({ kind }) => kind === "variable"))
      return (report("rbi-bound", span, parameter?.name ?? name), []);
    return [`${key}: ${flat(types.type(type.kind === "void" ? UNTYPED : type))}`];
  };
  const bounds = [...bound("fixed", fixed), ...bound("lower", parameter?.lower), ...bound("upper", parameter?.upper)];
  return `${name} = ${keyword}${variance ? `(:${variance})` : ""}${bounds.length > 0 ? ` { { ${bounds.join(", ")} } }` : ""}`;
}

function copyOf(found: Found, name: string, side: Side, span: Span, { program, report }: RbiContext): Method {
  const method: Method = {
    kind: "method",
    name,
    side,
    visibility: "public",
    overloads: program.members.inherited(found),
    span,
    declared: true,
  };
  return mapDeclaration(method, (type) => program.semantics.evaluate(type, new Map(), span, report)) as Method;
}

/** An included interface comes first in the ancestry and hides inherited signatures, so those are repeated. */
export function repeatedMethods(home: Home, span: Span, context: RbiContext): Block[] {
  const { owner } = home;
  const { members, hierarchy, symbols } = context.program;
  if (owner.kind === "interface" || isFromLibrary(owner)) return [];
  return (["instance", "singleton"] as const).flatMap((side) => {
    const wanted = [
      ...context.ducks.mixinsOf(owner, side),
      ...hierarchy.mixinsOf(owner, side === "instance" ? "include" : "extend"),
    ].map(({ name }) => symbols.get(name));
    const names = new Set(
      wanted.flatMap((entity) => (entity?.kind === "interface" ? [...members.all(entity, "instance").keys()] : [])),
    );
    return [...names].flatMap((name) => {
      const found = members.own(owner, side).has(name) ? undefined : members.find(owner, side, name);
      return found ? [writeMethod(copyOf(found, name, side, span, context), side, home, context)] : [];
    });
  });
}

/** Sorbet infers no type arguments from `initialize`, so a generic class gets a generic `new`. */
export function genericConstructor(home: Home, span: Span, context: RbiContext): Block {
  const { owner } = home;
  const { members, hierarchy, resolver } = context.program;
  const parameters = resolver.typeParametersOf(owner);
  const found =
    owner.kind === "class" &&
    parameters.length > 0 &&
    !isFromLibrary(owner) &&
    !members.own(owner, "singleton").has("new")
      ? members.find(owner, "instance", "initialize")
      : undefined;
  if (!found || isFromLibrary(found.ancestor.owner)) return NONE;
  const initialize = copyOf(found, "new", "singleton", span, context);
  const mentioned = new Set<string>();
  mapDeclaration(
    initialize,
    (type) => (someType(type, (part) => part.kind === "variable" && mentioned.add(part.name).size < 0), type),
  );
  if (!parameters.some(({ name }) => mentioned.has(name))) return NONE;
  const instance = hierarchy.instanceType(owner);
  const result = intersection([
    INSTANCE,
    {
      ...instance,
      args: instance.args.map((argument) =>
        argument.kind === "variable" && mentioned.has(argument.name) ? argument : UNTYPED,
      ),
    },
  ]);
  const overloads = initialize.overloads.map((each) => ({
    ...each,
    typeParameters: [...parameters, ...each.typeParameters],
    result,
  }));
  return writeMethod({ ...initialize, overloads }, "singleton", home, context);
}

/** The instance variables of a class, which Sorbet wants declared in `initialize`. */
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

/** For a class that has variables but no `initialize` of its own: the inherited one, if that is known. */
export function inheritedInitializer(owner: Owner, span: Span, context: RbiContext): Method | undefined {
  const { members, hierarchy } = context.program;
  const found =
    owner.kind === "class" && !isFromLibrary(owner) && hierarchy.ancestry(owner, "instance").complete
      ? members.find(owner, "instance", "initialize")
      : undefined;
  return found && copyOf(found, "initialize", "instance", span, context);
}
