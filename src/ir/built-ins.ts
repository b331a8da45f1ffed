import rows from "../../mappings/built-in-types.json" with { type: "json" };
import type { Keyword, KeywordKind } from "./types.ts";

interface Spellings {
  /** The preferred spelling comes first. */
  readonly trb: readonly string[];
  readonly rbs: readonly string[];
  readonly sorbet: string | null;
}

const entries = rows.map((row): [KeywordKind, Spellings] => [row.type as KeywordKind, row]);

export const SPELLINGS = Object.fromEntries(entries) as Readonly<Record<KeywordKind, Spellings>>;

function bySpelling(pick: (spellings: Spellings) => readonly string[]): ReadonlyMap<string, Keyword> {
  return new Map(entries.flatMap(([kind, spellings]) => pick(spellings).map((word) => [word, { kind }] as const)));
}

export const TRB_KEYWORDS = bySpelling(({ trb }) => trb);
export const RBS_TYPE_KEYWORDS = bySpelling(({ rbs }) => rbs);
export const SORBET_KEYWORDS = bySpelling(({ sorbet }) => (sorbet === null ? [] : [sorbet]));

/** The module of `mappings/prelude.d.trb`, whose aliases T-Ruby files see without a prefix. */
export const PRELUDE = "::TRuby";
