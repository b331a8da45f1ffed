import table from "../../mappings/core.json" with { type: "json" };

/** How Sorbet declares one of Ruby's own classes or modules. */
export interface SorbetClass {
  readonly module?: boolean;
  /** Its type members in order, each with `+` or `-` before it for its variance. */
  readonly members?: readonly string[];
  /** It has other members too, whose types are fixed. */
  readonly fixed?: boolean;
}

interface CoreTable {
  /** Ruby's classes, interfaces and aliases as RBS, without their methods. */
  readonly outline: readonly string[];
  /** The top-level classes and modules, and the nested ones that are generic. */
  readonly sorbet: Readonly<Record<string, SorbetClass>>;
}

/** Derived from the signatures of rbs and of Sorbet by `scripts/core-table.rb`. */
export const CORE_TABLE: CoreTable = table;

export function sorbetClass(name: string): SorbetClass | undefined {
  return Object.hasOwn(CORE_TABLE.sorbet, name) ? CORE_TABLE.sorbet[name] : undefined;
}

/** The type members that take an argument: `K` and `V` of Hash, whose `Elem` follows from them. */
export function sorbetParameters(name: string): string[] {
  const names = (sorbetClass(name)?.members ?? []).map((member) => member.replace(/^[+-]/, ""));
  return name === "::Hash" ? names.slice(0, 2) : names;
}
