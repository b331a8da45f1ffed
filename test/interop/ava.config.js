import { readFileSync } from "node:fs";

const { ava } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

export default { ...ava, files: ["test/interop/**/*.test.ts"], timeout: "10m" };
