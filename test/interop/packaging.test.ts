// trbridge as users get it. Both ways start from a copy, since packing builds dist/ anew under the other tests.
import { cpSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { project, readFiles, readText, ROOT, run, writeFiles } from "../support/index.ts";

function must(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = run(cwd, command, args, { timeout: 480_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

function copyOfCheckout(): string {
  const copy = project();
  for (const name of must(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0"))
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(copy, name));
  return copy;
}

function installed(specifier: string): string {
  const user = project({
    "package.json": '{ "type": "module" }',
    ...readFiles(ROOT, "fixtures/sample/src"),
    "trbconfig.yml": 'source: { include: ["*.trb"], exclude: [old] }',
  });
  must(user, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", specifier);
  return user;
}

const doesItsJob = test.macro((t, install: () => string) => {
  const user = install();
  must(user, "node_modules/.bin/trb", "build", "--emit", "rb,rbs,rbi");
  t.regex(readText(user, "build/desk.rbs"), /def lend: \(_Lendable item/);
  t.regex(readText(user, "build/desk.rbi"), /params\(item: Lendable/);
  t.is(must(user, "node_modules/.bin/trb", "run", "desk.trb"), "Emma is due in 42 days\n");
  const program =
    'import { convert } from "trbridge";\nconsole.log(convert("A: Integer = 1", { from: "trb", to: "rbs" }).text);\n';
  t.is(must(writeFiles(user, { "use.js": program }), process.execPath, "use.js"), "A: Integer\n\n");

  writeFiles(user, {
    "use.ts":
      'import { convert } from "trbridge";\nconvert("", { from: "trb", to: "rbs" }).text.trim();\nconvert("", { from: "trb", to: "java" });\n',
  });
  const { stdout } = run(user, join(ROOT, "node_modules/.bin/tsc"), [
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--lib",
    "es5",
    "use.ts",
  ]);
  t.regex(stdout, /^use\.ts\(3,\d+\): error .*"java".*\n$/);
});

test("the tarball holds only what runs, and runs", async (t) => {
  const copy = copyOfCheckout();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const tarball = join(copy, must(copy, "npm", "pack", "--silent").trim().split("\n").at(-1) ?? "");
  const names = must(copy, "tar", "tzf", tarball).trim().split("\n");
  t.deepEqual(
    names.filter(
      (name) =>
        !/^package\/(?:(?:bin|dist|mappings)\/[^/]+|package\.json|README\.md|LICENSE|trbconfig\.schema\.json)$/.test(
          name,
        ),
    ),
    [],
  );
  await doesItsJob.exec(t, () => installed(tarball));

  const prefix = project();
  must(copy, "npm", "install", "--global", "--prefix", prefix, "--no-audit", "--no-fund", ".");
  t.regex(must(prefix, "bin/trb", "--version"), /^\d+\.\d+/, "the README's way");
});

test("an install from a git URL builds itself, and runs", doesItsJob, () => {
  const copy = copyOfCheckout();
  must(copy, "git", "init", "--quiet");
  must(copy, "git", "add", ".");
  must(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "--quiet",
    "--no-gpg-sign",
    "-m",
    "Copy",
  );
  return installed(`git+${pathToFileURL(copy).href}`);
});
