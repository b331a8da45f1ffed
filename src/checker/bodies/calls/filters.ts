import { isCore, NIL, optional } from "../../../ir/build.ts";
import type { Call } from "../../../ir/expressions.ts";
import type { Type } from "../../../ir/types.ts";
import { narrowToValue } from "../../types/narrow.ts";
import type { Split } from "../../types/narrow.ts";
import { narrowToMatching } from "../questions.ts";
import type { Typer } from "../typer.ts";
import type { Arguments } from "./arguments.ts";

/** Collection methods that keep some elements, and so tell more about them than their signatures can. */

const KEEPING = new Set(["select", "filter", "find_all", "take_while"]);
const FINDING = new Set(["find", "detect"]);

/** Whether the block of this call is a test of each element. */
export function isFilter({ name }: Call): boolean {
  return KEEPING.has(name) || FINDING.has(name) || name === "reject" || name === "partition";
}

/** The block of `grep(Rock)` gets rocks. */
export function narrowYielded(t: Typer, { name }: Call, args: Arguments, element: Type): Type {
  const pattern = name === "grep" || name === "grep_v" ? args.positional[0] : undefined;
  return pattern ? narrowToMatching(element, pattern.type, t)[name === "grep" ? "yes" : "no"] : element;
}

/** The result of a core collection's method, given what its block's test showed. */
export function narrowResult(t: Typer, call: Call, args: Arguments, result: Type, split: Split | undefined): Type {
  const { name } = call;
  if (name === "compact") return withElement(result, (element) => narrowToValue(element, NIL, t.types).no, true);
  if (name.startsWith("grep") && args.block === "none")
    return withElement(result, (element) => narrowYielded(t, call, args, element));
  if (!split) return result;
  if (FINDING.has(name)) return args.positional.length === 0 && split.yes.kind !== "bot" ? optional(split.yes) : result;
  if (name !== "partition") return withElement(result, () => (name === "reject" ? split.no : split.yes));
  if (result.kind !== "tuple") return result;
  return {
    ...result,
    elements: result.elements.map((part, index) => withElement(part, () => (index === 0 ? split.yes : split.no))),
  };
}

function withElement(collection: Type, change: (element: Type) => Type, alsoHash = false): Type {
  if (collection.kind !== "named" || !/^::(?:Array|Set|Hash|Enumerator(?:::Lazy)?)$/.test(collection.name))
    return collection;
  const at = isCore(collection, "Hash") ? (alsoHash ? 1 : -1) : 0;
  const args = collection.args.map((argument, index) => {
    const changed = index === at ? change(argument) : argument;
    return changed.kind === "bot" ? argument : changed;
  });
  return { ...collection, args };
}
