import { NONE } from "../../ir/build.ts";
import { isOwner } from "../../ir/entities.ts";
import type { AliasEntity } from "../../ir/entities.ts";
import type { Program } from "../../ir/program.ts";
import { visitor } from "../../ir/traverse.ts";
import type { Type } from "../../ir/types.ts";
import type { Generics, TypeMember } from "./generics.ts";

/**
 * Sorbet resolves an alias or a type member only after all that it mentions, and mentioning a class waits for that
 * class's type members. So `Elem = type_member { { fixed: Node } }` inside `Node` is a cycle, like a recursive alias.
 */
export class Cycles {
  private readonly amongAliases: Components;
  private readonly amongAll: Components;

  constructor({ symbols, resolver }: Program, generics: Generics) {
    const aliasEdges = (node: string): readonly string[] => {
      const entity = symbols.get(node.replace(/\.$/, ""));
      return entity?.kind === "alias" ? mentionsIn([resolver.aliasBody(entity)]) : NONE;
    };
    this.amongAliases = new Components(aliasEdges);
    this.amongAll = new Components((node) => {
      const name = node.replace(/\.$/, "");
      const entity = symbols.get(name);
      if (!isOwner(entity)) return aliasEdges(node);
      const { members, templates, parents, extended } = generics.layoutOf(entity);
      // A member that is declared again waits for the ancestor's.
      return name === node
        ? [...parents, ...mentionsIn(members.flatMap(boundsOf))]
        : [
            name,
            ...extended,
            ...parents.slice(0, 1).map((parent) => `${parent}.`),
            ...mentionsIn(templates.flatMap(boundsOf)),
          ];
    });
  }

  /** Whether to cut `used` out of the body of `alias`. Of a cycle's mentions, only those that lead back go. */
  closesAlias(alias: AliasEntity, used: AliasEntity): boolean {
    return used.name <= alias.name && this.amongAliases.areJoined(alias.name, used.name);
  }

  /** Whether a part of a type member's bound leads back to the member. */
  closesMember(ownerName: string, isTemplate: boolean, part: Type): boolean {
    const node = nodeOf(part);
    return node !== undefined && this.amongAll.areJoined(isTemplate ? `${ownerName}.` : ownerName, node);
  }
}

/** A singleton class is its class's name with a dot. */
function nodeOf(type: Type): string | undefined {
  if (type.kind === "named") return type.name;
  return type.kind === "singleton" && type.of.kind === "named" ? `${type.of.name}.` : undefined;
}

function mentionsIn(types: readonly Type[]): string[] {
  const nodes: (string | undefined)[] = [];
  types.forEach(visitor((part) => nodes.push(nodeOf(part))));
  return nodes.filter((node) => node !== undefined);
}

function boundsOf({ fixed, parameter }: TypeMember): Type[] {
  return [fixed, parameter?.lower, parameter?.upper].filter((type) => type !== undefined);
}

/** Tarjan's strongly connected components, found on demand, and without recursion since chains may be long. */
class Components {
  private readonly edgesOf: (node: string) => readonly string[];
  private readonly numbers = new Map<string, number>();
  private readonly roots = new Map<string, string>();

  constructor(edgesOf: (node: string) => readonly string[]) {
    this.edgesOf = edgesOf;
  }

  areJoined(a: string, b: string): boolean {
    return this.rootOf(a) === this.rootOf(b);
  }

  private rootOf(start: string): string | undefined {
    const { numbers, roots } = this;
    const open: string[] = [];
    const path: { node: string; low: number; pending: string[] }[] = [];
    const enter = (node: string): void => {
      path.push({ node, low: numbers.size, pending: [...this.edgesOf(node)] });
      numbers.set(node, numbers.size);
      open.push(node);
    };
    if (!numbers.has(start)) enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const next = step.pending.pop();
      if (next === undefined) {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.low = Math.min(parent.low, step.low);
        if (step.low === numbers.get(step.node))
          for (const node of open.splice(open.lastIndexOf(step.node))) roots.set(node, step.node);
      } else if (!numbers.has(next)) enter(next);
      else if (!roots.has(next)) step.low = Math.min(step.low, numbers.get(next) ?? Infinity);
    }
    return roots.get(start);
  }
}
