import { IMPLICIT, INSTANCE, intersection, NONE, UNTYPED } from "../../ir/build.ts";
import type { Method, Side } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { InterfaceEntity } from "../../ir/entities.ts";
import type { Found } from "../../ir/members.ts";
import { describeMethod } from "../../ir/notation.ts";
import { mapDeclaration, visitor } from "../../ir/traverse.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";
import { joinBlocks } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { hasSettledMembers } from "./built-ins.ts";
import type { Home, RbiContext } from "./context.ts";
import { writeMethod } from "./methods.ts";
import { sourceDefiner, sourceOpenings } from "./source.ts";

/** Methods that only the RBI declares, made from signatures that stand elsewhere. Their losses are reported there. */

/**
 * An included interface comes first in the ancestry and hides inherited signatures, so those are repeated. So is the
 * interface's own signature, which a `def` without types would hide.
 */
export function repeatedMethods(home: Home, side: Side, span: Span, context: RbiContext): Block[] {
  const { owner } = home;
  const { program, builtIns, ducks, mixins } = context;
  const { members, hierarchy, symbols } = program;
  if (owner.kind === "interface") return [];
  const hidden = new Map(
    [
      ...ducks.mixinsOf(owner, side),
      ...(isFromLibrary(owner) ? NONE : hierarchy.mixinsOf(owner, side === "instance" ? "include" : "extend")),
    ]
      .map(({ name }) => symbols.get(name))
      .filter((entity): entity is InterfaceEntity => entity?.kind === "interface")
      .flatMap((entity) => [...members.all(entity, "instance")]),
  );
  const text = (found: Found): string =>
    members
      .inherited(found)
      .map((each) => describeMethod("", each))
      .join();
  const isBuiltIn = ({ owner: { name: className }, side: at }: Found["ancestor"], name: string): boolean =>
    builtIns.shapeOf(className, at, name) !== undefined;
  return [...hidden].flatMap(([name, wanted]) => {
    const own = members.own(owner, side).get(name);
    const promised = own && mixins.isFromInterface(owner, side, name) ? members.promisedBy(own) : undefined;
    const found = promised ?? members.find(owner, side, name);
    const isDeclared = !promised && own?.definers.some(({ scope }) => scope.origin !== "library");
    if (!found || isDeclared || builtIns.shapeOf(owner.name, side, name) !== undefined) return [];
    // `_ToS` says of `to_s` just what Kernel does.
    if (isFromLibrary(owner) && isBuiltIn(found.ancestor, name) && text(found) === text(wanted)) return [];
    return [writeMethod(copyOf(found, name, side, span, context), side, home, copying(found, context))];
  });
}

/** Sorbet infers no type arguments from `initialize`, so a generic class gets a generic `new`. */
export function genericConstructor(home: Home, span: Span, context: RbiContext): Block {
  const { owner } = home;
  const { members, hierarchy, resolver } = context.program;
  const parameters = resolver.typeParametersOf(owner);
  if (owner.kind !== "class" || parameters.length === 0 || hasSettledMembers(owner)) return NONE;
  const found = members.own(owner, "singleton").has("new") ? undefined : members.find(owner, "instance", "initialize");
  if (!found || isFromLibrary(found.ancestor.owner)) return NONE;
  const initialize = copyOf(found, "new", "singleton", span, context);
  const mentioned = new Set<string>();
  mapDeclaration(
    initialize,
    visitor((part) => part.kind === "variable" && mentioned.add(part.name)),
  );
  if (!parameters.some(({ name }) => mentioned.has(name))) return NONE;

  const instance = hierarchy.instanceType(owner);
  const args = instance.args.map((argument) =>
    argument.kind === "variable" && mentioned.has(argument.name) ? argument : UNTYPED,
  );
  const result = intersection([INSTANCE, { ...instance, args }]);
  const overloads = initialize.overloads.map((each) => ({
    ...each,
    typeParameters: [...parameters, ...each.typeParameters],
    result,
  }));
  return writeMethod({ ...initialize, overloads }, "singleton", home, copying(found, context));
}

/** An `initialize` to hold the variables of a class that declares none: the Ruby's own, or else the inherited one. */
export function borrowedInitializer(home: Home, span: Span, body: Block, context: RbiContext): Block {
  const { owner } = home;
  const { members, hierarchy } = context.program;
  if (context.builtIns.hasClass(owner.name) || isFromLibrary(owner)) return NONE;
  const own = sourceDefiner(context, owner.name, "instance", "initialize");
  if (own?.kind === "method") return writeMethod(untypedCopy(own, span), "instance", home, context, body);
  const isKnown = owner.kind === "class" && hierarchy.ancestry(owner, "instance").complete;
  const found = isKnown ? members.find(owner, "instance", "initialize") : undefined;
  // Without its superclass, a Struct's `initialize` is not the inherited one.
  if (
    !found ||
    ["::Struct", "::Data"].includes(found.ancestor.owner.name) ||
    sourceOpenings(context, owner.name).some(({ generated }) => generated)
  )
    return NONE;
  return writeMethod(
    copyOf(found, "initialize", "instance", span, context),
    "instance",
    home,
    copying(found, context),
    body,
  );
}

/**
 * Sorbet writes the `initialize` of a `Data.define` or `Struct.new` itself, and allows no other parameters. The
 * signature moves to `new`, which is what callers see.
 */
export function generatedInitializer(method: Method, home: Home, body: Block, context: RbiContext): Block | undefined {
  const { owner } = home;
  const made = sourceDefiner(context, owner.name, "singleton", "new");
  const [first] = made?.kind === "method" && made.generated ? made.overloads : NONE;
  if (!first?.parameters || sourceDefiner(context, owner.name, "instance", "initialize")) return undefined;
  const parameters = first.parameters.map((each) =>
    each.kind === "required" ? { ...each, kind: "optional" as const } : each,
  );
  const overloads = method.overloads.map((each) => ({ ...each, result: INSTANCE }));
  const hasNew = context.program.members.own(owner, "singleton").get("new")?.definers[0]?.declaration.declared;
  return joinBlocks([
    hasNew
      ? NONE
      : writeMethod(
          { ...method, name: "new", side: "singleton", visibility: "public", overloads },
          "singleton",
          home,
          context,
        ),
    writeMethod(
      untypedCopy({ ...method, overloads: [{ ...first, parameters }] }, method.span),
      "instance",
      home,
      context,
      body,
    ),
  ]);
}

function copyOf(found: Found, name: string, side: Side, span: Span, { program }: RbiContext): Method {
  const method: Method = {
    kind: "method",
    name,
    side,
    visibility: "public",
    overloads: program.members.inherited(found),
    span,
    declared: true,
  };
  return mapDeclaration(method, (type) => program.semantics.evaluate(type, new Map(), span, IGNORE)) as Method;
}

function untypedCopy(method: Method, span: Span): Method {
  return mapDeclaration({ ...method, span, declared: false, modifiers: undefined }, () => IMPLICIT) as Method;
}

function copying({ ancestor }: Found, context: RbiContext): RbiContext {
  return { ...context, report: IGNORE, isBorrowed: isFromLibrary(ancestor.owner) };
}
