import { relative, sep } from "node:path";
import type { Settings } from "../settings.ts";

/** The config under which `trb build` regenerates `lib/` and `sig/` as they were. */
export function configLines(out: string, { root, signatures, rbsVersion, withoutSignatures }: Settings): string[] {
  const list = (paths: readonly string[]): string =>
    `[${paths
      .map((path) => relative(root, path).replaceAll(sep, "/") || ".")
      .map((path) => (/^[a-z][\w/-]*$/.test(path) && !/^(?:true|false|null)$/.test(path) ? path : JSON.stringify(path)))
      .join(", ")}]`;
  return [
    "source:",
    `  include: ${list([out])}`,
    ...(signatures.length > 0 ? [`  signatures: ${list(signatures)}`] : []),
    "output:",
    "  ruby_dir: lib",
    "  rbs_dir: sig",
    "  rbi_dir: rbi",
    "  compact: true # drop the lines that hold only types",
    ...(rbsVersion === 4 ? ["  rbs_version: 4"] : []),
    ...(withoutSignatures.length > 0
      ? ["  without_signatures: # the RBS does without these, until a signature declares them"]
      : []),
    ...withoutSignatures.map((name) => `    - ${JSON.stringify(name)}`),
    "compiler:",
    "  generate_rbi: false # true to write rbi/ for Sorbet in every build",
  ];
}
