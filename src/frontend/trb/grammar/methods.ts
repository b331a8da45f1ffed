import { apply, kleft, kright, seq } from "typescript-parsec";
import { IMPLICIT, NONE } from "../../../ir/build.ts";
import type { Method } from "../../../ir/declarations.ts";
import { isLiteralData } from "../../../ir/keyword-defaults.ts";
import { isKeyword } from "../../../ir/signatures.ts";
import { OPERATOR_SOURCE } from "../../../ir/spelling.ts";
import type { Block, Parameter, Signature } from "../../../ir/types.ts";
import {
  after,
  bracketed,
  checked,
  dispatch,
  exactly,
  failure,
  located,
  looksLike,
  many,
  parser,
  raw,
  run,
  success,
  when,
} from "../../grammar/combinators.ts";
import type { Grammar } from "../../grammar/combinators.ts";
import { annotationText, objectToOrder, unquote } from "../../grammar/common.ts";
import type { Token } from "../../grammar/tokens.ts";
import { typeParameters, whereClause, withBounds } from "./generics.ts";
import { colon, elementOfRest, isColon, structuralMethod, typeAfterColon } from "./type-parts.ts";
import { resultType, trbType } from "./types.ts";

/** The grammar of a `def` that has no body: in an interface, a structural type, a `.d.trb` file, or after `declare`. */

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"`;
/** In `def <<T>(other: T)` the name is `<`. */
export const METHOD_NAME_SOURCE = String.raw`[\w\x80-\uffff]+(?:[?!]|=(?=[(:]|[ \t]*[^\s=~>]|[ \t]*$|<))?|<(?=<[A-Z])|${OPERATOR_SOURCE}`;

function nameMatching(source: string): Grammar<{ readonly text: string; readonly token: Token }> {
  return apply(raw("a name", new RegExp(`${QUOTED}|${source}`, "my")), (found) => ({
    text: found.text.startsWith('"') ? unquote(found.text) : found.text,
    token: found,
  }));
}

const methodName = nameMatching(METHOD_NAME_SOURCE);
/** After `alias`, where no signature follows a name. */
export const aliasedName = nameMatching(String.raw`[\w\x80-\uffff]+[?!=]?|${OPERATOR_SOURCE}`);
const parameterName = nameMatching(String.raw`[\w\x80-\uffff]+[?!]?`);
const endsEntry = ({ text }: Token): boolean => text === "," || text === ")" || text === "}";

/** A default is never evaluated here, so it is only skipped. */
const defaultValue = parser<true>((first) => {
  let next = first;
  for (let depth = 0; depth > 0 || !endsEntry(next); next = next.next) {
    const isNextMember = next.onNewLine && looksLike(next, /(?:def|end)\s/y);
    if (next.kind === "end" || isNextMember) return failure(next, "`)`");
    if (next.kind === "mark") depth += "([{".includes(next.text) ? 1 : ")]}".includes(next.text) ? -1 : 0;
  }
  return next === first ? failure(first, "a default") : success(true, first, next);
});

const optionalType = when(isColon, typeAfterColon);

/** What follows `name:`, where Ruby's own `a:` and `a: 1` are keywords. */
function afterLabel(name: string, inBraces: boolean): Grammar<Parameter> {
  return parser((first) => {
    if (endsEntry(first)) return success({ kind: "keyword", name, type: IMPLICIT }, first, first);
    const typed = run(seq(trbType, after("=", defaultValue)), first);
    if (!typed.ok) return failure(typed.at, typed.expected);
    const [type, hasDefault] = typed.value;
    // Of all that is no type, only a call such as `Time.now` or `pick(1)` and arithmetic are likely defaults.
    if (!endsEntry(typed.next) && (typed.next.onNewLine || !looksLike(typed.next, /[.(*/+-]|\|\|/y)))
      return failure(typed.next, "`,` or `)`");
    if (!endsEntry(typed.next) || (!hasDefault && first.text !== "(" && isLiteralData(type))) {
      return apply(defaultValue, (): Parameter => ({ kind: "optionalKeyword", name, type: IMPLICIT })).parse(first);
    }
    const kind = inBraces ? (hasDefault ? "optionalKeyword" : "keyword") : hasDefault ? "optional" : "required";
    return success({ kind, name, type }, first, typed.next);
  });
}

function named(inBraces: boolean): Grammar<Parameter> {
  const head = seq(parameterName, after("as", parameterName));
  return parser((first) => {
    const parsed = run(head, first);
    if (!parsed.ok) return failure(parsed.at, "a parameter");
    const [{ text: name }, label] = parsed.value;
    const rest =
      inBraces || isColon(parsed.next)
        ? kright(colon, afterLabel(name, inBraces))
        : apply(after("=", defaultValue), (hasDefault): Parameter => ({
            kind: hasDefault ? "optional" : "required",
            name,
            type: IMPLICIT,
          }));
    return apply(rest, (parameter) => (label ? { ...parameter, label: label.text } : parameter)).parse(parsed.next);
  });
}

type Entry = readonly Parameter[] | Block | "...";
const restName = when(({ kind }) => kind === "word" || kind === "string", parameterName);

const ENTRIES = new Map<string, Grammar<Entry>>([
  ["...", apply(exactly("..."), () => "..." as const)],
  [
    "*",
    apply(seq(exactly("*"), restName, optionalType), ([, name, type]) => [
      { kind: "rest", name: name?.text, type: type ? elementOfRest(type) : IMPLICIT },
    ]),
  ],
  [
    "**",
    apply(seq(exactly("**"), restName, optionalType), ([, name, type]) => [
      { kind: "keywordRest", name: name?.text, type: type ?? IMPLICIT, fromOptions: true },
    ]),
  ],
  [
    "&",
    apply(seq(exactly("&"), restName, optionalType), ([, name, type]) => ({
      name: name?.text === "yield" ? undefined : name?.text,
      optional: !type,
      type: type ?? IMPLICIT,
    })),
  ],
  [
    "{",
    apply(seq(bracketed("{", named(true), "}"), optionalType), ([keywords, options]) =>
      keywords.map((keyword) =>
        options && keyword.type === IMPLICIT ? { ...keyword, type: options, fromOptions: true } : keyword,
      ),
    ),
  ],
]);

const plainEntry = apply(named(false), (parameter): Entry => [parameter]);
const parameterList = when(
  (first) => first.text === "(" && !first.onNewLine,
  bracketed(
    "(",
    dispatch("a parameter", ({ text }) => ENTRIES.get(text) ?? plainEntry),
    ")",
  ),
);

const signature: Grammar<Signature> = apply(
  seq(
    typeParameters,
    parameterList,
    when((first) => isColon(first) && !first.onNewLine, kright(colon, resultType)),
    when((first) => looksLike(first, /where[ \t]+[A-Z]\w*:/y), whereClause),
  ),
  ([generics, entries = [], result, bounds]) => {
    const parameters = entries.flatMap((entry): readonly Parameter[] =>
      Array.isArray(entry) ? (entry as Parameter[]) : NONE,
    );
    // After one of Ruby's own keywords, as in `(a: 1, b: B)`, `name: Type` is another.
    const firstKeyword = parameters.findIndex(isKeyword);
    parameters.forEach((parameter, index) => {
      if (firstKeyword < 0 || index < firstKeyword || parameter.type === IMPLICIT) return;
      if (parameter.kind === "required") parameters[index] = { ...parameter, kind: "keyword" };
      if (parameter.kind === "optional") parameters[index] = { ...parameter, kind: "optionalKeyword" };
    });
    const forwarded: Parameter[] = [
      { kind: "rest", name: undefined, type: IMPLICIT },
      { kind: "keywordRest", name: undefined, type: IMPLICIT },
    ];
    return {
      typeParameters: bounds ? withBounds(generics, bounds) : generics,
      parameters: !entries.includes("...")
        ? parameters
        : parameters.length > 0
          ? [...parameters, ...forwarded]
          : undefined,
      block: entries.find((entry): entry is Block => typeof entry === "object" && "optional" in entry),
      result: result ?? IMPLICIT,
    };
  },
);

const orderedSignature = checked(signature, ({ parameters }) => objectToOrder(parameters));

export const receiver: Grammar<boolean> = apply(
  when((first) => looksLike(first, /self\./y), raw("`self.`", /self\./y)),
  Boolean,
);

/** `def name | ...` stands for the overloads that are declared elsewhere. */
const otherOverloads = apply(kleft(exactly("|"), exactly("...")), () => undefined);

export const declaredMethod: Grammar<Method> = located(
  seq(
    many(({ kind }) => kind === "annotation", annotationText),
    kright(exactly("def"), receiver),
    methodName,
    dispatch<Signature | undefined>("a signature", (first) =>
      first.text === "|" && !first.onNewLine ? otherOverloads : orderedSignature,
    ),
  ),
  ([annotations, isSingleton, name, overload]) => ({
    kind: "method",
    name: name.text,
    side: isSingleton ? "singleton" : "instance",
    visibility: "public",
    overloads: overload ? [annotations.length > 0 ? { ...overload, annotations } : overload] : NONE,
    extending: overload ? undefined : true,
    span: name.token.span,
    declared: true,
  }),
);

structuralMethod.setPattern(declaredMethod);
