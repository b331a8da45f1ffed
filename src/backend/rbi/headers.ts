import { NONE, UNTYPED } from "../../ir/build.ts";
import type { Mixin, Namespace } from "../../ir/declarations.ts";
import { isFromLibrary, isOwner } from "../../ir/entities.ts";
import type { Owner, Scope } from "../../ir/entities.ts";
import { describe } from "../../ir/notation.ts";
import { lastSegment, spelledAs, withoutRoot } from "../../ir/spelling.ts";
import { mapChildren, someType } from "../../ir/traverse.ts";
import type { Nominal, Type } from "../../ir/types.ts";
import { flat } from "../../source/layout.ts";
import type { Span } from "../../source/source-file.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Item } from "../shared/outline.ts";
import { hasSettledMembers, isUnknownToSorbet } from "./built-ins.ts";
import type { Home, RbiContext } from "./context.ts";
import { isStructLike } from "./generics.ts";
import type { TypeMember } from "./generics.ts";
import { namespaceMarks } from "./marks.ts";
import { onSide } from "./methods.ts";
import { sourceOpenings } from "./source.ts";
import { RbiTypes } from "./types.ts";

/** What a class says about itself: its ancestors, its marks and its type members. */

/** ` < Base`, or nothing. */
export function superclassText(
  { superclass, span, name, generated }: Namespace,
  { scope, entity }: Item,
  context: RbiContext,
): string {
  if (!superclass || !isOwner(entity) || context.builtIns.hasClass(entity.name)) return "";
  const isComputed =
    isStructLike(superclass) || sourceOpenings(context, entity.name).some((each) => each.open && !each.superclass);
  if (!isComputed && canInherit(superclass, scope, context)) {
    // Sorbet looks a superclass up inside the class too, where the same name may mean the class itself.
    const spelled = new RbiTypes(context, { scope, span, owner: entity }).name(superclass);
    return ` < ${superclass.kind === "named" && spelled.split("::", 1)[0] === lastSegment(name) ? superclass.name : spelled}`;
  }
  if (!isComputed) context.report("rbi-unknown-type", span, withoutRoot(superclass.name), "it is left out");
  else if (!generated) context.report("rbi-superclass", span, name);
  context.sigil.lowerTo("true");
  return "";
}

export function mixinLines(
  { how, target, span }: Mixin,
  { owner, scope }: Item,
  types: RbiTypes,
  context: RbiContext,
): string[] {
  const { report, generics } = context;
  const name = withoutRoot(target.name);
  if ((target.kind === "reference" && spelledAs(name) !== "class") || !canInherit(target, scope, context))
    report("rbi-unknown-type", span, name, "it is left out");
  else if (how === "classMethods") return [`mixes_in_class_methods ${types.name(target)}`];
  else if (owner && !generics.canMixIn(owner, how === "extend" ? "singleton" : "instance", target))
    report("rbi-generic-mixin", span, name, withoutRoot(owner.name));
  else {
    if (how === "prepend") report("rbi-prepend", span, name);
    return [`${how === "extend" ? how : "include"} ${types.name(target)}`];
  }
  return [];
}

/** Sorbet inherits from no constant that it cannot follow to a class, as one that is assigned another gem's module. */
function canInherit({ kind, name }: Nominal, scope: Scope, { program }: RbiContext): boolean {
  const isValue = kind === "reference" && program.lookup.findAncestor(name, scope)?.kind === "constant";
  return !isValue && !isUnknownToSorbet(name, program);
}

/** What is said once for each class: `abstract!`, the interfaces that it conforms to, and its type members. */
export function headerLines({ owner, scope, depth }: Home, span: Span, context: RbiContext): Block {
  const { generics, ducks, names, program, report } = context;
  const types = new RbiTypes(context, { scope, span, owner });
  const isCore = owner.kind !== "interface" && isFromLibrary(owner);
  const layout = generics.layoutOf(owner);
  if (layout.isPartial && !isCore) context.sigil.lowerTo("true");
  const left = owner.kind === "interface" ? ducks.coreClassesLeftOut(owner) : NONE;
  if (left.length > 0) report("rbi-core-conformance", span, withoutRoot(owner.name), left);

  const selves = program.hierarchy
    .selfTypesOf(owner)
    .filter(({ name }) => name !== "::Object" && name !== "::BasicObject");
  if (selves.length > 0 && !context.requiresAncestor && !isCore) report("rbi-self-type", span, withoutRoot(owner.name));
  const helpers = [
    ...namespaceMarks(owner, program).map((mark) => `${mark}!`),
    ...(context.requiresAncestor ? selves.map((self) => `requires_ancestor { ${types.name(self)} }`) : NONE),
  ];

  const { members, templates } = hasSettledMembers(owner) ? { members: NONE, templates: NONE } : layout;
  const line = (member: TypeMember, isTemplate: boolean, keyword: string): string =>
    `${member.name} = ${keyword}${memberArguments(member, isTemplate, owner, types, span, context)}`;
  // A class cannot hold a member and a template of one name, but its singleton class can hold the template.
  const isHidden = ({ name }: TypeMember): boolean => members.some((member) => member.name === name);
  const generic = `extend ${names.t}::Generic`;
  const inner = templates.filter(isHidden).map((each) => line(each, true, "type_member"));
  const lines = [
    ...(members.length + templates.length > 0 ? [generic] : helpers.length > 0 ? [`extend ${names.t}::Helpers`] : NONE),
    ...helpers,
    ...(isCore ? NONE : ducks.mixinsOf(owner, "instance").map((wanted) => `include ${types.name(wanted)}`)),
    ...ducks.mixinsOf(owner, "singleton").map((wanted) => `extend ${types.name(wanted)}`),
    ...members.map((each) => line(each, false, "type_member")),
    ...templates.filter((each) => !isHidden(each)).map((each) => line(each, true, "type_template")),
  ];
  return [
    ...lines.map((text) => pad(depth) + text),
    ...(inner.length > 0
      ? onSide("singleton", depth, (at) => [generic, ...inner].map((text) => pad(at) + text))
      : NONE),
  ];
}

/** `(:out) { { upper: A } }` */
function memberArguments(
  { name, variance, parameter, fixed }: TypeMember,
  isTemplate: boolean,
  owner: Owner,
  types: RbiTypes,
  span: Span,
  { report, cycles }: RbiContext,
): string {
  if (parameter?.variance && parameter.variance !== variance) report("rbi-variance", span, parameter.name);
  if (parameter?.default) report("rbi-default", span, parameter.name);
  const isOwn = ({ kind }: Type): boolean =>
    kind === "variable" || kind === "self" || kind === "instance" || kind === "class";
  const cut = (type: Type): Type => {
    if (!isOwn(type) && !cycles.closesMember(owner.name, isTemplate, type))
      return type.kind === "singleton" ? type : mapChildren(type, cut);
    report(isOwn(type) ? "rbi-member-argument" : "rbi-member-cycle", span, name, describe(type));
    return UNTYPED;
  };
  const bound = (key: string, type: Type | undefined): string[] => {
    if (!type) return [];
    if (fixed || !someType(type, isOwn))
      return [`${key}: ${flat(types.type(type.kind === "void" ? UNTYPED : cut(type)))}`];
    report("rbi-bound", span, parameter?.name ?? name);
    return [];
  };
  const bounds = [...bound("fixed", fixed), ...bound("lower", parameter?.lower), ...bound("upper", parameter?.upper)];
  return `${variance ? `(:${variance})` : ""}${bounds.length > 0 ? ` { { ${bounds.join(", ")} } }` : ""}`;
}
