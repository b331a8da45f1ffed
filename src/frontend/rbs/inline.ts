import type * as P from "@ruby/prism/src/nodes.js";
import { kleft, kright, seq } from "typescript-parsec";
import { NONE, proc } from "../../ir/build.ts";
import type { Attribute, Constant, Declaration, Method, Namespace } from "../../ir/declarations.ts";
import { alignParameters } from "../../ir/signatures.ts";
import type { Nominal, Signature } from "../../ir/types.ts";
import type { Report } from "../../source/diagnostics.ts";
import { lineEnd, lineStart, matchAt, SourceFile } from "../../source/source-file.ts";
import type { Span } from "../../source/source-file.ts";
import { describeFound, flag, many, raw, run, separated, token } from "../grammar/combinators.ts";
import type { Grammar } from "../grammar/combinators.ts";
import { TypeLexer } from "../grammar/lexer.ts";
import type { Body, Draft, Typing } from "../ruby/body.ts";
import type { Node, Tree } from "../ruby/tree.ts";
import { memberList } from "./declarations.ts";
import {
  application,
  functionType,
  methodType,
  rbsType,
  typeArguments,
  typeParameter,
  typeParameters,
} from "./types.ts";

/** One `#: …` or `# @rbs …`, with the lines that continue it. */
interface Note {
  readonly tag: ":" | "@rbs" | "@rbs!";
  readonly start: number;
  readonly end: number;
  /** The text after the tag. */
  readonly text: string;
  /** Where the comment block that holds it ends. */
  readonly blockEnd: number;
}

const NOTE =
  /^[ \t]*#(?:(:)(?!\w+:)(.*(?:\r?\n[ \t]*#\|.*)*)| ?(@rbs!?)(?=\s)(.*(?:\r?\n[ \t]*#(?: {2,}.*|[ \t]*(?=\r?\n[ \t]*# {2,})))*))/gm;
const end = token("the end", ({ kind, text }) => kind === "end" || text === "-");
const overloads = separated(methodType, ({ text }) => text === "|");
const labelled = <T>(pattern: RegExp, grammar: Grammar<T>): Grammar<T> => kright(raw("a name", pattern), grammar);

export function hasInlineRbs(text: string): boolean {
  return /#:[ ([]|# ?@rbs|#\[/.test(text);
}

/** Gives the declarations of Ruby code the types in its comments, as rbs-inline and Sorbet read them. */
export class InlineRbsTyping implements Typing {
  private readonly tree: Tree;
  private readonly report: Report;
  private readonly notes: Note[];
  private next = 0;
  /** The notes in the comment right above the statement being read. */
  private above: Note[] = [];

  constructor(tree: Tree, report: Report) {
    this.tree = tree;
    this.report = report;
    const { text } = tree.file;
    const comments = new Set(tree.comments().map(({ start }) => lineStart(text, start)));
    this.notes = [...text.matchAll(NOTE)]
      .filter(({ index }) => comments.has(index))
      .map(({ 0: whole, 1: colon, 2: signature, 3: tag, 4: rest, index }) => ({
        tag: (colon ?? tag) as Note["tag"],
        start: index + whole.indexOf("#"),
        end: index + whole.length,
        text: (signature ?? rest ?? "").replace(/\n[ \t]*#\|?/g, "\n").trim(),
        blockEnd:
          index + whole.length + (matchAt(/(?:\r?\n[ \t]*#.*)*\r?\n[ \t]*/y, text, index + whole.length)?.length ?? 0),
      }));
  }

  reach(offset: number, body: Body, inside: Method | undefined): void {
    this.above = [];
    for (let note = this.notes[this.next]; note && note.start < offset; note = this.notes[++this.next]) {
      const isDeclaration = note.tag === "@rbs!" || /^(?:type\s+[a-z]|(?:self\.)?@)/.test(note.text);
      if (isDeclaration) body.members.push(...(this.parse(memberList, note) ?? NONE));
      else if (!inside && note.blockEnd === offset) this.above.push(note);
    }
  }

  openNamespace(_node: Node, namespace: Draft<Namespace>): void {
    for (const note of this.above) {
      const [word] = note.text.split(/\s/, 1);
      if (note.tag === ":") namespace.typeParameters = this.parse(typeParameters, note) ?? NONE;
      else if (word === "generic")
        namespace.typeParameters = [
          ...namespace.typeParameters,
          ...(this.parse(
            many((first) => first.text === "generic", labelled(/generic/y, typeParameter)),
            note,
          ) ?? NONE),
        ];
      else if (word === "inherits")
        namespace.superclass = this.parse(labelled(/inherits/y, application), note) ?? namespace.superclass;
      else if (word === "module-self")
        namespace.selfTypes =
          this.parse(
            labelled(
              /module-self/y,
              separated(application, ({ text }) => text === ","),
            ),
            note,
          ) ?? NONE;
    }
    this.tidy(namespace);
  }

  method(node: P.DefNode, method: Draft<Method>): void {
    const whole: Signature[] = [];
    let signature = method.overloads[0] as Signature;
    for (const note of this.above) {
      if (note.tag === ":" || /^[([{?-]/.test(note.text)) whole.push(...(this.parse(overloads, note) ?? NONE));
      else if (note.text.startsWith("%a"))
        method.annotations = [...(method.annotations ?? NONE), note.text.slice(3, -1)];
      else signature = this.refine(signature, note);
    }
    const result = this.trailing(node.rparenLoc ?? node.nameLoc, /[^#\n]*#: /y, rbsType);
    if (whole.length > 0) method.ownSignature = signature;
    method.overloads =
      whole.length > 0
        ? whole.map((overload) => withNamesOf(signature, overload))
        : [result ? { ...signature, result } : signature];
    this.tidy(method);
  }

  attribute(call: P.CallNode, _name: Node, attribute: Draft<Attribute>): void {
    const note = this.above.find(({ tag, text }) => tag === ":" || text.startsWith(`${attribute.name}:`));
    const above = note && this.parse(note.tag === ":" ? rbsType : labelled(/\w+:/y, rbsType), note);
    attribute.type = this.trailing(call, /[ \t]*#: /y, rbsType) ?? above ?? attribute.type;
    this.tidy(attribute);
  }

  constant(node: Node, _value: Node, constant: Draft<Constant>): void {
    constant.type = this.trailing(node, /[ \t]*#: (?!as )/y, rbsType) ?? constant.type;
  }

  ancestor(node: Node, target: Nominal): Nominal {
    const args = this.trailing(node, /[ \t]*#(?=\[)/y, typeArguments);
    return args ? { ...target, args } : target;
  }

  /** `@rbs name: A`, `@rbs *rest: A`, `@rbs &block: (A) -> B`, `@rbs return: A` */
  private refine(signature: Signature, note: Note): Signature {
    const [, sigil, name] = /^(\*\*?|&)?(\w*):/.exec(note.text) ?? [];
    if (name === undefined) return signature;
    if (sigil === "&") {
      const block = this.parse(labelled(/&\w*:/y, seq(flag("?"), functionType)), note);
      return block
        ? { ...signature, block: { name: signature.block?.name, optional: block[0], type: proc(block[1]) } }
        : signature;
    }
    const type = this.parse(labelled(/\**\w*:/y, rbsType), note);
    if (!type) return signature;
    if (name === "return") return { ...signature, result: type };
    const kind = sigil === "*" ? "rest" : sigil && "keywordRest";
    return {
      ...signature,
      parameters: signature.parameters?.map((each) =>
        (kind ? each.kind === kind : each.name === name) ? { ...each, type } : each,
      ),
    };
  }

  /** The comment that follows a node on its last line. */
  private trailing<T>(place: Node | P.Location, lead: RegExp, grammar: Grammar<T>): T | undefined {
    const { text } = this.tree.file;
    const before = matchAt(lead, text, this.tree.end(place));
    if (before === undefined) return undefined;
    const start = this.tree.end(place) + before.length;
    return this.parse(grammar, {
      tag: ":",
      start,
      end: lineEnd(text, start),
      text: text.slice(start, lineEnd(text, start)),
      blockEnd: 0,
    });
  }

  private parse<T>(grammar: Grammar<T>, note: Note): T | undefined {
    const parsed = run(kleft(grammar, end), new TypeLexer(new SourceFile(this.tree.file.path, note.text)).read(0));
    if (parsed.ok) return placedAt(this.spanOf(note), parsed.value) as T;
    return void this.report(
      "unreadable-signature",
      this.spanOf(note),
      `expected ${parsed.expected}, found ${describeFound(parsed.at)}`,
    );
  }

  private spanOf({ start, end: stop }: Note): Span {
    return this.tree.file.span(start, stop);
  }

  /** The types are no part of the doc comment. */
  private tidy(declaration: Draft<Declaration>): void {
    const comment = declaration.comment?.filter((line) => !/^[:|] |^:[([]|^@rbs/.test(line));
    declaration.comment = comment?.some(Boolean) ? comment : undefined;
  }
}

/** `#: (Integer) -> void` leaves the names to the `def` below it. */
function withNamesOf(def: Signature, overload: Signature): Signature {
  const aligned = def.parameters && overload.parameters && alignParameters(def.parameters, overload.parameters);
  const parameters = overload.parameters?.map((each) => ({
    ...each,
    name: each.name ?? def.parameters?.[aligned?.indexOf(each) ?? -1]?.name,
  }));
  return { ...overload, parameters, block: overload.block && { ...overload.block, name: def.block?.name } };
}

/** A note is parsed without its `#`s, so all that it says is located at the whole of it. */
function placedAt(span: Span, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((each) => placedAt(span, each));
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, key === "span" ? span : placedAt(span, inner)]),
  );
}
