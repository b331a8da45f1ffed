import { readFileSync, writeFileSync } from "node:fs";
import test from "ava";
import { listFiles, project, trb } from "../support/index.ts";

test("the result is the same without bytecode, with it, with damaged bytecode, and with no place for it", (t) => {
  const cwd = project({ "a.trb": "A: Integer = 1\n" });
  const convert = (cache: string) =>
    trb(cwd, ["convert", "a.trb", "--to", "rbs", "--quiet"], { env: { TRB_CACHE_DIR: cache } });
  const expected = { status: 0, stdout: "A: Integer\n", stderr: "" };
  t.deepEqual([convert("cache"), convert("cache")], [expected, expected]);

  const path = `${cwd}/cache/${listFiles(cwd, "cache").find((name) => name.startsWith("bytecode"))}`;
  const damaged = readFileSync(path).fill(7, 5000, 50_000);
  writeFileSync(path, damaged);
  t.deepEqual(convert("cache"), expected);
  t.false(readFileSync(path).equals(damaged));
  t.deepEqual(convert("a.trb/cache"), expected);
});
