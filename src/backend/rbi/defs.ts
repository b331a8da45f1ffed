import { IMPLICIT, NONE } from "../../ir/build.ts";
import type { Method, Side } from "../../ir/declarations.ts";
import type { Owner } from "../../ir/entities.ts";
import { isTyped } from "../../ir/members.ts";
import type { Definer } from "../../ir/members.ts";
import { isKeyword } from "../../ir/signatures.ts";
import type { Parameter } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { nameParameters } from "../shared/parameter-names.ts";
import type { RbiContext } from "./context.ts";
import { coveringParameters } from "./fitting.ts";
import { isChecked, isShippedAlone, sourceDefiner } from "./source.ts";

/** The parameter list of a `def` in the RBI. */
export interface Def {
  readonly parameters: readonly Parameter[];
  /** `""` is Ruby's anonymous `&`. */
  readonly block: string | undefined;
  /** It ends in `...`. */
  readonly forwards: boolean;
  /** Sorbet checks the Ruby that defines it. */
  readonly isChecked: boolean;
  /** The Ruby delegates it, and Sorbet makes up the parameters. */
  readonly isDelegator: boolean;
}

const ALIAS_HOPS = 8;
const DELEGATOR: readonly Parameter[] = [{ kind: "rest", name: "args", type: IMPLICIT }];

/** The Ruby's own parameters where it is known; otherwise ones that take every call of every overload. */
export function defOf(method: Method, side: Side, owner: Owner, context: RbiContext): Def {
  let found = sourceDefiner(context, owner.name, side, method.name);
  for (let hops = 0; found?.kind === "methodAlias" && hops < ALIAS_HOPS; hops++)
    found = sourceDefiner(context, owner.name, side, found.target);
  const forwards = found?.kind === "method" && found.forwards === true && found.delegated !== side;
  // Tapioca's parser rejects `...`.
  if (found && forwards && isShippedAlone(found, context)) {
    context.report("rbi-spelled-out", method.span, method.name);
    found = undefined;
  }
  const parameters = (found && sourceParameters(found, method, side, context)) ?? coveringParameters(method.overloads);
  const takesBlock = parameters === DELEGATOR || method.overloads.some(({ block, parameters: list }) => block ?? !list);
  const named = method.overloads.find(({ block }) => block?.name)?.block?.name ?? "blk";
  const block =
    (found && parameters !== DELEGATOR ? sourceBlock(found) : undefined) ??
    (takesBlock ? freshName(named, (name) => parameters.some((each) => each.name === name)) : undefined);
  return {
    parameters,
    block,
    forwards: forwards && found !== undefined,
    isChecked: found !== undefined && isChecked(found),
    isDelegator: parameters === DELEGATOR,
  };
}

function sourceParameters(
  found: Definer,
  method: Method,
  side: Side,
  context: RbiContext,
): readonly Parameter[] | undefined {
  const { name, span } = method;
  const report = isTyped(method) ? context.report : IGNORE;
  if (found.kind === "methodAlias") return undefined;
  if (found.kind === "attribute")
    return name === found.name ? NONE : [{ kind: "required", name: found.name, type: IMPLICIT }];
  if (found.delegated === side) {
    report("rbi-delegator", span, name);
    return DELEGATOR;
  }
  if (found.generated) return undefined;
  // Several sigs on one def each name only some of its parameters.
  if (found.overloads.length > 1 && !found.ownSignature) return undefined;
  const real = (found.ownSignature ?? found.overloads[0])?.parameters ?? NONE;
  // A destructured parameter has no name; an anonymous `*` must stay so.
  const parameters = nameParameters(real).map((each, index) =>
    each.kind === "rest" || each.kind === "keywordRest" ? { ...each, name: real[index]?.name } : each,
  );
  // In `def f(a: 1, b:)` Sorbet allows neither another order nor, with a sig, this one.
  const firstOptional = parameters.findIndex(({ kind }) => kind === "optionalKeyword");
  return parameters.map((each, index) => {
    if (!isKeyword(each) || firstOptional < 0 || index < firstOptional) return each;
    if (each.kind === "keyword") report("rbi-keyword-order", span, each.name ?? "");
    return { ...each, kind: "optionalKeyword" };
  });
}

function sourceBlock(found: Definer): string | undefined {
  if (found.kind !== "method" || found.generated) return undefined;
  const { file, end } = found.span;
  // A method that only yields has a block without a name too, and that one may be given any.
  return (
    (found.ownSignature ?? found.overloads[0])?.block?.name ??
    (/^[^\n#;]*&\s*\)/.test(file.text.slice(end, end + 400)) ? "" : undefined)
  );
}
