import { bracket, chain, concat, flat } from "../source/layout.ts";
import type { Doc } from "../source/layout.ts";
import { isCore, isImplicit, isNil, NONE } from "./build.ts";
import { PRELUDE, SPELLINGS } from "./built-ins.ts";
import type { Attribute, Method } from "./declarations.ts";
import { isLiteralData, readsAsDefault } from "./keyword-defaults.ts";
import { isLabel, literalText, quote } from "./literals.ts";
import { isKeyword } from "./signatures.ts";
import { isMethodName, lastSegment, withoutRoot } from "./spelling.ts";
import type { Block, Field, Nominal, Parameter, Signature, Type, TypeParameter } from "./types.ts";

/** Where a type stands, from the loosest place to the tightest. */
type Place = "free" | "member" | "operand";

/** Writes types and signatures as T-Ruby, for stubs and for messages. */
export class Notation {
  private readonly nameOf: (type: Nominal) => string;
  /** False where the user has a `Boolean` or `Any` of their own. */
  private readonly isFree: (word: string) => boolean;

  constructor(nameOf: (type: Nominal) => string, isFree: (word: string) => boolean = () => true) {
    this.nameOf = nameOf;
    this.isFree = isFree;
  }

  type(type: Type, place: Place = "free"): Doc {
    const wrap = (doc: Doc, from: Place): Doc => (place === "operand" || place === from ? concat("(", doc, ")") : doc);
    switch (type.kind) {
      case "named":
      case "reference":
        return type.kind === "named" && isCore(type, "Array") && type.args.length === 1 && type.args[0]
          ? concat(this.type(type.args[0], "operand"), "[]")
          : this.application(type);
      case "variable":
        return type.name.replace(/'.*/, "");
      case "singleton":
        return concat("singleton(", type.of.kind === "named" ? this.application(type.of) : this.type(type.of), ")");
      case "literal":
        return literalText(type, "ruby");
      case "union": {
        const [first, second, third] = type.members;
        // `:a?` would be another symbol.
        if (first && second && !third && isNil(second) && first.kind !== "literal")
          return concat(this.type(first, "operand"), "?");
        return wrap(
          chain(
            "|",
            type.members.map((member) => this.type(member, "member")),
          ),
          "member",
        );
      }
      case "intersection":
        return wrap(
          chain(
            "&",
            type.members.map((member) => this.type(member, "operand")),
          ),
          "operand",
        );
      case "tuple":
        return bracket(
          "[",
          [...this.all(type.elements), ...(type.rest ? [concat("*", this.type(type.rest))] : NONE)],
          "]",
        );
      case "record":
        return bracket(
          "{",
          type.fields.map((field) => this.field(field)),
          "}",
          true,
        );
      case "structural":
        return bracket(
          "{",
          type.members.flatMap((member) => this.members(member)),
          "}",
          true,
        );
      case "proc":
        return wrap(this.arrow(type.signature), "member");
      case "guard":
        return concat(`${type.parameter} is `, this.type(type.of));
      case "keyof":
      case "readonly":
        return wrap(concat(`${type.kind} `, this.type(type.of, "operand")), "operand");
      case "typeof":
      case "infer":
        return wrap(`${type.kind} ${type.name}`, "operand");
      case "indexed":
        return concat(this.type(type.of, "operand"), "[", this.type(type.key), "]");
      case "template":
        return `\`${type.parts.map((part) => (part.kind === "literal" ? part.value : `\${${flat(this.type(part))}}`)).join("")}\``;
      case "mapped": {
        const rename = type.rename ? concat(" as ", this.type(type.rename)) : "";
        const mark = type.optional === undefined ? "" : type.optional ? "?" : "-?";
        return concat(
          `{ [${type.variable} in `,
          this.type(type.keys),
          rename,
          `]${mark}: `,
          this.type(type.value),
          " }",
        );
      }
      case "conditional":
        return wrap(
          concat(
            this.type(type.subject, "member"),
            " extends ",
            this.type(type.pattern, "member"),
            " ? ",
            this.type(type.then),
            " : ",
            this.type(type.otherwise),
          ),
          "member",
        );
      case "untyped":
        return "untyped";
      default:
        return SPELLINGS[type.kind].trb.find((word) => this.isFree(word)) ?? type.kind;
    }
  }

  application(type: Nominal): Doc {
    return concat(this.nameOf(type), this.arguments(type.args));
  }

  arguments(args: readonly Type[]): Doc {
    return args.length === 0
      ? ""
      : bracket(
          "<",
          args.map((type) => this.inAngles(type)),
          ">",
        );
  }

  typeParameters(parameters: readonly TypeParameter[]): string {
    const part = (mark: string, type: Type | undefined): string => (type ? mark + flat(this.inAngles(type)) : "");
    const texts = parameters.map(({ unchecked, variance, name, upper, lower, default: fallback }) =>
      [
        unchecked ? "unchecked " : "",
        variance ? `${variance} ` : "",
        name.replace(/'.*/, ""),
        part(": ", upper),
        part(" super ", lower),
        part(" = ", fallback),
      ].join(""),
    );
    return texts.length === 0 ? "" : `<${texts.join(", ")}>`;
  }

  /** What follows the name in a `def`. Every parameter should have a name. */
  signature(signature: Signature): Doc {
    const { parameters, block, result } = signature;
    const entries = this.entries(parameters, (parameter) => this.parameter(parameter));
    if (block)
      entries.push(
        concat(`&${block.name ?? "yield"}`, isImplicit(block.type) ? "" : concat(": ", this.blockType(block))),
      );
    return concat(
      this.typeParameters(signature.typeParameters),
      entries.length > 0 ? bracket("(", entries, ")") : "",
      isImplicit(result) ? "" : concat(": ", this.type(result)),
    );
  }

  /** The type after a parameter's colon, in parentheses where Ruby would take it for a default. */
  parameterType({ kind, type }: Parameter): Doc {
    if (kind === "rest") return concat(this.type(type, "operand"), "[]");
    if (kind === "keywordRest") {
      const isPlain =
        type.kind === "variable" ||
        type.kind === "untyped" ||
        (type.kind === "named" && type.args.length === 0 && /::[A-Z]\w*$/.test(type.name));
      return isPlain
        ? this.type(type)
        : this.application({
            kind: "named",
            name: "::Hash",
            written: "Hash",
            args: [{ kind: "named", name: "::Symbol", written: "Symbol", args: NONE }, type],
          });
    }
    const doc = this.type(type);
    return (kind === "required" || kind === "keyword") && readsAsDefault(this.asWritten(type))
      ? concat("(", doc, ")")
      : doc;
  }

  blockType({ type, optional }: Block): Doc {
    const doc = type.kind === "untyped" ? "(...) -> untyped" : this.type(type);
    return optional ? concat("(", doc, ")?") : doc;
  }

  /** The type as the reader will see it, as far as `readsAsDefault` looks. */
  private asWritten(type: Type): Type {
    if (isLiteralData(type)) return type;
    if (type.kind === "named" || type.kind === "reference")
      return type.args.length > 0 ? type : { kind: "reference", name: this.nameOf(type), args: NONE };
    if (type.kind === "variable") return { kind: "reference", name: type.name, args: NONE };
    if (type.kind === "union" || type.kind === "intersection")
      return { ...type, members: type.members.map((member) => this.asWritten(member)) };
    if (type.kind === "tuple") return { ...type, elements: type.elements.map((element) => this.asWritten(element)) };
    return type.kind === "record"
      ? { ...type, fields: type.fields.map((field) => ({ ...field, type: this.asWritten(field.type) })) }
      : type;
  }

  private parameter(parameter: Parameter): Doc {
    const { kind, name = "", label, type } = parameter;
    const sigil = kind === "rest" ? "*" : kind === "keywordRest" ? "**" : "";
    const head =
      sigil + (name === "" || /^[\w\x80-\uffff]+[?!]?$/.test(name) ? name : quote(name, "ruby")) + labelText(label);
    const fallback = kind === "optional" || kind === "optionalKeyword" ? " = ..." : "";
    if (isImplicit(type) && !fallback && head !== "") return kind === "keyword" ? `${head}:` : head;
    return concat(head === "" ? "" : `${head}: `, this.parameterType(parameter), fallback);
  }

  /** `(A, ?B, *C[], { k: K }, &: (D) -> E) -> R` */
  private arrow({ parameters, block, self, result }: Signature): Doc {
    const entries = this.entries(parameters, (parameter) => {
      const { kind, name, type } = parameter;
      const mark = kind === "optional" || kind === "optionalKeyword" ? "?" : "";
      // A bare `self:` would bind self.
      const spelled = name === "self" && !isKeyword(parameter) ? '"self"' : wordText(name ?? "");
      const label = name === undefined ? mark : `${spelled}${labelText(parameter.label)}${mark}: `;
      if (kind === "rest" || kind === "keywordRest")
        return concat(kind === "rest" ? "*" : "**", label, this.parameterType(parameter));
      // Bare braces would be keywords.
      return concat(
        label,
        type.kind === "record" && (label === "" || label === "?") ? concat("(", this.type(type), ")") : this.type(type),
      );
    });
    if (self) entries.unshift(concat("self: ", this.type(self)));
    if (block) entries.push(concat("&: ", this.blockType(block)));
    return concat(
      bracket("(", entries, ")"),
      " -> ",
      this.type(result, result.kind === "conditional" ? "operand" : "free"),
    );
  }

  /** Keywords are gathered in one pair of braces. */
  private entries(parameters: readonly Parameter[] | undefined, print: (parameter: Parameter) => Doc): Doc[] {
    if (!parameters) return ["..."];
    const keywords = parameters.filter(isKeyword);
    return [
      ...parameters.filter((parameter) => !isKeyword(parameter) && parameter.kind !== "keywordRest").map(print),
      ...(keywords.length > 0 ? [bracket("{", keywords.map(print), "}", true)] : NONE),
      ...parameters.filter(({ kind }) => kind === "keywordRest").map(print),
    ];
  }

  private field({ key, type, optional }: Field): Doc {
    const mark = optional ? "?" : "";
    return concat(isLabel(key) ? `${key.value}${mark}: ` : `${mark}${literalText(key, "ruby")} => `, this.type(type));
  }

  private members(member: Method | Attribute): Doc[] {
    if (member.kind === "attribute")
      return [concat(`${member.name}${member.optional ? "?" : ""}: `, this.type(member.type))];
    return member.overloads.map((overload) => concat(`def ${methodNameText(member.name)}`, this.signature(overload)));
  }

  /** The symbol `:<=` must not run into a closing `>`. */
  private inAngles(type: Type): Doc {
    return endsInOperator(type) ? concat("(", this.type(type), ")") : this.type(type);
  }

  private all(types: readonly Type[]): Doc[] {
    return types.map((type) => this.type(type));
  }
}

function endsInOperator(type: Type | undefined): boolean {
  if (type?.kind === "union" || type?.kind === "intersection") return endsInOperator(type.members.at(-1));
  if (type?.kind === "proc") return endsInOperator(type.signature.result);
  return type?.kind === "literal" && type.class === "Symbol" && /[<=>]$/.test(type.value);
}

function wordText(name: string): string {
  return /^(?!\d)[\w\x80-\uffff]+$/.test(name) ? name : quote(name, "ruby");
}

function labelText(label: string | undefined): string {
  return label === undefined ? "" : ` as ${wordText(label)}`;
}

export function methodNameText(name: string): string {
  return isMethodName(name) ? name : quote(name, "ruby");
}

const FOR_MESSAGES = new Notation((type) => {
  if (type.kind === "reference") return type.name;
  return type.name.startsWith(`${PRELUDE}::`)
    ? (type.written ?? lastSegment(type.name))
    : withoutRoot(type.written ?? type.name);
});

function clip(doc: Doc): string {
  const text = flat(doc);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export function describe(type: Type): string {
  return clip(FOR_MESSAGES.type(type));
}

/** `def speak(volume: Integer): String` */
export function describeMethod(name: string, signature: Signature): string {
  return clip(concat(`def ${name}`, FOR_MESSAGES.signature(signature)));
}
