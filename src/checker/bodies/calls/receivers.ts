import { core, isCore, NONE, signatureOf, UNTYPED } from "../../../ir/build.ts";
import { isFromLibrary, placesOf } from "../../../ir/entities.ts";
import type { Owner } from "../../../ir/entities.ts";
import type { Expression, ExpressionOf } from "../../../ir/expressions.ts";
import { describe } from "../../../ir/notation.ts";
import { isConstantName, withoutRoot } from "../../../ir/spelling.ts";
import type { Type } from "../../../ir/types.ts";
import { isOnSelf } from "../../../ir/walk.ts";
import { uniqueBy } from "../../../source/collections.ts";
import { suggest } from "../../../source/suggest.ts";
import { casesOf, isDynamic, isSomeModule, keyOf, widen } from "../../types/algebra.ts";
import type { Callee } from "../../types/methods.ts";
import type { Typer } from "../typer.ts";
import { writable } from "./core.ts";
import type { Fault } from "./matching.ts";

type Call = ExpressionOf<"call">;

/** Of a method about which nothing is known. */
export const ANY_CALLEE: Callee = {
  overloads: [signatureOf(undefined, UNTYPED)],
  visibility: "public",
  entry: undefined,
};

/** Every object has or had these, and core's signatures do not say so. */
const UNDECLARED = /^(?:gem|fork|trap|set_trace_func|(?:un)?trace_var|(?:un)?taint|tainted\?)$/;

/** The members of a receiver that have methods of their own: a thousand symbols are one Symbol. */
export function membersOf(t: Typer, whole: Type, call: Call): Type[] {
  if (whole.kind !== "union") return whole.kind === "bot" || (call.safe && whole.kind === "nil") ? [] : [whole];
  const members: Type[] = [];
  let last: string | undefined;
  for (const member of whole.members) {
    if (member.kind === "literal" ? member.class !== last : member.kind !== "nil" || !call.safe) members.push(member);
    if (member.kind === "literal") last = member.class;
  }
  return uniqueBy(members, (member) => keyOf(member.kind === "literal" ? widen(member) : member));
}

/** The method that a call reaches on one member of its receiver. */
export function lookUp(t: Typer, call: Call, member: Type, whole: Type): Callee | Fault {
  if (call.form === "yield")
    return member.kind === "proc" ? { ...ANY_CALLEE, overloads: [member.signature] } : ANY_CALLEE;
  if (call.form !== "send") return lookUpSuper(t, call);
  const { methods } = t.types;
  // The fields of a literal would only fill the table of methods.
  const plain = member.kind === "named" && member.shape ? { ...member, shape: UNTYPED } : member;
  const found = methods.find(writable(plain), call.name);
  if (found === "unknown" || (isOnSelf(call) && !t.frame.isSelfSure)) return ANY_CALLEE;
  if (isSomeModule(member) && (found === "missing" || call.name === "new")) return ANY_CALLEE;
  if (found !== "missing" && (isRedefined(found) || (found.visibility === "private" && UNDECLARED.test(call.name))))
    return ANY_CALLEE;
  if (found !== "missing" && (isOnSelf(call) || isVisible(t, found))) return found;
  if (
    found === "missing" &&
    (UNDECLARED.test(call.name) || (!call.receiver && t.types.program.hierarchy.hasUnknownGlobals))
  )
    return ANY_CALLEE;
  if (mayHaveMore(t, call, member) || (found !== "missing" && methods.isOpen(member))) return ANY_CALLEE;
  if (found !== "missing" && found.entry?.owner.name !== "::Kernel") {
    return {
      report: () => t.fault("private-method", call.nameAt, call.name, describe(widen(member)), found.visibility),
    };
  }
  return { report: () => reportMissing(t, call, member, whole) };
}

/** The project has put a `def` of its own in place of the one that a library's signature describes. */
function isRedefined({ entry }: Callee): boolean {
  return (
    entry !== undefined &&
    entry.definers.length > 1 &&
    entry.definers[0]?.scope.origin === "library" &&
    entry.definers.some(({ scope }) => scope.origin !== "library")
  );
}

/** A class with a part in C, or from a library other than core, whose signatures often lack methods and overloads. */
export function isPartlyKnown(t: Typer, owner: Owner | undefined): boolean {
  if (!owner) return false;
  // Core's signatures of RubyGems name its classes, and few of their methods.
  if (owner.name.startsWith("::Gem::") && isFromLibrary(owner)) return true;
  const { family } = t.world;
  return family
    .ownAncestorsOf(owner)
    .some(
      (each) => family.mayBeNative(each) || (!t.frame.isTyped && placesOf(each)[0]?.scope.unit.feature !== undefined),
    );
}

function isVisible(t: Typer, { visibility, entry }: Callee): boolean {
  if (visibility !== "protected") return visibility === "public";
  const own = t.types.viewOf(t.frame.self, "wide");
  return (
    !own ||
    !entry ||
    !t.frame.isSelfSure ||
    own.owner.kind !== "class" ||
    t.types.program.hierarchy.inherits(own.owner, entry.owner)
  );
}

function reportMissing(t: Typer, call: Call, member: Type, whole: Type): void {
  const { name, nameAt } = call;
  const isNilable = member.kind === "nil" && casesOf(t.types.unfold(whole)).length > 1;
  if (isNilable) return t.fault("nilable-receiver", nameAt, name, describe(widen(whole)));
  const names = t.types.methods.namesOn(member, isOnSelf(call));
  t.fault("unknown-method", nameAt, name, describe(widen(member)), suggest(name, names));
}

/** Whether the receiver may well be of a subclass, or of a class that includes it, that has the method. */
function mayHaveMore(t: Typer, call: Call, member: Type): boolean {
  if (member.kind === "intersection" && isAboutSelf(call.receiver))
    return member.members.some((each) => mayHaveMore(t, call, each));
  const { family } = t.world;
  const view = member.kind === "named" || member.kind === "singleton" ? t.types.viewOf(member, "wide") : undefined;
  if (!view || view.owner.kind === "interface") return member.kind === "variable" && !t.frame.isTyped;
  if (isPartlyKnown(t, view.owner) || mayBeAdded(t, call, view.owner)) return true;
  if (view.side === "singleton" && family.mayGetFromOutside(view.owner, call.name)) return true;
  const isOwn = isAboutSelf(call.receiver) && t.frame.method !== undefined;
  if (view.owner.kind === "module" && view.side === "instance" && isOwn) {
    // A mixin may call what its host has. One that has types names its host's methods, unless the project defines them.
    const isPlain = !family.hasAnnotations(view.owner) || (!t.frame.isTyped && t.frame.scope.unit.format !== "trb");
    return (
      isPlain ||
      family.definersOf(call.name).length > 0 ||
      t.types.methods.find(core("Class"), call.name) !== "missing" ||
      family.variesBelow(view.owner, view.side, call.name)
    );
  }
  // A module function also runs as a method of whatever includes the module.
  if (isOwn && t.frame.method?.definition.method.side === "both" && family.definersOf(call.name).length > 0)
    return true;
  const isUntypedCode = t.probe !== undefined || (!t.frame.isTyped && t.frame.method !== undefined);
  if (!isOwn && (!isUntypedCode || call.receiver?.kind === "constant" || call.receiver?.kind === "value")) return false;
  if (isOwn && isCore(member, "Object")) return false;
  return (isUntypedCode && !isOwn && isBase(t, member)) || family.variesBelow(view.owner, view.side, call.name);
}

/** A library without signatures may add `Rainbow(text)` to Kernel, or `pluralize` to String. Typed code declares these. */
function mayBeAdded(t: Typer, { name, receiver }: Call, owner: Owner): boolean {
  if (!t.world.hasUnknownLibraries || !t.types.program.libraries.hasCoreMethods) return false;
  return receiver ? isFromLibrary(owner) && !t.world.family.hasAnnotations(t.frame.scope.unit) : isConstantName(name);
}

/** `self`, `self.class` and the `new` of a class method may all be of a subclass. */
export function isAboutSelf(receiver: Expression | undefined): boolean {
  if (receiver?.kind === "call")
    return (receiver.name === "class" || receiver.name === "new") && isAboutSelf(receiver.receiver);
  return !receiver || receiver.kind === "self";
}

/** A class of Ruby's whose values are mostly of its subclasses. */
export function isBase(t: Pick<Typer, "types">, type: Type): boolean {
  const view = t.types.viewOf(type, "wide");
  return (
    view !== undefined &&
    (view.owner.kind !== "class" ||
      /^::(?:(?:Basic)?Object|Numeric|Exception|StandardError|IO|Struct|Data|Module|Class)$/.test(view.owner.name)) &&
    (view.side === "instance" || view.owner.kind === "class")
  );
}

function lookUpSuper(t: Typer, call: Call): Callee | Fault {
  const { method, self, isSelfSure } = t.frame;
  const { hierarchy, members } = t.types.program;
  const view = t.types.viewOf(self, "wide");
  // What comes after a module depends on its host, and a Struct's accessors are taken to be the class's own.
  if (
    !view ||
    !isSelfSure ||
    method?.owner?.kind !== "class" ||
    isDynamic(self) ||
    method.owner.openings.some(({ declaration }) => declaration.generated)
  )
    return ANY_CALLEE;
  const { owner, side, definition } = method;
  const { name } = definition.method;
  const { complete } = hierarchy.ancestry(owner, side);
  const found = members.findOverridden(owner, side, name);
  if (!complete || name === "new") return ANY_CALLEE;
  const callee = found && t.types.methods.apply(found, view, self);
  if (callee) return isRedefined(callee) ? ANY_CALLEE : callee;
  const parent = hierarchy.superclassOf(owner);
  if (!t.frame.isTyped || t.types.methods.isOpen(self)) return ANY_CALLEE;
  return {
    report: () => t.fault("unknown-method", call.nameAt, name, withoutRoot(parent?.name ?? "Object"), undefined),
  };
}

/** A bare `super` passes on the method's own parameters. */
export function withOwnArguments(t: Typer, call: Call): Call {
  const { start, end } = call.nameAt;
  const definition = t.frame.method?.definition;
  const args: Expression[] = [];
  const entries: { key: Expression | undefined; value: Expression }[] = [];
  for (const { kind, target } of definition?.parameters ?? NONE) {
    const name = target.kind === "variable" ? target.name : "";
    const value: Expression = { kind: "variable", name, start, end };
    if (kind === "required" || kind === "optional") args.push(value);
    else if (kind === "rest") args.push({ kind: "splat", value, start, end });
    else if (kind !== "block")
      entries.push({
        key:
          kind === "keywordRest"
            ? undefined
            : { kind: "value", type: { kind: "literal", class: "Symbol", value: name }, start, end },
        value,
      });
  }
  if (entries.length > 0) args.push({ kind: "hash", braces: false, entries, start, end });
  if (!definition || definition.method.forwards) args.push({ kind: "splat", value: undefined, start, end });
  return { ...call, args };
}
