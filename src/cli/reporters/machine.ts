import { relative, resolve, sep } from "node:path";
import { toRecord } from "../../project/records.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";

export function formatJson(diagnostics: readonly Diagnostic[]): string {
  return `${JSON.stringify({ diagnostics: diagnostics.map(toRecord) }, null, 2)}\n`;
}

/** Workflow commands, which GitHub shows on the lines of a pull request. */
export function formatGithub(diagnostics: readonly Diagnostic[]): string {
  const escape = (text: string, special: RegExp): string =>
    text.replace(special, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
  return diagnostics
    .map(toRecord)
    .map(({ file, line, column, endLine, endColumn, severity, code, message, fix }) => {
      const place =
        file === ""
          ? {}
          : { file: inRepository(file), line, endLine, ...(line === endLine && { col: column, endColumn }) };
      const properties = Object.entries({ ...place, title: code }).map(
        ([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
      );
      return `::${severity} ${properties.join(",")}::${escape(fix ? `${message}\n${fix}` : message, /[%\r\n]/g)}\n`;
    })
    .join("");
}

/** GitHub reads a path from the top of the repository, wherever the step runs. */
function inRepository(file: string): string {
  const { GITHUB_WORKSPACE } = process.env;
  const inside = GITHUB_WORKSPACE ? relative(GITHUB_WORKSPACE, resolve(file)) : file;
  return (inside.startsWith("..") ? file : inside).replaceAll(sep, "/");
}
