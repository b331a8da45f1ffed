import { NONE } from "../../ir/build.ts";
import type { Method, Unit } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { NamespaceEntity } from "../../ir/entities.ts";
import { quote, symbolText } from "../../ir/literals.ts";
import type { Program } from "../../ir/program.ts";
import { isKeyword } from "../../ir/signatures.ts";
import { isIdentifier, isLocalName, isMethodName } from "../../ir/spelling.ts";
import type { Signature } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import { fileText, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Item } from "../shared/outline.ts";
import { nameParameters } from "../shared/parameter-names.ts";
import { DeclarationWriter } from "./declarations.ts";
import { LoadOrder } from "./load-order.ts";
import { TrbNames } from "./names.ts";

export interface StubOptions {
  readonly width: number;
  /** Write `.d.trb`: no code at all. */
  readonly declarationsOnly: boolean;
  readonly itemsOf: (unit: Unit) => readonly Item[];
  /** The argument of `require_relative`; nothing where the stubs are not files. */
  readonly pathBetween: (from: Unit, to: Unit) => string | undefined;
}

/** Ruby calls these while it loads a class, so they must not raise. */
const HOOKS =
  /^(?:inherited|included|extended|prepended|(?:singleton_)?method_added|const_added|append_features|extend_object|prepend_features)$/;

/** Writes signatures as T-Ruby whose methods are ready to be filled in. */
export class StubWriter {
  private readonly writer: DeclarationWriter;
  private readonly options: StubOptions;
  private readonly order: LoadOrder;

  constructor(program: Program, options: StubOptions, report: Report) {
    this.writer = new DeclarationWriter(program, new TrbNames(program), options.width, report);
    this.options = options;
    this.order = new LoadOrder(program, options.itemsOf);
  }

  write(unit: Unit): string {
    const items = this.options.itemsOf(unit);
    if (this.options.declarationsOnly)
      return fileText(items.map((item) => this.writer.item(item, { depth: 0, inCode: false })));
    const { features, units, forward } = this.order.preambleOf(unit);
    const paths = [...units].flatMap((other) => this.options.pathBetween(unit, other) ?? NONE);
    const requires = [
      ...[...features].map((name) => `require ${quote(name, "ruby")}`),
      ...paths.map((path) => `require_relative ${quote(path, "ruby")}`),
    ];
    return [[requires], [[...forward].map((entity) => this.forward(entity))], this.body(items, 0)]
      .map(fileText)
      .filter(Boolean)
      .join("\n");
  }

  private forward(entity: NamespaceEntity): string {
    const superclass = this.writer.program.hierarchy.superclassOf(entity);
    return `${entity.kind === "class" ? "class" : "module"} ${entity.name}${superclass ? ` < ${superclass.name}` : ""}; end`;
  }

  private body(items: readonly Item[], depth: number): Block[] {
    const defined = new Set<string>();
    return items.map((item) => {
      const code = this.code(item, depth, defined);
      return code
        ? [...this.writer.notes(item.declaration, { depth, inCode: true }), ...code]
        : this.writer.item(item, { depth, inCode: true });
    });
  }

  /** The declaration as real Ruby, where it can be that. */
  private code(item: Item, depth: number, defined: Set<string>): Block | undefined {
    const { declaration, inner, owner } = item;
    const { writer } = this;
    switch (declaration.kind) {
      case "class":
      case "module": {
        // Only Ruby's own classes can be inherited through a name that is merely declared.
        const { superclass } = declaration;
        if (
          superclass?.kind === "named" &&
          superclass.written &&
          writer.program.lookup.findType(superclass.written, item.scope)?.kind === "constant"
        ) {
          const plain = { ...declaration, superclass: { ...superclass, written: undefined } };
          return [
            ...writer.item(
              { ...item, declaration: { ...declaration, comment: undefined, annotations: undefined }, items: NONE },
              { depth, inCode: true },
            ),
            ...(this.code({ ...item, declaration: plain }, depth, defined) ?? NONE),
          ];
        }
        return [
          pad(depth) + writer.header(item, declaration),
          ...joinBlocks(this.body(item.items, depth + 1)),
          `${pad(depth)}end`,
        ];
      }
      case "method":
        // Redefining one of Ruby's own methods as a stub would break whatever loads it.
        if (
          declaration.extending ||
          !isMethodName(declaration.name) ||
          /^[!~]@$|^_[1-9]$/.test(declaration.name) ||
          (declaration.side === "both" && owner?.kind !== "module")
        )
          return undefined;
        defined.add(`${declaration.side === "singleton" ? "singleton" : "instance"} ${declaration.name}`);
        return this.method(declaration, item, depth);
      case "attribute": {
        if (declaration.variable !== undefined || !isIdentifier(declaration.name)) return undefined;
        const modifier = declaration.visibility === "public" ? "" : `${declaration.visibility} `;
        if (declaration.access !== "writer") defined.add(`${declaration.side} ${declaration.name}`);
        const line = (at: number): string => writer.line(at, modifier, writer.attribute(declaration, inner));
        return declaration.side === "instance"
          ? [line(depth)]
          : (declaration.comment ?? declaration.annotations)
            ? undefined
            : [`${pad(depth)}class << self`, line(depth + 1), `${pad(depth)}end`];
      }
      case "methodAlias":
        return declaration.side === "instance" &&
          defined.has(`instance ${declaration.target}`) &&
          isMethodName(declaration.name)
          ? [`${pad(depth)}alias ${declaration.name} ${declaration.target}`]
          : undefined;
      case "mixin": {
        const target =
          declaration.target.kind === "named" ? writer.program.symbols.namespace(declaration.target.name) : undefined;
        const isReal =
          target?.kind === "module" &&
          target.name.endsWith(
            `::${(declaration.target.kind === "named" && declaration.target.written?.replace(/^::/, "")) || ""}`,
          );
        return isReal && (isFromLibrary(target) || target.openings[0]?.scope.origin === "input")
          ? writer.mixin(item, "", depth)
          : undefined;
      }
      default:
        return undefined;
    }
  }

  private method(method: Method, { inner }: Item, depth: number): Block {
    const { writer } = this;
    const [only, second] = method.overloads;
    const inline = only && !second ? inlineSignature(only) : undefined;
    const modifier =
      method.side === "both" || method.visibility === "public"
        ? ""
        : method.side === "singleton"
          ? "private_class_method "
          : `${method.visibility} `;
    const head = `${modifier}def ${method.side === "singleton" ? "self." : ""}${method.name}`;
    return [
      ...(inline ? NONE : writer.overloads(method, inner, { depth, inCode: true })),
      writer.line(depth, head, inline ? writer.names.notationIn(inner).signature(inline) : "(...)"),
      pad(depth + 1) + (HOOKS.test(method.name) ? "super" : "raise NotImplementedError"),
      `${pad(depth)}end`,
      ...(method.side === "both" ? [`${pad(depth)}module_function ${symbolText(method.name, "ruby")}`] : NONE),
    ];
  }
}

/** The signature with Ruby's names for its parameters; nothing if a real `def` cannot carry all of it. */
function inlineSignature(signature: Signature): Signature | undefined {
  const { parameters, block, annotations } = signature;
  if (annotations || (!parameters && block)) return undefined;
  const named = parameters && nameParameters(parameters);
  const isFaithful = (parameters ?? NONE).every((parameter, index) =>
    isKeyword(parameter)
      ? isIdentifier(parameter.name ?? "") && parameter.label === undefined
      : parameter.name === undefined || (isLocalName(parameter.name) && named?.[index]?.name === parameter.name),
  );
  if (!isFaithful || new Set(named?.map(({ name }) => name)).size !== (named?.length ?? 0)) return undefined;
  return {
    ...signature,
    parameters: named,
    block: block && {
      ...block,
      name: freshName(block.name ?? "block", (candidate) => named?.some(({ name }) => name === candidate) === true),
    },
  };
}
