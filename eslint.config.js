import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

/** Imports point only at earlier stages. The folders of one stage do not know one another. */
const STAGES = [["source"], ["ir"], ["frontend", "checker", "backend"], ["migrate"], ["project"], ["cli"]];
const BACK_ENDS = ["ruby", "rbs", "rbi", "trb"];

const PRISM = { regex: "^@ruby/prism", message: "Only frontend/ knows Prism." };
const IO = { regex: "^(node:)?(fs|child_process|process|os|net)\\b", message: "Only project/ and cli/ do I/O." };

function patternsFor(folder) {
  const stage = STAGES.findIndex((folders) => folders.includes(folder));
  const later = STAGES.slice(stage)
    .flat()
    .filter((other) => other !== folder);
  return [
    ...later.map((other) => ({ regex: `^(\\.\\./)+${other}/`, message: `${folder}/ must not import ${other}/.` })),
    ...(folder === "frontend" ? [] : [PRISM]),
    ...(folder === "project" || folder === "cli" ? [] : [IO]),
  ];
}

function forbid(files, patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function otherBackEnds(name) {
  const others = BACK_ENDS.filter((other) => other !== name).join("|");
  return { regex: `^(\\.\\./)+(backend/)?(${others})/`, message: "Back ends share code through backend/shared/." };
}

export default defineConfig(
  globalIgnores(["dist/", "build/", "fixtures/"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
    rules: {
      "no-cond-assign": "off",
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["bin/*.js"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "no-console": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-argument": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-call": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  ...STAGES.flat().map((folder) => forbid(`src/${folder}/**`, patternsFor(folder))),
  ...[...BACK_ENDS, "shared"].map((name) =>
    forbid(`src/backend/${name}/**`, [...patternsFor("backend"), otherBackEnds(name)]),
  ),
  // Prism's WebAssembly is a file.
  forbid(
    "src/frontend/ruby/prism.ts",
    patternsFor("frontend").filter((pattern) => pattern !== IO),
  ),
);
