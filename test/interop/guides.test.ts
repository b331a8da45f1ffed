import test from "ava";
import { runPage } from "../support/index.ts";
import { judgeCommands } from "./support/index.ts";

for (const page of ["docs/steep.md", "docs/converting.md", "docs/command-line.md"])
  test(`the examples of ${page} run`, (t) => {
    runPage(t, page, { ruby: true, files: { "basket.gemspec": "" }, commands: judgeCommands() });
  });
