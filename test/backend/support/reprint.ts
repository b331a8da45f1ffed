// Prints a unit and reads it again, with nothing around it but the outline of Ruby's core classes.
import { RbsWriter } from "../../../src/backend/rbs/index.ts";
import { Outlines } from "../../../src/backend/shared/outline.ts";
import type { Item } from "../../../src/backend/shared/outline.ts";
import { StubWriter } from "../../../src/backend/trb/stubs.ts";
import { createProgram } from "../../../src/checker/index.ts";
import { readRbs } from "../../../src/frontend/rbs/index.ts";
import { readDeclarations, readTrb } from "../../../src/frontend/trb/index.ts";
import type { Unit } from "../../../src/ir/declarations.ts";
import { InstalledLibraries } from "../../../src/project/libraries/index.ts";
import { IGNORE } from "../../../src/source/diagnostics.ts";
import type { Report } from "../../../src/source/diagnostics.ts";
import { locate, SourceFile } from "../../../src/source/source-file.ts";
import { project, withSettings } from "../../support/index.ts";

export type Notation = "rbs" | "trb" | "d.trb";

const libraries = withSettings(
  project(),
  {},
  ({ root }) => new InstalledLibraries({ root, core: true, features: new Set(), isOwn: () => false }, IGNORE),
);

const refuse: Report = (code, span, ...facts) => {
  // Random declarations name what nothing declares, on purpose.
  if (code === "unknown-owner" || code === "undeclared-name") return;
  throw new Error(
    `${span ? locate(span) : ""}: ${code} ${facts.join(", ")}\n${span?.file.line(span.file.position(span.start).line) ?? ""}`,
  );
};

function outline(unit: Unit, report = refuse) {
  const program = createProgram([{ unit, origin: "input" }], libraries);
  return { program, items: new Outlines(program, report).of(unit) };
}

export function print(unit: Unit, notation: Notation, width = 100, report = refuse): string {
  const { program, items } = outline(unit, report);
  if (notation === "rbs")
    return new RbsWriter(program, { version: 3, width, withoutSignatures: [] }, report).write(items);
  const options = { width, declarationsOnly: notation === "d.trb", itemsOf: () => items, pathBetween: () => undefined };
  return new StubWriter(program, options, report).write(unit);
}

export function read(text: string, notation: Notation): Unit {
  const file = new SourceFile(`printed.${notation}`, text);
  if (notation === "rbs") return readRbs(file, refuse);
  return notation === "trb" ? readTrb(file, false, refuse).unit : readDeclarations(file, refuse);
}

/** The resolved IR, without what only says how or where it was written. */
export function meaningOf(unit: Unit): unknown {
  const resolved = (items: readonly Item[]): unknown[] =>
    items.map(({ declaration, entity, items: inner }) => ({
      ...declaration,
      ...(entity && { name: entity.name }),
      members: resolved(inner),
    }));
  const plain = JSON.stringify(resolved(outline(unit).items), (key, value: unknown) => {
    if (["span", "written", "declared", "forwards", "open"].includes(key)) return undefined;
    return key === "name" && typeof value === "string" ? value.replace(/^::/, "") : value;
  });
  return JSON.parse(plain);
}

/** A `def` must name each parameter and its block, so T-Ruby may add names where `original` has none. */
export function withoutAddedNames(printed: unknown, original: unknown): unknown {
  if (typeof printed !== "object" || typeof original !== "object" || !printed || !original) return printed;
  const entries = Object.entries(printed)
    .filter(([key]) => key !== "name" || key in original)
    .map(([key, value]) => [key, withoutAddedNames(value, (original as Record<string, unknown>)[key])] as const);
  return Array.isArray(printed) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}
