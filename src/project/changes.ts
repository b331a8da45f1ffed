import type { Unit } from "../ir/declarations.ts";
import { walk } from "../ir/walk.ts";

/** What other files can see of a unit without looking into its code. Equal texts mean equal declarations. */
export function surfaceOf({ members, requires, file }: Unit): string {
  return JSON.stringify([members, requires, file.text.match(/require_relative.*|typeof .*/g)], (key, value: unknown) =>
    key === "span" ? undefined : value,
  );
}

/** The name of the one method that holds all that differs between a unit and a new text of its file. */
export function editedMethod({ file: { text: before }, code }: Unit, after: string): string | undefined {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let kept = 0;
  while (start + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;

  let name: string | undefined;
  if (code)
    walk(code, (part) => {
      if (part.kind === "def" && part.start < start && before.length - kept <= part.end) name = part.method.name;
      return part.kind !== "def";
    });
  return name;
}
