import { core, NONE, UNTYPED } from "../../ir/build.ts";
import type { Method, Side } from "../../ir/declarations.ts";
import type { Program } from "../../ir/program.ts";
import { isPositional } from "../../ir/signatures.ts";
import { mapChildren, mapSignature, someType, substitute } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { flat } from "../../source/layout.ts";
import type { Home, RbiContext } from "./context.ts";
import type { Def } from "./defs.ts";
import { fit } from "./fitting.ts";
import type { Fitted } from "./fitting.ts";
import { merge } from "./merging.ts";
import { RbiTypes } from "./types.ts";
import { respectsVariance } from "./variance.ts";

/** The sigs of a method: one for each overload that Sorbet can tell from the others. */
export function sigsFor(method: Method, side: Side, def: Def, home: Home, context: RbiContext): Fitted[] {
  const { report } = context;
  const overloads =
    side === "instance" && method.visibility !== "private" && method.name !== "initialize"
      ? method.overloads.map((each) => withinVariance(each, method, home, context))
      : method.overloads;
  const fitted = overloads.flatMap((overload) => fit(overload, def.parameters) ?? NONE);
  const merged = merge(fitted.length > 0 ? fitted : overloads.map((signature) => ({ signature, types: new Map() })));
  if (fitted.length < overloads.length || def.parameters.some((parameter) => !merged.types.has(parameter))) {
    // A delegator's `*args` is Sorbet's doing, and has been reported.
    if (!def.isDelegator)
      report(
        "signature-mismatch",
        method.span,
        method.name,
        "the RBI follows the def, and what has no type is `T.untyped`",
      );
    return [merged];
  }
  if (fitted.length === 1) return fitted;

  const obstacle = obstacleToOverloads(method, side, def, home, context);
  const [sigs, why] = obstacle ? [[merged], obstacle] : separate(fitted, merged, method, side, def, home, context);
  if (why) report("rbi-overloads", method.span, method.name, why);
  return sigs;
}

function obstacleToOverloads(
  { name }: Method,
  side: Side,
  def: Def,
  { owner }: Home,
  { ducks }: RbiContext,
): string | undefined {
  if (def.isChecked) return "Sorbet refuses overloads on a def in a typed file";
  if (owner.kind === "interface") return "an abstract method has one sig";
  return owner.kind === "module" && side === "instance" && ducks.isAskedFor(name)
    ? "with overloads, a module's method does not implement an interface's"
    : undefined;
}

/** Sorbet picks an overload by its positional types and its block, and only while each argument has a parameter of its own. */
function separate(
  fitted: readonly Fitted[],
  merged: Fitted,
  { span }: Method,
  side: Side,
  def: Def,
  { owner, scope }: Home,
  context: RbiContext,
): [sigs: Fitted[], why: string | undefined] {
  const textOf = ({ signature: { typeParameters }, types }: Fitted): string => {
    const writer = new RbiTypes({ ...context, report: IGNORE }, { scope, span, owner, side, typeParameters });
    return def.parameters
      .map((each) => types.get(each))
      .map((type) => (type ? flat(writer.type(type)) : ""))
      .join(";");
  };
  const hasKeywords = !def.parameters.every(isPositional);
  const lacksRequired = fitted.some(({ types }) =>
    def.parameters.some((each) => each.kind === "required" && !types.has(each)),
  );
  if (hasKeywords || lacksRequired || def.parameters.some(({ kind }) => kind === "rest")) {
    const why = hasKeywords ? "Sorbet cannot choose among overloads with keywords" : "they share parameters of its def";
    const pair = byBlock(fitted, merged, hasKeywords);
    return pair
      ? [pair, fitted.length === 2 && new Set(fitted.map(textOf)).size === 1 ? undefined : why]
      : [[merged], why];
  }

  const groups: { first: Fitted; text: string; all: Fitted[] }[] = [];
  for (const each of fitted) {
    const text = textOf(each);
    const group = groups.find(
      ({ first, text: other }) =>
        first.signature.block?.optional === each.signature.block?.optional &&
        (other === text || shadows(first, each, context.program)),
    );
    if (group) group.all.push(each);
    else groups.push({ first: each, text, all: [each] });
  }
  return [
    groups.map(({ all }) => merge(all)),
    groups.length < fitted.length ? "Sorbet does not tell them apart" : undefined,
  ];
}

/** One sig without a block and one with: Sorbet allows that with keywords too, if the parameters are the very same. */
function byBlock(fitted: readonly Fitted[], { types }: Fitted, hasKeywords: boolean): Fitted[] | undefined {
  const isGeneric = [...types.values()].some((type) => someType(type, ({ kind }) => kind === "variable"));
  const halves = [
    fitted.filter(({ signature }) => !signature.block),
    fitted.filter(({ signature }) => signature.block),
  ];
  if (
    (hasKeywords && isGeneric) ||
    halves.some((half) => half.length === 0) ||
    fitted.some(({ signature }) => signature.block?.optional)
  )
    return undefined;
  const { typeParameters } = merge(fitted).signature;
  return halves.map((half) => ({ signature: { ...merge(half).signature, typeParameters }, types }));
}

/** `(:a) -> A | (Symbol?) -> B`: once `:a` is `Symbol`, the first would take calls that belong to the second. */
function shadows(first: Fitted, later: Fitted, { semantics }: Program): boolean {
  const widen = (written: Type): Type => {
    const type = semantics.unfold(written);
    if (type.kind === "literal")
      return type.class === "TrueClass" || type.class === "FalseClass" ? type : core(type.class);
    return type.kind === "union" ? mapChildren(type, widen) : type;
  };
  const pairs = [...first.types].map(([parameter, type]) => ({
    type: semantics.unfold(type),
    other: later.types.get(parameter),
  }));
  return (
    first.types.size === later.types.size &&
    pairs.some(({ type }) => widen(type) !== type) &&
    pairs.every(({ type, other }) => other && semantics.isSubtype(widen(type), widen(other)))
  );
}

/** Sorbet's Array is covariant for good, so a method that a gem adds cannot take an `Elem`. */
function withinVariance(
  signature: Signature,
  { span }: Method,
  { owner }: Home,
  { generics, program, report }: RbiContext,
): Signature {
  return generics.layoutOf(owner).members.reduce((kept, { parameter, variance }) => {
    if (!parameter || !variance || respectsVariance(kept, owner, parameter.name, variance, program)) return kept;
    report("rbi-covariant-parameter", span, parameter.name);
    const erase = (type: Type): Type =>
      substitute(
        type,
        new Map([
          [parameter.name, UNTYPED],
          ["self", UNTYPED],
          ["instance", UNTYPED],
        ]),
      );
    const inParameters = { ...kept, parameters: kept.parameters?.map((each) => ({ ...each, type: erase(each.type) })) };
    return respectsVariance(inParameters, owner, parameter.name, variance, program)
      ? inParameters
      : mapSignature(kept, erase);
  }, signature);
}
