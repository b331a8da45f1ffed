import { isImplicit, NONE, UNTYPED } from "../../ir/build.ts";
import { TRB_KEYWORDS } from "../../ir/built-ins.ts";
import type { Unit } from "../../ir/declarations.ts";
import { isFromLibrary, isNamespaceEntity } from "../../ir/entities.ts";
import type { Entity, NamespaceEntity, Owner, Scope } from "../../ir/entities.ts";
import type { ExpressionOf } from "../../ir/expressions.ts";
import { RUBY_VALUE } from "../../ir/lookup.ts";
import { isConstantName, lastSegment, qualifierOf } from "../../ir/spelling.ts";
import type { Type } from "../../ir/types.ts";
import { walk } from "../../ir/walk.ts";
import { remember } from "../../source/collections.ts";
import { suggest } from "../../source/suggest.ts";
import { loosen } from "../types/algebra.ts";
import type { Typer } from "./typer.ts";

const conditionalNames = new WeakMap<Unit, Set<string>>();

export function readConstant(t: Typer, constant: ExpressionOf<"constant">): Type {
  const entity = find(t, constant.name);
  if (isNamespaceEntity(entity)) {
    if (entity.kind === "unknown") return UNTYPED;
    const written =
      constant.args &&
      t.resolve({ kind: "reference", name: constant.name, args: constant.args, span: t.span(constant) }, constant);
    return {
      kind: "singleton",
      of: { kind: "named", name: entity.name, args: written?.kind === "named" ? written.args : NONE },
    };
  }
  if (entity?.kind !== "constant") {
    if (!t.isQuiet) reportUnknown(t, constant);
    return UNTYPED;
  }
  const known = t.facts.hasPaths ? t.facts.get(`.${constant.name}`) : undefined;
  const { declaration, scope } = entity;
  if (known || declaration.kind !== "constant") return known ?? UNTYPED;
  const { type } = t.types.program.resolver.declaration(declaration, scope);
  if (!declaration.guessed && !isImplicit(type)) return type;
  const inferred = t.world.insight.constant(entity) ?? type;
  return t.probe ? inferred : loosen(inferred, t.types);
}

/** The type that a signature or a `declare` gives a constant. */
export function declaredConstant(t: Typer, name: string): Type | undefined {
  const { symbols, resolver } = t.types.program;
  const entity = name.includes("::") ? find(t, name) : symbols.child(t.frame.scope.owner, name, false);
  if (entity?.kind !== "constant" || entity.declaration.kind !== "constant" || isFromLibrary(entity)) return undefined;
  return entity.declaration.guessed ? undefined : resolver.declaration(entity.declaration, entity.scope).type;
}

function find(t: Typer, name: string): Entity | undefined {
  const { lookup } = t.types.program;
  return lookup.follow(lookup.find(name, t.frame.scope, RUBY_VALUE));
}

function reportUnknown(t: Typer, constant: ExpressionOf<"constant">): void {
  const { name } = constant;
  const { scope } = t.frame;
  const { lookup } = t.types.program;
  const isSorbets = /^(?:::)?T(?:::|$)/.test(name) && !scope.variables.includes(name);
  if (isSorbets || namesMadeAtRunTime(scope.unit).has(lastSegment(name))) return;
  const isType = lookup.findType(name, scope) !== undefined || scope.variables.includes(name) || TRB_KEYWORDS.has(name);
  const prefix = qualifierOf(name).slice(0, -2);
  // Grape and Mongoid hand a `Boolean` down to the classes that use them.
  for (let around: Scope | undefined = scope; prefix === "" && around?.outer; around = around.outer)
    if (mayHoldMore(t, around.owner) && (!isType || TRB_KEYWORDS.has(name))) return;
  if (isType && scope.unit.format === "trb") return t.fault("type-as-value", constant, name);
  if (t.world.hasUnknownLibraries) return;
  if (prefix !== "") {
    const holder = find(t, prefix);
    if (!holder) return reportUnknown(t, { ...constant, name: prefix });
    if (!isNamespaceEntity(holder) || mayHoldMore(t, holder) || isFromLibrary(holder)) return;
  }
  t.fault("unknown-constant", constant, name, suggest(name, lookup.candidates(name, scope).filter(isConstantName)));
}

function mayHoldMore(t: Typer, owner: NamespaceEntity): boolean {
  const { hierarchy, members } = t.types.program;
  const hook = members.find(owner, "singleton", "const_missing");
  const { list, complete } = hierarchy.ancestry(owner, "instance");
  return (
    !complete ||
    owner.openings.some(({ declaration }) => declaration.dynamic) ||
    list.some((each) => setsConstants(each.owner)) ||
    (hook !== undefined && !isFromLibrary(hook.entry.owner))
  );
}

function setsConstants(owner: Owner): boolean {
  return (
    owner.kind !== "interface" &&
    owner.openings.some(({ declaration, scope }) => declaration.dynamic && scope.unit.file.text.includes("const_set"))
  );
}

/** Constants that a file asks about with `defined?`, or makes where no declaration shows it: in a block, by `const_set`. */
function namesMadeAtRunTime(unit: Unit): Set<string> {
  return remember(conditionalNames, unit, () => {
    const mentions = unit.file.text.matchAll(/\b(?:defined\?|const_defined\?|const_set|autoload)[ (]*["':]*([\w:]+)/g);
    const names = new Set([...mentions].flatMap(([, path = ""]) => path.split("::")));
    if (unit.code) {
      walk(unit.code, (part) => {
        if (
          part.kind === "assign" &&
          part.target.kind === "constant" &&
          !part.target.name.includes("::") &&
          !isDeclaredAt(unit, part.start)
        )
          names.add(part.target.name);
        return part.kind !== "def";
      });
    }
    return names;
  });
}

const declaredStarts = new WeakMap<Unit, Set<number>>();

function isDeclaredAt(unit: Unit, offset: number): boolean {
  const starts = (members: Unit["members"]): number[] =>
    members.flatMap((member) => ("members" in member ? starts(member.members) : [member.span.start]));
  return remember(declaredStarts, unit, () => new Set(starts(unit.members))).has(offset);
}
