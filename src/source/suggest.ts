import { distance } from "fastest-levenshtein";

/** The candidate that a misspelt name most likely means: `Strng` gives `String`. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let bestScore = Infinity;
  const most = Math.min(3, Math.floor((name.length + 1) / 3));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > most) continue;
    const found = distance(wanted, candidate.toLowerCase());
    // Case only breaks a tie, as between `String` and `string`.
    const score = found > most ? Infinity : found + distance(name, candidate) / (name.length + most + 1);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}
