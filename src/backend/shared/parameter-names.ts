import { branchesOf, isNil } from "../../ir/build.ts";
import { isKeyword } from "../../ir/signatures.ts";
import { isLocalName, lastSegment, snakeCase } from "../../ir/spelling.ts";
import type { Parameter, Type } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";

/** Names each positional and rest parameter that has no usable name: `(String, IO)` becomes `(string, io)`. */
export function nameParameters(
  parameters: readonly Parameter[],
  isUsable: (name: string) => boolean = isLocalName,
): Parameter[] {
  const taken = new Set(parameters.filter(isKeyword).map(({ name }) => name));
  const reserved = new Set(parameters.map(({ name }) => name));
  return parameters.map((parameter) => {
    if (isKeyword(parameter)) return parameter;
    const keeps = parameter.name !== undefined && isUsable(parameter.name) && !taken.has(parameter.name);
    const name = keeps
      ? parameter.name
      : freshName(stemOf(parameter), (candidate) => taken.has(candidate) || reserved.has(candidate));
    taken.add(name);
    return keeps ? parameter : { ...parameter, name };
  });
}

function stemOf({ kind, name, type }: Parameter): string {
  // A second `_` cannot become `_2`, which Ruby keeps for numbered parameters.
  if (name !== undefined && /^_\d?$/.test(name)) return "_unused";
  if (name !== undefined && isLocalName(`${name}_`)) return isLocalName(name) ? name : `${name}_`;
  if (kind === "rest") return "args";
  if (kind === "keywordRest") return "options";
  const word = wordFor(branchesOf(type).find((member) => !isNil(member)) ?? type);
  return isLocalName(word) ? word : word === "class" ? "klass" : "value";
}

function wordFor(type: Type): string {
  switch (type.kind) {
    case "named":
    case "reference":
      return snakeCase(lastSegment(type.name).replace(/^_/, "")).replace(/^to_.*/, "value");
    case "singleton":
      return "klass";
    case "bool":
      return "flag";
    case "proc":
      return "callback";
    case "record":
      return "fields";
    default:
      return "value";
  }
}
