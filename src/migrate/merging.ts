import type { Report } from "../source/diagnostics.ts";
import type { CodeIndex, InCode, RubySource } from "./code.ts";
import { addsToComment } from "./declare.ts";
import type { Declarer } from "./declare.ts";
import type { Homes } from "./homes.ts";
import { isFromCode } from "./wanted.ts";
import type { Wanted } from "./wanted.ts";

/** What the steps of one merge share. */
export class Merging {
  readonly code: CodeIndex;
  readonly homes: Homes;
  readonly declarer: Declarer;
  readonly report: Report;
  private readonly plain: ReadonlySet<RubySource>;

  constructor(code: CodeIndex, homes: Homes, declarer: Declarer, plain: ReadonlySet<RubySource>) {
    this.code = code;
    this.homes = homes;
    this.declarer = declarer;
    this.report = declarer.writer.report;
    this.plain = plain;
  }

  canEdit({ source, site }: InCode): boolean {
    return site !== undefined && this.isEditable(source);
  }

  isEditable(source: RubySource): boolean {
    return !this.plain.has(source);
  }

  /** Whether the signature has annotations, or a comment that the code lacks. */
  needsNotes(wanted: Wanted, { site }: InCode): boolean {
    const { declaration } = wanted.item;
    return (
      declaration.annotations !== undefined || addsToComment(declaration, site?.line?.comment ?? [], isFromCode(wanted))
    );
  }

  /** Notes go on the line above, and describe the first thing that the statement declares. */
  canNote(wanted: Wanted, code: InCode): boolean {
    return !this.needsNotes(wanted, code) || (code.site?.line !== undefined && code.site.isFirst);
  }

  note(wanted: Wanted, code: InCode): void {
    const line = code.site?.line;
    if (!line || !this.needsNotes(wanted, code)) return;
    const { declaration } = wanted.item;
    const comment = addsToComment(declaration, line.comment, isFromCode(wanted)) ? declaration.comment : undefined;
    const { writer } = this.declarer;
    this.declarer
      .draftOf(code.source)
      .note(line, (depth) => writer.notes({ ...declaration, comment }, { depth, inCode: true, erasesComments: true }));
  }
}
