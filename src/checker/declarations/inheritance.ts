import type { Implements, Method, Mixin, Namespace } from "../../ir/declarations.ts";
import type { NamespaceEntity, Owner } from "../../ir/entities.ts";
import { isTyped } from "../../ir/members.ts";
import { describe } from "../../ir/notation.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import type { Nominal, Type } from "../../ir/types.ts";
import { describeOverloads, mismatchesOf } from "../types/conformance.ts";
import { overrideMismatch } from "../types/overrides.ts";
import type { Context } from "./written-types.ts";

/** Missing methods are reported at `implements`, and an incompatible one at its `def`. */
export function checkImplements(clause: Implements, owner: NamespaceEntity, { types, report }: Context): void {
  const self = types.program.hierarchy.instanceType(owner);
  const parts = (type: Type): Type[] => {
    const unfolded = types.unfold(type);
    return unfolded.kind === "intersection" ? unfolded.members.flatMap(parts) : [unfolded];
  };
  for (const wanted of clause.targets.flatMap(parts)) {
    const span =
      ("span" in wanted &&
        wanted.span?.file === clause.span.file &&
        wanted.span.start > clause.span.start &&
        wanted.span) ||
      clause.span;
    if (wanted.kind === "reference") continue;
    if (!types.isStructural(wanted)) {
      if (clause.targets.includes(wanted) || !types.isSubtype(self, wanted))
        report("not-an-interface", span, describe(wanted));
      continue;
    }
    const missing: string[] = [];
    for (const { wanted: requirement, found } of mismatchesOf(self, wanted, types)) {
      const name = (requirement.side === "singleton" ? "self." : "") + requirement.name;
      const expected = describeOverloads(name, requirement.overloads);
      const own = found?.entry?.owner === owner ? found.entry.definers[0]?.declaration.span : undefined;
      if (found)
        report(
          "incompatible-member",
          own ?? clause.span,
          name,
          describe(wanted),
          expected,
          describeOverloads(name, found.overloads),
        );
      else missing.push(expected);
    }
    if (missing.length > 0) report("missing-member", clause.span, withoutRoot(owner.name), describe(wanted), missing);
  }
}

/** An override must be able to stand in for its parent's method. */
export function checkOverride(method: Method, owner: Owner, { types, report }: Context): void {
  const side = method.side === "singleton" ? "singleton" : "instance";
  const entry = types.program.members.own(owner, side).get(method.name);
  const mismatch =
    entry?.definers[0]?.declaration === method && isTyped(method) && overrideMismatch(entry, undefined, types);
  if (!mismatch) return;
  report(
    "incompatible-override",
    method.span,
    method.name,
    withoutRoot(mismatch.parent.owner.name),
    describeOverloads(method.name, mismatch.wanted),
    describeOverloads(method.name, mismatch.own),
  );
}

/** A class must be reopened as what it is, and must not descend from itself. */
export function checkOpening(opening: Namespace, owner: NamespaceEntity, context: Context): void {
  const { types, report } = context;
  const { hierarchy, resolver } = types.program;
  const name = withoutRoot(owner.name);
  hierarchy.ancestry(owner, "instance");
  if (hierarchy.cyclic.delete(owner)) report("cyclic-ancestor", opening.span, name);
  if (opening.superclass) checkAncestor(opening.superclass, "class", opening, context);

  const first = owner.openings.find(
    ({ declaration }) => declaration.declared === opening.declared || declaration.span.file !== opening.span.file,
  )?.declaration;
  if (
    !first ||
    first.span === opening.span ||
    (first.declared && !opening.declared && owner.openings[0]?.scope.origin === "input")
  )
    return;
  const superclass = hierarchy.superclassOf(owner);
  const count = resolver.typeParametersOf(owner).length;
  if (first.kind !== opening.kind)
    report("conflicting-declaration", opening.span, name, `\`${opening.kind}\`, but it is a ${first.kind}`, first.span);
  else if (opening.typeParameters.length > 0 && opening.typeParameters.length !== count)
    report("conflicting-declaration", opening.span, name, "another number of type parameters", first.span);
  else if (
    opening.superclass?.kind === "named" &&
    superclass?.kind === "named" &&
    superclass.name !== opening.superclass.name
  )
    report("conflicting-declaration", opening.span, name, "another superclass", first.span);
}

export function checkMixin(mixin: Mixin, owner: Owner, context: Context): void {
  checkAncestor(mixin.target, owner.kind === "interface" ? "interface" : "module", mixin, context);
}

function checkAncestor(
  target: Nominal,
  wanted: Owner["kind"],
  at: Namespace | Mixin,
  { types, report }: Context,
): void {
  const entity = target.kind === "named" ? types.program.symbols.get(target.name) : undefined;
  if (
    !entity ||
    entity.kind === wanted ||
    entity.kind === "unknown" ||
    (wanted === "module" && entity.kind === "interface" && at.declared)
  )
    return;
  const fix =
    entity.kind === "interface"
      ? `An interface does not exist at run time: write \`implements ${describe(target)}\`.`
      : undefined;
  report(
    "wrong-ancestor",
    target.span ?? at.span,
    describe(target),
    wanted === "interface" ? "an interface" : `a ${wanted}`,
    fix,
  );
}
