import { joinBlocks, pad } from "../shared/blocks.ts";
import type { Block } from "../shared/blocks.ts";
import type { Item } from "../shared/outline.ts";

/** The lines of a member, which may belong inside `class << self`. */
export type Piece = Block | { readonly inSingleton: Block };

/** Ruby has no `attr_reader self.name`, so each run of such members gets a `class << self` around it. */
export function gatherSingleton(pieces: readonly Piece[], depth: number): Block[] {
  const blocks: Block[] = [];
  let run: Block[] = [];
  const close = (): void => {
    if (run.length > 0) blocks.push([`${pad(depth)}class << self`, ...joinBlocks(run), `${pad(depth)}end`]);
    run = [];
  };
  for (const piece of pieces) {
    if ("inSingleton" in piece) run.push(piece.inSingleton);
    else {
      close();
      blocks.push(piece);
    }
  }
  close();
  return blocks;
}

export function isSingletonAttribute({ declaration }: Item): boolean {
  return declaration.kind === "attribute" && declaration.side === "singleton";
}

/** The member as it is spelled inside `class << self`. */
export function asInstanceMember(item: Item): Item {
  const { declaration } = item;
  return "side" in declaration ? { ...item, declaration: { ...declaration, side: "instance" } } : item;
}
