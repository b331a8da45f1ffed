import { IMPLICIT, NONE, signatureOf } from "../../ir/build.ts";
import type { Method } from "../../ir/declarations.ts";
import { isKeyword, isPositional } from "../../ir/signatures.ts";
import { isIdentifier, isLocalName, isMethodName } from "../../ir/spelling.ts";
import type { Parameter, Signature } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import { pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Item } from "../shared/outline.ts";
import { nameParameters } from "../shared/parameter-names.ts";
import type { DeclarationWriter } from "./declarations.ts";

/** Ruby calls these while it loads a class, so they must not raise. */
const HOOKS =
  /^(?:inherited|included|extended|prepended|(?:singleton_)?method_added|const_added|append_features|extend_object|prepend_features)$/;

/** One that extends another's overloads has its code elsewhere, and a stub would replace that. */
export function canBeDefined({ extending, name, side }: Method, { owner }: Item): boolean {
  return (
    !extending && isMethodName(name) && !/^[!~]@$|^_[1-9]$/.test(name) && (side !== "both" || owner?.kind === "module")
  );
}

/** The Ruby method that gives a `def` its visibility. */
export function modifierOf({ side, visibility }: Method): string | undefined {
  if (side === "both") return "module_function";
  return visibility === "public" ? undefined : side === "singleton" ? "private_class_method" : visibility;
}

/** Whether one `module_function` line can stand for all the instance methods of a body, as people write it. */
export function hasOnlyModuleFunctions(items: readonly Item[]): boolean {
  return items.every(
    ({ declaration }) =>
      (declaration.kind !== "method" && declaration.kind !== "attribute") || declaration.side !== "instance",
  );
}

/** A real `def` that raises. Its types stand in it where they can and `mayInline` allows, and else above it. */
export function stubMethod(
  writer: DeclarationWriter,
  method: Method,
  { inner }: Item,
  depth: number,
  { mayInline, modifier }: { readonly mayInline: boolean; readonly modifier: string | undefined },
): Block {
  const [only, second] = method.overloads;
  const inline = mayInline && only && !second ? inlineSignature(only) : undefined;
  const head = `${modifier ? `${modifier} ` : ""}def ${method.side === "singleton" ? "self." : ""}${method.name}`;
  return [
    ...(inline ? NONE : writer.overloads(method, inner, { depth, inCode: true })),
    writer.line(depth, head, writer.names.notationIn(inner).signature(inline ?? takingAll(method.overloads))),
    pad(depth + 1) + (HOOKS.test(method.name) ? "super" : "raise NotImplementedError"),
    `${pad(depth)}end`,
  ];
}

/** The signature with Ruby's names for its parameters; nothing if a real `def` cannot carry all of it. */
function inlineSignature(signature: Signature): Signature | undefined {
  const { parameters, block, annotations } = signature;
  if (annotations || (!parameters && block)) return undefined;
  const named = parameters && nameParameters(parameters);
  const isFaithful = (parameters ?? NONE).every((parameter, index) =>
    isKeyword(parameter)
      ? isIdentifier(parameter.name ?? "") && parameter.label === undefined
      : parameter.name === undefined || (isLocalName(parameter.name) && named?.[index]?.name === parameter.name),
  );
  if (!isFaithful || new Set(named?.map(({ name }) => name)).size !== (named?.length ?? 0)) return undefined;
  return {
    ...signature,
    parameters: named,
    block: block && { ...block, name: unusedName(block.name ?? "block", named) },
  };
}

/** Untyped parameters that take the arguments of every overload: `(key)` where all agree on that, else `(*args)`. */
function takingAll(overloads: readonly Signature[]): Signature {
  const lists = overloads.flatMap(({ parameters }) => (parameters ? [parameters] : []));
  if (lists.length < overloads.length) return signatureOf(undefined, IMPLICIT);
  const [first = NONE, ...others] = lists.map((list) => list.filter(isPositional));
  const agree = [first, ...others].every(
    (list) => list.length === first.length && list.every(({ kind }) => kind === "required"),
  );
  const shared = (parameter: Parameter, index: number): Parameter => ({
    kind: "required",
    name: others.every((list) => list[index]?.name === parameter.name) ? parameter.name : undefined,
    type: others.length === 0 ? parameter.type : IMPLICIT,
  });
  const taken: Parameter[] = agree ? first.map(shared) : [{ kind: "rest", name: undefined, type: IMPLICIT }];
  if (lists.some((list) => !list.every(isPositional)))
    taken.push({ kind: "keywordRest", name: undefined, type: IMPLICIT });
  const parameters = nameParameters(taken).map((each) => ({ ...each, type: IMPLICIT }));
  const block = overloads.some((each) => each.block)
    ? { name: unusedName("block", parameters), optional: true, type: IMPLICIT }
    : undefined;
  return { ...signatureOf(parameters, IMPLICIT), block };
}

function unusedName(stem: string, parameters: readonly Parameter[] | undefined): string {
  return freshName(stem, (candidate) => parameters?.some(({ name }) => name === candidate) === true);
}
