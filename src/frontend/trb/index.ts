import { kleft } from "typescript-parsec";
import type { Unit } from "../../ir/declarations.ts";
import type { Code, Report } from "../../source/diagnostics.ts";
import { EditedText } from "../../source/edits.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { exactly, many, reportFailure, run } from "../grammar/combinators.ts";
import { TypeLexer } from "../grammar/lexer.ts";
import { DeclarationReader, requiresOf } from "../ruby/declarations.ts";
import { lowerCode } from "../ruby/lowering/index.ts";
import { Tree } from "../ruby/tree.ts";
import { TrbCodeTypes } from "./code-types.ts";
import { declarationStatement } from "./grammar/declarations.ts";
import { verifyJoins } from "./join.ts";
import { Annotations } from "./scanner/annotations.ts";
import { NestingError } from "./scanner/literals.ts";
import { scan } from "./scanner/scanner.ts";
import { assemble } from "./statements.ts";
import type { Statement } from "./statements.ts";
import { TrbTyping } from "./typing.ts";

interface TrbFile {
  readonly unit: Unit;
  /** The source minus its types. Absent after a syntax error. */
  readonly erased: EditedText | undefined;
}

/** Reads a `.trb` file. Its code is lowered only `withCode`, or where a `typeof` needs it. */
export function readTrb(file: SourceFile, withCode: boolean, report: Report): TrbFile {
  const broken: TrbFile = { unit: { file, format: "trb", members: [] }, erased: undefined };
  const faultyLines = new Set<number>();
  const oncePerLine: Report = (code: Code, span, ...facts) => {
    const line = file.position(span?.start ?? 0).line;
    if (!faultyLines.has(line)) (report as (...all: unknown[]) => void)(code, span, ...facts);
    faultyLines.add(line);
  };

  const annotations = findAnnotations(file, oncePerLine);
  if (!annotations) return broken;
  const erased = new EditedText(file.text, annotations.edits);
  const tree = Tree.parse(file, oncePerLine, erased);
  if (tree && faultyLines.size === 0) verifyJoins(tree, annotations, oncePerLine);
  if (!tree) return broken;

  const typing = new TrbTyping(tree, annotations);
  const reader = new DeclarationReader(tree, [typing]);
  const members = reader.read();
  for (const [start, { kind }] of annotations.leading) {
    const name =
      kind === "method" &&
      !typing.ownedMethods.has(start) &&
      /^def\s*((?:\([^()]*\))?[^\s(<:]+)/.exec(file.text.slice(start, start + 200))?.[1];
    if (name) report("unknown-owner", file.span(start, start + "def".length), name);
  }
  const isSound = faultyLines.size === 0;
  const code =
    isSound && (withCode || file.text.includes("typeof "))
      ? lowerCode(reader, new TrbCodeTypes(tree, annotations))
      : undefined;
  const comments = code && file.text.includes("trb:ignore") ? tree.comments() : undefined;
  return {
    unit: { file, format: "trb", members, requires: requiresOf(file.text), code, comments },
    erased: isSound ? erased : undefined,
  };
}

/** What T-Ruby reads as types in a text; nothing if it is nested too deeply. */
export function findAnnotations(file: SourceFile, report: Report): Annotations | undefined {
  const annotations = new Annotations(file, report);
  try {
    scan(annotations);
    return annotations;
  } catch (error) {
    if (!(error instanceof NestingError)) throw error;
    return void report("limit-exceeded", file.span(error.offset), "The nesting of this code", error.message);
  }
}

const statementLine = kleft(
  declarationStatement,
  many(({ text }) => text === ";", exactly(";")),
);
const NEXT_DECLARATION = /^(?:declare|abstract|class|module|interface|type|def)\b/gm;

/** Reads a `.d.trb` file. After a syntax error it goes on at the next declaration that is not indented. */
export function readDeclarations(file: SourceFile, report: Report): Unit {
  const lexer = new TypeLexer(file);
  const statements: Statement[] = [];
  for (let first = lexer.read(0); first.kind !== "end";) {
    const isRequire = first.text === "require" && first.next.kind === "string";
    const parsed = isRequire ? undefined : run(statementLine, first);
    if (parsed?.ok) statements.push(parsed.value);
    if (!parsed || parsed.ok) {
      first = parsed?.next ?? first.next.next;
      continue;
    }
    reportFailure(parsed, report);
    NEXT_DECLARATION.lastIndex = Math.max(parsed.at.index, first.end);
    first = lexer.read(NEXT_DECLARATION.exec(file.text)?.index ?? file.text.length);
  }
  return { file, format: "trb", members: assemble(statements), requires: requiresOf(file.text) };
}
