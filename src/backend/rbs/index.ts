import { NONE } from "../../ir/build.ts";
import type { Attribute, Method, Namespace } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { InterfaceEntity } from "../../ir/entities.ts";
import { RBS_TYPE } from "../../ir/lookup.ts";
import type { Program } from "../../ir/program.ts";
import { isOperator, lastSegment } from "../../ir/spelling.ts";
import { belongsToObject } from "../../ir/symbols.ts";
import type { Nominal } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { concat, render } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import { annotationText, commentLines, fileText, joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import { declaredName, Speller } from "../shared/names.ts";
import { eachItem } from "../shared/outline.ts";
import type { Item } from "../shared/outline.ts";
import { classMethodsFrom, commentWithMarks } from "../shared/sorbet-marks.ts";
import { ImpliedNamespaces } from "./implied-namespaces.ts";
import { interfaceItems } from "./interfaces.ts";
import { ALL_SELF_WORDS, quoteName, RbsTypes } from "./types.ts";
import type { RbsContext, SelfWords } from "./types.ts";
import { UndeclaredNames } from "./undeclared.ts";

interface RbsOptions {
  readonly version: 3 | 4;
  readonly width: number;
  /** The classes and modules of other gems that have no RBS. */
  readonly withoutSignatures: readonly string[];
}

/** Writes declarations as RBS. */
export class RbsWriter {
  private readonly context: RbsContext;
  private readonly width: number;
  private readonly implied: ImpliedNamespaces;

  constructor(program: Program, { version, width, withoutSignatures }: RbsOptions, report: Report) {
    const undeclared = new UndeclaredNames(withoutSignatures, report);
    this.context = { program, speller: new Speller(program, RBS_TYPE), undeclared, report, version };
    this.width = width;
    this.implied = new ImpliedNamespaces(this.context);
  }

  write(items: readonly Item[]): string {
    const inObject = (item: Item): boolean => belongsToObject(item.declaration);
    const object = joinBlocks(items.filter(inObject).map((item) => this.item(item, 1)));
    // Ruby assigns a global anywhere, while RBS declares one only at the top.
    const globals: Item[] = [];
    for (const { scope, items: inside } of items)
      eachItem(inside, (item) => isGlobal(item) && globals.push({ ...item, scope, inner: scope }));
    return fileText([
      ...this.implied.neededBy(items),
      ...items.filter((item) => !inObject(item)).map((item) => this.item(item, 0)),
      ...globals.map((item) => this.item(item, 0)),
      object.length > 0 ? ["class Object", ...object, "end"] : NONE,
    ]);
  }

  private item(item: Item, depth: number): Block {
    const { declaration } = item;
    const lines = this.lines(item, depth);
    if (lines.length === 0) return lines;
    const comment = commentWithMarks(declaration, this.context.report);
    if (!comment && !declaration.annotations) return lines;
    return [
      ...commentLines(comment, depth),
      ...(declaration.annotations ?? NONE).map((text) => pad(depth) + annotationText(text)),
      ...lines,
    ];
  }

  private lines(item: Item, depth: number): Block {
    const { declaration, entity, inner, owner } = item;
    const { report, program } = this.context;
    const types = new RbsTypes(this.context, inner, declaration.span, selfWordsIn(item));
    const line = (...parts: Doc[]): string[] => [pad(depth) + render(concat(...parts), this.width, depth * 2)];
    const name = entity && "name" in declaration ? declaredName(item, lastSegment(entity.name)) : "";
    if (!types.canSpell(name)) return NONE;

    switch (declaration.kind) {
      case "class":
      case "module":
        return this.container(
          line(
            `${declaration.kind} ${name}${types.typeParameters(declaration.typeParameters)}`,
            this.ancestors(declaration, item, types),
          ),
          item.items,
          depth,
        );
      case "interface":
        return this.container(
          line(`interface ${name}${types.typeParameters(declaration.typeParameters)}`),
          interfaceItems(item, entity as InterfaceEntity, program, report),
          depth,
        );
      case "typeAlias":
        return line(`type ${name}${types.typeParameters(declaration.typeParameters)} = `, types.type(declaration.type));
      case "namespaceAlias":
        return line(`${declaration.of} ${name} = ${types.name(declaration.target) ?? "Object"}`);
      case "constant":
        return line(`${name}: `, types.type(declaration.type));
      case "variable":
        return types.canSpell(declaration.name)
          ? line(
              `${declaration.side === "singleton" ? "self." : ""}${declaration.name}: `,
              types.type(declaration.type),
            )
          : NONE;
      case "method":
        return this.method(declaration, types, depth);
      case "attribute": {
        const variable = declaration.variable === undefined ? "" : ` (${declaration.variable || ""})`;
        return line(
          `${this.visibility(declaration)}attr_${declaration.access} ${methodName(declaration.name, declaration.side)}${variable}: `,
          types.type(declaration.type),
        );
      }
      case "methodAlias":
        return line(
          `alias ${methodName(declaration.name, declaration.side)} ${methodName(declaration.target, declaration.side)}`,
        );
      case "mixin": {
        if (declaration.how === "classMethods")
          report("sorbet-class-methods", declaration.span, declaration.target.name);
        if (declaration.how === "classMethods" || !this.canName(declaration.target, item, types)) return NONE;
        const granted = declaration.how === "include" ? classMethodsFrom(declaration.target, owner, program) : NONE;
        return [
          ...line(`${declaration.how} `, types.application(declaration.target)),
          ...granted.flatMap((target) => line("extend ", types.application(target))),
        ];
      }
      case "implements":
      case "visibility":
        // Having the methods is what conforms in RBS, so there is nothing to say.
        return NONE;
      default:
        return declaration satisfies never;
    }
  }

  /** Plain Ruby loses an ancestor that nothing declares; in other formats, its author meant it for the signatures too. */
  private canName(ancestor: Nominal, { declaration, scope: { unit } }: Item, types: RbsTypes): boolean {
    const { undeclared, report } = this.context;
    const isLeftOut =
      ancestor.kind === "reference" &&
      unit.format !== "rbs" &&
      ((unit.format === "rb" && !declaration.declared) || undeclared.hasNoSignatures(ancestor.name));
    if (isLeftOut) report("rbs-unknown-ancestor", ancestor.span ?? declaration.span, ancestor.name);
    return !isLeftOut && types.name(ancestor) !== undefined;
  }

  private ancestors({ superclass, selfTypes, span }: Namespace, item: Item, inside: RbsTypes): Doc {
    const { scope, inner, entity } = item;
    const { symbols, hierarchy } = this.context.program;
    // A module's self type is Object unless it says otherwise, and Object cannot be its own ancestor.
    if (entity?.kind === "module" && selfTypes.length === 0 && scope.unit.format !== "rbs" && !isFromLibrary(entity)) {
      const object = symbols.namespace("::Object");
      if (object && hierarchy.inherits(object, entity)) return " : ::BasicObject";
    }
    if (!superclass) {
      const selves = selfTypes.filter((type) => this.canName(type, item, inside));
      return selves.length > 0
        ? ` : ${selves.map((type) => render(inside.application(type), Infinity, 0)).join(", ")}`
        : "";
    }
    const outside = new RbsTypes(this.context, { ...scope, variables: inner.variables }, span, NONE);
    return this.canName(superclass, item, outside) ? concat(" < ", outside.application(superclass)) : "";
  }

  private container(header: Block, items: readonly Item[], depth: number): Block {
    return [
      ...header,
      ...joinBlocks(items.map((item) => (isGlobal(item) ? NONE : this.item(item, depth + 1)))),
      `${pad(depth)}end`,
    ];
  }

  private method(method: Method, types: RbsTypes, depth: number): Block {
    const head = `${pad(depth)}${this.visibility(method)}def ${methodName(method.name, method.side)}`;
    const overloads = [
      ...method.overloads.map((overload) => types.overload(overload)),
      ...(method.extending ? ["..."] : NONE),
    ];
    if (overloads.length === 1)
      return [pad(depth) + render(concat(`${head.trimStart()}: `, overloads[0] ?? ""), this.width, depth * 2)];
    return overloads.map(
      (doc, index) =>
        `${index === 0 ? `${head}:` : `${" ".repeat(head.length)}|`} ${render(doc, this.width, head.length + 2)}`,
    );
  }

  private visibility({ visibility, name, span }: Method | Attribute): string {
    if (visibility === "protected") this.context.report("rbs-protected", span, name);
    return visibility === "private" ? "private " : "";
  }
}

function isGlobal({ declaration }: Item): boolean {
  return declaration.kind === "variable" && declaration.name.startsWith("$");
}

function selfWordsIn({ declaration, owner }: Item): SelfWords {
  const isShared =
    declaration.kind === "mixin" || (declaration.kind === "variable" && declaration.name.startsWith("@@"));
  if (owner?.kind === "interface") return isShared ? NONE : ["self"];
  if (isShared) return ["instance", "class"];
  return "side" in declaration && !declaration.name.startsWith("$") ? ALL_SELF_WORDS : NONE;
}

function methodName(name: string, side: Method["side"]): string {
  const spelled = isOperator(name) ? name : quoteName(name, /^(?!self\??$)[A-Za-z_]\w*[?!=]?$/);
  return side === "instance" ? spelled : `self${side === "both" ? "?" : ""}.${spelled}`;
}
