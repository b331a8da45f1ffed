import type { Diagnostic as DiagnosticRecord } from "../api.d.ts";
import type { Diagnostic } from "../source/diagnostics.ts";
import { locate } from "../source/source-file.ts";

export type { DiagnosticRecord };

/** A diagnostic as plain data, for JSON and the API. */
export function toRecord({ span, severity, code, message, fix, related }: Diagnostic): DiagnosticRecord {
  const nowhere = { line: 1, column: 1 };
  const [start, end] = span ? [span.file.position(span.start), span.file.position(span.end)] : [nowhere, nowhere];
  const whole = related ? `${message}\n${related.message} is at ${locate(related.span)}` : message;
  return {
    file: span?.file.path ?? "",
    ...start,
    endLine: end.line,
    endColumn: end.column,
    severity,
    code,
    message: whole,
    ...(fix && { fix }),
  };
}
