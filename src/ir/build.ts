import type { Keyword, Literal, LiteralClass, Named, Parameter, Reference, Signature, Type } from "./types.ts";

export const NONE: readonly never[] = [];

export const UNTYPED: Keyword = { kind: "untyped" };
/** Stands where nobody wrote a type. */
export const IMPLICIT: Keyword = { kind: "untyped", implicit: true };
export const TOP: Keyword = { kind: "top" };
export const BOT: Keyword = { kind: "bot" };
export const VOID: Keyword = { kind: "void" };
export const NIL: Keyword = { kind: "nil" };
export const BOOL: Keyword = { kind: "bool" };
export const SELF: Keyword = { kind: "self" };
export const INSTANCE: Keyword = { kind: "instance" };
export const CLASS: Keyword = { kind: "class" };
export const TRUE = literal("TrueClass", "true");
export const FALSE = literal("FalseClass", "false");

export function literal(literalClass: LiteralClass, value: string): Literal {
  return { kind: "literal", class: literalClass, value };
}

export function reference(name: string, ...args: readonly Type[]): Reference {
  return { kind: "reference", name, args };
}

/** A class of Ruby's own: `core("Array", element)`. */
export function core(name: string, ...args: readonly Type[]): Named {
  return { kind: "named", name: `::${name}`, args, written: name };
}

export function variable(name: string): Type {
  return { kind: "variable", name };
}

export function variablesOf(parameters: readonly { readonly name: string }[]): Type[] {
  return parameters.map(({ name }) => variable(name));
}

/** Flattens, but keeps order and repeats: this is the union as someone would write it. */
export function union(members: readonly Type[]): Type {
  if (members.length < 2) return members[0] ?? BOT;
  return { kind: "union", members: members.some(isUnion) ? members.flatMap(branchesOf) : members };
}

export function optional(type: Type): Type {
  return branchesOf(type).some(isNil) ? type : union([type, NIL]);
}

export function intersection(members: readonly Type[]): Type {
  return members.length < 2 ? (members[0] ?? TOP) : { kind: "intersection", members };
}

export function proc(signature: Signature): Type {
  return { kind: "proc", signature };
}

export function positional(type: Type, name?: string): Parameter {
  return { kind: "required", name, type };
}

export function signatureOf(parameters: readonly Parameter[] | undefined, result: Type): Signature {
  return { typeParameters: NONE, parameters, result };
}

export function branchesOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : [type];
}

export function isNil(type: Type): boolean {
  return type.kind === "nil";
}

export function withoutNil(type: Type): Type {
  return union(branchesOf(type).filter((branch) => !isNil(branch)));
}

export function isImplicit(type: Type): boolean {
  return type.kind === "untyped" && type.implicit === true;
}

/** Whether a type is this core class, resolved or not. */
export function isCore<N extends string>(
  type: Type,
  name: N,
): type is (Named | Reference) & { readonly name: N | `::${N}` } {
  if (type.kind === "reference" && type.name === name) return true;
  return (type.kind === "named" || type.kind === "reference") && type.name === `::${name}`;
}

function isUnion(type: Type): boolean {
  return type.kind === "union";
}
