import type { DefSite, Site } from "../frontend/ruby/sites.ts";
import { BOT, isImplicit } from "../ir/build.ts";
import type { Method } from "../ir/declarations.ts";
import type { Notation } from "../ir/notation.ts";
import { alignParameters, isKeyword } from "../ir/signatures.ts";
import type { Parameter, Signature } from "../ir/types.ts";
import { EditedText, insertion } from "../source/edits.ts";
import type { Edit } from "../source/edits.ts";
import { flat } from "../source/layout.ts";
import type { InCode } from "./code.ts";
import { erase } from "./protect.ts";

export interface Annotated {
  readonly edits: readonly Edit[];
  /** The keywords that are in braces now, and need no other protection. */
  readonly braced: readonly number[];
}

/** The parameters of a `def` as it is written; a comment or a `sig` may have given its declaration others. */
function parametersOf({ parameters }: DefSite): Parameter[] {
  return parameters.flatMap(({ kind, name }) => (kind === "block" ? [] : [{ kind, name, type: BOT }]));
}

/** The signature's parameter for each of the `def`'s; nothing if the two lists differ. */
export function align({ declaration, site }: InCode<Method>, { parameters }: Signature): Parameter[] | undefined {
  if (!site?.def) return undefined;
  const own = parametersOf(site.def);
  if (declaration.forwards) return own.length === 0 && !parameters ? [] : undefined;
  return parameters && alignParameters(own, parameters);
}

/** For a `declare def`: the `def`'s names win where the two match, and otherwise name what the signature does not. */
export function withNamesOf(def: DefSite, signature: Signature): Signature {
  const { parameters } = signature;
  if (!parameters) return signature;
  const own = parametersOf(def);
  const matches = alignParameters(own, parameters) !== undefined;
  const taken = new Set(parameters.map(({ name }) => name));
  const isSingle = ({ kind }: Parameter): boolean => kind === "required" || kind === "optional";
  const named = parameters.map((parameter, index) => {
    const other = isSingle(parameter) ? own[index] : own.find(({ kind }) => kind === parameter.kind);
    if (isKeyword(parameter) || other?.name === undefined || isSingle(other) !== isSingle(parameter)) return parameter;
    return matches || (parameter.name === undefined && !taken.has(other.name))
      ? { ...parameter, name: other.name }
      : parameter;
  });
  return { ...signature, parameters: named };
}

/**
 * Writes a signature into its `def`: `def f(a, b: 1)` becomes `def f(a: A, { b: B = 1 }): R`. Nothing if the two do
 * not match, or if the result would not erase to the same text.
 */
export function annotateDef(code: InCode<Method>, signature: Signature, notation: Notation): Annotated | undefined {
  const { site, source } = code;
  const aligned = align(code, signature);
  if (!site?.def || !aligned || signature.annotations) return undefined;
  const { parameters, listEnd, closed } = site.def;
  if (listEnd !== undefined && closed === undefined) return undefined;

  const edits = [insertion(site.nameEnd, notation.typeParameters(signature.typeParameters))];
  const keywords = aligned.some((each) => isKeyword(each) && !isImplicit(each.type))
    ? parameters.filter(isKeyword)
    : [];
  if (keywords[0]) edits.push(insertion(keywords[0].start, "{ "));
  aligned.forEach((parameter, index) => {
    const nameEnd = parameters[index]?.nameEnd ?? 0;
    const type = flat(notation.parameterType(parameter));
    if (!isKeyword(parameter)) return isImplicit(parameter.type) || edits.push(insertion(nameEnd, `: ${type}`));
    return keywords.length > 0 && edits.push(insertion(nameEnd, ` ${type}${parameter.kind === "keyword" ? "" : " ="}`));
  });
  if (keywords.length > 0) edits.push(insertion(keywords.at(-1)?.end ?? 0, " }"));
  edits.push(...blockEdits(site, site.def, signature, notation));
  if (!isImplicit(signature.result))
    edits.push(insertion(closed ?? site.nameEnd, `: ${flat(notation.type(signature.result))}`));

  const unbraced = parameters.flatMap(({ start }) =>
    keywords.length > 0 ? [] : (source.protections.get(start) ?? []),
  );
  const isExact = erasesExactly(source.unit.file.text, site.start, closed ?? site.nameEnd, [...unbraced, ...edits]);
  return isExact ? { edits, braced: keywords.map(({ start }) => start) } : undefined;
}

/** Code that takes a block where the signature has none gets `never`, or the build would add an untyped one. */
function blockEdits({ nameEnd }: Site, def: DefSite, { block }: Signature, notation: Notation): Edit[] {
  if (block ? isImplicit(block.type) : !def.takesBlock) return [];
  const type = flat(block ? notation.blockType(block) : notation.type(BOT));
  const named = def.parameters.find(({ kind }) => kind === "block");
  if (named) return [insertion(named.nameEnd, `: ${type}`)];
  if (def.listEnd !== undefined) return [insertion(def.listEnd, `, &yield: ${type}`)];
  return [
    def.closed === undefined ? insertion(nameEnd, `(&yield: ${type})`) : insertion(def.closed - 1, `&yield: ${type}`),
  ];
}

/** Tries the edits on the header alone, with as much of its line as decides how it is read. */
function erasesExactly(text: string, start: number, end: number, edits: readonly Edit[]): boolean {
  const tail = /^[ \t]*(?:[;=]|[^\s#;=]*)/.exec(text.slice(end, end + 40))?.[0] ?? "";
  const header = `${text.slice(start, end)}${tail}\n`;
  const shifted = edits.map((edit) => insertion(edit.start - start, edit.text));
  return erase(new EditedText(header, shifted).text) === header;
}
