import { NONE } from "../../ir/build.ts";
import type { Attribute, Declaration, Method, Namespace } from "../../ir/declarations.ts";
import type { Scope } from "../../ir/entities.ts";
import { symbolText } from "../../ir/literals.ts";
import { methodNameText } from "../../ir/notation.ts";
import type { Program } from "../../ir/program.ts";
import { spelledAs } from "../../ir/spelling.ts";
import type { Signature } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { concat, flat, render } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import { annotationText, commentLines, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { declaredName } from "../shared/names.ts";
import type { Item } from "../shared/outline.ts";
import { nameParameters } from "../shared/parameter-names.ts";
import { classMethodsFrom, commentWithMarks } from "../shared/sorbet-marks.ts";
import type { TrbNames } from "./names.ts";
import { asInstanceMember, gatherSingleton, isSingletonAttribute } from "./singleton.ts";

/** Where a declaration is written. */
export interface Spot {
  readonly depth: number;
  /** Among Ruby code, where a declaration needs `declare`. */
  readonly inCode: boolean;
  /** In a `private` section, or before a `def` that is not public. */
  readonly spellsPublic?: boolean;
  /** Comments would change the Ruby, so they are written as `declare %doc` lines. */
  readonly erasesComments?: boolean;
}

/** Writes declarations as T-Ruby that holds no code. */
export class DeclarationWriter {
  readonly program: Program;
  readonly names: TrbNames;
  readonly report: Report;
  private readonly width: number;

  constructor(program: Program, names: TrbNames, width: number, report: Report) {
    this.program = program;
    this.names = names;
    this.width = width;
    this.report = report;
  }

  /** A body that holds no code. Neighbouring singleton attributes share one `class << self`. */
  items(items: readonly Item[], depth: number): Block[] {
    return gatherSingleton(
      items.map((item) =>
        isSingletonAttribute(item)
          ? { inSingleton: this.item(asInstanceMember(item), { depth: depth + 1, inCode: false }) }
          : this.item(item, { depth, inCode: false }),
      ),
      depth,
    );
  }

  item(item: Item, spot: Spot): Block {
    const lines = this.lines(item, spot);
    return lines.length === 0 ? lines : [...this.notes(item.declaration, spot), ...lines];
  }

  /** The comment and annotations above a declaration. */
  notes(declaration: Declaration, { depth, erasesComments }: Spot): Block {
    const comment = commentWithMarks(declaration, this.report, declaration.kind === "class" ? "abstract" : undefined);
    const lines = erasesComments
      ? (comment ?? NONE).map((text) => `${pad(depth)}declare %doc ${text}`.trimEnd())
      : commentLines(comment, depth);
    return declaration.annotations
      ? [...lines, ...declaration.annotations.map((text) => `${pad(depth)}declare ${annotationText(text)}`)]
      : lines;
  }

  line(depth: number, ...parts: readonly Doc[]): string {
    return pad(depth) + render(concat(...parts), this.width, depth * 2);
  }

  /** `class Box<T> < Base<T>`, `module M: A` */
  header(item: Item, namespace: Namespace): string {
    const inside = this.names.notationIn(item.inner);
    const superclass = namespace.superclass
      ? ` < ${flat(this.names.notationIn(item.scope).application(namespace.superclass))}`
      : "";
    const selves =
      namespace.selfTypes.length > 0
        ? `: ${namespace.selfTypes.map((type) => flat(inside.application(type))).join(", ")}`
        : "";
    const abstract = namespace.kind === "class" && namespace.modifiers?.includes("abstract") ? "abstract " : "";
    return `${abstract}${namespace.kind} ${this.nameOf(item)}${inside.typeParameters(namespace.typeParameters)}${superclass}${selves}`;
  }

  /** `attr_reader :name: Type`, without any visibility. */
  attribute({ access, name, variable, type }: Attribute, scope: Scope): Doc {
    return concat(
      `attr_${access} ${symbolText(name, "ruby")}${variable === undefined ? "" : ` (${variable || ""})`}: `,
      this.names.notationIn(scope).type(type),
    );
  }

  /** One `def` line for each overload. Any parameter name will do here, even a reserved word. */
  overloads(method: Method, scope: Scope, { depth, inCode, spellsPublic }: Spot): Block {
    const modifier =
      method.side === "both"
        ? "module_function "
        : method.visibility !== "public" || spellsPublic
          ? `${method.visibility} `
          : "";
    const line = (overload: Signature | undefined): string => {
      const head = `${inCode ? "declare " : ""}${modifier}${(overload?.annotations ?? NONE).map((text) => `${annotationText(text)} `).join("")}def ${method.side === "singleton" ? "self." : ""}${methodNameText(method.name)}`;
      if (!overload) return `${pad(depth)}${head} | ...`;
      const parameters =
        overload.parameters &&
        nameParameters(overload.parameters, () => true).map((each, index) => ({
          ...each,
          name: overload.parameters?.[index]?.name ?? each.name,
        }));
      return this.line(
        depth,
        head,
        this.names
          .notationIn(scope)
          .signature({ ...overload, parameters, block: overload.block && { ...overload.block, name: "block" } }),
      );
    };
    return [...method.overloads.map(line), ...(method.extending ? [line(undefined)] : NONE)];
  }

  private nameOf(item: Item): string {
    return item.entity ? declaredName(item, this.names.of(item.entity)) : "";
  }

  private lines(item: Item, spot: Spot): Block {
    const { declaration, inner } = item;
    const { depth, inCode } = spot;
    const notation = this.names.notationIn(inner);
    const declare = inCode ? "declare " : "";
    const name = this.nameOf(item);
    // `type` and `interface` are only claimed before a constant.
    const declareType = spelledAs(name) === "alias" ? declare : "";
    const body = (items: readonly Item[]): string[] => [
      ...joinBlocks(this.items(items, depth + 1)),
      `${pad(depth)}end`,
    ];
    switch (declaration.kind) {
      case "class":
      case "module":
        return [pad(depth) + declare + this.header(item, declaration), ...body(item.items)];
      case "interface":
        return [
          `${pad(depth)}interface ${name}${notation.typeParameters(declaration.typeParameters)}`,
          ...body(item.items),
        ];
      case "typeAlias":
        return [
          this.line(
            depth,
            `${declareType}type ${name}${notation.typeParameters(declaration.typeParameters)} = `,
            notation.type(declaration.type),
          ),
        ];
      case "namespaceAlias":
        return [this.line(depth, `${declare}${declaration.of} ${name} = `, notation.application(declaration.target))];
      case "constant":
        return [this.line(depth, `${declare}${name}: `, notation.type(declaration.type))];
      case "variable": {
        const head =
          declaration.side === "singleton" ? `${declare}self.` : declaration.name.startsWith("$") ? declare : "";
        return [this.line(depth, `${head}${declaration.name}: `, notation.type(declaration.type))];
      }
      case "method":
        return this.overloads(declaration, inner, spot);
      case "attribute": {
        const modifier =
          declaration.visibility !== "public" || (spot.spellsPublic && declaration.side === "instance")
            ? `${declaration.visibility} `
            : "";
        if (declaration.side === "instance")
          return [this.line(depth, declare + modifier, this.attribute(declaration, inner))];
        return [
          `${pad(depth)}${declare}class << self`,
          this.line(depth + 1, modifier, this.attribute(declaration, inner)),
          `${pad(depth)}end`,
        ];
      }
      case "methodAlias": {
        const receiver = declaration.side === "singleton" ? "self." : "";
        return [
          `${pad(depth)}${declare}alias ${receiver}${methodNameText(declaration.name)} ${receiver}${methodNameText(declaration.target)}`,
        ];
      }
      case "mixin":
        return this.mixin(item, declare, depth);
      case "implements":
        return [
          this.line(depth, `implements ${declaration.targets.map((target) => flat(notation.type(target))).join(", ")}`),
        ];
      case "visibility":
        return NONE;
      default:
        return declaration satisfies never;
    }
  }

  mixin({ declaration, inner, owner }: Item, declare: string, depth: number): Block {
    if (declaration.kind !== "mixin") return NONE;
    if (declaration.how === "classMethods") {
      this.report("sorbet-class-methods", declaration.span, declaration.target.name);
      return NONE;
    }
    const notation = this.names.notationIn(inner);
    const granted = declaration.how === "include" ? classMethodsFrom(declaration.target, owner, this.program) : NONE;
    return [
      `${pad(depth)}${declare}${declaration.how} ${flat(notation.application(declaration.target))}`,
      ...granted.map((target) => `${pad(depth)}declare extend ${flat(notation.application(target))}`),
    ];
  }
}
