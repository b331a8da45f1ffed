import { NONE } from "../../ir/build.ts";
import type { TypeAlias, VariableDeclaration } from "../../ir/declarations.ts";
import { isFromLibrary, isNamespaceEntity, isOwner } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import { lastSegment } from "../../ir/spelling.ts";
import { remember } from "../../source/collections.ts";
import { flat, render } from "../../source/layout.ts";
import { annotationText, commentLines, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { declaredName } from "../shared/names.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";
import { reportNamespaceConflicts } from "./conflicts.ts";
import type { Home, RbiContext } from "./context.ts";
import { borrowedInitializer, genericConstructor, repeatedMethods } from "./copies.ts";
import { headerLines, mixinLines, superclassText } from "./headers.ts";
import { commentWithoutMarks } from "./marks.ts";
import { letExpression, variableLines, writeMember } from "./members.ts";
import { sourceOpenings } from "./source.ts";
import { RbiTypes } from "./types.ts";

/** What is known of a class over all of its openings. */
interface ClassFacts {
  /** The opening that carries what is said once. */
  readonly first: Item;
  readonly variables: VariableDeclaration[];
  hasInitializer: boolean;
}

export type Classes = ReadonlyMap<Owner, ClassFacts>;

export function classesIn(items: readonly Item[]): Classes {
  const classes = new Map<Owner, ClassFacts>();
  eachItem(items, (item) => {
    const { declaration, entity, owner } = item;
    if (isOwner(entity) && "members" in declaration)
      remember(classes, entity, () => ({ first: item, variables: [], hasInitializer: false }));
    const facts = owner && classes.get(owner);
    if (!facts) return;
    if (declaration.kind === "variable" && isInstanceVariable(declaration)) facts.variables.push(declaration);
    if (declaration.kind === "method" && declaration.name === "initialize" && declaration.side === "instance")
      facts.hasInitializer = true;
  });
  return classes;
}

/** Writes each kind of declaration, with its comment. */
export class RbiDeclarations {
  private readonly context: RbiContext;
  private readonly classes: Classes;

  constructor(context: RbiContext, classes: Classes) {
    this.context = context;
    this.classes = classes;
  }

  write(item: Item, depth: number): Block {
    const { declaration } = item;
    const { program, report, isBorrowed } = this.context;
    const lines = this.lines(item, depth);
    // The manual of Ruby's own interfaces is not ours to repeat.
    if (lines.length === 0 || isBorrowed) return lines;
    const annotations = [
      ...(declaration.annotations ?? NONE),
      ...(declaration.kind === "method"
        ? declaration.overloads.flatMap((overload) => overload.annotations ?? NONE)
        : NONE),
    ];
    for (const text of annotations) report("rbi-annotation", declaration.span, text);
    const comment = [
      ...commentWithoutMarks(item, program),
      ...annotations.flatMap((text) => annotationText(text).split("\n")),
    ];
    return [...commentLines(comment, depth), ...lines];
  }

  container(item: Item, header: string, depth: number): Block {
    const {
      entity: owner,
      inner: scope,
      declaration: { span },
    } = item;
    if (!isOwner(owner)) return NONE;
    const { context } = this;
    const home: Home = { owner, scope, depth: depth + 1 };
    const facts = this.classes.get(owner);
    let blocks = item.items.map((member) => this.write(member, depth + 1));
    if (!facts || facts.first === item) {
      const variables = facts && !facts.hasInitializer ? facts.variables : NONE;
      const initializer =
        variables.length > 0 ? borrowedInitializer(home, span, variableLines(variables, home, context), context) : NONE;
      if (initializer.length === 0) for (const each of variables) context.report("rbi-variable", each.span, each.name);
      blocks = [
        headerLines(home, span, context),
        genericConstructor(home, span, context),
        initializer,
        ...blocks,
        // Those of a core class go with its includes, in the shared file.
        ...(isFromLibrary(owner)
          ? NONE
          : (["instance", "singleton"] as const).flatMap((side) => repeatedMethods(home, side, span, context))),
      ];
    }
    const body = joinBlocks(blocks);
    return body.length === 0 ? [`${pad(depth)}${header}; end`] : [pad(depth) + header, ...body, `${pad(depth)}end`];
  }

  private lines(item: Item, depth: number): Block {
    const { declaration, entity, inner: scope, owner } = item;
    const { context } = this;
    const { span } = declaration;
    const types = new RbiTypes(context, { scope, span, owner, alias: entity?.kind === "alias" ? entity : undefined });
    const name = this.nameOf(item, depth);
    const line = (text: string): Block => [pad(depth) + text];
    switch (declaration.kind) {
      case "class":
      case "module":
        if (isNamespaceEntity(entity)) reportNamespaceConflicts(declaration, entity, context);
        return this.container(item, `${declaration.kind} ${name}${superclassText(declaration, item, context)}`, depth);
      case "interface":
        return this.container(item, `module ${name}`, depth);
      case "typeAlias":
        return this.typeAlias(declaration, name, types, depth);
      case "namespaceAlias":
      case "constant":
        if (entity && (sourceOpenings(context, entity.name).length > 0 || context.builtIns.hasClass(entity.name))) {
          context.report("rbi-constant", span, declaration.name);
          return NONE;
        }
        return line(
          `${name} = ${declaration.kind === "constant" ? letExpression(declaration.type, types, context) : types.name(declaration.target)}`,
        );
      case "variable":
        if (!isInstanceVariable(declaration))
          return line(`${declaration.name} = ${letExpression(declaration.type, types, context)}`);
        if (!owner || !this.classes.has(owner)) context.report("rbi-variable", span, declaration.name);
        return NONE;
      case "method":
      case "attribute":
      case "methodAlias":
        return owner
          ? writeMember(declaration, { owner, scope, depth }, this.classes.get(owner)?.variables ?? NONE, context)
          : NONE;
      case "mixin":
        return mixinLines(declaration, item, types, context).flatMap(line);
      case "implements":
      case "visibility":
        return NONE;
      default:
        return declaration satisfies never;
    }
  }

  /** Inside another class, Ruby would look the `A` of `class A::B` up, so the name is made absolute. */
  private nameOf(item: Item, depth: number): string {
    const { entity } = item;
    if (!entity) return "";
    const last =
      entity.kind === "alias" || entity.kind === "interface" ? this.context.names.of(entity) : lastSegment(entity.name);
    const name = declaredName(item, last);
    return name.includes("::") && depth > 0 && entity.parent ? `${entity.parent.name}::${last}` : name;
  }

  private typeAlias(alias: TypeAlias, name: string, types: RbiTypes, depth: number): Block {
    const { names, width, report } = this.context;
    if (alias.typeParameters.length > 0) {
      report("rbi-generic-alias", alias.span, alias.name);
      return NONE;
    }
    const [head, body] = [`${pad(depth)}${name} = ${names.t}.type_alias`, types.type(alias.type)];
    const short = `${head} { ${flat(body)} }`;
    return short.length <= width
      ? [short]
      : [`${head} do`, pad(depth + 1) + render(body, width, depth * 2 + 2), `${pad(depth)}end`];
  }
}

function isInstanceVariable({ name, side }: VariableDeclaration): boolean {
  return side === "instance" && /^@[^@]/.test(name);
}
