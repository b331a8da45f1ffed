import type { Unit } from "../../ir/declarations.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { SorbetTyping } from "../rbi/typing.ts";
import { hasInlineRbs, InlineRbsTyping } from "../rbs/inline.ts";
import type { Typing } from "./body.ts";
import { DeclarationReader, requiresOf } from "./declarations.ts";
import { lowerCode } from "./lowering/index.ts";
import { Tree } from "./tree.ts";

export interface RubyFile {
  readonly unit: Unit;
  /** Absent after a syntax error. */
  readonly reader: DeclarationReader | undefined;
}

/** Reads plain Ruby or an RBI file, with the types that `sig` blocks and RBS comments give it. */
export function readRuby(file: SourceFile, format: "rb" | "rbi", withCode: boolean, report: Report): RubyFile {
  const tree = Tree.parse(file, report);
  if (!tree) return { unit: { file, format, members: [] }, reader: undefined };
  const typings: Typing[] = [];
  if (format === "rbi" || /\bsig\b|\bT(?:\.|::)|type_member/.test(file.text))
    typings.push(new SorbetTyping(tree, format === "rbi", report));
  if (hasInlineRbs(file.text)) typings.push(new InlineRbsTyping(tree, report));
  const reader = new DeclarationReader(tree, typings);
  const members = reader.read();
  const code = withCode && format === "rb" ? lowerCode(reader) : undefined;
  return {
    unit: { file, format, members, requires: format === "rb" ? requiresOf(file.text) : undefined, code },
    reader,
  };
}
