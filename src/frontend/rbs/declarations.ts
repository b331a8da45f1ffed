import { apply, kleft, kright, rule, seq } from "typescript-parsec";
import { NONE } from "../../ir/build.ts";
import type { Attribute, Declaration, Method, Mixin, Visibility } from "../../ir/declarations.ts";
import { lastSegment, OPERATOR_SOURCE, spelledAs } from "../../ir/spelling.ts";
import type { Reference, Signature, TypeParameter } from "../../ir/types.ts";
import { copyWith } from "../../source/collections.ts";
import {
  after,
  checked,
  dispatch,
  exactly,
  located,
  looksLike,
  many,
  nested,
  parser,
  raw,
  separated,
  skipping,
  success,
  when,
} from "../grammar/combinators.ts";
import type { Grammar } from "../grammar/combinators.ts";
import { commentAbove } from "../grammar/comments.ts";
import { ancestorOf, constantName, namespaceAliasOf, qualifiedName, variableName, word } from "../grammar/common.ts";
import type { Kind, Token } from "../grammar/tokens.ts";
import { annotations, application, methodType, rbsType, typeParameters, unbacktick } from "./types.ts";

/** The grammar of RBS declarations and members. */

/** A lone `private` or `public`, or a member with the visibility that was written before it. */
interface Entry {
  readonly declaration: Declaration | undefined;
  readonly visibility: Visibility | undefined;
}

const entry = rule<Kind, Entry>();
const ancestor = ancestorOf(application, true);
const classApplication = ancestorOf(application, false);
const nameOf = (kind: "interface" | "alias", expected: string): Grammar<Token> =>
  checked(qualifiedName, ({ text }) => (spelledAs(text) === kind ? undefined : expected));
const colon = raw("`:`", /:/y);
const methodName = raw(
  "a method name",
  new RegExp(
    String.raw`[\w\x80-\uffff]+[?!=]?|\x60[^\x60\s:][^\x60\n]*\x60(?!\w)|\x60:[^\x60\s]*\x60|${OPERATOR_SOURCE}`,
    "y",
  ),
);

const RECEIVER = /self\s*\??\s*\./y;
const receiver = apply(raw("`self.`", RECEIVER), ({ text }) => (text.includes("?") ? "both" : "singleton"));
const side = parser<Method["side"]>((first) =>
  first.text === "self" && looksLike(first, RECEIVER) ? receiver.parse(first) : success("instance", first, first),
);

const dots = apply(exactly("..."), () => undefined);
const overload = dispatch<Signature | undefined>("a method type", (first) =>
  first.text === "..." ? dots : methodType,
);

const method = apply(
  seq(
    skipping(side),
    methodName,
    colon,
    separated(overload, ({ text }) => text === "|"),
  ),
  ([own, name, , list]): Method => ({
    kind: "method",
    name: unbacktick(name.text),
    side: own,
    visibility: "public",
    overloads: list.every((each) => each !== undefined) ? list : list.filter((each) => each !== undefined),
    extending: list.includes(undefined) || undefined,
    span: name.span,
    declared: true,
  }),
);

/** `(@kept_in)`, or `()` for no variable. */
const attributeVariable = after(
  "(",
  apply(
    kleft(
      when(({ kind }) => kind === "variable", variableName),
      exactly(")"),
    ),
    (name) => name?.text ?? false,
  ),
);
const attribute = located(
  seq(skipping(side), methodName, attributeVariable, colon, rbsType),
  ([own, name, variable, , type], keyword): Attribute => ({
    kind: "attribute",
    access: keyword.text.slice("attr_".length) as Attribute["access"],
    name: unbacktick(name.text),
    side: own === "instance" ? own : "singleton",
    visibility: "public",
    type,
    variable,
    span: name.span,
    declared: true,
  }),
);

const mixin = apply(seq(word, ancestor), ([keyword, target]): Mixin => ({
  kind: "mixin",
  how: keyword.text as Mixin["how"],
  target,
  span: target.span ?? keyword.span,
  declared: true,
}));

const methodAlias = apply(
  checked(seq(exactly("alias"), side, methodName, side, methodName), ([, own, , other]) =>
    own === other ? undefined : "an alias with `self.` before both names or neither",
  ),
  ([, own, name, , target]): Declaration => ({
    kind: "methodAlias",
    name: unbacktick(name.text),
    target: unbacktick(target.text),
    side: own === "instance" ? own : "singleton",
    span: name.span,
    declared: true,
  }),
);

const variable = apply(seq(side, variableName, colon, rbsType), ([own, name, , type]): Declaration => ({
  kind: "variable",
  name: name.text,
  side: own === "instance" ? own : "singleton",
  type,
  span: name.span,
  declared: true,
}));

const constant = apply(seq(constantName, colon, rbsType), ([name, , type]): Declaration => ({
  kind: "constant",
  name: name.text,
  type,
  span: name.span,
  declared: true,
}));

const typeAlias = apply(
  seq(skipping(nameOf("alias", "a lowercase name")), typeParameters, exactly("="), rbsType),
  ([name, generics, , type]): Declaration => ({
    kind: "typeAlias",
    name: name.text,
    typeParameters: generics,
    type,
    span: name.span,
    declared: true,
  }),
);

const isBeforeEnd = ({ text, kind }: Token): boolean => text !== "end" && kind !== "end";
export const memberList: Grammar<Declaration[]> = apply(many(isBeforeEnd, entry), applyVisibility);
const body = nested(kleft(memberList, exactly("end")));

const interfaceMember = checked(entry, ({ declaration, visibility }) => {
  const isAllowed =
    declaration?.kind === "mixin"
      ? declaration.how === "include" && spelledAs(declaration.target.name) === "interface"
      : (declaration?.kind === "method" || declaration?.kind === "methodAlias") && declaration.side === "instance";
  return isAllowed && !visibility ? undefined : "an instance method, an alias or an included interface";
});
const interfaceBody = apply(kleft(many(isBeforeEnd, interfaceMember), exactly("end")), applyVisibility);

const interfaceDeclaration = apply(
  seq(exactly("interface"), nameOf("interface", "a name such as `_Each`"), typeParameters, nested(interfaceBody)),
  ([, name, generics, members]): Declaration => ({
    kind: "interface",
    name: name.text,
    typeParameters: generics,
    members,
    span: name.span,
    declared: true,
  }),
);

const selfTypes = when(
  ({ text, kind }) => text === ":" || kind === "symbol",
  kright(
    colon,
    separated(ancestor, ({ text }) => text === ","),
  ),
);
const nothing = parser((first) => success(undefined, first, first));
const classParts = seq(word, constantName, typeParameters, after("<", classApplication), nothing, body);
const moduleParts = seq(word, constantName, typeParameters, nothing, selfTypes, body);
const namespace = apply(
  dispatch<[Token, Token, readonly TypeParameter[], Reference | undefined, Reference[] | undefined, Declaration[]]>(
    "a declaration",
    ({ text }) => (text === "class" ? classParts : moduleParts),
  ),
  ([keyword, name, generics, superclass, selves, members]): Declaration => ({
    kind: keyword.text as "class" | "module",
    name: name.text,
    typeParameters: generics,
    superclass,
    selfTypes: selves ?? NONE,
    members,
    span: name.span,
    declared: true,
  }),
);

const namespaceAlias = namespaceAliasOf(classApplication);

const namespaceOrAlias = dispatch("a declaration", (first) =>
  looksLike(first.next, /[\w:\x80-\uffff]+\s*=/y) ? namespaceAlias : namespace,
);

const DECLARATIONS = new Map<string, Grammar<Declaration>>([
  ["class", namespaceOrAlias],
  ["module", namespaceOrAlias],
  ["interface", interfaceDeclaration],
  ["type", typeAlias],
]);

const MEMBERS = new Map<string, Grammar<Declaration>>([
  ...DECLARATIONS,
  ["def", method],
  ["alias", methodAlias],
  ["self", variable],
  ...["attr_reader", "attr_writer", "attr_accessor"].map((text) => [text, attribute] as const),
  ...["include", "extend", "prepend"].map((text) => [text, mixin] as const),
]);

function oneOf(
  expected: string,
  table: ReadonlyMap<string, Grammar<Declaration>>,
  sigil: string,
): Grammar<Declaration> {
  return dispatch(
    expected,
    ({ text }) =>
      table.get(text) ?? (text.startsWith(sigil) ? variable : /^(?:[A-Z]|::)/.test(text) ? constant : undefined),
  );
}

function withNotes(declaration: Declaration, notes: readonly string[], first: Token, own: Token): Declaration {
  const { text } = first.lexer.file;
  const above = ({ index, after: previous, lexer }: Token): string[] | undefined =>
    lexer.keepsComments && index - previous > 2 - Number(previous === 0) ? commentAbove(text, index, false) : undefined;
  const comment = above(first) ?? (own === first ? undefined : above(own));
  return comment || notes.length > 0
    ? copyWith(declaration, { comment, annotations: notes.length > 0 ? notes : undefined })
    : declaration;
}

const here = parser((first) => success(first, first, first));
const isVisibility = ({ text }: Token): boolean => text === "private" || text === "public";
const section = apply(word, ({ text }): Entry => ({ declaration: undefined, visibility: text as Visibility }));
const anyMember = oneOf("a member or `end`", MEMBERS, "@");
const plainMember = located(anyMember, (declaration, first): Entry => ({
  declaration: withNotes(declaration, NONE, first, first),
  visibility: undefined,
}));
const prefixedMember = located(
  seq(annotations, here, when(isVisibility, word), anyMember),
  ([notes, own, visibility, declaration], first): Entry => ({
    declaration: withNotes(declaration, notes, first, own),
    visibility: visibility?.text as Visibility | undefined,
  }),
);

entry.setPattern(
  dispatch("a member", (first) => {
    if (isVisibility(first)) return first.next.onNewLine ? section : prefixedMember;
    return first.kind === "annotation" ? prefixedMember : plainMember;
  }),
);

/** A `private` line applies to the instance methods and attributes below it. */
function applyVisibility(entries: readonly Entry[]): Declaration[] {
  const members: Declaration[] = [];
  let current: Visibility = "public";
  for (const { declaration, visibility } of entries) {
    if (!declaration) current = visibility ?? current;
    else if (declaration.kind !== "method" && declaration.kind !== "attribute") members.push(declaration);
    else {
      const own = visibility ?? (declaration.side === "instance" ? current : "public");
      members.push(own === "public" ? declaration : { ...declaration, visibility: own });
    }
  }
  return members;
}

export const topLevelDeclaration: Grammar<Declaration> = located(
  seq(annotations, here, oneOf("a declaration", DECLARATIONS, "$")),
  ([notes, own, declaration], first) => withNotes(declaration, notes, first, own),
);

const useClause = apply(
  seq(raw("a name", /(?:::)?(?:\w+::)*(?:\w+|\*)/y), after("as", word)),
  ([{ text }, short]): readonly [string, string] => {
    const full = text.startsWith("::") ? text : `::${text}`;
    return full.endsWith("::*") ? ["*", full.slice(0, -3)] : [short?.text ?? lastSegment(full), full];
  },
);

export const useDirectives: Grammar<(readonly [string, string])[]> = apply(
  many(
    ({ text }) => text === "use",
    kright(
      exactly("use"),
      separated(useClause, ({ text }) => text === ","),
    ),
  ),
  (directives) => directives.flat(),
);
