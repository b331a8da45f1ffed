import * as P from "@ruby/prism/src/nodes.js";
import type { Declaration } from "../../ir/declarations.ts";
import { countAtMost } from "../../source/collections.ts";
import { lineStart, matchAt, nextLineStart, skipBlanks, startsLine } from "../../source/source-file.ts";
import { commentAbove } from "../grammar/comments.ts";
import type { Body } from "./body.ts";
import type { DeclarationReader } from "./declarations.ts";
import { argumentsOf, childrenOf, constantName, someNode, statementsOf } from "./nodes.ts";
import { parameterNodes, plainSignature } from "./parameters.ts";
import type { ParameterNode } from "./parameters.ts";
import type { Node, Tree } from "./tree.ts";

/** A place between two lines, where statements can be added. */
export interface Gap {
  readonly at: number;
  readonly indent: string;
}

/** The line that a statement begins. */
export interface Line extends Gap {
  readonly comment: readonly string[];
  /** Above the comment. */
  readonly above: Gap;
}

export interface ParameterSite {
  readonly kind: ParameterNode["kind"];
  readonly name: string | undefined;
  readonly start: number;
  /** For a keyword, after its colon. */
  readonly nameEnd: number;
  readonly end: number;
}

export interface DefSite {
  readonly parameters: readonly ParameterSite[];
  /** Where the last parameter ends. */
  readonly listEnd: number | undefined;
  /** After the `)`. */
  readonly closed: number | undefined;
  /** It names a block, or yields. */
  readonly takesBlock: boolean;
}

/** The inside of a file, a class or a module. */
export interface BodySite {
  readonly top: Gap;
  /** The end of the part in which methods are public. */
  readonly bottom: Gap;
  /** False in the block of `Struct.new`. */
  readonly holdsConstants: boolean;
  /** Where the name ends in `@@a = 1` and the like. */
  readonly assignments: ReadonlyMap<string, number>;
  /** The call that takes a symbol first, such as `field :name`, and may well define that method. */
  readonly mentions: ReadonlyMap<string, Line>;
}

/** Where a declaration stands in Ruby code, as plain offsets. */
export interface Site {
  readonly start: number;
  readonly nameEnd: number;
  /** Absent where other code comes before its statement on the line. */
  readonly line: Line | undefined;
  /** In `class << self`. */
  readonly inSingleton: boolean;

  /** Its statement declares nothing before it. */
  readonly isFirst: boolean;
  /** The call that a name or a module is an argument of, with the character after it: `attr_reader `, `include(`. */
  readonly call: string | undefined;
  readonly def?: DefSite;
  /** Absent where the body has no lines of its own. */
  readonly body?: BodySite | undefined;
  /** For a `class` or `module` statement, as opposed to `Class.new`. */
  readonly header?: { readonly superclass: { readonly name: string; readonly end: number } | undefined };
}

export interface Sites {
  readonly of: ReadonlyMap<Declaration, Site>;
  readonly file: BodySite | undefined;
}

const ASSIGNMENTS = [P.InstanceVariableWriteNode, P.ClassVariableWriteNode, P.GlobalVariableWriteNode];
const SECTIONS = new Set(["private", "protected", "module_function"]);

/** The places at which types can be written into Ruby. They do not keep the syntax tree alive. */
export function findSites({ tree, placements }: DeclarationReader): Sites {
  const finder = new SiteFinder(tree);
  const of = new Map<Declaration, Site>();
  for (const [declaration, { node, body }] of placements) of.set(declaration, finder.site(declaration, node, body));
  return { of, file: finder.file() };
}

/** Where each keyword parameter's default ends, by the parameter's start: in methods, lambdas and blocks. */
export function keywordDefaults(tree: Tree): Map<number, number> {
  const ends = new Map<number, number>();
  someNode(tree.root, (node) => {
    if (node instanceof P.OptionalKeywordParameterNode) ends.set(tree.start(node), tree.end(node));
    return false;
  });
  return ends;
}

class SiteFinder {
  private readonly tree: Tree;
  private readonly text: string;
  /** The starts of the statements outside methods, ascending. */
  private readonly statements: number[] = [];
  private readonly described = new Set<number>();

  constructor(tree: Tree) {
    this.tree = tree;
    this.text = tree.file.text;
    const pending: Node[] = [tree.root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node instanceof P.StatementsNode) for (const each of node.body) this.statements.push(tree.start(each));
      if (!(node instanceof P.DefNode)) for (const child of childrenOf(node)) pending.push(child);
    }
    this.statements.sort((a, b) => a - b);
  }

  /** A file takes declarations below its magic comments and `require`s. */
  file(): BodySite | undefined {
    const all = this.tree.root.statements.body;
    const first = all.find((node) => !(node instanceof P.CallNode && node.name.startsWith("require"))) ?? all.at(-1);
    const top = first && this.lineOf(this.tree.start(first))?.above;
    return top && this.body(all, top, top, true);
  }

  site(declaration: Declaration, node: Node, { side }: Body): Site {
    const { tree } = this;
    const start = tree.start(node);
    const statement = this.statements[countAtMost(this.statements, start) - 1] ?? start;
    const site: Site = {
      start,
      nameEnd: declaration.span.end,
      line: this.lineOf(statement),
      inSingleton: side === "singleton",

      isFirst: this.described.size < this.described.add(statement).size,
      call: matchAt(/(?:(?:private|protected|public)[ (]+)?\w+[ (]/y, this.text, statement)?.replace(
        /^(?:private|protected|public)[ (]+/,
        "",
      ),
    };
    if (node instanceof P.DefNode) return { ...site, def: this.def(node) };
    if (node instanceof P.ClassNode || node instanceof P.ModuleNode) {
      const parent = node instanceof P.ClassNode ? node.superclass : null;
      const name = constantName(parent);
      const superclass = parent && name !== undefined ? { name, end: tree.end(parent) } : undefined;
      const body = this.between(tree.end(parent ?? node.constantPath), node.body, tree.start(node.endKeywordLoc), true);
      return { ...site, header: { superclass }, body };
    }
    const value = "members" in declaration && "value" in node ? node.value : undefined;
    const block = value instanceof P.CallNode ? value.block : undefined;
    if (!(block instanceof P.BlockNode)) return site;
    const opened = tree.end(block.parameters instanceof P.BlockParametersNode ? block.parameters : block.openingLoc);
    return { ...site, body: this.between(opened, block.body, tree.start(block.closingLoc), false) };
  }

  private def(def: P.DefNode): DefSite {
    const { parameters: list, rparenLoc } = def;
    const { tree } = this;
    const parameters = parameterNodes(list).map(({ kind, name, node }): ParameterSite => ({
      kind,
      name,
      start: tree.start(node),
      nameEnd: tree.end(("nameLoc" in node ? node.nameLoc : undefined) ?? node),
      end: tree.end(node),
    }));
    return {
      parameters,
      listEnd: list ? tree.end(list) : undefined,
      closed: rparenLoc ? tree.end(rparenLoc) : undefined,
      takesBlock: plainSignature(def, tree).block !== undefined,
    };
  }

  private between(opened: number, code: Node | null, closing: number, holdsConstants: boolean): BodySite | undefined {
    const { text } = this;
    if (matchAt(/[ \t]*(?:#|\r?\n)/y, text, opened) === undefined || !startsLine(text, closing)) return undefined;
    const statements = statementsOf(code instanceof P.BeginNode && !code.beginKeywordLoc ? code.statements : code);
    const at = lineStart(text, closing);
    const outer = text.slice(at, closing);
    const indent =
      (statements[0] && this.lineOf(this.tree.start(statements[0]))?.indent) ??
      outer + (outer.includes("\t") ? "\t" : "  ");
    return this.body(statements, { at: nextLineStart(text, opened), indent }, { at, indent }, holdsConstants);
  }

  private body(statements: readonly Node[], top: Gap, end: Gap, holdsConstants: boolean): BodySite {
    const { tree } = this;
    const assignments = new Map<string, number>();
    const mentions = new Map<string, Line>();
    let bottom: Gap | undefined;
    for (const node of statements) {
      if (ASSIGNMENTS.some((kind) => node instanceof kind)) {
        const { name, nameLoc } = node as P.ClassVariableWriteNode;
        if (!assignments.has(name)) assignments.set(name, tree.end(nameLoc));
      }
      if (!(node instanceof P.CallNode) || node.receiver) continue;
      const line = this.lineOf(tree.start(node));
      if (SECTIONS.has(node.name) && !node.arguments_) bottom ??= line ? { ...line.above, indent: top.indent } : top;
      for (const argument of argumentsOf(node)) {
        const name = argument instanceof P.SymbolNode ? argument.unescaped.value : undefined;
        if (line && name !== undefined && !mentions.has(name)) mentions.set(name, line);
      }
    }
    return { top, bottom: end === top ? top : (bottom ?? end), holdsConstants, assignments, mentions };
  }

  private lineOf(start: number): Line | undefined {
    const { text } = this;
    if (!startsLine(text, start)) return undefined;
    const at = lineStart(text, start);
    const indent = text.slice(at, skipBlanks(text, at));
    const comment = commentAbove(text, start) ?? [];
    return { at, indent, comment, above: { at: comment.reduce((below) => lineStart(text, below - 1), at), indent } };
  }
}
