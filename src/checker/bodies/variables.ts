import { branchesOf, core, isImplicit, NIL, UNTYPED } from "../../ir/build.ts";
import type { ExpressionOf, Located, Target } from "../../ir/expressions.ts";
import { describe } from "../../ir/notation.ts";
import { bind, substitute } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import { casesOf, isDynamic, isLoose, join, loosen, widen } from "../types/algebra.ts";
import { narrowToType } from "../types/narrow.ts";
import { spread } from "../types/sequences.ts";
import type { TypeSystem } from "../types/type-system.ts";
import { isPartlyKnown } from "./calls/receivers.ts";
import { declaredConstant } from "./constants.ts";
import { selfBindings } from "./definitions.ts";
import { isLocal } from "./facts.ts";
import type { Want } from "./frame.ts";
import type { Typer } from "./typer.ts";

type Named = Target & { readonly kind: "variable" | "constant" };

export function readVariable(t: Typer, name: string): Type {
  const known = t.facts.get(name) ?? declaredType(t, name);
  if (known) return known;
  if (name.startsWith("$")) {
    const { symbols, resolver } = t.types.program;
    const global = symbols.global(name);
    return global ? loosen(resolver.declaration(global.declaration, global.scope).type, t.types) : UNTYPED;
  }
  const view = t.probe && /^@[^@]/.test(name) && t.frame.isSelfSure ? t.types.viewOf(t.frame.self, "wide") : undefined;
  return view ? t.world.insight.variable(view, name) : UNTYPED;
}

/** `total: Integer`, with no value yet. */
export function declareLocal(t: Typer, declaration: ExpressionOf<"declare">): Type {
  const { name, isAssumed } = declaration;
  const type = t.resolve(declaration.type, declaration);
  t.frame.declared.set(name, isAssumed ? { type } : wanting(t, name, type));
  t.facts.assign(name, isAssumed ? type : undefined);
  return NIL;
}

export function inferAssignment(t: Typer, { target, value }: ExpressionOf<"assign">, hint: Type | undefined): Type {
  if (target.kind === "several" || target.kind === "other") {
    const type = t.infer(value);
    store(t, target, type, value);
    return type;
  }
  // `_ = value` is how code that was written for Steep says `value as untyped`.
  if (target.name === "_") t.infer(value);
  if (target.name === "_" || target.name === "__skip__") return keep(t, target, UNTYPED, undefined);
  const want = wantOf(t, target);
  return keep(t, target, t.infer(value, want ?? (hint && { type: hint })), want?.type);
}

/** Stores a value that has been typed already: an element, a block's argument, an exception. */
export function store(t: Typer, target: Target, type: Type, at?: Located): void {
  if (target.kind === "other") return target.parts.forEach((part) => t.infer(part));
  if (target.kind !== "several") {
    const want = wantOf(t, target);
    return void keep(t, target, t.expect(type, at ?? target, want), want?.type);
  }
  const { before, rest, after } = target;
  const parts = spread(type, before.length, after.length, t.types);
  const elements = t.isLenient ? parts.elements.map((element) => loosen(element, t.types)) : parts.elements;
  [...before, ...after].forEach((each, index) => store(t, each, elements[index] ?? UNTYPED));
  if (rest) store(t, rest, core("Array", parts.rest));
}

/** `value as Type` is refused only where no value can be both. */
export function inferCast(t: Typer, cast: ExpressionOf<"cast">): Type {
  const to = t.resolve(cast.type, cast);
  const from = t.infer(cast.value, { type: to });
  const { types } = t;
  const mayBe = (): boolean =>
    types.isSubtype(to, widen(from)) ||
    narrowToType(from, to, types).yes.kind !== "bot" ||
    branchesOf(types.unfold(to)).some(
      (member) => types.isStructural(member) || member.kind === "variable" || sharesClass(member, from, types),
    );
  if (!t.isQuiet && !cast.isAssumed && from.kind !== "bot" && !mayBe())
    t.fault("impossible-cast", cast, describe(widen(from)), describe(to));
  return to;
}

/** After `name = "a"`, a `String?` is known to be a String. */
export function narrowToAssigned(declared: Type, value: Type, types: TypeSystem): Type {
  const whole = types.unfold(declared);
  if (whole.kind !== "union") return declared;
  const given = types.unfold(value);
  if (isDynamic(given)) return loosen(whole, types);
  const members = whole.members.filter((member) => casesOf(given).some((each) => types.isSubtype(each, member)));
  return members.length === 0 || (members.length === whole.members.length && !isLoose(given))
    ? declared
    : join(members, isLoose(given));
}

/** The annotation of a variable. A parameter has none here: Ruby code commonly reuses its name for another type. */
function declaredType(t: Typer, name: string): Type | undefined {
  const own = t.frame.declared.get(name);
  if (own || isLocal(name)) return own?.type;
  const { symbols, resolver, members } = t.types.program;
  if (name.startsWith("$")) {
    const global = symbols.global(name);
    return global && global.scope.origin !== "library"
      ? resolver.declaration(global.declaration, global.scope).type
      : undefined;
  }
  const view = t.types.viewOf(t.frame.self, "wide");
  const type = view && members.variableType(view.owner, view.side, name);
  if (!type || isImplicit(type) || (!t.frame.isTyped && isPartlyKnown(t, view.owner))) return undefined;
  const parameters = bind(resolver.typeParametersOf(view.owner), view.args);
  return substitute(type, new Map([...parameters, ...selfBindings(t.frame.self, t.types)]));
}

function wantOf(t: Typer, target: Named): Want | undefined {
  const written = target.type && t.resolve(target.type, target);
  if (written && target.kind === "variable" && isLocal(target.name))
    t.frame.declared.set(target.name, wanting(t, target.name, written));
  const own = t.frame.declared.get(target.name);
  if (own) return own;
  const type =
    written ?? (target.kind === "constant" ? declaredConstant(t, target.name) : declaredType(t, target.name));
  return type && wanting(t, target.name, type);
}

export function wanting(t: Typer, name: string, type: Type): Want {
  return { type, complain: (at, ...words) => t.fault("assignment-type", at, name, ...words) };
}

function keep(t: Typer, { kind, name }: Named, value: Type, declared: Type | undefined): Type {
  const type = declared ? narrowToAssigned(declared, value, t.types) : value;
  if (kind === "variable") {
    t.facts.assign(name, type);
    t.assignments.push({ name, type });
  }
  return value;
}

/** `rows as String[]` tells more about an Array, whatever its elements were thought to be. */
function sharesClass(to: Type, from: Type, types: TypeSystem): boolean {
  const owner = types.viewOf(to, "wide")?.owner;
  return (
    to.kind !== "literal" &&
    branchesOf(types.unfold(from)).some((member) => types.viewOf(member, "wide")?.owner === owner)
  );
}
