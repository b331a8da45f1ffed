import { isCore, NONE } from "../../ir/build.ts";
import { TRB_KEYWORDS } from "../../ir/built-ins.ts";
import type { Scope } from "../../ir/entities.ts";
import { describe } from "../../ir/notation.ts";
import { bind, mapChildren, someType, substitute } from "../../ir/traverse.ts";
import type { Intersection, Named, Reference, Type } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";
import { suggest } from "../../source/suggest.ts";
import { casesOf, keyOf } from "../types/algebra.ts";
import { fieldAt } from "../types/computed.ts";
import { explain } from "../types/conformance.ts";
import type { TypeSystem } from "../types/type-system.ts";

export interface Context {
  readonly types: TypeSystem;
  readonly report: Report;
  /** The project requires a library that has no signatures, so a name that is unknown may be real. */
  readonly hasUnknownLibraries: boolean;
  readonly strict: boolean;
}

export interface Place {
  readonly scope: Scope;
  readonly span: Span;
  /** The positional parameter whose whole type this is. */
  readonly parameter?: string | undefined;
}

/** Checks a resolved type as someone wrote it: its names, arguments, bounds, keys and intersections. */
export function checkWrittenType(type: Type, place: Place, context: Context): void {
  const { types, report } = context;
  if (type.kind === "reference") checkUnknown(type, place, context);
  else if (type.kind === "named" && type.span) checkArguments(type, type.span, context);
  else if (type.kind === "intersection") checkIntersection(type, type.span ?? place.span, context);
  else if (type.kind === "typeof" && !type.of) report("unknown-constant", type.span, type.name, undefined);
  else if (type.kind === "indexed") {
    const fields = types.fieldsOf(type.of);
    const missing =
      fields && casesOf(types.unfold(type.key)).find((key) => key.kind === "literal" && !fieldAt(fields, key));
    if (missing?.kind === "literal")
      report(
        "unknown-key",
        type.span ?? place.span,
        missing.value,
        describe(type.of),
        suggest(
          missing.value,
          (fields ?? NONE).map(({ key }) => key.value),
        ),
      );
  }
  if (types.evaluator.needsEvaluation(type) && types.unfold(type) && types.evaluator.exhausted.has(keyOf(type)))
    report("expansion-limit", place.span, describe(type));
  const inner = place.parameter === undefined ? place : { scope: place.scope, span: place.span };
  mapChildren(type, (child) => (checkWrittenType(child, inner, context), child));
}

function checkUnknown(
  type: Reference,
  { scope, span, parameter }: Place,
  { types, report, hasUnknownLibraries }: Context,
): void {
  const { lookup, resolver } = types.program;
  const value = lookup.findType(type.name, scope);
  if (value?.kind === "constant" && value.declaration.kind === "constant") {
    const known = resolver.declaration(value.declaration, value.scope).type;
    // `Client = make_client_class` may well be a class.
    if (known.kind !== "untyped" || /(?:^|:)[A-Z\d_]+$/.test(type.name))
      report("value-as-type", type.span ?? span, type.name, parameter, describe(known));
    return;
  }
  const suggestion = suggest(type.name, [...lookup.candidates(type.name, scope), ...TRB_KEYWORDS.keys()]);
  if (!hasUnknownLibraries || (suggestion !== undefined && !type.name.includes("::")))
    report("unknown-type", type.span ?? span, type.name, suggestion);
}

function checkArguments(type: Named, span: Span, { types, report }: Context): void {
  const { resolver, symbols } = types.program;
  const parameters = resolver.typeParametersOf(symbols.get(type.name));
  const least = parameters.filter((parameter) => !parameter.default).length;
  const given = type.args.length;
  // Older versions of rbs give Enumerator's second parameter no default.
  if (given === 0 || (given === 1 && type.name.startsWith("::Enumerator"))) return;
  if (given < least || given > parameters.length)
    return report("type-argument-count", span, type.written ?? type.name, least, parameters.length, given);

  const bindings = bind(parameters, type.args);
  parameters.forEach(({ name, upper, lower }, index) => {
    const argument = type.args[index];
    if (!argument || someType(argument, ({ kind }) => kind === "infer")) return;
    const [above, below] = [upper && substitute(upper, bindings), lower && substitute(lower, bindings)];
    if (above && !types.meetsBound(argument, above))
      report("bound-violation", span, describe(argument), name, describe(above), explain(argument, above, types));
    if (below && !types.isSubtype(below, argument))
      report("bound-violation", span, describe(argument), name, `super ${describe(below)}`, "");
  });
}

function checkIntersection(type: Intersection, span: Span, { types, report }: Context): void {
  const classes = type.members.filter((member) => {
    const unfolded = types.unfold(member);
    return unfolded.kind === "named"
      ? types.ownerOf(unfolded)?.kind === "class" && !isCore(unfolded, "Object")
      : unfolded.kind === "literal" || unfolded.kind === "nil";
  });
  for (const [index, first] of classes.entries()) {
    const second = classes
      .slice(index + 1)
      .find((other) => !types.isSubtype(first, other) && !types.isSubtype(other, first));
    if (second) return report("impossible-intersection", span, describe(first), describe(second));
  }
}
