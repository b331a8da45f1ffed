import { core, NONE, UNTYPED } from "../../ir/build.ts";
import { isNamespaceEntity } from "../../ir/entities.ts";
import type { Scope } from "../../ir/entities.ts";
import type { Expression } from "../../ir/expressions.ts";
import { RUBY_VALUE } from "../../ir/lookup.ts";
import type { Program } from "../../ir/program.ts";
import { isConstantName, lastSegment } from "../../ir/spelling.ts";
import type { Field, Type } from "../../ir/types.ts";
import { join, widen } from "./algebra.ts";

/** `typeof name`: the annotation of a constant or top-level variable, or the shape of the literal that it is given. */
export function typeOfValue(name: string, scope: Scope, { lookup, resolver }: Program): Type | undefined {
  const entity = isConstantName(lastSegment(name)) ? lookup.follow(lookup.find(name, scope, RUBY_VALUE)) : undefined;
  if (isNamespaceEntity(entity)) return { kind: "singleton", of: { kind: "named", name: entity.name, args: NONE } };
  const constant =
    entity?.kind === "constant" && entity.declaration.kind === "constant" ? entity.declaration : undefined;
  if (entity && constant && !constant.guessed) return resolver.declaration(constant, entity.scope).type;

  const assignment = assignmentTo(lastSegment(name), (entity?.scope ?? scope).unit.code);
  if (!assignment) return constant?.type;
  return assignment.type ? resolver.type(assignment.type, scope) : shapeOf(assignment.value);
}

function assignmentTo(
  name: string,
  code: Expression | undefined,
): { type: Type | undefined; value: Expression | undefined } | undefined {
  if (code?.kind === "namespace") return assignmentTo(name, code.body);
  if (code?.kind === "sequence") return code.body.map((statement) => assignmentTo(name, statement)).find(Boolean);
  if (code?.kind === "declare" && code.name === name) return { type: code.type, value: undefined };
  return code?.kind === "assign" && "name" in code.target && code.target.name === name
    ? { type: code.target.type, value: code.value }
    : undefined;
}

function shapeOf(value: Expression | undefined): Type {
  if (value?.kind === "call" && value.name === "freeze") return shapeOf(value.receiver);
  if (value?.kind === "value") return widen(value.type);
  if (value?.kind === "built") return core(value.class);
  if (value?.kind === "array")
    return core("Array", value.elements.length > 0 ? join(value.elements.map(shapeOf)) : UNTYPED);
  if (value?.kind !== "hash") return UNTYPED;
  const fields = value.entries.flatMap((entry): Field[] =>
    entry.key?.kind === "value" && entry.key.type.kind === "literal"
      ? [{ key: entry.key.type, type: shapeOf(entry.value), optional: false }]
      : [],
  );
  return fields.length === value.entries.length ? { kind: "record", fields } : core("Hash", UNTYPED, UNTYPED);
}
