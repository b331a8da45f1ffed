import type { Diagnostic } from "../source/diagnostics.ts";
import { locate } from "../source/source-file.ts";

/** A diagnostic as plain data, for JSON and the API. Lines and columns count from 1. */
export interface DiagnosticRecord {
  /** Empty for what concerns the whole run. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: "error" | "warning" | "notice";
  readonly code: string;
  readonly message: string;
  readonly fix?: string;
}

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
