import { NONE } from "../../ir/build.ts";
import { eachDeclaration, methodNamesOf, sidesOf } from "../../ir/declarations.ts";
import type { Mixin, Namespace, Unit } from "../../ir/declarations.ts";
import { isFromLibrary, placesOf } from "../../ir/entities.ts";
import type { NamespaceEntity, Owner } from "../../ir/entities.ts";
import { quote } from "../../ir/literals.ts";
import { isDefiner, isExtending } from "../../ir/members.ts";
import type { Definer } from "../../ir/members.ts";
import type { Program } from "../../ir/program.ts";
import { isIdentifier, isMethodName, withoutRoot } from "../../ir/spelling.ts";
import { remember } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { fileText, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { Mixins } from "../shared/mixins.ts";
import type { Item } from "../shared/outline.ts";
import { DeclarationWriter } from "./declarations.ts";
import { LoadOrder } from "./load-order.ts";
import { TrbNames } from "./names.ts";
import { gatherSingleton } from "./singleton.ts";
import type { Piece } from "./singleton.ts";
import { canBeDefined, hasOnlyModuleFunctions, modifierOf, stubMethod } from "./stub-methods.ts";

interface StubOptions {
  readonly width: number;
  /** Write `.d.trb`: no code at all. */
  readonly declarationsOnly: boolean;
  readonly itemsOf: (unit: Unit) => readonly Item[];
  /** The argument of `require_relative`; nothing where the stubs are not files. */
  readonly pathBetween: (from: Unit, to: Unit) => string | undefined;
}

/** Writes signatures as T-Ruby whose methods are ready to be filled in. */
export class StubWriter {
  private readonly program: Program;
  private readonly writer: DeclarationWriter;
  private readonly options: StubOptions;
  private readonly order: LoadOrder;
  private readonly mixins: Mixins;
  /** Of all the methods and aliases in the input. */
  private readonly methodNames = new Set<string>();
  private readonly recurring = new Map<Owner, ReadonlySet<string> | undefined>();

  constructor(program: Program, options: StubOptions, report: Report) {
    this.program = program;
    this.writer = new DeclarationWriter(program, new TrbNames(program), options.width, report);
    this.options = options;
    this.mixins = new Mixins(program);
    for (const { unit } of program.sources)
      eachDeclaration(unit.members, (member) => "side" in member && this.methodNames.add(member.name));
    this.order = new LoadOrder(program, options.itemsOf);
  }

  write(unit: Unit): string {
    const items = this.options.itemsOf(unit);
    if (this.options.declarationsOnly) return fileText(this.writer.items(items, 0));
    const { features, units, forward, unknown } = this.order.preambleOf(unit);
    const paths = [...units].flatMap((other) => this.options.pathBetween(unit, other) ?? NONE);
    const requires = [
      ...[...features].map((name) => `require ${quote(name, "ruby")}`),
      ...paths.map((path) => `require_relative ${quote(path, "ruby")}`),
    ];
    const missing = [...unknown].map((name) => `# TODO: require what defines ${name}.`);
    const openings = [...forward].map((entity) => this.forward(entity));
    const remark = openings.length > 0 ? ["# These are opened early, so that this file loads."] : NONE;
    return [[missing], [requires], [remark], [openings], this.body(items, 0)].map(fileText).filter(Boolean).join("\n");
  }

  private forward(entity: NamespaceEntity): string {
    const superclass = this.program.hierarchy.superclassOf(entity);
    return `${entity.kind === "class" ? "class" : "module"} ${entity.name}${superclass ? ` < ${superclass.name}` : ""}; end`;
  }

  private body(items: readonly Item[], depth: number): Block[] {
    // An alias can be real code only below a real definition of its target.
    const defined = items.some(({ declaration }) => declaration.kind === "methodAlias") ? new Set<string>() : undefined;
    const section = hasOnlyModuleFunctions(items) ? "module_function" : undefined;
    let isInSection = false;
    const pieces = items.map((item): Piece => {
      const { declaration } = item;
      const isInSingleton = declaration.kind !== "method" && "side" in declaration && declaration.side === "singleton";
      const spot = { depth: isInSingleton ? depth + 1 : depth, inCode: true };
      const code = this.code(item, spot.depth, defined, section);
      if (!code) return this.writer.item(item, { depth, inCode: true });
      if (defined && isDefiner(declaration)) for (const key of keysOf(declaration)) defined.add(key);
      const lines = [...this.writer.notes(declaration, spot), ...code];
      if (isInSingleton) return { inSingleton: lines };
      if (isInSection || !section || declaration.kind !== "method" || declaration.side !== "both") return lines;
      isInSection = true;
      return [pad(depth) + section, "", ...lines];
    });
    return gatherSingleton(pieces, depth);
  }

  /** The declaration as real Ruby, where it can be that. */
  private code(
    item: Item,
    depth: number,
    defined: ReadonlySet<string> | undefined,
    section?: string,
  ): Block | undefined {
    const { declaration, inner } = item;
    const { writer } = this;
    switch (declaration.kind) {
      case "class":
      case "module":
        return this.namespace(item, declaration, depth);
      case "method": {
        const modifier = modifierOf(declaration);
        if (!canBeDefined(declaration, item) || !this.canCall(item, modifier)) return undefined;
        return stubMethod(writer, declaration, item, depth, {
          mayInline: !this.isRepeated(declaration, item),
          modifier: modifier === section ? undefined : modifier,
        });
      }
      case "attribute": {
        const { variable, name, visibility, access } = declaration;
        const modifier = visibility === "public" ? undefined : visibility;
        const isReal = variable === undefined && isIdentifier(name) && !this.isRepeated(declaration, item);
        return isReal && this.canCall(item, `attr_${access}`) && this.canCall(item, modifier)
          ? [writer.line(depth, modifier ? `${modifier} ` : "", writer.attribute(declaration, inner))]
          : undefined;
      }
      case "methodAlias": {
        const { side, name, target } = declaration;
        return defined?.has(`${side} ${target}`) && isMethodName(name) && !this.isRepeated(declaration, item)
          ? [`${pad(depth)}alias ${name} ${target}`]
          : undefined;
      }
      case "mixin":
        return this.isLoadable(declaration) && this.canCall(item, declaration.how)
          ? writer.mixin(item, "", depth)
          : undefined;
      default:
        return undefined;
    }
  }

  private namespace(item: Item, declaration: Namespace, depth: number): Block {
    const { superclass } = declaration;
    // `class New = Old` is only declared, so Ruby inherits from `Old`, and a `declare` keeps the name that was written.
    if (
      superclass?.kind === "named" &&
      superclass.written &&
      this.program.lookup.findType(superclass.written, item.scope)?.kind === "constant"
    ) {
      const bare = {
        ...item,
        declaration: { ...declaration, comment: undefined, annotations: undefined },
        items: NONE,
      };
      return [
        ...this.writer.item(bare, { depth, inCode: true }),
        ...this.namespace(item, { ...declaration, superclass: { ...superclass, written: undefined } }, depth),
      ];
    }
    return [
      pad(depth) + this.writer.header(item, declaration),
      ...joinBlocks(this.body(item.items, depth + 1)),
      `${pad(depth)}end`,
    ];
  }

  /** Whether the mixin names a module that Ruby will have, by its own name. */
  private isLoadable({ target }: Mixin): boolean {
    if (target.kind !== "named") return false;
    const module = this.program.symbols.namespace(target.name);
    return (
      module?.kind === "module" &&
      module.name.endsWith(`::${withoutRoot(target.written ?? target.name)}`) &&
      (isFromLibrary(module) || module.openings[0]?.scope.origin === "input")
    );
  }

  /** A class body cannot call `attr_accessor` or `include` where a stub that raises has taken its place. */
  private canCall({ owner }: Item, name: string | undefined): boolean {
    const found =
      owner && name !== undefined && this.methodNames.has(name)
        ? this.program.members.find(owner, "singleton", name)
        : undefined;
    return !found?.entry.definers.some(
      ({ declaration, scope }) => scope.origin === "input" && !isExtending(declaration),
    );
  }

  /** Of two definitions Ruby keeps the later one, so the types of both survive only after `declare`. */
  private isRepeated(definer: Definer, { owner }: Item): boolean {
    return sidesOf(definer).some((side) =>
      methodNamesOf(definer).some((name) => {
        if (owner && this.mixins.isFromInterface(owner, side, name)) return true;
        if (!owner || !remember(this.recurring, owner, () => recurringNames(owner))?.has(name)) return false;
        const definers = this.program.members.own(owner, side).get(name)?.definers ?? NONE;
        return (
          definers.filter(({ declaration, scope }) => scope.origin === "input" && !isExtending(declaration)).length > 1
        );
      }),
    );
  }
}

/** The method names that a class declares twice, on whichever side. Most have none, and need no table of members. */
function recurringNames(owner: Owner): ReadonlySet<string> | undefined {
  const seen = new Set<string>();
  let recurring: Set<string> | undefined;
  for (const { declaration } of placesOf(owner))
    for (const definer of declaration.members.filter(isDefiner))
      for (const name of methodNamesOf(definer))
        if (seen.size === seen.add(name).size) (recurring ??= new Set()).add(name);
  return recurring;
}

function keysOf(definer: Definer): string[] {
  return sidesOf(definer).flatMap((side) => methodNamesOf(definer).map((name) => `${side} ${name}`));
}
