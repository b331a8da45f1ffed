import type { Item } from "../backend/shared/outline.ts";
import { NONE, positional, signatureOf, UNTYPED, VOID } from "../ir/build.ts";
import { methodNamesOf, sidesOf } from "../ir/declarations.ts";
import type { Attribute, Method, Side } from "../ir/declarations.ts";
import { describe } from "../ir/notation.ts";
import { isKeyword } from "../ir/signatures.ts";
import { withoutRoot } from "../ir/spelling.ts";
import type { Block, Signature, Type, TypeParameter } from "../ir/types.ts";
import { memberKey, OBJECT } from "./code.ts";
import { containerOf } from "./wanted.ts";

/** Ruby makes these private, whatever is written. */
const ALWAYS_PRIVATE = /^initialize(?:_copy)?$/;

/**
 * What a declaration says, as lines that do not depend on layout, on the names of parameters, or on how a name is
 * spelled: `attr_reader a: String` and `def a: () -> ::String` both say `::Owner#a: () -> String`.
 */
export function factsOf(item: Item): string[] {
  const { declaration } = item;
  const name = item.entity?.name ?? "";
  const owner = containerOf(item);
  const notes = (subject: string): string[] =>
    (declaration.annotations ?? NONE).map((text) => `${subject} %a{${text}}`);
  switch (declaration.kind) {
    case "class":
    case "module":
      return [
        ...(name === OBJECT ? NONE : [`${declaration.kind} ${name}${generics(declaration.typeParameters)}`]),
        ...(declaration.superclass ? [`${name} < ${meaningOf(declaration.superclass)}`] : NONE),
        ...declaration.selfTypes.map((type) => `${name} : ${meaningOf(type)}`),
        ...notes(name),
      ];
    case "interface":
      return [
        `interface ${name}${generics(declaration.typeParameters)}`,
        ...notes(name),
        ...item.items.flatMap(factsOf),
      ];
    case "typeAlias":
      return [`type ${name}${generics(declaration.typeParameters)} = ${meaningOf(declaration.type)}`, ...notes(name)];
    case "namespaceAlias":
      return [`${name} = ${meaningOf(declaration.target)}`, ...notes(name)];
    case "constant":
      return [`${name}: ${meaningOf(declaration.type)}`, ...notes(name)];
    case "variable":
      return [
        `${declaration.name.startsWith("$") ? declaration.name : memberKey(owner, declaration.side, declaration.name)}: ${meaningOf(declaration.type)}`,
      ];
    case "method":
    case "attribute":
      return sidesOf(declaration).flatMap((side) =>
        methodNamesOf(declaration).flatMap((each) => {
          const key = memberKey(owner, side, each);
          return [...methodFacts(key, declaration, side, each), ...notes(key)];
        }),
      );
    case "methodAlias":
      return [`${memberKey(owner, declaration.side, declaration.name)} alias ${declaration.target}`];
    case "mixin":
      // Only Sorbet has `mixes_in_class_methods`, which is a loss of its own.
      return declaration.how === "classMethods" ? [] : [`${owner} ${declaration.how} ${meaningOf(declaration.target)}`];
    case "implements":
    case "visibility":
      return [];
  }
}

/** The overloads that a method or attribute gives one of its names. */
export function overloadsOf(member: Method | Attribute, name: string): readonly Signature[] {
  if (member.kind === "method") return member.overloads;
  return [signatureOf(name === member.name ? NONE : [positional(member.type)], member.type)];
}

/** Whether signatures show the method as private. RBS has no `protected`. */
export function isPrivate(name: string, visibility: Method["visibility"]): boolean {
  return visibility === "private" && !ALWAYS_PRIVATE.test(name);
}

function methodFacts(key: string, member: Method | Attribute, side: Side, name: string): string[] {
  const visibility = member.side !== "both" ? member.visibility : side === "instance" ? "private" : "public";
  const overloads = overloadsOf(member, name).map((each) =>
    signatureMeaning(name === "initialize" ? { ...each, result: VOID } : each),
  );
  return [
    `${key}${isPrivate(name, visibility) ? " private" : ""}: ${overloads.join(" | ")}${member.kind === "method" && member.extending ? " | ..." : ""}`,
    ...(member.kind === "attribute" && member.variable !== undefined
      ? [`${key} in ${member.variable || "no variable"}`]
      : NONE),
  ];
}

export function signatureMeaning({ annotations, typeParameters, parameters, self, block, result }: Signature): string {
  const MARKS = { required: "", optional: "?", rest: "*", keyword: "", optionalKeyword: "?", keywordRest: "**" };
  const list = parameters && [
    ...parameters.filter((each) => !isKeyword(each)).map(({ kind, type }) => MARKS[kind] + meaningOf(type)),
    ...parameters
      .filter(isKeyword)
      .map(({ kind, name = "", type }) => `${MARKS[kind]}${name}: ${meaningOf(type)}`)
      .sort(),
  ];
  const notes = (annotations ?? NONE).map((text) => `%a{${text}} `).join("");
  return `${notes}${generics(typeParameters)}(${list?.join(", ") ?? "?"})${self ? ` [self: ${meaningOf(self)}]` : ""}${blockMeaning(block)} -> ${meaningOf(result)}`;
}

export function meaningOf(type: Type): string {
  const all = (types: readonly Type[]): string => types.map(meaningOf).join(", ");
  switch (type.kind) {
    case "named":
    case "reference":
      return withoutRoot(type.name) + (type.args.length > 0 ? `[${all(type.args)}]` : "");
    case "variable":
      return `'${type.name}`;
    case "singleton":
      return `singleton(${meaningOf(type.of)})`;
    case "union": {
      const members = [...new Set(type.members.map(meaningOf))].sort();
      return members.length === 1 ? members.join() : `(${members.join(" | ")})`;
    }
    case "intersection":
      return `(${type.members.map(meaningOf).join(" & ")})`;
    case "tuple":
      return `[${all(type.elements)}${type.rest ? `, *${meaningOf(type.rest)}` : ""}]`;
    case "record":
      return `{ ${type.fields
        .map(({ key, optional, type: value }) => `${optional ? "?" : ""}${describe(key)} => ${meaningOf(value)}`)
        .sort()
        .join(", ")} }`;
    case "proc":
      return `(^${signatureMeaning(type.signature)})`;
    case "literal":
      return `${type.class}(${JSON.stringify(type.value)})`;
    default:
      // Signature files hold no computed or structural types, so only keywords are left.
      return type.kind;
  }
}

function blockMeaning(block: Block | undefined): string {
  if (!block) return "";
  const signature = block.type.kind === "proc" ? block.type.signature : signatureOf(undefined, UNTYPED);
  return ` ${block.optional ? "?" : ""}{ ${signatureMeaning(signature)} }`;
}

function generics(parameters: readonly TypeParameter[]): string {
  const part = (mark: string, type: Type | undefined): string => (type ? mark + meaningOf(type) : "");
  const texts = parameters.map(
    ({ unchecked, variance, name, upper, lower, default: fallback }) =>
      `${unchecked ? "unchecked " : ""}${variance ? `${variance} ` : ""}${name}${part(" < ", upper)}${part(" > ", lower)}${part(" = ", fallback)}`,
  );
  return texts.length === 0 ? "" : `[${texts.join(", ")}]`;
}
