import { NIL, NONE, UNTYPED } from "../../ir/build.ts";
import type { Side } from "../../ir/declarations.ts";
import { isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity, Owner } from "../../ir/entities.ts";
import type { Expression } from "../../ir/expressions.ts";
import { mapChildren } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import { assignedIn, namesIn, walk } from "../../ir/walk.ts";
import { remember } from "../../source/collections.ts";
import { isLiteralCollection, opened } from "../bodies/calls/core.ts";
import type { Site } from "../bodies/definitions.ts";
import { join, widen } from "../types/algebra.ts";
import type { View } from "../types/type-system.ts";
import { ALL_CODE, pieceOf } from "./dependencies.ts";
import type { Prober } from "./prober.ts";

/** The `def`s that assign each instance variable. */
type Writers = ReadonlyMap<string, readonly Site[]>;

/** What any value answers. */
const ASKS = /^(?:nil\?|is_a\?|kind_of\?|respond_to\?|class|[=!]=|to_s|inspect)$/;

/** Infers an instance variable from every assignment to it, in its class and in that class's relatives. */
export class Variables {
  private readonly prober: Prober;
  private readonly writers: Record<Side, Map<Owner, Writers | undefined>> = {
    instance: new Map(),
    singleton: new Map(),
  };
  private readonly known = new Map<string, Type>();
  /** While a variable is being worked out, its own writers see what `initialize` gave it, for the sake of `@n += 1`. */
  private readonly provisional = new Map<string, { readonly type: Type; readonly depth: number }>();

  constructor(prober: Prober) {
    this.prober = prober;
  }

  typeOf({ owner, side }: Pick<View, "owner" | "side">, name: string): Type {
    const key = `${owner.name} ${side} ${name}`;
    const { dependencies } = this.prober;
    dependencies.note(key);
    const pending = this.provisional.get(key);
    if (pending) return pending.depth === this.prober.depth ? pending.type : UNTYPED;
    return remember(this.known, key, () => {
      const type =
        owner.kind === "interface" ? UNTYPED : dependencies.within(key, () => this.infer(owner, side, name, key));
      this.provisional.delete(key);
      return type;
    });
  }

  /** The instance variables that a class's own methods assign. */
  writersIn(owner: NamespaceEntity, side: Side): Writers | undefined {
    const { dependencies } = this.prober;
    const key = `${owner.name} ${side}`;
    dependencies.note(key);
    return remember(this.writers[side], owner, () => {
      const sites = dependencies.within(key, () => this.prober.sites.allOf(owner, side));
      const writers = new Map<string, Site[]>();
      for (const site of sites ?? NONE)
        for (const name of assignedIn(site.definition.body))
          if (/^@[^@]/.test(name)) remember(writers, name, () => []).push(site);
      return sites && writers;
    });
  }

  /** Whether some method calls on the variable without a look at what it holds, knowing more than its type could say. */
  isTrusted(owner: NamespaceEntity, side: Side, name: string): boolean {
    return (this.prober.sites.allOf(owner, side) ?? NONE).some(({ definition }) => {
      let [mentions, calls] = [0, 0];
      walk(definition.body, (part) => {
        if (part.kind === "assign" ? namesIn(part.target).includes(name) : isVariable(part, name)) mentions++;
        if (part.kind === "call" && isVariable(part.receiver, name) && !part.safe && !ASKS.test(part.name)) calls++;
        return true;
      });
      return calls > 0 && calls === mentions;
    });
  }

  private infer(owner: NamespaceEntity, side: Side, name: string, key: string): Type {
    const sites = this.sitesFor(owner, side, name);
    if (!sites || sites.length === 0) return UNTYPED;
    const isConstructor = ({ definition }: Site): boolean => definition.method.name === "initialize";
    const values: Type[] = [];
    for (const site of [...sites.filter(isConstructor), ...sites.filter((each) => !isConstructor(each))]) {
      const sofar = join(values);
      this.provisional.set(key, {
        type: values.length > 0 && sofar.kind !== "nil" ? sofar : UNTYPED,
        depth: this.prober.depth + 1,
      });
      const assignments = this.prober.run(site)?.typer.assignments.filter((each) => each.name === name);
      for (const { type } of assignments ?? [{ type: UNTYPED }]) values.push(settled(type));
    }
    const constructor = this.prober.world.types.program.members.find(owner, side, "initialize")?.entry.definers[0]
      ?.declaration;
    const isAlwaysSet = sites.some(
      ({ definition }) => definition.method === constructor && alwaysAssigns(definition.body, name),
    );
    const type = join(isAlwaysSet ? values : [...values, NIL]);
    return type.kind === "nil" ? UNTYPED : type;
  }

  /** Nothing where the variable can also be set in some way that we do not see. */
  private sitesFor(owner: NamespaceEntity, side: Side, name: string): Site[] | undefined {
    const { world, dependencies } = this.prober;
    const { types, family } = world;
    const { hierarchy, members } = types.program;
    const ancestries = [owner, ...family.heirsOf(owner)].map((each) => hierarchy.ancestry(each, side));
    if (
      ancestries.some(({ complete }) => !complete) ||
      (owner.kind === "module" && side === "instance") ||
      owner.name === "::Object"
    )
      return undefined;
    const sites = new Set<Site>();
    for (const relative of ancestries.flatMap(({ list }) => list)) {
      if (!isNamespaceEntity(relative.owner)) continue;
      const own = relative.owner.openings.filter(({ scope }) => scope.origin !== "library");
      const writers = own.length > 0 ? this.writersIn(relative.owner, relative.side) : new Map<string, Site[]>();
      const hasSetter = members
        .own(relative.owner, relative.side)
        .get(`${name.slice(1)}=`)
        ?.definers.some(({ declaration }) => declaration.kind === "attribute");
      for (const { scope } of own) dependencies.note(pieceOf(scope.unit, ALL_CODE));
      if (!writers || hasSetter || own.some(({ scope }) => isSetElsewhere(scope.unit.code, name))) return undefined;
      for (const site of writers.get(name) ?? NONE) sites.add(site);
    }
    return [...sites];
  }
}

function isVariable(expression: Expression | undefined, name: string): boolean {
  return expression?.kind === "variable" && expression.name === name;
}

/** A collection in a variable is there to be changed. */
function settled(type: Type): Type {
  return isLiteralCollection(type)
    ? opened(type)
    : type.kind === "union"
      ? join(type.members.map(settled), type.loose)
      : type.kind === "variable"
        ? UNTYPED
        : type.kind === "named"
          ? mapChildren(type, settled)
          : widen(type);
}

function alwaysAssigns(code: Expression, name: string): boolean {
  if (code.kind === "sequence") return code.body.some((statement) => alwaysAssigns(statement, name));
  if (code.kind === "if") return alwaysAssigns(code.then, name) && alwaysAssigns(code.otherwise, name);
  return code.kind === "assign" && (namesIn(code.target).includes(name) || alwaysAssigns(code.value, name));
}

const setElsewhere = new WeakMap<Expression, Set<string>>();

/** Assigned outside any method of a known class, or perhaps by `instance_variable_set`. */
function isSetElsewhere(code: Expression | undefined, name: string): boolean {
  if (!code) return false;
  const names = remember(setElsewhere, code, () => {
    const found = new Set<string>();
    walk(
      code,
      (part) =>
        void (
          part.kind === "call" &&
          /^(?:instance_variable_set|instance_eval|instance_exec)$/.test(part.name) &&
          found.add("*")
        ),
    );
    walk(code, (part) => {
      if (part.kind === "assign") for (const each of namesIn(part.target)) found.add(each);
      return part.kind !== "def" || !part.owned;
    });
    return found;
  });
  return names.has("*") || names.has(name);
}
