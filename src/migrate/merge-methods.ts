import { methodNamesOf, sidesOf } from "../ir/declarations.ts";
import type { Attribute, Method, Side } from "../ir/declarations.ts";
import { symbolText } from "../ir/literals.ts";
import type { Definer } from "../ir/members.ts";
import { withoutRoot } from "../ir/spelling.ts";
import type { Signature } from "../ir/types.ts";
import { pad } from "../backend/shared/blocks.ts";
import { flat } from "../source/layout.ts";
import { align, annotateDef, withNamesOf } from "./annotate-def.ts";
import { memberKey } from "./code.ts";
import type { InCode } from "./code.ts";
import type { Merging } from "./merging.ts";
import { isPrivate, overloadsOf, signatureMeaning } from "./facts.ts";
import { sameVariables } from "./homes.ts";
import { containerOf, methodKeysOf } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** One method of a signature: `attr_accessor` and `def self?.` each describe two. */
interface Part {
  readonly key: string;
  readonly side: Side;
  readonly name: string;
  readonly declaration: Definer;
  readonly code: readonly InCode<Definer>[];
}

/** Puts the signatures of methods and attributes onto the code that defines them. */
export class MethodMerger {
  /** The code that carries a signature, with that signature's meaning. */
  readonly typed = new Map<Definer, string>();
  private readonly merging: Merging;
  /** How many signatures each method and variable has. */
  private readonly counts = new Map<string, number>();

  constructor(merging: Merging, all: readonly Wanted[]) {
    this.merging = merging;
    for (const { item } of all) {
      const { declaration } = item;
      const keys =
        declaration.kind === "variable"
          ? [memberKey(containerOf(item), declaration.side, declaration.name)]
          : methodKeysOf(item);
      for (const key of keys) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    }
  }

  hasSignature(key: string): boolean {
    return this.counts.has(key);
  }

  merge(wanted: Wanted, member: Definer, mayInline: boolean): void {
    const parts = this.partsOf(wanted, member);
    const left = parts.filter((part) => !(mayInline && this.inline(wanted, part)));
    if (left.length === parts.length) return this.declare(wanted, member, parts);
    for (const part of left) this.declare(wanted, part.declaration, [part]);
    if (left.length === 0 && member.kind === "attribute") this.keepVariable(wanted, member, parts);
  }

  private partsOf({ item }: Wanted, member: Definer): Part[] {
    return sidesOf(member).flatMap((side) =>
      methodNamesOf(member).map((name): Part => {
        const key = memberKey(containerOf(item), side, name);
        const declaration: Definer =
          member.kind === "attribute"
            ? { ...member, access: name === member.name ? "reader" : "writer" }
            : member.side === "both"
              ? { ...member, side, visibility: side === "instance" ? "private" : "public" }
              : member;
        return { key, side, name, declaration, code: this.merging.code.definers.get(key) ?? [] };
      }),
    );
  }

  private inline(wanted: Wanted, part: Part): boolean {
    const { declaration, key, name } = part;
    const { homes, code: index } = this.merging;
    if (this.counts.get(key) !== 1) return false;
    if (declaration.kind === "methodAlias") {
      const code = homes.choose(wanted, part.code);
      return (
        code?.declaration.kind === "methodAlias" &&
        code.declaration.target === declaration.target &&
        !this.merging.needsNotes(wanted, code)
      );
    }
    const [signature, second] = overloadsOf(declaration, name);
    const isSpecial = declaration.kind === "method" ? declaration.extending : declaration.variable !== undefined;
    if (!signature || second || isSpecial) return false;

    const fitting = part.code.filter((each) => fits(each, signature, name));
    const code = homes.choose(wanted, fitting);
    if (
      !code ||
      code.declaration.kind === "methodAlias" ||
      !this.merging.canEdit(code) ||
      !sameVariables(code.scope, wanted.item.scope)
    )
      return false;
    const differs =
      isPrivate(name, declaration.visibility) !== isPrivate(name, index.visibilityOf(key, code.declaration, part.side));
    const line = code.site?.line;
    if (differs && (!line || code.declaration.side === "both")) return false;
    if (!this.annotate(wanted, code as InCode<Method | Attribute>, signature)) return false;
    if (differs && line) {
      const symbol = `${part.side === "singleton" && !code.site.inSingleton ? "self." : ""}${symbolText(name, "ruby")}`;
      this.merging.declarer
        .draftOf(code.source)
        .add(line.above, (depth) => [`${pad(depth)}declare ${declaration.visibility} ${symbol}`]);
    }
    return true;
  }

  /** One `attr_accessor` or module function serves two methods, if their signatures agree. */
  private annotate(wanted: Wanted, code: InCode<Method | Attribute>, signature: Signature): boolean {
    const { declaration, site, source, scope } = code;
    const { declarer } = this.merging;
    const meaning = signatureMeaning(declaration.kind === "attribute" ? { ...signature, parameters: [] } : signature);
    if (this.typed.has(declaration)) return this.typed.get(declaration) === meaning;
    if (!site || !this.merging.canNote(wanted, code)) return false;

    const notation = declarer.writer.names.notationIn(scope);
    if (declaration.kind === "attribute") {
      // Only a symbol can take a type, and only after one of the three usual words.
      if (!/^attr_\w+[ (]/.test(site.call ?? "") || source.unit.file.text[site.start] !== ":") return false;
      declarer.draftOf(source).insert(site.nameEnd, `: ${flat(notation.type(signature.result))}`);
    } else {
      const annotated = annotateDef({ ...code, declaration }, signature, notation);
      if (!annotated) return false;
      declarer.draftOf(source).annotate(annotated);
    }
    this.typed.set(declaration, meaning);
    this.merging.note(wanted, code);
    return true;
  }

  private declare(wanted: Wanted, member: Definer, parts: readonly Part[]): void {
    const { declarer, homes, report } = this.merging;
    const all = parts.flatMap(({ code }) => code);
    const code = homes.choose(wanted, all);
    const name = withoutRoot(parts[0]?.key ?? "");
    if (!code) report("signature-without-method", member.span, name);
    else if (member.kind !== "methodAlias" && parts.some(disagrees))
      report("signature-mismatch", member.span, name, "it becomes a `declare` line");
    // Unless it says otherwise, a `declare def` takes the visibility of the code around it.
    const spellsPublic = parts.some(({ key, side, code: list }) =>
      list.some(
        ({ declaration }) =>
          declaration.side === "both" || this.merging.code.visibilityOf(key, declaration, side) !== "public",
      ),
    );
    const def = code?.site?.def;
    const named =
      member.kind === "method" && def
        ? { ...member, overloads: member.overloads.map((each) => withNamesOf(def, each)) }
        : member;
    declarer.declare(wanted, named, code, spellsPublic);
  }

  /** In RBS an attribute declares its variable too, which a `def` does not. */
  private keepVariable(wanted: Wanted, { name, side, type, span }: Attribute, parts: readonly Part[]): void {
    const isImplied = parts.some(({ code }) => code.some(({ declaration }) => declaration.kind === "attribute"));
    const key = memberKey(containerOf(wanted.item), side, `@${name}`);
    if (isImplied || wanted.item.scope.unit.format !== "rbs" || this.counts.has(key) || !/^\w+$/.test(name)) return;
    this.counts.set(key, 1);
    this.merging.declarer.declare(wanted, { kind: "variable", name: `@${name}`, side, type, span, declared: true });
  }
}

function fits(code: InCode<Definer>, signature: Signature, name: string): boolean {
  const { declaration } = code;
  if (declaration.kind === "method") return align({ ...code, declaration }, signature) !== undefined;
  if (declaration.kind === "methodAlias") return false;
  const [own] = overloadsOf({ ...declaration, type: signature.result }, name);
  return own !== undefined && signatureMeaning(own) === signatureMeaning(signature);
}

/** A lone signature with other parameters than its `def`. `(?)` and `(...)` agree with everything. */
function disagrees({ declaration, name, code }: Part): boolean {
  const [signature, second] = declaration.kind === "methodAlias" ? [] : overloadsOf(declaration, name);
  if (!signature?.parameters || second || (declaration.kind === "method" && declaration.extending)) return false;
  const defs = code.filter(
    (each) => each.site?.def && each.declaration.kind === "method" && !each.declaration.forwards,
  );
  return defs.length > 0 && !defs.some((each) => fits(each, signature, name));
}
