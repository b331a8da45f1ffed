import * as P from "@ruby/prism/src/nodes.js";
import {
  CLASS,
  core,
  FALSE,
  intersection,
  literal,
  NONE,
  optional,
  positional,
  proc,
  reference,
  TRUE,
  union,
  UNTYPED,
  variable,
  VOID,
} from "../../ir/build.ts";
import { SORBET_KEYWORDS } from "../../ir/built-ins.ts";
import { withoutRoot } from "../../ir/spelling.ts";
import type { Field, Signature, Type } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { argumentsOf, constantName, literalText, statementsOf } from "../ruby/nodes.ts";
import type { Node, Tree } from "../ruby/tree.ts";

const GENERIC_CORE = /^T::(Array|Hash|Set|Range|Enumerable|Enumerator(?:::Lazy|::Chain)?)$/;

const RUNTIME =
  /^(?:::)?T::(?:(?:Inexact|Immutable)?Struct|Enum|Props|Types|Private|Sig|Helpers|Generic|Utils|Configuration)(?:::|$)/;

/** Whether a name belongs to the sorbet-runtime gem, of which RBS knows nothing. */
export function isRuntimeName(name: string | undefined): boolean {
  return RUNTIME.test(name ?? "");
}

/** Thrown at the part of a signature that is no type. */
export class Unreadable extends Error {
  readonly node: Node;

  constructor(node: Node, detail: string) {
    super(detail);
    this.node = node;
  }
}

/** Reads Sorbet's types off Ruby expressions. Nothing is ever executed. */
export class SorbetTypes {
  /** What the type members of the class being read stand for, where they are not its type parameters. */
  members: ReadonlyMap<string, Type> = new Map();
  private readonly tree: Tree;
  private readonly report: Report;

  constructor(tree: Tree, report: Report) {
    this.tree = tree;
    this.report = report;
  }

  /** Runs `read`; if it meets something that is no type, says so and returns nothing. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return void this.report("unreadable-signature", this.tree.span(error.node), error.message);
    }
  }

  orUntyped(node: Node): Type {
    return this.attempt(() => this.read(node)) ?? UNTYPED;
  }

  read(node: Node): Type {
    const name = constantName(node);
    if (name !== undefined) return this.constant(name, NONE, node);
    if (node instanceof P.CallNode) return this.call(node);
    if (node instanceof P.ArrayNode)
      return { kind: "tuple", elements: node.elements.map((element) => this.read(element)) };
    if (node instanceof P.HashNode || node instanceof P.KeywordHashNode)
      return { kind: "record", fields: node.elements.map((element) => this.field(element)) };
    const [inner, extra] = node instanceof P.ParenthesesNode ? statementsOf(node.body) : NONE;
    if (inner && !extra) return this.read(inner);
    if (node instanceof P.NilNode) return { kind: "nil" };
    throw this.unreadable(node);
  }

  /** The names and types in a `params(…)`. */
  parameters(call: P.CallNode): [string, Type][] {
    return argumentsOf(call).flatMap((argument) => {
      if (!(argument instanceof P.KeywordHashNode || argument instanceof P.HashNode))
        throw new Unreadable(argument, "`params` takes `name: Type`");
      return argument.elements
        .map((element) => this.field(element))
        .map(({ key, type }): [string, Type] => [key.value, type]);
    });
  }

  private field(node: Node): Field {
    const key = node instanceof P.AssocNode ? literalText(node.key) : undefined;
    if (key === undefined || !(node instanceof P.AssocNode)) throw this.unreadable(node);
    return {
      key: literal(node.key instanceof P.SymbolNode ? "Symbol" : "String", key),
      type: this.read(node.value),
      optional: false,
    };
  }

  private constant(name: string, args: readonly Type[], node: Node): Type {
    const bare = withoutRoot(name);
    const keyword =
      SORBET_KEYWORDS.get(bare) ??
      (bare === "TrueClass" ? TRUE : bare === "FalseClass" ? FALSE : this.members.get(name));
    if (keyword) return keyword;
    if (isRuntimeName(name)) {
      this.report("sorbet-runtime", this.tree.span(node), bare, "it becomes `untyped`");
      return UNTYPED;
    }
    const generic = GENERIC_CORE.exec(bare)?.[1];
    if (generic)
      return core(generic, ...args, ...(args.length === 1 && /^Enumerator(?:::Lazy)?$/.test(generic) ? [VOID] : NONE));
    if (bare !== "T::Class" && bare !== "T::Module")
      return { kind: "reference", name, args, span: this.tree.span(node) };

    const [of = UNTYPED] = args;
    const isClass = bare === "T::Class" && (of.kind === "reference" || of.kind === "named");
    const type: Type = isClass ? { kind: "singleton", of: { ...of, args: NONE } } : core(bare.slice("T::".length));
    if (of.kind !== "untyped" && of.kind !== "top")
      this.report(
        "sorbet-class-of",
        this.tree.span(node),
        isClass ? `singleton(${of.name})` : bare.slice("T::".length),
      );
    return type;
  }

  private call(node: P.CallNode): Type {
    const args = argumentsOf(node);
    const receiver = constantName(node.receiver);
    const all = (): Type[] => args.map((argument) => this.read(argument));
    if (node.name === "[]" && receiver !== undefined) return this.constant(receiver, all(), node);
    // `T.class_of(Box)[Box[A]]` says what the attached class is, which nothing else can.
    if (node.name === "[]" && node.receiver instanceof P.CallNode && node.receiver.name === "class_of")
      return this.read(node.receiver);
    if (receiver !== "T" && receiver !== "::T") return proc(this.procSignature(node));

    const keyword = SORBET_KEYWORDS.get(`T.${node.name}`);
    const [first] = args;
    if (keyword) return keyword;
    if (node.name === "proc") return core("Proc");
    if (!first) throw this.unreadable(node);
    switch (node.name) {
      case "nilable": {
        const type = this.read(first);
        return type.kind === "untyped" ? UNTYPED : optional(type);
      }
      case "any":
        return union(all());
      case "all":
        return intersection(all());
      case "class_of": {
        const of = this.read(first);
        if (of.kind === "reference" || of.kind === "named") return { kind: "singleton", of };
        const name = constantName(first);
        // `NilClass` and `TrueClass` are read as keywords and literals.
        if (name !== undefined && of.kind !== "untyped") return { kind: "singleton", of: reference(name) };
        return of.kind === "instance" ? CLASS : core("Class");
      }
      case "type_parameter":
        return variable(typeParameterName(first));
      case "deprecated_enum":
      case "enum":
        return union((first instanceof P.ArrayNode ? first.elements : [first]).map((each) => this.enumValue(each)));
      default:
        throw this.unreadable(node);
    }
  }

  private enumValue(node: Node): Type {
    if (node instanceof P.IntegerNode) return literal("Integer", String(node.value));
    const text = literalText(node);
    return text === undefined ? this.read(node) : literal(node instanceof P.SymbolNode ? "Symbol" : "String", text);
  }

  /** `T.proc.bind(A).params(a: B).returns(C)` */
  private procSignature(node: Node | null): Signature {
    if (!(node instanceof P.CallNode)) throw this.unreadable(node ?? this.tree.root);
    if (node.name === "proc") return { typeParameters: NONE, parameters: NONE, result: UNTYPED };
    if (!node.receiver) throw this.unreadable(node);
    const [first] = argumentsOf(node);
    const inner = (): Signature => this.procSignature(node.receiver);
    if (node.name === "checked") return inner();
    if (node.name === "void") return { ...inner(), result: VOID };
    if (node.name === "params")
      return {
        ...inner(),
        parameters: this.parameters(node).map(([name, type]) =>
          positional(type, /^arg\d+$/.test(name) ? undefined : name),
        ),
      };
    if (node.name === "returns" && first) return { ...inner(), result: this.read(first) };
    if (node.name === "bind" && first) return { ...inner(), self: this.read(first) };
    throw this.unreadable(node);
  }

  private unreadable(node: Node): Unreadable {
    return new Unreadable(node, `\`${this.tree.slice(node).split("\n", 1)[0]?.slice(0, 60) ?? ""}\` is not a type`);
  }
}

/** RBS wants a constant's name, where Sorbet takes any symbol. */
export function typeParameterName(node: Node): string {
  const name = literalText(node) ?? "";
  if (!/^[a-z]\w*$/i.test(name)) throw new Unreadable(node, "a type parameter is named by a plain symbol");
  return name.charAt(0).toUpperCase() + name.slice(1);
}
