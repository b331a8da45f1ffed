import { isNil, NONE, UNTYPED } from "../../ir/build.ts";
import { SPELLINGS } from "../../ir/built-ins.ts";
import type { Scope } from "../../ir/entities.ts";
import { isLabel, literalText } from "../../ir/literals.ts";
import type { Program } from "../../ir/program.ts";
import { shapeOf } from "../../ir/signatures.ts";
import { isRbsTypeName } from "../../ir/spelling.ts";
import type { Block, Nominal, Parameter, Signature, Type, TypeParameter } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { bracket, chain, concat, flat } from "../../source/layout.ts";
import type { Doc } from "../../source/layout.ts";
import type { Span } from "../../source/source-file.ts";
import { annotationText } from "../shared/blocks.ts";
import type { Speller } from "../shared/names.ts";
import type { UndeclaredNames } from "./undeclared.ts";

export interface RbsContext {
  readonly program: Program;
  readonly speller: Speller;
  readonly undeclared: UndeclaredNames;
  readonly report: Report;
  readonly version: 3 | 4;
}

/** `free` takes any type; `member` of a union no proc; `tight` no operator either. */
type Place = "free" | "member" | "tight";

/** Which of the words that mean the enclosing class RBS 4 allows in a place. */
export type SelfWords = readonly ("self" | "instance" | "class")[];
export const ALL_SELF_WORDS: SelfWords = ["self", "instance", "class"];

const ANYTHING: readonly Parameter[] = [
  { kind: "rest", name: undefined, type: UNTYPED },
  { kind: "keywordRest", name: undefined, type: UNTYPED },
];

/** Writes the types of one declaration as RBS. */
export class RbsTypes {
  private readonly context: RbsContext;
  private readonly scope: Scope;
  private readonly span: Span;
  private readonly selfWords: SelfWords;

  constructor(context: RbsContext, scope: Scope, span: Span, selfWords: SelfWords) {
    this.context = context;
    this.scope = scope;
    this.span = span;
    this.selfWords = selfWords;
  }

  /** `void` stands only as a result or a type argument. */
  type(type: Type, place: Place = "free", allowsVoid = false): Doc {
    switch (type.kind) {
      case "named":
      case "reference":
        return this.application(type);
      case "variable":
        return type.name;
      case "singleton":
        return this.singleton(type.of);
      case "literal":
        return literalText(type, "rbs");
      case "union": {
        const [first, second, third] = type.members;
        if (first && second && !third && isNil(second) && !(first.kind === "literal" && first.class === "Symbol"))
          return concat(this.type(first, "tight"), "?");
        return this.wrap(
          chain(
            "|",
            type.members.map((member) => this.type(member, "member")),
          ),
          place !== "free",
        );
      }
      case "intersection":
        return this.wrap(
          chain(
            "&",
            type.members.map((member) => this.type(member, "tight")),
          ),
          place === "tight",
        );
      case "tuple":
        return type.elements.length === 0
          ? "[ ]"
          : bracket(
              "[",
              type.elements.map((element) => this.type(element)),
              "]",
            );
      case "record":
        return bracket(
          "{",
          type.fields.map(({ key, optional, type: value }) =>
            concat(
              optional ? "?" : "",
              isLabel(key) ? `${key.value}: ` : `${literalText(key, "rbs")} => `,
              this.type(value),
            ),
          ),
          "}",
          true,
        );
      case "proc":
        return this.wrap(concat("^", this.function(type.signature)), place !== "free");
      case "void":
        return allowsVoid ? "void" : this.outOfContext("void", "top");
      case "self":
      case "instance":
      case "class":
        return this.selfWords.includes(type.kind) ? type.kind : this.outOfContext(type.kind, "untyped");
      case "untyped":
      case "top":
      case "bot":
      case "nil":
      case "bool":
        return SPELLINGS[type.kind].rbs[0] ?? type.kind;
      default:
        throw new Error(`a ${type.kind} type was not lowered`);
    }
  }

  /** A bare generic gets `untyped` for each parameter that has no default. */
  application(type: Nominal): Doc {
    const name = this.name(type);
    if (name === undefined) return "untyped";
    const { resolver, symbols } = this.context.program;
    let { args } = type;
    if (type.kind === "named" && this.scope.unit.format !== "rbs") {
      const missing = resolver
        .typeParametersOf(symbols.get(type.name))
        .slice(args.length)
        .filter((parameter) => !parameter.default);
      if (missing.length > 0) args = [...args, ...missing.map(() => UNTYPED)];
    }
    return args.length === 0
      ? name
      : concat(
          name,
          bracket(
            "[",
            args.map((argument) => this.type(argument, "free", true)),
            "]",
          ),
        );
  }

  name(type: Nominal): string | undefined {
    const name = type.kind === "named" ? this.context.speller.spell(type, this.scope) : type.name;
    if (!isRbsTypeName(name)) return void this.context.report("rbs-name", this.span, name);
    if (type.kind === "reference" && this.scope.unit.format !== "rbs") {
      const { undeclared, report } = this.context;
      if (undeclared.hasNoSignatures(name)) return void report("rbs-unknown-type", type.span ?? this.span, name);
      undeclared.note(name, type.span ?? this.span);
    }
    return this.canSpell(name) ? name : undefined;
  }

  /** RBS 3 has only ASCII outside backticks. */
  canSpell(name: string): boolean {
    const isPossible = !/[^\0-\x7f]/.test(name) || (this.context.version === 4 && !/(?:^|::)[^\0-\x7f]/.test(name));
    if (!isPossible) this.context.report("rbs-name", this.span, name);
    return isPossible;
  }

  typeParameters(parameters: readonly TypeParameter[], ofMethod = false): string {
    const bare = new RbsTypes(this.context, this.scope, this.span, NONE);
    const part = (mark: string, type: Type | undefined): string =>
      type ? mark + flat(bare.type(type, "free", mark === " = ")) : "";
    const texts = parameters.map(({ unchecked, variance, name, upper, lower, default: fallback }) => {
      if (lower && this.context.version < 4)
        this.context.report("rbs-4-only", this.span, `The lower bound of \`${name}\``);
      const bounds = part(" < ", upper) + part(" > ", this.context.version < 4 ? undefined : lower);
      return ofMethod
        ? name + bounds
        : `${unchecked ? "unchecked " : ""}${variance ? `${variance} ` : ""}${name}${bounds}${part(" = ", fallback)}`;
    });
    return texts.length === 0 ? "" : `[${texts.join(", ")}]`;
  }

  overload(signature: Signature): Doc {
    const head = [
      ...(signature.annotations ?? NONE).map(annotationText),
      this.typeParameters(signature.typeParameters, true),
    ]
      .filter(Boolean)
      .map((text) => `${text} `)
      .join("");
    // Only a proc may have both `(?)` and a block.
    return concat(
      head,
      this.function(signature.block && !signature.parameters ? { ...signature, parameters: ANYTHING } : signature),
    );
  }

  private function({ parameters, self, block, result }: Signature): Doc {
    const isBare = result.kind === "union" && result.members.length === 2 && result.members[1]?.kind === "nil";
    return concat(
      parameters ? this.parameters(parameters) : "(?)",
      self ? concat(" [self: ", this.type(self), "]") : "",
      block ? this.block(block) : "",
      " -> ",
      this.type(result, isBare ? "member" : "tight", true),
    );
  }

  private block({ optional, type }: Block): Doc {
    if (type.kind === "proc" && type.signature.block)
      this.context.report("rbs-context", this.span, "(&: …) -> R", "() -> R");
    return concat(
      optional ? " ?{ " : " { ",
      type.kind === "proc" ? this.function({ ...type.signature, block: undefined }) : "(?) -> untyped",
      " }",
    );
  }

  private parameters(parameters: readonly Parameter[]): Doc {
    const { leading, optional, rest, trailing, keywords, keywordRest } = shapeOf(parameters);
    const named = (mark: string, type: Type, name: string | undefined): Doc =>
      name === undefined
        ? concat(mark, this.type(type))
        : concat(
            mark,
            this.type(type, type.kind === "proc" ? "member" : "free"),
            ` ${quoteName(name, /^[A-Za-z_]\w*$/)}`,
          );
    return bracket(
      "(",
      [
        ...leading.map(({ type, name }) => named("", type, name)),
        ...optional.map(({ type, name }) => named("?", type, name)),
        ...(rest ? [named("*", rest.type, rest.name)] : NONE),
        ...trailing.map(({ type, name }) => named("", type, name)),
        ...keywords.map(({ kind, name = "", type, label }) =>
          named(`${kind === "keyword" ? "" : "?"}${quoteName(name, /^[A-Za-z_]\w*[?!]?$/)}: `, type, label),
        ),
        ...(keywordRest ? [named("**", keywordRest.type, keywordRest.name)] : NONE),
      ],
      ")",
    );
  }

  private singleton(of: Type): Doc {
    const name = of.kind === "named" || of.kind === "reference" ? this.name(of) : undefined;
    if (name === undefined || !("args" in of)) return "Class";
    if (of.args.length > 0 && this.context.version < 4)
      this.context.report("rbs-4-only", this.span, `The type argument of \`singleton(${name})\``);
    return concat(
      `singleton(${name})`,
      of.args.length > 0 && this.context.version === 4
        ? bracket(
            "[",
            of.args.map((argument) => this.type(argument, "free", true)),
            "]",
          )
        : "",
    );
  }

  /** RBS 3 tolerates these, and published signatures use them; RBS 4 does not parse them. */
  private outOfContext(word: string, replacement: string): string {
    if (this.context.version < 4) return word;
    this.context.report("rbs-context", this.span, word, replacement);
    return replacement;
  }

  private wrap(doc: Doc, needed: boolean): Doc {
    return needed ? concat("(", doc, ")") : doc;
  }
}

export function quoteName(name: string, plain: RegExp): string {
  return plain.test(name) ? name : `\`${name}\``;
}
