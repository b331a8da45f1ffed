import type { Unit } from "../../ir/declarations.ts";
import { remember } from "../../source/collections.ts";

/** What a piece of a file is called when it is no method. */
export const OUTSIDE_METHODS = "(outside)";
export const ALL_CODE = "(all)";

/** The methods of one name in a file, or one of the two pieces above. */
export function pieceOf({ file }: Unit, name: string): string {
  return `${file.path}#${name}`;
}

/**
 * Which code was typed by looking into which other code, and not only at its declarations. A file's check goes by its
 * path, a piece of code by `pieceOf`, and a result that is shared by a key of its own.
 */
export class Dependencies {
  private readonly users = new Map<string, Set<string>>();
  private current = "";

  /** The work under way depends on this. To be called even where the result is known already. */
  note(used: string): void {
    remember(this.users, used, () => new Set()).add(this.current);
  }

  /** Does the work that a key stands for. */
  within<T>(key: string, work: () => T): T {
    const outer = this.current;
    this.current = key;
    try {
      return work();
    } finally {
      this.current = outer;
    }
  }

  absorb(other: Dependencies): this {
    for (const [used, users] of other.users)
      for (const user of users) remember(this.users, used, () => new Set()).add(user);
    return this;
  }

  /** The keys, among them the paths of checked files, that an edit in one method or anywhere in a unit may affect. */
  affectedBy(unit: Unit, method: string | undefined): ReadonlySet<string> {
    const reached = new Set(
      method === undefined
        ? [...this.users.keys()].filter((key) => key.startsWith(pieceOf(unit, "")))
        : [pieceOf(unit, method), pieceOf(unit, ALL_CODE)],
    );
    for (const key of reached) for (const user of this.users.get(key) ?? []) reached.add(user);
    return reached;
  }
}
