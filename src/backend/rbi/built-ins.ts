import table from "../../../mappings/core.json" with { type: "json" };
import { sorbetClass } from "../../ir/core-table.ts";
import type { Side } from "../../ir/declarations.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import type { Parameter } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import type { RbiOptions } from "./context.ts";

const UNKNOWN_TO_SORBET: ReadonlySet<string> = new Set(table.unknownToSorbet);
const MARKS = { required: "_", optional: "?", rest: "*", keyword: ":", optionalKeyword: ":?", keywordRest: "**" };

/** The classes and methods that Sorbet declares itself, which an RBI file must not contradict. */
export class BuiltIns {
  private readonly entriesOf: RbiOptions["sorbetMethods"];
  private readonly known = new Map<string, ReadonlyMap<string, string> | undefined>();

  constructor(entriesOf: RbiOptions["sorbetMethods"]) {
    this.entriesOf = entriesOf;
  }

  hasClass(name: string): boolean {
    return this.methodsOf(name) !== undefined;
  }

  /** The parameters of Sorbet's own `def`, as `shapeText` writes them; empty if it has overloads. */
  shapeOf(className: string, side: Side, name: string): string | undefined {
    return this.methodsOf(className)?.get(side === "singleton" ? `.${name}` : name);
  }

  private methodsOf(className: string): ReadonlyMap<string, string> | undefined {
    return remember(this.known, className, () => {
      const entries = this.entriesOf(className);
      return (
        entries &&
        new Map(
          [...entries].map((entry) => {
            const [name = ""] = entry.split("(", 1);
            return [name, entry.slice(name.length)];
          }),
        )
      );
    });
  }
}

/** `(a, b = 1, *c, d:, e: 1, **f)` is `(_,?,*,d:,e:?,**)`: all that Sorbet compares when a method is defined twice. */
export function shapeText(parameters: readonly Parameter[]): string {
  return `(${parameters.map(({ kind, name = "" }) => (MARKS[kind].startsWith(":") ? name : "") + MARKS[kind]).join()})`;
}

/** A class of RBS's core that Sorbet lacks, and that no gem's RBI will bring. */
export function isUnknownToSorbet(name: string, { symbols }: Program): boolean {
  return (
    UNKNOWN_TO_SORBET.has(name) &&
    symbols.namespace(name)?.openings.every(({ scope }) => scope.origin === "library") === true
  );
}

/** Whether somebody else has settled its type members: Sorbet, or the RBI of the gem that it comes from. */
export function hasSettledMembers(owner: Owner): boolean {
  if (owner.kind === "interface") return false;
  const known = sorbetClass(owner.name);
  return isFromLibrary(owner) || known?.members !== undefined || known?.fixed === true;
}
