import type { ExecutionContext } from "ava";
import type { Outcome } from "../support/index.ts";

/** A line that ends in `# error: code` gets that diagnostic, once, and no other line gets any. */
export function matchesMarkers(t: ExecutionContext, text: string, { diagnostics }: Outcome): void {
  const marked = text.split("\n").flatMap((line, index) => {
    const codes = /# (?:error|warning): ([\w, -]+)$/.exec(line)?.[1];
    return codes ? codes.split(", ").map((code) => `${index + 1} ${code}`) : [];
  });

  const found = diagnostics.map(({ line, code }) => `${line} ${code}`);
  const surplus = diagnostics.filter((_, index) => !marked.includes(found[index] ?? ""));
  const said = surplus.map(({ line, code, message }) => `${line} ${code}: ${message}`);
  t.deepEqual(
    found,
    marked,
    [...said, ...marked.filter((each) => !found.includes(each)).map((each) => `missed ${each}`)].join("\n"),
  );
}
