import { core, isImplicit, NIL, NONE, optional, union, UNTYPED } from "../../ir/build.ts";
import type { Side, Unit } from "../../ir/declarations.ts";
import { withVariables } from "../../ir/entities.ts";
import type { NamespaceEntity, Scope } from "../../ir/entities.ts";
import type { Binding, Definition, ExpressionOf } from "../../ir/expressions.ts";
import { isTyped } from "../../ir/members.ts";
import type { MethodEntry } from "../../ir/members.ts";
import { isKeyword, isPositional, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { lastSegment } from "../../ir/spelling.ts";
import { mapSignature, substitute } from "../../ir/traverse.ts";
import type { Bindings } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { isDynamic, join, loosen } from "../types/algebra.ts";
import type { TypeSystem } from "../types/type-system.ts";
import { exitTo } from "./control.ts";
import { meet } from "./facts.ts";
import type { Frame, Probe, Want, World } from "./frame.ts";
import { Typer } from "./typer.ts";
import { store, wanting } from "./variables.ts";

/** A `def`, and the body of the file or class in which it stands. */
export interface Site {
  readonly definition: Definition;
  readonly scope: Scope;
}

/** Checks all the code of a file. */
export function checkCode(unit: Unit, world: World, report: Report): void {
  if (unit.code) new Typer(world, bodyFrame(world, world.types.program.symbols.scopeIn(unit)), report).infer(unit.code);
}

/** The frame of the code that stands directly in a file, a class or a module. */
export function bodyFrame(world: World, scope: Scope): Frame {
  const self = scope.outer ? selfOf(scope.owner, "singleton", world.types) : core("Object");
  const isTyped = world.family.hasAnnotations(scope.unit);
  return { scope, self, isSelfSure: true, isTyped, declared: new Map() };
}

export function checkNamespace(t: Typer, { declaration, singleton, body }: ExpressionOf<"namespace">): Type {
  if (t.isQuiet) return UNTYPED;
  const frame = bodyFrame(t.world, declaration ? t.types.program.symbols.scopeIn(declaration) : t.frame.scope);
  // A class in a block is not known, and neither are the constants that it sees.
  const world = declaration ? t.world : { ...t.world, hasUnknownLibraries: true };
  new Typer(world, declaration && !singleton ? frame : { ...frame, self: UNTYPED }, t.report).infer(body);
  return UNTYPED;
}

export function checkDefinition(t: Typer, definition: Definition): Type {
  if (!t.isQuiet) runDefinition({ definition, scope: t.frame.scope }, t.world, t.report);
  return core("Symbol");
}

export interface Run {
  readonly result: Type;
  readonly typer: Typer;
}

/** Types a method's body. `given` has types for parameters that have no annotation. */
export function runDefinition(
  { definition, scope }: Site,
  world: World,
  report: Report,
  probe?: Probe,
  given?: ReadonlyMap<string, Type>,
): Run {
  const { types } = world;
  const { resolver, members, symbols } = types.program;
  const { method, owned, parameters, body } = definition;
  const owner = !owned ? undefined : scope.outer ? scope.owner : symbols.namespace("::Object");
  const side = method.side === "instance" ? "instance" : "singleton";
  const self = owner ? selfOf(owner, side, types) : UNTYPED;
  const entry = owner && members.own(owner, side).get(method.name);
  // A `declare def` or a signature file speaks for a `def` that has no types of its own.
  const described = entry && !isTyped(method) ? describedBy(entry, types) : undefined;
  const isDescribed = described !== undefined;
  const bindings = selfBindings(self, types);
  const overloads = (described ?? resolver.declaration(method, scope).overloads).map((each) =>
    mapSignature(each, (type) => substitute(type, bindings)),
  );
  const typeParameters = overloads.flatMap((overload) => overload.typeParameters);

  const expected = union(overloads.map(({ result }) => result));
  const isIgnored = method.name === "initialize" || /[\w\]]=$/.test(method.name) || isDynamic(expected);
  const want: Want | undefined = isIgnored
    ? undefined
    : { type: expected, complain: (at, ...words) => typer.fault("result-type", at, `\`${method.name}\``, ...words) };
  const blocks = overloads.flatMap(({ block }) => block?.type ?? NONE);
  const exit = exitTo(want);
  const frame: Frame = {
    scope: withVariables(scope, typeParameters),
    self,
    isSelfSure: true,
    isTyped: isDescribed || isTyped(method),
    declared: new Map(),
    method: { definition, owner, side, block: blocks.length > 0 ? join(blocks, true) : UNTYPED },
    return: exit,
  };
  const typer: Typer = new Typer(world, frame, report, probe);
  const result = types.within([...resolver.typeParametersOf(owner), ...typeParameters], () => {
    for (const parameter of parameters) bindParameter(typer, parameter, overloads, isDescribed, given);
    const last = typer.branch(typer.facts, body, want);
    return meet([last, ...exit.arrivals], false);
  });
  return { result, typer };
}

/** Also an interface that the class includes in its declarations gives a `def` its signature. */
function describedBy(entry: MethodEntry, { program: { members } }: TypeSystem): readonly Signature[] | undefined {
  const [first] = entry.definers;
  if (first?.declaration.declared && first.scope.origin !== "library") return members.signaturesOf(entry);
  const promised = members.promisedBy(entry);
  return promised && members.inherited(promised);
}

function bindParameter(
  t: Typer,
  parameter: Binding,
  overloads: readonly Signature[],
  isDescribed: boolean,
  given: ReadonlyMap<string, Type> | undefined,
): void {
  const { target, default: fallback } = parameter;
  const all = t.frame.method?.definition.parameters ?? NONE;
  const found = overloads.map((overload) => typeFor(parameter, all, overload)).filter((type) => type !== undefined);
  let type = found.length > 1 ? join(found, true) : (found[0] ?? UNTYPED);
  if (target.kind !== "variable") return store(t, target, type);
  if (isImplicit(type)) type = given?.get(target.name) ?? UNTYPED;
  // `b: B = ...` erases to `nil`.
  if (fallback && t.frame.scope.unit.file.text.slice(fallback.start, fallback.end) !== "...") {
    // RBS spells "may be left out" as `?Symbol color`, beside a `def` whose default is nil.
    const isTrusted = isDescribed || (fallback.kind === "value" && fallback.type.kind === "nil");
    const value = t.infer(fallback, isTrusted ? { type } : wanting(t, target.name, type));
    if (isTrusted && (found.length < overloads.length || !t.types.isSubtype(value, type)))
      type = loosen(join([type, value]), t.types);
  }
  t.facts.assign(target.name, type);
}

/** The type of the variable that a parameter makes, by one overload, whose list may be shaped otherwise. */
function typeFor(parameter: Binding, all: readonly Binding[], { parameters, block }: Signature): Type | undefined {
  if (parameter.kind === "block")
    return !block ? NIL : block.optional && !isDynamic(block.type) ? optional(block.type) : block.type;
  if (!parameters) return UNTYPED;
  const shape = shapeOf(parameters);
  const { kind, target } = parameter;
  if (isKeyword(parameter))
    return (shape.keywords.find(({ name }) => target.kind === "variable" && name === target.name) ?? shape.keywordRest)
      ?.type;
  if (kind === "keywordRest") {
    const isOnly = shape.keywords.length === all.filter(isKeyword).length;
    return core("Hash", core("Symbol"), (isOnly && shape.keywordRest?.type) || UNTYPED);
  }
  const [own, theirs] = [all.filter(isPositional), parameters.filter(isPositional)];
  const index = own.indexOf(parameter);
  if (kind === "rest")
    return core("Array", own.length === theirs.length && theirs[index]?.kind === "rest" ? theirs[index].type : UNTYPED);
  if (own.length === theirs.length) return theirs[index]?.type;
  return own.slice(0, index).some((each) => each.kind === "rest")
    ? UNTYPED
    : parameterFor(shape, index, Math.max(own.length, theirs.length))?.type;
}

function selfOf(owner: NamespaceEntity, side: Side, types: TypeSystem): Type {
  // Code that reopens a class under an alias of it, or of a module around it, belongs to a class that no name reaches.
  for (let each = owner; each.parent; each = each.parent)
    if (each.parent.constants.get(lastSegment(each.name)) !== each) return UNTYPED;
  return side === "instance"
    ? types.program.hierarchy.instanceType(owner)
    : { kind: "singleton", of: { kind: "named", name: owner.name, args: NONE } };
}

/** What `self`, `instance` and `class` mean in code whose `self` is this. A module does not know its class. */
export function selfBindings(self: Type, types: TypeSystem): Bindings {
  const owner = types.ownerOf(self.kind === "singleton" ? self.of : self);
  const ofClass = (side: Side): Type => (owner?.kind === "class" ? selfOf(owner, side, types) : UNTYPED);
  return new Map([
    ["self", self],
    [
      "instance",
      self.kind === "singleton" && owner?.kind === "class"
        ? { kind: "named", name: owner.name, args: NONE }
        : ofClass("instance"),
    ],
    ["class", ofClass("singleton")],
  ]);
}
