// The floor under a build: Prism parses the Ruby below a folder, and nothing else is done.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadPrism } from "@ruby/prism";

const parse = await loadPrism();
const folder = process.argv[2];
for (const name of readdirSync(folder, { recursive: true }))
  if (name.endsWith(".rb")) parse(readFileSync(join(folder, name), "utf8"));
