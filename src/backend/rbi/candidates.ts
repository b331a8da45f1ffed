import { NONE } from "../../ir/build.ts";
import type { Side } from "../../ir/declarations.ts";
import type { InterfaceEntity, Owner } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { groupBy, remember } from "../../source/collections.ts";

/**
 * The interfaces that a class might conform to. Each is filed under one of its methods, so that a thousand classes and
 * a thousand interfaces do not take a million comparisons.
 */
export class Candidates {
  private readonly program: Program;
  private readonly order: ReadonlyMap<InterfaceEntity, number>;
  /** Under `undefined`, those that ask for nothing. */
  private readonly byMethod: ReadonlyMap<string | undefined, readonly InterfaceEntity[]>;
  private readonly offered: Record<Side, Map<Owner, readonly InterfaceEntity[]>> = {
    instance: new Map(),
    singleton: new Map(),
  };

  constructor(program: Program, interfaces: readonly InterfaceEntity[]) {
    const { members, symbols } = program;
    this.program = program;
    this.order = new Map(interfaces.map((entity, index) => [entity, index]));
    this.byMethod = groupBy(interfaces, (entity) => {
      const required = [...members.all(entity, "instance").values()]
        .filter(
          ({ entry }) =>
            !entry.definers.some(({ declaration }) => declaration.kind === "attribute" && declaration.optional),
        )
        .map(({ entry }) => entry.name);
      const object = symbols.namespace("::Object");
      return required.find((name) => !object || !members.find(object, "instance", name)) ?? required[0];
    });
  }

  /** In the order of their declarations. */
  of(owner: Owner, side: Side): InterfaceEntity[] {
    if (this.order.size === 0) return [];
    const { hierarchy, members } = this.program;
    const found = hierarchy
      .ancestry(owner, side)
      .list.flatMap((ancestor) =>
        remember(this.offered[ancestor.side], ancestor.owner, () =>
          [...members.own(ancestor.owner, ancestor.side).keys()].flatMap((name) => this.byMethod.get(name) ?? NONE),
        ),
      );
    return [...new Set([...found, ...(this.byMethod.get(undefined) ?? NONE)])].sort(
      (a, b) => (this.order.get(a) ?? 0) - (this.order.get(b) ?? 0),
    );
  }
}
