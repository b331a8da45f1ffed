import { count, error, warning } from "./entry.ts";

/** The files of a project as they are on disk. */
export const PROJECT_MESSAGES = {
  "old-signatures": warning((path: string, name: string) => ({
    message: `${path} declares \`${name}\`, as the T-Ruby sources do: RBS tools will see it twice`,
    fix: "Delete the file if its signatures have been migrated.",
  })),
  "orphaned-output": error(() => ({ message: "This output has no source any more", fix: "Delete it." })),
  "undeclared-name": warning((name: string) => ({
    message: `The RBS names \`${name}\`, which no signature declares: \`rbs validate\` and Steep will miss it`,
    fix: "Install its signatures with `rbs collection`, or list it under `output.without_signatures` in trbconfig.yml.",
  })),
  "rbi-conflict": warning((why: string, remedy: string) => ({
    message: `Sorbet accepts this in the RBI alone, but not together with the Ruby: ${why}`,
    fix: remedy,
  })),
  "replaced-file": warning((path: string, others: number, folder: string) => ({
    message: `Replaced ${path}${others > 0 ? ` and ${count(others, "other file")}` : ""}, which trbridge may not have written. The old text is in ${folder}`,
    fix: "Delete that folder once you need nothing from it.",
  })),
  "ruby-template": warning(
    () => "This file is an ERB template, not Ruby: a build copies it, and it gets no signatures",
  ),
  "stray-bytes": warning(() => ({
    message: "This comment is not valid UTF-8; where it is carried into signatures, it is read as Latin-1",
    fix: "Save the file as UTF-8, or name its encoding in a first line such as `# encoding: ISO-8859-1`.",
  })),
};
