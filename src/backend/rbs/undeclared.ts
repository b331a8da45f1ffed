import { isWithin, withoutRoot } from "../../ir/spelling.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source-file.ts";

/**
 * `rbs validate` rejects a name that nothing declares. Its signatures may be where we do not look, so it is written with
 * a warning, unless the project says that it has none.
 */
export class UndeclaredNames {
  private readonly withoutSignatures: readonly string[];
  private readonly report: Report;
  private readonly seen = new Set<string>();

  constructor(withoutSignatures: readonly string[], report: Report) {
    this.withoutSignatures = withoutSignatures;
    this.report = report;
  }

  hasNoSignatures(name: string): boolean {
    return this.withoutSignatures.some((outer) => isWithin(name, outer));
  }

  /** Warns at the first use of each name. */
  note(name: string, span: Span): void {
    if (this.seen.size < this.seen.add(withoutRoot(name)).size) this.report("undeclared-name", span, withoutRoot(name));
  }
}
