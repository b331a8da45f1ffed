import { BOT, NIL } from "../../ir/build.ts";
import type { Expression } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import { isFalsy, join, keyOf, unite } from "../types/algebra.ts";

/**
 * `ended` follows a `return` or a `raise`. `impossible` is a branch that the types rule out; they may be wrong about
 * that, as they are about the `nil` of `hash[key]`, so what such a branch does still counts, loosely.
 */
export type Reach = "live" | "impossible" | "ended";

/** Never written to, since it counts as shared. */
const EMPTY = new Map<string, Type>();

/** What is known at one point of the code about local variables, and about paths such as `@user.email`. */
export class Facts {
  reach: Reach = "live";
  private locals = EMPTY;
  private paths = EMPTY;
  /** A copy uses the same tables until one of the two changes. */
  private isShared = true;

  /** Where branches meet. */
  static merge(branches: readonly Facts[], loose: boolean): Facts {
    const arriving = branches.filter(({ reach }) => reach !== "ended");
    const first = arriving.find(({ reach }) => reach === "live") ?? arriving[0];
    const merged = (first ?? branches[0] ?? new Facts()).copy();
    if (!first) merged.reach = "ended";
    if (!first || arriving.every(({ locals }) => locals === first.locals)) return merged;
    merged.own();
    const differing = new Set<string>();
    for (const { locals } of arriving) {
      if (locals === first.locals) continue;
      for (const [name, type] of locals) if (first.locals.get(name) !== type) differing.add(name);
      for (const name of first.locals.keys()) if (!locals.has(name)) differing.add(name);
    }
    for (const name of differing) {
      merged.locals.set(
        name,
        meet(
          arriving.map((facts) => ({ facts, type: facts.locals.get(name) ?? (facts.reach === "live" ? NIL : BOT) })),
          loose,
        ),
      );
    }
    for (const path of first.paths.keys()) {
      const values = arriving.map((facts) => ({ facts, type: facts.paths.get(path) ?? BOT }));
      if (arriving.some(({ paths, reach }) => reach === first.reach && !paths.has(path))) merged.paths.delete(path);
      else merged.paths.set(path, meet(values, loose));
    }
    return merged;
  }

  copy(): Facts {
    const copy = new Facts();
    copy.reach = this.reach;
    copy.locals = this.locals;
    copy.paths = this.paths;
    copy.isShared = this.isShared = true;
    return copy;
  }

  get(path: string): Type | undefined {
    return this.locals.get(path) ?? this.paths.get(path);
  }

  get hasPaths(): boolean {
    return this.paths.size > 0;
  }

  localsThatAreNil(): string[] {
    const names: string[] = [];
    for (const [name, type] of this.locals) if (type.kind === "nil") names.push(name);
    return names;
  }

  /** Any call may fill an instance variable, so that it is `nil` is not worth knowing. */
  narrow(path: string, type: Type | undefined): void {
    if (this.get(path) === type) return;
    this.own();
    const table = isLocal(path) ? this.locals : this.paths;
    if (type && (table === this.locals || !isFalsy(type))) table.set(path, type);
    else table.delete(path);
  }

  /** A new value also ends what was known through the old one. */
  assign(path: string, type: Type | undefined): void {
    for (const other of this.paths.keys()) {
      if (other.startsWith(`${path}.`) || other.startsWith(`${path}[`) || other.includes(`[${path}]`))
        this.narrow(other, undefined);
    }
    this.narrow(path, type);
  }

  private own(): void {
    if (this.isShared) [this.locals, this.paths, this.isShared] = [new Map(this.locals), new Map(this.paths), false];
  }
}

/** A value, and the facts with which its branch arrives. */
export interface Arrival {
  readonly type: Type;
  readonly facts: Facts;
}

/** The type of a value that any of these branches may give. */
export function meet(arrivals: readonly Arrival[], loose: boolean): Type {
  if (arrivals.length === 1 && arrivals[0]?.facts.reach === "live") return arrivals[0].type;
  const typesOf = (reach: Reach): Type[] =>
    arrivals.filter(({ facts }) => facts.reach === reach).map(({ type }) => type);
  const sure = unite(typesOf("live"), loose);
  const doubtful = typesOf("impossible").filter(({ kind }) => kind !== "bot");
  if (doubtful.length === 0) return sure;
  const all = join([sure, ...doubtful]);
  return keyOf(all) === keyOf(sure) ? sure : join([all], true);
}

export function isLocal(path: string): boolean {
  return path !== "self" && !/[@$.[]/.test(path);
}

/** A name for an expression that is taken to give the same value twice: `user`, `@user.email`, `row[:id]`. */
export function pathOf(expression: Expression | undefined): string | undefined {
  switch (expression?.kind) {
    case undefined:
    case "self":
      return "self";
    case "variable":
      return expression.name;
    case "constant":
      return `.${expression.name}`;
    case "assign":
      return expression.target.kind === "variable" ? expression.target.name : undefined;
    case "call": {
      const { form, receiver, name, args, block, blockValue } = expression;
      if (form !== "send" || block || blockValue || args.length > (name === "[]" ? 1 : 0)) return undefined;
      const [base, key] = [pathOf(receiver), args[0]];
      if (base === undefined || !key) return base && `${base}.${name}`;
      const index = key.kind === "value" ? keyOf(key.type) : pathOf(key);
      return index && `${base}[${index}]`;
    }
    default:
      return undefined;
  }
}
