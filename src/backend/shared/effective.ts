import { IMPLICIT, INSTANCE, NONE, positional, signatureOf } from "../../ir/build.ts";
import { methodNamesOf, sidesOf } from "../../ir/declarations.ts";
import type { Attribute, Declaration, Method, Mixin, Namespace, Side } from "../../ir/declarations.ts";
import { isNamespaceEntity } from "../../ir/entities.ts";
import type { Owner, Placed, Scope } from "../../ir/entities.ts";
import type { Inference } from "../../ir/inference.ts";
import { isExtending, isTyped } from "../../ir/members.ts";
import type { Definer, MethodEntry } from "../../ir/members.ts";
import type { Program } from "../../ir/program.ts";
import type { Signature } from "../../ir/types.ts";
import { copyWith, remember } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { Mixins } from "./mixins.ts";

/**
 * What a declaration contributes to a signature file, with its names resolved. Ruby may define a thing many times, and
 * `declare` may describe it besides; a signature file must say it once.
 */
export class Effective {
  private readonly program: Program;
  private readonly report: Report;
  private readonly mixins: Mixins;
  /** Of all that declare one variable, the one that counts. */
  private readonly variables = new Map<object, unknown>();
  private readonly inference: Inference | undefined;

  constructor(program: Program, report: Report, inference?: Inference) {
    this.program = program;
    this.report = report;
    this.inference = inference;
    this.mixins = new Mixins(program);
  }

  of(written: Declaration, scope: Scope, owner: Owner | undefined): readonly Declaration[] {
    const { resolver, symbols, lookup, members } = this.program;
    const entity = symbols.entityOf(written);
    switch (written.kind) {
      case "class":
      case "module":
        return this.opening(written, scope);
      case "interface":
      case "typeAlias":
        return entity ? [resolver.declaration(written, scope)] : NONE;
      case "constant": {
        if (!written.declared && (entity?.kind !== "constant" || entity.declaration !== written)) return NONE;
        const target = written.target && lookup.follow(entity);
        if (!isNamespaceEntity(target) || target.kind === "unknown") return [resolver.declaration(written, scope)];
        return [
          {
            ...written,
            kind: "namespaceAlias",
            of: target.kind,
            target: { kind: "named", name: target.name, args: NONE, written: written.target?.name },
          },
        ];
      }
      case "variable": {
        const rivals = written.name.startsWith("$")
          ? [symbols.global(written.name)]
          : owner
            ? members.variableDeclarations(owner, written.side, written.name)
            : NONE;
        const counted = (): unknown =>
          (rivals.find((rival) => rival?.declaration.declared && rival.declaration.kind === "variable") ?? rivals[0])
            ?.declaration;
        const counts = written.declared || rivals.length === 0 || remember(this.variables, rivals, counted) === written;
        return counts ? [resolver.declaration(written, scope)] : NONE;
      }
      case "method":
      case "attribute":
      case "methodAlias":
        return owner ? this.definer(written, scope, owner) : NONE;
      case "mixin":
        return this.mixin(written, scope, owner);
      case "namespaceAlias":
      case "implements":
        return [resolver.declaration(written, scope)];
      case "visibility":
        return NONE;
    }
  }

  /** What was inferred about a class beyond its written members. */
  extras(opening: Declaration): readonly Declaration[] {
    return opening.kind === "class" || opening.kind === "module"
      ? (this.inference?.variablesIn(opening) ?? NONE)
      : NONE;
  }

  private opening(written: Namespace, scope: Scope): readonly Declaration[] {
    const { resolver, symbols } = this.program;
    const entity = symbols.entityOf(written);
    if (!isNamespaceEntity(entity) || (symbols.get(entity.name) !== entity && !written.declared)) return NONE;
    // A stub opens `::A::B` ahead of its declaration, only so that the file loads.
    const isForward = !written.declared && written.members.length === 0 && written.name.startsWith("::");
    const isFull = ({ declaration }: Placed<Namespace>): boolean =>
      !declaration.name.startsWith("::") || declaration.members.length > 0;
    if (isForward && !written.comment && entity.openings.some(isFull)) return NONE;

    const resolved = resolver.declaration(written, scope);
    if (scope.unit.format === "rbs") return [resolved];
    const kind = entity.kind === "unknown" ? written.kind : entity.kind;
    const isOverruled =
      !written.declared &&
      written.superclass !== undefined &&
      entity.openings.some(
        ({ declaration, scope: { origin } }) => origin === "input" && declaration.declared && declaration.superclass,
      );
    const typeParameters =
      resolved.typeParameters.length > 0 ? resolved.typeParameters : resolver.typeParametersOf(entity);
    const superclass = kind === "module" || isOverruled ? undefined : resolved.superclass;
    return [copyWith(resolved, { kind, typeParameters, superclass })];
  }

  private mixin(written: Mixin, scope: Scope, owner: Owner | undefined): readonly Declaration[] {
    const { resolver } = this.program;
    const resolved = resolver.declaration(written, scope);
    if (written.declared || !owner) return [resolved];
    return (this.mixins.counted(owner, resolved) ?? written) === written ? [resolved] : NONE;
  }

  private definer(written: Definer, scope: Scope, owner: Owner): readonly Declaration[] {
    const { members, resolver } = this.program;
    if (scope.unit.format === "rbs") return [resolver.declaration(written, scope)];
    const all = sidesOf(written).flatMap((side) =>
      methodNamesOf(written).flatMap((name) => members.own(owner, side).get(name) ?? NONE),
    );
    // `| ...` adds to a signature, and so replaces only a `def` that has none.
    const isRival = ({ declaration, scope: { origin } }: Placed<Definer>): boolean =>
      origin !== "library" && (declaration === written || !isTyped(written) || !isExtending(declaration));
    const isPromised = ({ side, name }: MethodEntry): boolean =>
      !written.declared && this.mixins.isFromInterface(owner, side, name);
    const won = all
      .filter(
        (entry) =>
          (written.declared && scope.unit.format === "trb") || entry.definers.find(isRival)?.declaration === written,
      )
      .filter((entry) => isTyped(written) || !isPromised(entry));
    const [first] = won;
    if (!first) {
      const winner = all[0]?.definers[0]?.declaration;
      if (isTyped(written) && winner && !winner.declared) this.report("redefined-method", written.span, written.name);
      return NONE;
    }

    // Ruby's core is always loaded. A `declare` line that is to add to another library's method says `| ...` itself.
    const isLoaded = ({ origin, unit }: Scope): boolean =>
      origin === "library" && (!written.declared || unit.feature === undefined);
    const extending =
      won.some((entry) => isPromised(entry) || entry.definers.some((each) => isLoaded(each.scope))) || undefined;
    const visibility = (entry: MethodEntry): Method["visibility"] =>
      written.declared && "visibility" in written ? written.visibility : entry.visibility;
    const asMethod = (entry: MethodEntry, overloads: readonly Signature[]): Method => ({
      ...written,
      kind: "method",
      name: entry.name,
      side: entry.side,
      visibility: visibility(entry),
      overloads,
      extending,
    });
    if (written.kind === "methodAlias") {
      const isPlain = written.declared || (!extending && members.find(owner, first.side, written.target));
      return isPlain ? [written] : [asMethod(first, [signatureOf(undefined, IMPLICIT)])];
    }
    if (written.kind === "attribute") {
      const type = this.attributeType(written, scope, owner, first.side);
      if (extending)
        return won.map((entry) =>
          asMethod(entry, [signatureOf(entry.name === written.name ? NONE : [positional(type, written.name)], type)]),
        );
      if (won.length > 1 && won.every((entry) => visibility(entry) === visibility(first)))
        return [{ ...written, type, visibility: visibility(first) }];
      return won.map((entry) => ({
        ...written,
        type,
        access: entry.name === written.name ? "reader" : "writer",
        visibility: visibility(entry),
      }));
    }
    const inferred = this.inference?.signatureOf(written, this.report);
    const overloads = this.asInitialize(written, owner) ?? (inferred && [inferred]);
    const method = overloads ? { ...written, overloads } : resolver.declaration(written, scope);
    const side = won.length > 1 ? "both" : first.side;
    const isImplied =
      side === "both" ||
      (side === "instance" &&
        /^(?:initialize(?:_copy|_clone|_dup)?|respond_to_missing\?)$/.test(written.name) &&
        written.visibility === "public");
    return [
      copyWith(method, {
        side,
        visibility: isImplied ? "public" : visibility(first),
        extending: written.extending ?? extending,
      }),
    ];
  }

  /** The `new` that `Struct.new` makes takes what a typed `initialize` takes, and would otherwise hide it. */
  private asInitialize({ generated, side, name }: Method, owner: Owner): Signature[] | undefined {
    const { members } = this.program;
    const isConstructor = generated && side === "singleton" && (name === "new" || name === "[]");
    const initialize = isConstructor ? members.own(owner, "instance").get("initialize") : undefined;
    return initialize?.definers.some(
      ({ declaration }) => isTyped(declaration) && !("generated" in declaration && declaration.generated),
    )
      ? members.signaturesOf(initialize).map((signature) => ({ ...signature, result: INSTANCE }))
      : undefined;
  }

  private attributeType(written: Attribute, scope: Scope, owner: Owner, side: Side): Attribute["type"] {
    const { members, resolver } = this.program;
    if (isTyped(written)) return resolver.declaration(written, scope).type;
    return members.variableType(owner, side, `@${written.name}`) ?? this.inference?.typeOf(written) ?? IMPLICIT;
  }
}
