import { isNamespaceEntity } from "../../ir/entities.ts";
import type { Scope } from "../../ir/entities.ts";
import type { Rules } from "../../ir/lookup.ts";
import type { Program } from "../../ir/program.ts";
import { lastSegment, qualifierOf, withoutRoot } from "../../ir/spelling.ts";
import type { Named } from "../../ir/types.ts";

import type { Item } from "./outline.ts";

/** Spells resolved names for a target: as the source did wherever that means the same there, and else absolutely. */
export class Speller {
  private readonly program: Program;
  private readonly rules: Rules;

  constructor(program: Program, rules: Rules) {
    this.program = program;
    this.rules = rules;
  }

  /** The last segment is always the one that RBS uses. */
  spell(type: Named, scope: Scope): string {
    const written = type.written ?? withoutRoot(type.name);
    const { lookup, symbols } = this.program;
    const candidate = isNamespaceEntity(symbols.get(type.name))
      ? written
      : qualifierOf(written) + lastSegment(type.name);
    const found = scope.variables.includes(candidate)
      ? undefined
      : lookup.follow(lookup.find(candidate, scope, this.rules));
    return found?.name === type.name || (!found && !symbols.get(type.name)) ? candidate : type.name;
  }
}

/** The name to declare something under, given the last segment that the target wants. */
export function declaredName({ declaration, scope, entity }: Item, last: string): string {
  const written = "name" in declaration ? declaration.name : "";
  const parent = entity?.parent?.name;
  if (parent === undefined || !written.includes("::")) return qualifierOf(written) + last;
  // Ruby looks the `A` of `class A::B` up, while RBS takes it to be nested.
  const isNested = `${scope.owner.name}::${qualifierOf(written)}` === `${parent}::`;
  return isNested && (scope.outer === undefined || scope.unit.format === "rbs" || scope.unit.format === "trb")
    ? qualifierOf(written) + last
    : `${parent}::${last}`;
}
