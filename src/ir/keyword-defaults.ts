import { lastSegment } from "./spelling.ts";
import type { Type } from "./types.ts";

/**
 * Whether `name: X` in a parameter list is Ruby's keyword with the default `X`, although `X` also parses as this type.
 * The reader asks in order to leave it alone, and the writer in order to put parentheses around it.
 */
export function readsAsDefault(type: Type): boolean {
  switch (type.kind) {
    case "union":
    case "intersection":
      return (
        isValueName(type.members.findLast((member) => member.kind !== "nil")) ||
        (type.members.every(readsAsDefault) && type.members.some(holdsValueName))
      );
    case "indexed":
      return isLiteralData(type.key) || holdsValueName(type.key) || holdsValueName(type.of);
    default:
      return isLiteralData(type) || holdsValueName(type);
  }
}

/** `3`, `nil`, `[]`, `{ a: [1] }` */
export function isLiteralData(type: Type): boolean {
  if (type.kind === "tuple") return !type.rest && type.elements.every(isLiteralData);
  if (type.kind === "record") return type.fields.every((field) => !field.optional && isLiteralData(field.type));
  return type.kind === "literal" || type.kind === "nil" || type.kind === "template";
}

function holdsValueName(type: Type): boolean {
  if (type.kind === "tuple") return type.elements.some(holdsValueName);
  if (type.kind === "record") return type.fields.some((field) => holdsValueName(field.type));
  if (type.kind === "union" || type.kind === "intersection" || type.kind === "indexed")
    return !isLiteralData(type) && readsAsDefault(type);
  return isValueName(type);
}

/** `default_port`, `Time::now`, `Net::MAX_SIZE` */
function isValueName(type: Type | undefined): boolean {
  if (type?.kind !== "reference" || type.args.length > 0 || type.name === "boolish") return false;
  const name = lastSegment(type.name);
  return !/^_?\p{Lu}/u.test(name) || /^[A-Z][A-Z\d]*_[A-Z\d_]*$/.test(name);
}
