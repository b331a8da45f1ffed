import { isNamespace } from "../ir/declarations.ts";
import type { Constant, Mixin, Namespace, NamespaceAlias, VariableDeclaration } from "../ir/declarations.ts";
import { RUBY_VALUE } from "../ir/lookup.ts";
import { withoutRoot } from "../ir/spelling.ts";
import type { Nominal } from "../ir/types.ts";
import { remember } from "../source/collections.ts";
import { flat } from "../source/layout.ts";
import { mixinKey, OBJECT } from "./code.ts";
import type { InCode } from "./code.ts";
import { sameVariables } from "./homes.ts";
import type { Merging } from "./merging.ts";
import { containerOf, isFromCode } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** Puts the signatures of classes, mixins, constants and variables onto their code. Each step tells whether it could. */
export class ConstantMerger {
  private readonly merging: Merging;
  /** What has been written already, since several signatures may say the same. */
  private readonly done = new Set<string>();
  private readonly outcomes = new Map<string, boolean>();

  constructor(merging: Merging) {
    this.merging = merging;
  }

  /** `class Box < Base` becomes `class Box<T> < Base<T>`. */
  header(wanted: Wanted, namespace: Namespace): boolean {
    const { homes, declarer, code: index } = this.merging;
    const { name } = wanted.item.inner.owner;
    const code = homes.openingOf(name, wanted, true);
    // RBS writes `class Object` around what Ruby has at the top level.
    if (
      !code &&
      name === OBJECT &&
      wanted.children.length > 0 &&
      !namespace.comment &&
      !namespace.annotations &&
      !namespace.superclass
    )
      return true;
    if (!code?.site || !this.merging.canEdit(code) || code.declaration.kind !== namespace.kind) return false;
    const { typeParameters, selfTypes, superclass, modifiers } = namespace;
    const inside = declarer.writer.program.symbols.scopeIn(code.declaration);
    const isAbstract = namespace.kind === "class" && modifiers?.includes("abstract") === true;
    const hasTypes = typeParameters.length + selfTypes.length > 0 || isAbstract;
    if (
      !sameVariables(inside, wanted.item.inner) ||
      (hasTypes && !code.site.header) ||
      !this.merging.canNote(wanted, code)
    )
      return false;
    if (
      superclass &&
      !this.once(`${name} < ${superclass.name}`, () =>
        this.superclass(wanted, superclass, index.openings.get(name) ?? []),
      )
    )
      return false;

    const draft = declarer.draftOf(code.source);
    const notation = declarer.writer.names.notationIn(inside);
    const { start, nameEnd } = code.site;
    const isNew = (what: string): boolean =>
      this.done.size < this.done.add(`${code.source.stem} ${start} ${what}`).size;
    if (isAbstract && isNew("abstract")) draft.insert(start, "abstract ");
    if (typeParameters.length > 0 && isNew("generic")) draft.insert(nameEnd, notation.typeParameters(typeParameters));
    if (selfTypes.length > 0 && isNew("self"))
      draft.insert(nameEnd, `: ${selfTypes.map((type) => flat(notation.application(type))).join(", ")}`);
    this.merging.note(wanted, code);
    return true;
  }

  /** `include Enumerable` becomes `include Enumerable<Item>`. */
  mixin(wanted: Wanted, { how, target }: Mixin): boolean {
    const key = mixinKey(containerOf(wanted.item), how, target);
    // Of several, the first is the one that is written to signature files.
    const code = this.merging.code.mixins.get(key)?.[0];
    if (!code?.site || this.merging.needsNotes(wanted, code)) return false;
    if (target.args.length === 0) return true;
    const isPlain =
      /^(?:include|extend|prepend) /.test(code.site.call ?? "") && code.declaration.target.span !== undefined;
    if (!isPlain || !this.merging.canEdit(code) || !sameVariables(code.scope, wanted.item.scope)) return false;
    return this.once(key, () => this.addArguments(code, code.site?.nameEnd ?? 0, target));
  }

  /** `MAX = 3` becomes `MAX: Integer = 3`. */
  constant(wanted: Wanted, { type }: Constant): boolean {
    const { declarer } = this.merging;
    const name = wanted.item.entity?.name ?? "";
    const code = this.codeOf(wanted);
    if (!code?.site?.line || isNamespace(code.declaration) || !this.merging.canEdit(code) || this.done.has(name))
      return false;
    if (code.site.start !== code.site.line.at + code.site.line.indent.length) return false;
    this.done.add(name);
    declarer
      .draftOf(code.source)
      .insert(code.site.nameEnd, `: ${flat(declarer.writer.names.notationIn(code.scope).type(type))}`);
    this.merging.note(wanted, code);
    return true;
  }

  /** The code's `New = Old` says all that `class New = Old` does. */
  alias(wanted: Wanted, { target }: NamespaceAlias): boolean {
    const code = this.codeOf(wanted);
    const written = code?.declaration.kind === "constant" ? code.declaration.target : undefined;
    if (!code || !written || target.kind !== "named" || this.merging.needsNotes(wanted, code)) return false;
    const { lookup } = this.merging.declarer.writer.program;
    return lookup.follow(lookup.find(written.name, code.scope, RUBY_VALUE))?.name === target.name;
  }

  /** `@@count = 0` in a class body becomes `@@count: Integer = 0`. There, `@count = 0` is the class's own. */
  variable(wanted: Wanted, { name, side, type, comment }: VariableDeclaration): boolean {
    const { homes, declarer } = this.merging;
    const room = homes.roomFor(wanted);
    const at = /^@[^@]/.test(name) && side === "instance" ? undefined : room?.body.assignments.get(name);
    if (!room || at === undefined || (comment && !isFromCode(wanted)) || !this.merging.isEditable(room.source))
      return false;
    return this.once(`${room.source.stem} ${at}`, () => {
      declarer.draftOf(room.source).insert(at, `: ${flat(declarer.writer.names.notationIn(room.scope).type(type))}`);
      return true;
    });
  }

  /** The assignment, or the class, that has a constant's name. */
  codeOf(wanted: Wanted): InCode<Constant | Namespace> | undefined {
    const { homes, code } = this.merging;
    const name = wanted.item.entity?.name ?? "";
    return code.openings.get(name)?.[0] ?? homes.choose(wanted, code.constants.get(name) ?? []);
  }

  /** Every opening that names a superclass must name this one, and gets its arguments. */
  private superclass(wanted: Wanted, target: Nominal, openings: readonly InCode<Namespace>[]): boolean {
    const { lookup } = this.merging.declarer.writer.program;
    const naming = openings.filter(({ site, declaration }) => site?.header?.superclass ?? declaration.superclass);
    const agrees = (code: InCode<Namespace>): boolean => {
      const written =
        code.site?.header?.superclass?.name ??
        (code.site?.header && !code.declaration.generated ? undefined : code.declaration.superclass?.name);
      if (written === undefined) return false;
      const isSame =
        withoutRoot(lookup.findAncestor(written, code.scope)?.name ?? written) === withoutRoot(target.name);
      const isImplied =
        code.declaration.generated === true &&
        (isFromCode(wanted) || target.args.every(({ kind }) => kind === "untyped"));
      return (
        isSame &&
        (target.args.length === 0 ||
          isImplied ||
          (code.site?.header?.superclass !== undefined && this.merging.canEdit(code)))
      );
    };
    if (naming.length === 0 || !naming.every(agrees)) return false;
    for (const code of naming) {
      const end = code.site?.header?.superclass?.end;
      if (end !== undefined)
        this.addArguments({ ...code, scope: { ...code.scope, variables: wanted.item.inner.variables } }, end, target);
    }
    return true;
  }

  private addArguments({ source, scope }: InCode, at: number, { args }: Nominal): true {
    const { declarer } = this.merging;
    declarer.draftOf(source).insert(at, flat(declarer.writer.names.notationIn(scope).arguments(args)));
    return true;
  }

  private once(key: string, write: () => boolean): boolean {
    return remember(this.outcomes, key, write);
  }
}
