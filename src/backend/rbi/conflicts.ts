import type { Namespace, Side } from "../../ir/declarations.ts";
import type { NamespaceEntity, Owner } from "../../ir/entities.ts";
import type { Definer } from "../../ir/members.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import { shapeText } from "./built-ins.ts";
import type { RbiContext } from "./context.ts";
import { isShippedAlone, sourceDefiners } from "./source.ts";

/** Where Sorbet would accept the RBI alone, but not beside its Ruby. */

/**
 * Sorbet compares the RBI with the first of several definitions, while the last is the one that runs. Under
 * `typed: false` it compares nothing, and still applies the sigs.
 */
export function allowForRedefinition(
  owner: Owner,
  side: Side,
  name: string,
  member: Definer,
  context: RbiContext,
): void {
  const definers = sourceDefiners(context, owner.name, side, name);
  const [counted, other] = definers;
  if (!counted || !other) return;
  const first = definers.reduce((a, b) => (comesBefore(b, a) ? b : a));
  const [earlier, later] = [first, counted].map((each) => shapeInRuby(each, side, name));
  if (earlier === undefined || later === undefined || earlier === later) return;
  if (isShippedAlone(counted, context))
    context.report(
      "rbi-conflict",
      member.span,
      `it defines \`${name}\` twice, with other parameters`,
      "Pass `--source`.",
    );
  else context.sigil.lowerTo("false");
}

export function reportNamespaceConflicts(opening: Namespace, entity: NamespaceEntity, context: RbiContext): void {
  const { report, rubyConstants, source, program } = context;
  const name = withoutRoot(entity.name);
  const inRuby = rubyConstants.named(entity.name);
  if (inRuby.some((each) => each.kind === "constant" || each.opaque))
    return report(
      "rbi-conflict",
      opening.span,
      `it makes \`${name}\` by an assignment`,
      `Write it with the \`${opening.kind}\` keyword.`,
    );
  const { superclass } = opening;
  if (superclass?.kind !== "named" || !opening.declared) return;
  const { symbols, lookup } = source ?? program;
  const [parent] = inRuby.flatMap((each) =>
    each.kind === "class" && each.superclass && !each.generated
      ? (lookup.findSuperclass(each.superclass.name, symbols.scopeIn(each)) ?? [])
      : [],
  );
  if (parent?.kind === "class" && parent.name !== superclass.name)
    report(
      "rbi-conflict",
      opening.span,
      `there \`${name}\` inherits from \`${withoutRoot(parent.name)}\``,
      "Correct the signature.",
    );
}

function comesBefore({ span: a }: Definer, { span: b }: Definer): boolean {
  return a.file === b.file ? a.start < b.start : a.file.path < b.file.path;
}

/** Nothing where Sorbet sees no parameters of its own. */
function shapeInRuby(definer: Definer, side: Side, name: string): string | undefined {
  if (definer.kind === "attribute") return name === definer.name ? "()" : "(_)";
  if (definer.kind === "methodAlias") return undefined;
  if (definer.delegated === side) return "(*)";
  const parameters = definer.generated ? undefined : (definer.ownSignature ?? definer.overloads[0])?.parameters;
  return parameters && shapeText(parameters);
}
