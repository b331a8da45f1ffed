import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import schema from "../trbconfig.schema.json" with { type: "json" };
import { LIMITS } from "../src/source/limits.ts";
import { listFiles, project, readText, ROOT, runPage, trb } from "./support/index.ts";

const PAGES = ["README.md", ...listFiles(ROOT, "docs").map((name) => `docs/${name}`)];

for (const page of ["README.md", "docs/config.md", "docs/limits.md"])
  test(`the examples of ${page} run`, (t) => void runPage(t, page));

test("the example of docs/api.md runs", (t) => {
  const modules = join(project(), "node_modules");
  mkdirSync(modules);
  symlinkSync(ROOT, join(modules, "trbridge"));
  runPage(t, "docs/api.md", { commands: { node: `ln -s "${modules}" . && PATH= exec "${process.execPath}" "$@"` } });
});

test("every link leads to a page, and the README to every page", (t) => {
  const linksOf = (page: string) =>
    [...readText(ROOT, page).matchAll(/\]\(([\w./-]+\.md)(?:#[\w-]+)?\)/g)].map(([, path]) =>
      join(dirname(page), path),
    );
  t.deepEqual(
    PAGES.flatMap(linksOf).filter((page) => !existsSync(join(ROOT, page))),
    [],
  );
  t.deepEqual(
    PAGES.slice(1).filter((page) => !linksOf("README.md").includes(page)),
    [],
  );
});

test("every flag is documented", (t) => {
  const docs = ["command-line", "converting", "migrating"].map((name) => readText(ROOT, `docs/${name}.md`)).join("");
  const help = ["build", "convert", "migrate", "init"].map((command) => trb(ROOT, [command, "--help"]).stdout).join("");
  const flags = [...help.matchAll(/^ {2}(?:-\w,| {3}) --([\w-]+)/gm)].map(([, name]) => name);
  t.true(flags.includes("verify"));
  t.deepEqual(
    flags.filter((name) => !new RegExp(`--(?:no-)?${name}\\b`).test(docs)),
    [],
  );
});

test("every config key and every limit is documented", (t) => {
  type Rules = { properties?: Record<string, object> };
  const keysOf = ({ properties = {} }: Rules): string[] =>
    Object.entries(properties).flatMap(([name, rules]) =>
      "properties" in rules ? keysOf(rules as Rules).map((key) => `${name}.${key}`) : [name],
    );
  t.deepEqual(
    keysOf(schema).filter((key) => !readText(ROOT, "docs/config.md").includes(`\`${key}\``)),
    [],
  );

  const { fileBytes, heapPerByte, ...counts } = LIMITS;
  const figures = [
    `${fileBytes / 2 ** 20} MB`,
    ...Object.values(heapPerByte).map((factor) => `${factor} times`),
    ...Object.values(counts).map((limit) => `| ${limit.toLocaleString("en")} |`),
  ];
  t.deepEqual(
    figures.filter((figure) => !readText(ROOT, "docs/limits.md").includes(figure)),
    [],
  );
});
