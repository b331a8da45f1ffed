import { isImplicit, NONE, UNTYPED, variable } from "../../ir/build.ts";
import { eachDeclaration, isNamespace } from "../../ir/declarations.ts";
import type { Attribute, Declaration, Method, Namespace, Side } from "../../ir/declarations.ts";
import { isNamespaceEntity } from "../../ir/entities.ts";
import type { NamespaceEntity } from "../../ir/entities.ts";
import type { Inference } from "../../ir/inference.ts";
import type { MethodEntry } from "../../ir/members.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { freshName } from "../../source/collections.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { Site } from "../bodies/definitions.ts";
import { overrideMismatch } from "../types/overrides.ts";
import { DuckTypes } from "./duck-types.ts";
import { DuckReader } from "./ducks.ts";
import type { Prober } from "./prober.ts";
import { promised } from "./promised.ts";

/** What `--infer` writes. It must never reject a call that works, so whatever is in doubt stays as it was. */
export class Inferrer implements Inference {
  private readonly prober: Prober;
  private readonly ducks: DuckReader;
  private readonly duckTypes: DuckTypes;
  private owners: Map<Declaration, NamespaceEntity> | undefined;

  constructor(prober: Prober) {
    this.prober = prober;
    this.ducks = new DuckReader(prober);
    this.duckTypes = new DuckTypes(prober.world);
  }

  signatureOf(method: Method, report: Report = IGNORE): Signature | undefined {
    const entry = this.entryOf(method);
    const definer = entry?.definers[0];
    const site = definer?.declaration === method ? this.prober.sites.of(definer) : undefined;
    if (!entry || !site || this.prober.isOverridden(entry)) return undefined;
    const { resolver } = this.prober.world.types.program;
    const [written, overload] = resolver.declaration(method, site.scope).overloads;
    if (!written || overload) return undefined;

    const { ducks, returned } = this.ducks.of(site, entry);
    const taken = [...site.scope.variables, ...written.typeParameters.map(({ name }) => name)];
    const result = variable(freshName("R", (name) => taken.includes(name)));
    const linked =
      isImplicit(written.result) && method.name !== "initialize" && returned
        ? new Map([[returned, result]])
        : new Map<never, Type>();
    const parameters = written.parameters?.map((parameter) => {
      const duck = isImplicit(parameter.type) ? ducks.get(parameter.name ?? "") : undefined;
      return duck ? { ...parameter, type: this.duckTypes.of(duck, method.span, linked) } : parameter;
    });
    const outcome = isImplicit(written.result) ? this.prober.outcomeOf(site) : undefined;
    if (outcome?.isCut || this.prober.needsOf(site.definition).isCut)
      report("inference-limit", method.span, method.name);
    const passedOn = returned && linked.get(returned);
    const isGeneric = passedOn?.kind === "variable" && this.duckTypes.used.has(passedOn);
    const signature: Signature = {
      ...written,
      parameters,
      typeParameters: isGeneric ? [...written.typeParameters, { name: passedOn.name }] : written.typeParameters,
      result: isGeneric ? passedOn : ((outcome && this.promise(outcome.result, entry)) ?? written.result),
    };
    return overrideMismatch(entry, [signature], this.prober.world.types) ? undefined : signature;
  }

  variablesIn(opening: Namespace): readonly Declaration[] {
    const { symbols, members, hierarchy } = this.prober.world.types.program;
    const owner = symbols.entityOf(opening);
    if (!isNamespaceEntity(owner)) return NONE;
    const scope = symbols.scopeIn(opening);
    const isInherited = (side: Side, name: string): boolean =>
      hierarchy
        .ancestry(owner, side)
        .list.some(
          (each) =>
            each.owner !== owner &&
            each.owner.kind === "class" &&
            each.side === side &&
            this.prober.variables.writersIn(each.owner, side)?.has(name),
        );
    return (["instance", "singleton"] as const).flatMap((side) =>
      [...(this.prober.variables.writersIn(owner, side) ?? NONE)].flatMap(
        ([name, [first]]: [string, readonly Site[]]): readonly Declaration[] => {
          if (first?.scope !== scope || members.variableType(owner, side, name) || isInherited(side, name)) return NONE;
          const type = this.variableType(owner, side, name);
          return type
            ? [{ kind: "variable", name, side, type, span: first.definition.method.span, declared: false }]
            : NONE;
        },
      ),
    );
  }

  typeOf(attribute: Attribute): Type | undefined {
    const entry = attribute.access === "reader" && attribute.variable !== false ? this.entryOf(attribute) : undefined;
    if (!entry || this.prober.isOverridden(entry)) return undefined;
    return entry.owner.kind === "interface"
      ? undefined
      : this.variableType(entry.owner, entry.side, `@${attribute.name}`);
  }

  private variableType(owner: NamespaceEntity, side: Side, name: string): Type | undefined {
    const type = this.promise(this.prober.variable({ owner, side, args: NONE }, name), { owner });
    return type?.kind === "union" && this.prober.variables.isTrusted(owner, side, name) ? undefined : type;
  }

  private promise(type: Type, { owner }: Pick<MethodEntry, "owner">): Type | undefined {
    const safe = promised(type, owner, this.prober.world);
    return safe === UNTYPED ? undefined : safe;
  }

  private entryOf(member: Method | Attribute): MethodEntry | undefined {
    const { sources, symbols, members } = this.prober.world.types.program;
    if (!this.owners) {
      const owners = (this.owners = new Map<Declaration, NamespaceEntity>());
      for (const { unit } of sources) {
        eachDeclaration(unit.members, (declaration) => {
          const owner = symbols.entityOf(declaration);
          if (isNamespace(declaration) && isNamespaceEntity(owner))
            for (const each of declaration.members) owners.set(each, owner);
        });
      }
    }
    const owner = this.owners.get(member) ?? symbols.namespace("::Object");
    return owner && members.own(owner, member.side === "instance" ? "instance" : "singleton").get(member.name);
  }
}
