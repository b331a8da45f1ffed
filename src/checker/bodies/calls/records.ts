import { NIL, optional, UNTYPED } from "../../../ir/build.ts";
import type { ExpressionOf } from "../../../ir/expressions.ts";
import { describe } from "../../../ir/notation.ts";
import type { Field, RecordType, Tuple, Type } from "../../../ir/types.ts";
import { suggest } from "../../../source/suggest.ts";
import { casesOf, join, loosen, sameKey } from "../../types/algebra.ts";
import { contrast } from "../../types/conformance.ts";
import type { Typer } from "../typer.ts";
import { NO_ARGUMENTS } from "./arguments.ts";
import type { Arguments } from "./arguments.ts";
import { isFault } from "./matching.ts";
import type { Fault } from "./matching.ts";

type Call = ExpressionOf<"call">;

/** `row[:id]`, `pair.first` and the like, where the key or the index decides the type. Nothing for any other call. */
export function access(t: Typer, call: Call, member: Type, args: Arguments): Type | Fault | undefined {
  const isLiteral = member.kind === "named" && member.shape !== undefined;
  const shape = (member.kind === "named" && member.shape) || member;
  if (args.block !== "none" || args.spread.length > 0) return undefined;
  if (shape.kind === "tuple") return accessTuple(t, call, shape, args, isLiteral);
  if (shape.kind === "record") return accessRecord(t, call, shape, args, isLiteral);
  // In generic code, `record[key]` is `T[K]`.
  const [key, second] = args.positional;
  const isKey = key?.type.kind === "variable" && t.types.boundOf(key.type.name).kind === "keyof";
  if (!isKey || member.kind !== "variable") return undefined;
  return call.name === "[]="
    ? second?.type
    : call.name === "[]" || call.name === "fetch"
      ? { kind: "indexed", of: member, key: key.type }
      : undefined;
}

/** The value of a path such as `shape[:kind]` or `shape.kind`, were its receiver this member of a union. */
export function readMember(t: Typer, member: Type, call: Call): Type {
  const [key] = call.args;
  if (key) {
    const found =
      key.kind === "value"
        ? access(t, call, member, { ...NO_ARGUMENTS, positional: [{ expression: key, type: key.type }] })
        : undefined;
    return !found ? UNTYPED : isFault(found) ? NIL : found;
  }
  const callee = t.types.methods.find(member, call.name);
  const [only, second] = typeof callee === "string" ? [] : callee.overloads;
  return only && !second && only.typeParameters.length === 0 ? only.result : UNTYPED;
}

function accessTuple(
  t: Typer,
  call: Call,
  { elements, rest }: Tuple,
  { positional }: Arguments,
  isLiteral: boolean,
): Type | Fault | undefined {
  const [first, second] = positional;
  const given = first?.type.kind === "literal" && first.type.class === "Integer" ? Number(first.type.value) : undefined;
  const index = !first
    ? { first: 0, last: -1 }[call.name]
    : ["[]", "at", "fetch", "[]="].includes(call.name)
      ? given
      : undefined;
  if (index === undefined || (rest && (index < 0 || index >= elements.length))) return undefined;
  const element = elements.at(index);
  if (call.name === "[]=")
    return element && second && !isLiteral && positional.length === 2 ? write(t, call, element, second) : undefined;
  return second
    ? undefined
    : ((element && t.isLenient ? loosen(element, t.types) : element) ?? (isLiteral ? UNTYPED : NIL));
}

function accessRecord(
  t: Typer,
  call: Call,
  record: RecordType,
  { positional }: Arguments,
  isLiteral: boolean,
): Type | Fault | undefined {
  const [first, second] = positional;
  const isWrite = call.name === "[]=" || call.name === "store";
  if (!first || !(isWrite ? !isLiteral : ["[]", "fetch", "dig"].includes(call.name))) return undefined;
  const keys = casesOf(t.types.unfold(first.type));
  if (keys.length === 0 || !keys.every((key) => key.kind === "literal")) return isWrite ? second?.type : undefined;
  const fields: Field[] = [];
  for (const key of keys) {
    const field = record.fields.find((each) => sameKey(each.key, key));
    if (field) fields.push(field);
    else if (isLiteral || (second && !isWrite)) return UNTYPED;
    else
      return {
        isNil: !isWrite,
        report: () =>
          t.fault(
            "unknown-key",
            first.expression,
            key.value,
            describe(record),
            suggest(
              key.value,
              record.fields.map((each) => each.key.value),
            ),
          ),
      };
  }
  if (isWrite)
    return (
      second &&
      write(t, call, join(fields.map((field) => (field.optional ? optional(field.type) : field.type))), second)
    );
  if (call.name === "dig" && second) return UNTYPED;
  // A literal's `nil` or `[]` is there to be replaced.
  if (isLiteral && fields.some(({ type }) => type.kind === "nil")) return UNTYPED;
  return join(
    fields.flatMap((field) =>
      !field.optional
        ? [field.type]
        : call.name !== "fetch"
          ? [field.type, NIL]
          : second
            ? [field.type, second.type]
            : [field.type],
    ),
    isLiteral,
  );
}

function write(
  t: Typer,
  call: Call,
  expected: Type,
  { expression, type }: Arguments["positional"][number],
): Type | Fault {
  return t.types.isSubtype(type, expected)
    ? type
    : { report: () => t.fault("argument-type", expression, call.name, ...contrast(type, expected, t.types)) };
}
