// Bundles the command and the API into dist/.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const shared = {
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
  metafile: true,
  legalComments: "none",
};

const commonJs = {
  ...shared,
  format: "cjs",
  alias: { "string-width": "./src/cli/help-width.ts" },
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", "import.meta.resolve": "require.resolve" },
  banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
};

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const bundles = await Promise.all([
  // One CommonJS file, since only that can use V8's compile cache on Node 20. See src/cli/launcher.ts.
  // Each run reads all of it, so it goes without blanks and comments.
  build({
    ...commonJs,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/cli.cjs",
    minifyWhitespace: true,
    lineLimit: 200,
  }),
  build({
    ...shared,
    entryPoints: ["src/index.ts"],
    outfile: "dist/index.js",
    format: "esm",
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),
]);
const digest = createHash("sha1").update(readFileSync("dist/cli.cjs")).digest("hex");
await build({
  ...commonJs,
  entryPoints: ["src/cli/launcher.ts"],
  outfile: "dist/launcher.cjs",
  define: { ...commonJs.define, BUNDLE_DIGEST: `"${digest}"` },
});
copyFileSync("src/api.d.ts", "dist/index.d.ts");
writeFileSync("dist/LICENSES.txt", licences(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))));

/** The terms of the packages that the bundles contain. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notice = (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  };
  return [...folders]
    .sort()
    .map(notice)
    .join(`\n${"-".repeat(80)}\n\n`);
}
