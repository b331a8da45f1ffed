// `npm start`: builds fixtures/sample to all three targets, and shows what was written.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const sample = "fixtures/sample";
const { status } = spawnSync(process.execPath, [resolve("bin/trb.js"), "build"], { cwd: sample, stdio: "inherit" });
if (status !== 0) process.exit(1);

for (const folder of ["src", "build/lib", "build/sig", "build/rbi"])
  for (const path of readdirSync(join(sample, folder)).map((name) => join(sample, folder, name)))
    console.log(`\n==> ${path} <==\n${readFileSync(path, "utf8").trimEnd()}`);
