import type { Mixin, Side } from "../../ir/declarations.ts";
import { placesOf } from "../../ir/entities.ts";
import type { Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { remember } from "../../source/collections.ts";

interface Summary {
  /** By how and what it mixes in: a `declare` line if there is one, and else the first. */
  readonly counted: Map<string, Mixin>;
  readonly interfaceMethods: Record<Side, Set<string>>;
}

/** What each class mixes in, over all the places that open it. */
export class Mixins {
  private readonly program: Program;
  private readonly summaries = new Map<Owner, Summary>();

  constructor(program: Program) {
    this.program = program;
  }

  /** Of all that say the same as this resolved mixin, the one to write. */
  counted(owner: Owner, resolved: Mixin): Mixin | undefined {
    return this.summaryOf(owner).counted.get(keyOf(resolved));
  }

  /** After `include _ToS`, RBS takes `to_s` for the class's own method, which it must not declare again. */
  isFromInterface(owner: Owner, side: Side, name: string): boolean {
    return owner.kind !== "interface" && this.summaryOf(owner).interfaceMethods[side].has(name);
  }

  private summaryOf(owner: Owner): Summary {
    return remember(this.summaries, owner, () => {
      const { resolver, symbols, members } = this.program;
      const summary: Summary = { counted: new Map(), interfaceMethods: { instance: new Set(), singleton: new Set() } };
      for (const { declaration, scope } of placesOf(owner)) {
        for (const written of declaration.members) {
          if (written.kind !== "mixin") continue;
          const resolved = resolver.declaration(written, scope);
          const known = summary.counted.get(keyOf(resolved));
          if (!known || (written.declared && !known.declared)) summary.counted.set(keyOf(resolved), written);
          const target = resolved.target.kind === "named" ? symbols.get(resolved.target.name) : undefined;
          if (target?.kind !== "interface") continue;
          const names = summary.interfaceMethods[written.how === "extend" ? "singleton" : "instance"];
          for (const name of members.all(target, "instance").keys()) names.add(name);
        }
      }
      return summary;
    });
  }
}

function keyOf({ how, target }: Mixin): string {
  return `${how} ${target.name}`;
}
