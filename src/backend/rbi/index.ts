import { NONE, positional, signatureOf } from "../../ir/build.ts";
import { methodNamesOf, sidesOf } from "../../ir/declarations.ts";
import type { Attribute, Method, MethodAlias, Namespace, VariableDeclaration } from "../../ir/declarations.ts";
import { isFromLibrary, isOwner } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { isIdentifier, lastSegment, snakeCase, spelledAs } from "../../ir/spelling.ts";
import { belongsToObject } from "../../ir/symbols.ts";
import { mapDeclaration } from "../../ir/traverse.ts";
import type { Nominal } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { flat, render } from "../../source/layout.ts";
import { annotationText, commentLines, fileText, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { declaredName } from "../shared/names.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item, Outlines } from "../shared/outline.ts";
import { sourceOpenings } from "./context.ts";
import type { RbiContext, RbiOptions } from "./context.ts";
import { Ducks } from "./ducks.ts";
import { Generics, isStructLike } from "./generics.ts";
import {
  genericConstructor,
  headerLines,
  inheritedInitializer,
  letExpression,
  repeatedMethods,
  variableLines,
} from "./headers.ts";
import { writeAttribute, writeMethod } from "./methods.ts";
import type { Home } from "./methods.ts";
import { RbiNames } from "./names.ts";
import { RbiTypes } from "./types.ts";

/** Writes declarations as Sorbet's RBI. It must see all of them first, since any class may conform to any interface. */
export class RbiWriter {
  private readonly context: RbiContext;
  private readonly outlines: Outlines;
  /** For each class: the opening that carries what is said once, its instance variables, and whether it has `initialize`. */
  private readonly classes = new Map<
    Owner,
    { first: Item; variables: VariableDeclaration[]; hasInitializer: boolean }
  >();

  constructor(program: Program, outlines: Outlines, items: readonly Item[], options: RbiOptions, report: Report) {
    const names = new RbiNames(program, options.source, items);
    const ducks = new Ducks(program, items);
    this.outlines = outlines;
    this.context = {
      ...options,
      program,
      names,
      ducks,
      generics: new Generics(program, names, ducks),
      report,
      isLenient: false,
    };
    eachItem(items, (item) => {
      const { declaration, entity, owner } = item;
      if (isOwner(entity) && "members" in declaration)
        remember(this.classes, entity, () => ({ first: item, variables: [], hasInitializer: false }));
      const facts = owner && this.classes.get(owner);
      if (facts && declaration.kind === "variable" && isInstanceVariable(declaration))
        facts.variables.push(declaration);
      if (
        facts &&
        declaration.kind === "method" &&
        declaration.name === "initialize" &&
        declaration.side === "instance"
      )
        facts.hasInitializer = true;
    });
    // Type members are constants too, and may hide a class anywhere.
    for (const owner of this.classes.keys()) this.context.generics.layoutOf(owner);
  }

  write(items: readonly Item[]): string {
    return this.file(() => {
      const inObject = (item: Item): boolean => belongsToObject(item.declaration);
      const object = joinBlocks(items.filter(inObject).map((item) => this.item(item, 1)));
      return [
        ...items.filter((item) => !inObject(item)).map((item) => this.item(item, 0)),
        object.length > 0 ? ["class Object", ...object, "end"] : NONE,
      ];
    });
  }

  /** Ruby's own interfaces that are used, and the core classes that conform to any interface. */
  protocols(): { name: string; text: string } {
    const { ducks, names, program } = this.context;
    // What Sorbet cannot say of Ruby's own signatures is no loss of the user's.
    const { report } = this.context;
    Object.assign(this.context, { report: IGNORE });
    const text = this.file(() => {
      const modules = [...ducks.interfaces]
        .filter(isFromLibrary)
        .flatMap((entity) => this.outlines.ofInterface(entity.declaration, entity.scope) ?? [])
        .map((item) =>
          this.container(item, `module ${item.entity?.kind === "interface" ? names.of(item.entity) : ""}`, 1),
        );
      const top = { ...program.symbols.scopeIn(program.sources[0]?.unit ?? (undefined as never)) };
      const includes = ducks.coreClasses.map((owner) => {
        const lines = ducks.mixinsOf(owner, "instance").map((wanted) => `  include ${names.spell(wanted, top)}`);
        return lines.length > 0 ? [`class ${owner.name.slice(2)}`, ...lines, "end"] : NONE;
      });
      return [modules.length > 0 ? [`module ${names.protocols}`, ...joinBlocks(modules), "end"] : NONE, ...includes];
    });
    Object.assign(this.context, { report });
    return { name: snakeCase(names.protocols), text };
  }

  /** A method without a sig is an error under `strict`, so the sigil follows the content. */
  private file(blocks: () => readonly Block[]): string {
    this.context.isLenient = false;
    const text = fileText(blocks());
    return text === "" ? "" : `# typed: ${this.context.isLenient ? "true" : "strict"}\n\n${text}`;
  }

  private item(item: Item, depth: number): Block {
    const { declaration } = item;
    const lines = this.lines(item, depth);
    if (lines.length === 0) return lines;
    const annotations = [
      ...(declaration.annotations ?? NONE),
      ...(declaration.kind === "method"
        ? declaration.overloads.flatMap((overload) => overload.annotations ?? NONE)
        : NONE),
    ];
    for (const text of annotations) this.context.report("rbi-annotation", declaration.span, text);
    // Sorbet takes the first `typed:` comment of a file for its sigil, and that is ours.
    return [
      ...commentLines(
        [...(declaration.comment ?? NONE), ...annotations.flatMap((text) => annotationText(text).split("\n"))],
        depth,
      ),
      ...lines,
    ];
  }

  private lines(item: Item, depth: number): Block {
    const { declaration, entity, inner, owner } = item;
    const { context } = this;
    const { names, report } = context;
    const types = new RbiTypes(context, {
      scope: inner,
      span: declaration.span,
      owner,
      alias: entity?.kind === "alias" ? entity : undefined,
    });
    const name = entity
      ? declaredName(
          item,
          entity.kind === "alias" || entity.kind === "interface" ? names.of(entity) : lastSegment(entity.name),
        )
      : "";
    const absolute =
      name.includes("::") && depth > 0 && entity?.parent ? `${entity.parent.name}::${lastSegment(name)}` : name;
    const line = (text: string): Block => [pad(depth) + text];
    switch (declaration.kind) {
      case "class":
      case "module":
        return this.container(item, `${declaration.kind} ${absolute}${this.superclass(declaration, item)}`, depth);
      case "interface":
        return this.container(item, `module ${absolute}`, depth);
      case "typeAlias": {
        if (declaration.typeParameters.length > 0)
          return (report("rbi-generic-alias", declaration.span, declaration.name), NONE);
        const [head, body] = [`${absolute} = ${names.t}.type_alias`, types.type(declaration.type)];
        const short = `${head} { ${flat(body)} }`;
        return depth * 2 + short.length <= context.width
          ? line(short)
          : [...line(`${head} do`), pad(depth + 1) + render(body, context.width, depth * 2 + 2), ...line("end")];
      }
      case "namespaceAlias":
        return line(`${absolute} = ${this.nameOf(declaration.target, types)}`);
      case "constant":
        if (entity && sourceOpenings(context, entity.name).length > 0)
          return (
            report(
              "rbi-unsupported",
              declaration.span,
              `the constant \`${name}\`, which the Ruby defines as a class`,
              "it is left out",
            ),
            NONE
          );
        return line(`${absolute} = ${letExpression(declaration.type, types, context)}`);
      case "variable":
        if (!isInstanceVariable(declaration))
          return line(`${declaration.name} = ${letExpression(declaration.type, types, context)}`);
        if (!owner || !this.classes.has(owner)) this.reportVariable(declaration);
        return NONE;
      case "method":
      case "attribute":
      case "methodAlias":
        return owner ? this.member(declaration, { owner, scope: inner, depth }) : NONE;
      case "mixin": {
        const { how, target } = declaration;
        if (target.kind === "reference" && spelledAs(target.name) !== "class")
          return (
            report(
              "rbi-unsupported",
              declaration.span,
              `\`${target.name}\`, which is not known here`,
              "it is left out",
            ),
            NONE
          );
        if (how === "classMethods") return line(`mixes_in_class_methods ${this.nameOf(target, types)}`);
        return line(`${how === "prepend" ? "include" : how} ${this.nameOf(target, types)}`);
      }
      case "implements":
      case "visibility":
        return NONE;
      default:
        return declaration satisfies never;
    }
  }

  private nameOf(type: Nominal, types: RbiTypes): string {
    return type.kind === "named" ? types.name(type) : type.name;
  }

  private superclass({ superclass, span, name, generated }: Namespace, { scope, entity }: Item): string {
    if (!superclass || !isOwner(entity) || this.context.sorbetMethods(entity.name)) return "";
    if (
      !isStructLike(superclass) &&
      !sourceOpenings(this.context, entity.name).some((opening) => opening.open && !opening.superclass)
    ) {
      // Sorbet looks a superclass up inside the class too, where the same name may mean the class itself.
      const spelled = this.nameOf(superclass, new RbiTypes(this.context, { scope, span, owner: entity }));
      return ` < ${superclass.kind === "named" && spelled.split("::", 1)[0] === lastSegment(name) ? superclass.name : spelled}`;
    }
    if (!generated) this.context.report("rbi-superclass", span, name);
    this.context.isLenient = true;
    return "";
  }

  private container(item: Item, header: string, depth: number): Block {
    const { entity: owner, inner: scope, declaration } = item;
    if (!isOwner(owner)) return NONE;
    const { context } = this;
    const home: Home = { owner, scope, depth: depth + 1 };
    const facts = this.classes.get(owner);
    const isFirst = !facts || facts.first === item;
    const blocks = item.items.map((member) => this.item(member, depth + 1));
    if (isFirst) {
      const inherited =
        facts && !facts.hasInitializer && facts.variables.length > 0
          ? inheritedInitializer(owner, declaration.span, context)
          : undefined;
      if (facts && !facts.hasInitializer && !inherited)
        for (const variable of facts.variables) this.reportVariable(variable);
      blocks.unshift(
        headerLines(home, declaration.span, context),
        genericConstructor(home, declaration.span, context),
        inherited ? this.member(inherited, home) : NONE,
      );
      blocks.push(...repeatedMethods(home, declaration.span, context));
    }
    const body = joinBlocks(blocks);
    return body.length === 0 ? [`${pad(depth)}${header}; end`] : [pad(depth) + header, ...body, `${pad(depth)}end`];
  }

  private member(member: Method | Attribute | MethodAlias, home: Home): Block {
    const { context } = this;
    const { owner } = home;
    const { members, semantics } = context.program;
    const { report } = context;
    if (owner.kind === "interface" && member.side !== "instance")
      return (
        report("rbi-unsupported", member.span, `\`self.${member.name}\` in an interface`, "it is left out"),
        NONE
      );
    if (member.kind === "attribute" && member.optional)
      return (report("optional-property", member.span, member.name), NONE);
    // Sorbet makes the constructors of `Struct.new` itself.
    if (
      member.kind === "method" &&
      member.generated &&
      member.side === "singleton" &&
      (member.name === "new" || member.name === "[]")
    )
      return NONE;
    const known = owner.kind === "interface" ? undefined : context.sorbetMethods(owner.name);
    if (member.kind === "attribute" && owner.kind !== "interface" && isIdentifier(member.name) && !known)
      return writeAttribute(member, home, context);

    const blocks = sidesOf(member).flatMap((side) =>
      methodNamesOf(member).map((name): Block => {
        const entry = members.own(owner, side).get(name);
        if (known?.has(side === "singleton" ? `.${name}` : name))
          return (report("rbi-core-method", member.span, name), NONE);
        // Of the parts of a `| ...` method, the first stands for all.
        const isSplit =
          entry?.definers.some(({ declaration }) => declaration.kind === "method" && declaration.extending) === true;
        if (
          entry &&
          entry.definers[0]?.declaration.declared &&
          member.declared &&
          entry.definers[0].declaration.span !== member.span
        )
          return NONE;
        const own =
          member.kind === "method" && !isSplit
            ? member.overloads
            : member.kind === "attribute"
              ? [signatureOf(name === member.name ? NONE : [positional(member.type, "value")], member.type)]
              : entry
                ? members.signaturesOf(entry)
                : NONE;
        const method: Method = {
          visibility: "public",
          ...member,
          kind: "method",
          name,
          overloads: own.length > 0 ? own : [signatureOf(undefined, { kind: "untyped" })],
        };
        const plain =
          member.kind === "method" && !isSplit
            ? method
            : (mapDeclaration(method, (type) => semantics.evaluate(type, new Map(), member.span, report)) as Method);
        const variables =
          name === "initialize" && side === "instance" ? (this.classes.get(owner)?.variables ?? NONE) : NONE;
        return writeMethod(plain, side, home, context, variableLines(variables, home, context));
      }),
    );
    return blocks.length === 1 ? (blocks[0] ?? NONE) : joinBlocks(blocks);
  }

  private reportVariable({ name, span }: VariableDeclaration): void {
    this.context.report("rbi-unsupported", span, `\`${name}\` without an \`initialize\``, "it is left out");
  }
}

function isInstanceVariable({ name, side }: VariableDeclaration): boolean {
  return side === "instance" && /^@[^@]/.test(name);
}
