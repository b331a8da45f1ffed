// `npm run bench:inference -- [--ours] [--show]`: the result types that each tool infers for a gem's lib/, beside those that
// its authors wrote. Methods whose authors wrote `void`, `untyped` or `top`, or several overloads, are left out.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CheckedProgram } from "../../src/checker/index.ts";
import { eachDeclaration } from "../../src/ir/declarations.ts";
import { isNamespaceEntity } from "../../src/ir/entities.ts";
import type { MethodEntry } from "../../src/ir/members.ts";
import { describe } from "../../src/ir/notation.ts";
import { mapChildren } from "../../src/ir/traverse.ts";
import type { Type } from "../../src/ir/types.ts";
import { readDocuments } from "../../src/project/documents.ts";
import { findInputs } from "../../src/project/inputs.ts";
import { Workspace } from "../../src/project/workspace.ts";
import { listFiles, project, run, TRB, withSettings } from "../support/index.ts";
import { gem, gemCommand } from "./corpus.ts";

const GEMS = ["strong_json", "simple_oauth", "httpx"] as const;
const VERDICTS = ["agreeing", "wider", "contradicting", "untyped"] as const;

/** The TypeProf that comes with Ruby 3.1 cannot read the signatures of a later rbs than the one beside it. */
const TYPEPROF = 'gem "rbs", "< 3"; load Gem.activate_bin_path("typeprof", "typeprof")';

/** Each tool writes the signatures of `lib/` into `sig/`. */
const TOOLS: Record<string, (folder: string) => void> = {
  "trb --infer": (folder) =>
    start(folder, [process.execPath, TRB, ..."convert lib --from rb --to rbs --infer --out sig".split(" ")]),
  "rbs prototype rb": (folder) => start(folder, [...gemCommand("rbs"), "prototype", "rb", "--out-dir=sig", "lib"]),
  // File by file, since one file that it cannot analyse would end the whole run.
  TypeProf: (folder) => {
    mkdirSync(join(folder, "sig"));
    for (const [index, file] of listFiles(folder, "lib")
      .filter((name) => name.endsWith(".rb"))
      .entries()) {
      const command = ["-e", TYPEPROF, "--", "-q", "-Ilib", "--max-second=5", join("lib", file)];
      writeFileSync(join(folder, "sig", `${index}.rbs`), run(folder, "ruby", command).stdout);
    }
  },
};

function start(folder: string, [command = "", ...args]: string[]): void {
  const { status, stderr } = run(folder, command, args, { timeout: 600_000 });
  if (status !== 0) throw new Error(stderr);
}

function load(folder: string): CheckedProgram {
  return withSettings(folder, { ruby: true }, (settings) => {
    const documents = readDocuments(findInputs(["sig"], { cwd: folder, formats: ["rbs"] }), { code: [] }, settings);
    return new Workspace(documents, { documents: [], hasMissingFiles: false }, settings).program;
  });
}

/** The result of each method with one signature. `self`, `instance` and `class` are spelled out. */
function resultsOf({ sources, symbols, members }: CheckedProgram): Map<string, Type> {
  const results = new Map<string, Type>();
  const add = (entry: MethodEntry) => {
    const instance: Type = { kind: "named", name: entry.owner.name, args: [] };
    const singleton: Type = { kind: "singleton", of: instance };
    const words: Record<string, Type> = {
      instance,
      class: singleton,
      self: entry.side === "instance" ? instance : singleton,
      variable: { kind: "untyped" },
    };
    const spell = (type: Type): Type => words[type.kind] ?? mapChildren(type, spell);
    const [only, second] = members.signaturesOf(entry);
    if (only && !second)
      results.set(`${entry.owner.name}${entry.side === "instance" ? "#" : "."}${entry.name}`, spell(only.result));
  };
  for (const { unit } of sources) {
    eachDeclaration(unit.members, (declaration) => {
      const owner = symbols.entityOf(declaration);
      if (isNamespaceEntity(owner))
        for (const side of ["instance", "singleton"] as const) members.own(owner, side).forEach(add);
    });
  }
  return results;
}

function judge(inferred: Type | undefined, written: Type, { semantics }: CheckedProgram): (typeof VERDICTS)[number] {
  const saysNothing = (type: Type): boolean =>
    ["untyped", "void", "reference"].includes(type.kind) || (type.kind === "union" && type.members.some(saysNothing));
  if (!inferred || saysNothing(inferred)) return "untyped";
  if (semantics.isSubtype(inferred, written)) return "agreeing";
  return semantics.isSubtype(written, inferred) ? "wider" : "contradicting";
}

const tools = Object.entries(TOOLS).filter(([name]) => !process.argv.includes("--ours") || name.startsWith("trb"));
const totals = new Map(tools.map(([name]) => [name, new Map<string, number>()]));
for (const name of GEMS) {
  const authors = load(gem(name));
  const written = [...resultsOf(authors)].filter(
    ([, type]) => !["void", "untyped", "top"].includes(authors.semantics.unfold(type).kind),
  );
  for (const [tool, infer] of tools) {
    const folder = project();
    cpSync(join(gem(name), "lib"), join(folder, "lib"), { recursive: true });
    infer(folder);
    const inferred = resultsOf(load(folder));
    if (inferred.size === 0) throw new Error(`${tool} wrote no signature for ${name}`);
    const counts = totals.get(tool) ?? new Map<string, number>();
    for (const [method, type] of written) {
      const found = inferred.get(method);
      const verdict = judge(found, type, authors);
      counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
      if (found && verdict === "contradicting" && process.argv.includes("--show"))
        console.error(`${tool}: ${method} is ${describe(type)}, not ${describe(found)}`);
    }
  }
}

console.log(
  `| Tool | ${VERDICTS.join(" | ")} | contradicting, of all | contradicting, of those typed |\n|---|${"--:|".repeat(6)}`,
);
for (const [tool, counts] of totals) {
  const [agreeing = 0, wider = 0, contradicting = 0, untyped = 0] = VERDICTS.map((verdict) => counts.get(verdict) ?? 0);
  const share = (whole: number) => `${((100 * contradicting) / whole).toFixed(1)}%`;
  const typed = agreeing + wider + contradicting;
  console.log(
    `| ${tool} | ${agreeing} | ${wider} | ${contradicting} | ${untyped} | ${share(typed + untyped)} | ${share(typed)} |`,
  );
}
