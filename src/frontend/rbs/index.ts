import type { Declaration, Unit } from "../../ir/declarations.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { isTooDeep, reportFailure, run } from "../grammar/combinators.ts";
import { TypeLexer } from "../grammar/lexer.ts";
import { topLevelDeclaration, useDirectives } from "./declarations.ts";

const NEXT_DECLARATION = /^(?:class|module|interface|type)\b/gm;

/** Reads an `.rbs` file. After a syntax error it goes on at the next declaration that is not indented. */
export function readRbs(file: SourceFile, report: Report, withComments = true): Unit {
  const lexer = new TypeLexer(file, withComments);
  const members: Declaration[] = [];
  const uses = run(useDirectives, lexer.read(0));
  if (!uses.ok) {
    reportFailure(uses, report);
    return { file, format: "rbs", members };
  }
  // Each declaration starts from a fresh token, so that the tokens before it can be collected.
  for (let first = lexer.read(uses.next.after); first.kind !== "end";) {
    const parsed = run(topLevelDeclaration, first);
    if (parsed.ok) {
      members.push(parsed.value);
      first = parsed.next;
      continue;
    }
    reportFailure(parsed, report);
    NEXT_DECLARATION.lastIndex = Math.max(parsed.at.index, first.end);
    const next = isTooDeep(parsed) ? null : NEXT_DECLARATION.exec(file.text);
    first = lexer.read(next?.index ?? file.text.length);
  }
  return { file, format: "rbs", members, uses: uses.value.length > 0 ? uses.value : undefined };
}
