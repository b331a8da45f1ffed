import { isImplicit } from "./build.ts";
import type { Method } from "./declarations.ts";
import type { Parameter, ParameterKind, Signature } from "./types.ts";

/** A parameter list by role, in the order in which Ruby wants them written. */
export interface Shape {
  readonly leading: readonly Parameter[];
  readonly optional: readonly Parameter[];
  readonly rest: Parameter | undefined;
  readonly trailing: readonly Parameter[];
  readonly keywords: readonly Parameter[];
  readonly keywordRest: Parameter | undefined;
}

export function shapeOf(parameters: readonly Parameter[]): Shape {
  const leading: Parameter[] = [];
  const optional: Parameter[] = [];
  const trailing: Parameter[] = [];
  const keywords: Parameter[] = [];
  let rest: Parameter | undefined;
  let keywordRest: Parameter | undefined;
  for (const parameter of parameters) {
    if (parameter.kind === "required") (rest || optional.length > 0 ? trailing : leading).push(parameter);
    else if (parameter.kind === "optional") optional.push(parameter);
    else if (parameter.kind === "rest") rest = parameter;
    else if (parameter.kind === "keywordRest") keywordRest = parameter;
    else keywords.push(parameter);
  }
  return { leading, optional, rest, trailing, keywords, keywordRest };
}

export function isKeyword({ kind }: { readonly kind: ParameterKind | "block" }): boolean {
  return kind === "keyword" || kind === "optionalKeyword";
}

export function isPositional({ kind }: { readonly kind: ParameterKind | "block" }): boolean {
  return kind === "required" || kind === "optional" || kind === "rest";
}

/** The least and the most positional arguments. */
export function arityOf(shape: Shape): readonly [number, number] {
  const least = shape.leading.length + shape.trailing.length;
  return [least, shape.rest ? Infinity : least + shape.optional.length];
}

/** The parameter that receives argument `index` of `count`. */
export function parameterFor(shape: Shape, index: number, count: number): Parameter | undefined {
  if (index < shape.leading.length) return shape.leading[index];
  const firstTrailing = Math.max(count - shape.trailing.length, shape.leading.length);
  if (index >= firstTrailing) return shape.trailing[index - firstTrailing];
  return shape.optional[index - shape.leading.length] ?? shape.rest;
}

/** For each of a `def`'s parameters, the signature's of the same role; nothing unless the two lists match in full. */
export function alignParameters(def: readonly Parameter[], signature: readonly Parameter[]): Parameter[] | undefined {
  if (def.length !== signature.length) return undefined;
  const aligned = def.map((parameter, index) =>
    isKeyword(parameter)
      ? signature.find((other) => isKeyword(other) && other.name === parameter.name)
      : signature[index],
  );
  return aligned.every((other, index): other is Parameter => other?.kind === def[index]?.kind) ? aligned : undefined;
}

/** The block's own signature, where it has one. */
export function blockSignatureOf(signature: Signature): Signature | undefined {
  return signature.block?.type.kind === "proc" ? signature.block.type.signature : undefined;
}

/** Whether anyone wrote a type on the method. */
export function isAnnotated(method: Method): boolean {
  return method.overloads.some(
    ({ parameters, block, result }) =>
      !isImplicit(result) ||
      (block !== undefined && !isImplicit(block.type)) ||
      parameters?.some((parameter) => !isImplicit(parameter.type)),
  );
}
