import { apply, kleft, kright, rule, seq } from "typescript-parsec";
import { branchesOf, IMPLICIT, NONE } from "../../../ir/build.ts";
import type { Attribute, Declaration, Mixin, Visibility } from "../../../ir/declarations.ts";
import { isConstantName, lastSegment } from "../../../ir/spelling.ts";
import type { Reference, Type } from "../../../ir/types.ts";
import { copyWith } from "../../../source/collections.ts";
import {
  after,
  checked,
  dispatch,
  exactly,
  flag,
  located,
  looksLike,
  many,
  nested,
  parser,
  raw,
  separated,
  skipping,
  success,
  suffixed,
  token,
  when,
} from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import { commentAbove } from "../../grammar/comments.ts";
import {
  ancestorOf,
  annotationText,
  constantName,
  namespaceAliasOf,
  literalType,
  qualifiedName,
  variableName,
  word,
} from "../../grammar/common.ts";
import type { Kind, Token } from "../../grammar/tokens.ts";
import { assemble } from "../statements.ts";
import type { Statement } from "../statements.ts";
import { aliasedName, declaredMethod, receiver } from "./methods.ts";
import { typeParameters } from "./generics.ts";
import { readonlyMark } from "./shapes.ts";
import { colon, isColon, isComma, typeAfterColon } from "./type-parts.ts";
import { application, trbType } from "./types.ts";

/** The grammar of what is erased whole: aliases, interfaces, `implements`, and everything after `declare`. */

const member = rule<Kind, Statement>();
const ancestors = separated(ancestorOf(application, true), isComma);
const classApplication = ancestorOf(application, false);
const isColonInLine = (first: Token): boolean => isColon(first) && !first.onNewLine;
const semicolons = many(({ text }) => text === ";", exactly(";"));

function declaring(grammar: Grammar<Declaration | readonly Declaration[]>): Grammar<Statement> {
  return apply(grammar, (found) => ({ declarations: "kind" in found ? [found] : found }));
}

function bodyOf(item: Grammar<Statement>): Grammar<Declaration[]> {
  const statement = suffixed(item, ({ text }, found) => (text === ";" ? apply(semicolons, () => found) : undefined));
  const items = many(({ text, kind }) => text !== "end" && kind !== "end", statement);
  return nested(apply(kright(semicolons, kleft(items, exactly("end"))), assemble));
}

function mixinOf(how: Mixin["how"], target: Reference, at: Token): Mixin {
  return { kind: "mixin", how, target, span: target.span ?? at.span, declared: true };
}

const typeAlias = apply(
  seq(skipping(qualifiedName), typeParameters, exactly("="), trbType),
  ([name, generics, , type]): Declaration => ({
    kind: "typeAlias",
    name: name.text,
    typeParameters: generics,
    type,
    span: name.span,
    declared: true,
  }),
);

const mixin = apply(seq(word, ancestors), ([keyword, targets]) =>
  targets.toReversed().map((target) => mixinOf(keyword.text as Mixin["how"], target, keyword)),
);

const aliasName = apply(
  seq(
    receiver,
    when(({ kind }) => kind === "symbol", raw("`:`", /:/y)),
    aliasedName,
  ),
  ([isSingleton, , name]) => ({ isSingleton, ...name }),
);
const methodAlias = apply(seq(exactly("alias"), aliasName, aliasName), ([, name, target]): Declaration => ({
  kind: "methodAlias",
  name: name.text,
  target: target.text,
  side: name.isSingleton ? "singleton" : "instance",
  span: name.token.span,
  declared: true,
}));

/** `:name (@kept_in): A`, or `:name (): A` for no variable. */
const attributeVariable = when(
  (first) => first.text === "(" && !first.onNewLine,
  apply(
    seq(
      exactly("("),
      when(({ kind }) => kind === "variable", variableName),
      exactly(")"),
    ),
    ([, name]): string | false => name?.text ?? false,
  ),
);
const attributeEntry = located(
  seq(literalType, attributeVariable, when(isColonInLine, typeAfterColon)),
  ([name, variable, type], first) => ({ name: name.value, variable, type: type ?? IMPLICIT, span: first.span }),
);
const attributes = located(skipping(separated(attributeEntry, isComma)), (entries, keyword) =>
  entries.map(({ name, variable, type, span }): Attribute => ({
    kind: "attribute",
    access: keyword.text.slice("attr_".length) as Attribute["access"],
    name,
    side: "instance",
    visibility: "public",
    type,
    variable,
    span,
    declared: true,
  })),
);

const variable = apply(seq(receiver, variableName, colon, trbType), ([isSingleton, name, , type]): Declaration => ({
  kind: "variable",
  name: name.text,
  side: isSingleton ? "singleton" : "instance",
  type,
  span: name.span,
  declared: true,
}));

const constant = apply(seq(constantName, typeAfterColon), ([name, type]): Declaration => ({
  kind: "constant",
  name: name.text,
  type,
  span: name.span,
  declared: true,
}));

const property = apply(
  seq(readonlyMark, raw("a member or `end`", /@?[\w\x80-\uffff]+(?=\??:)/y), flag("?"), colon, trbType, flag(",")),
  ([, name, optional, , type]): Attribute => ({
    kind: "attribute",
    access: "reader",
    name: name.text.replace(/^@/, ""),
    side: "instance",
    visibility: "public",
    type,
    optional,
    span: name.span,
    declared: true,
  }),
);

/** `declare %a{pure}` and `declare %doc text`, which describe the next declaration. */
const annotationLine = apply(annotationText, (text): Statement => ({ declarations: NONE, annotations: [text] }));
const docLine = apply(raw("`%doc`", /%doc\b[^\r\n]*/y), ({ text }): Statement => ({
  declarations: NONE,
  doc: text.slice("%doc ".length),
}));

function noteAt(first: Token): Grammar<Statement> | undefined {
  if (first.text === "%" && looksLike(first, /%doc\b/y)) return docLine;
  const endsLine = first.kind === "annotation" && (first.next.onNewLine || first.next.kind === "end");
  return endsLine ? annotationLine : undefined;
}

/** Gives a statement the comment above it, and allows a `declare` before it. */
function documented(grammar: Grammar<Statement>): Grammar<Statement> {
  const prefixed = skipping(grammar);
  const either = dispatch("a declaration", (first) => (looksLike(first, /declare[ \t]/y) ? prefixed : grammar));
  return located(either, (statement, first) => {
    const comment = commentAbove(first.lexer.file.text, first.index);
    return comment ? copyWith(statement, { comment }) : statement;
  });
}

const ATTRIBUTE_WORDS = ["attr_reader", "attr_writer", "attr_accessor"];
const INTERFACE_MEMBERS = new Map<string, Grammar<Statement>>([
  ["def", declaring(declaredMethod)],
  ["include", declaring(mixin)],
  ["alias", declaring(methodAlias)],
  ...ATTRIBUTE_WORDS.map((text) => [text, declaring(attributes)] as const),
]);
const propertyStatement = declaring(property);

const interfaceMember = documented(
  dispatch("a member or `end`", (first) => {
    if (looksLike(first, /\w+\??:/y)) return propertyStatement;
    return (
      noteAt(first) ?? INTERFACE_MEMBERS.get(first.kind === "annotation" ? "def" : first.text) ?? propertyStatement
    );
  }),
);

const parents = when(
  ({ text, onNewLine }) => (text === "extends" || text === "<") && !onNewLine,
  kright(
    token("`extends`", () => true),
    ancestors,
  ),
);
const interfaceName = checked(qualifiedName, ({ text }) =>
  /^_?\p{Lu}/u.test(lastSegment(text)) ? undefined : "a capitalised name",
);
const interfaceDeclaration = apply(
  seq(exactly("interface"), interfaceName, typeParameters, parents, bodyOf(interfaceMember)),
  ([, name, generics, extended = [], members]): Declaration => ({
    kind: "interface",
    name: name.text,
    typeParameters: generics,
    members: [...extended.map((target) => mixinOf("include", target, name)), ...members],
    span: name.span,
    declared: true,
  }),
);

const implementsClause = apply(
  seq(exactly("implements"), separated(trbType, isComma)),
  ([keyword, types]): Declaration => ({
    kind: "implements",
    targets: types.flatMap((type): readonly Type[] => (type.kind === "intersection" ? type.members : branchesOf(type))),
    span: keyword.span,
    declared: true,
  }),
);

/** `: A, B` after a module's name. */
export const selfTypes: Grammar<Reference[] | undefined> = when(
  (first) => isColonInLine(first) && first.touches,
  kright(colon, ancestors),
);

const namespace = apply(
  checked(
    seq(flag("abstract"), word, constantName, typeParameters, after("<", classApplication), selfTypes, bodyOf(member)),
    ([isAbstract, { text }, , , superclass, selves]) =>
      (text === "class" ? !selves : text === "module" && !isAbstract && !superclass)
        ? undefined
        : "either `class Name < Superclass` or `module Name: SelfType`",
  ),
  ([isAbstract, keyword, name, generics, superclass, selves, members]): Declaration => ({
    kind: keyword.text as "class" | "module",
    name: name.text,
    typeParameters: generics,
    superclass,
    selfTypes: selves ?? NONE,
    members,
    modifiers: isAbstract ? ["abstract"] : undefined,
    span: name.span,
    declared: true,
  }),
);

const namespaceAlias = namespaceAliasOf(classApplication);

const singletonClass = apply(kright(raw("`class << self`", /class\s*<<\s*self/y), bodyOf(member)), (members) =>
  members.map((each): Declaration =>
    "side" in each ? { ...each, side: "singleton" } : each.kind === "mixin" ? { ...each, how: "extend" } : each,
  ),
);

const classOrModule = dispatch<Declaration | Declaration[]>("a declaration", (first) => {
  if (looksLike(first, /class\s*<</y)) return singletonClass;
  return looksLike(first, /\w+\s+[\w:\x80-\uffff]+\s*=/y) ? namespaceAlias : namespace;
});

const DECLARATIONS = new Map<string, Grammar<Statement>>([
  ...INTERFACE_MEMBERS,
  ["extend", declaring(mixin)],
  ["prepend", declaring(mixin)],
  ["type", declaring(typeAlias)],
  ["interface", declaring(interfaceDeclaration)],
  ["implements", declaring(implementsClause)],
  ["self", declaring(variable)],
  ...["class", "module", "abstract"].map((text) => [text, declaring(classOrModule)] as const),
]);
const constantStatement = declaring(constant);
const isConstant = (first: Token): boolean =>
  first.text === "::" || (first.kind === "word" && isConstantName(lastSegment(first.text)));

const unmodified = dispatch("a declaration", (first) => {
  if (first.kind === "variable") return DECLARATIONS.get("self");
  return (
    noteAt(first) ??
    DECLARATIONS.get(first.kind === "annotation" ? "def" : first.text) ??
    (isConstant(first) ? constantStatement : undefined)
  );
});

/** `private :name` sets the visibility of a method whose code says otherwise; a lone `private` begins a section. */
const changed = located(seq(receiver, literalType), ([isSingleton, name], first): Statement => ({
  declarations: [
    {
      kind: "visibility",
      name: name.value,
      side: isSingleton ? "singleton" : "instance",
      visibility: "public",
      span: first.span,
      declared: true,
    },
  ],
}));
const section = parser<Statement>((first) => success({ declarations: NONE }, first, first));
const modified = apply(
  seq(
    word,
    dispatch("a declaration", (first) =>
      first.onNewLine || first.kind === "end" ? section : looksLike(first, /(?:self\.)?:/y) ? changed : unmodified,
    ),
  ),
  ([modifier, statement]): Statement => ({ ...statement, visibility: modifier.text as Visibility | "module_function" }),
);

const MODIFIERS = new Set(["private", "protected", "public", "module_function"]);

/** One declaration, with or without `declare`. */
export const declarationStatement: Grammar<Statement> = documented(
  dispatch("a declaration", ({ text }) => (MODIFIERS.has(text) ? modified : unmodified)),
);

member.setPattern(declarationStatement);
