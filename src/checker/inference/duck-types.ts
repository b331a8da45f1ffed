import { NONE, positional, proc, signatureOf, UNTYPED } from "../../ir/build.ts";
import { eachDeclaration } from "../../ir/declarations.ts";
import type { Method } from "../../ir/declarations.ts";
import type { InterfaceEntity } from "../../ir/entities.ts";
import type { Call } from "../../ir/expressions.ts";
import type { Parameter, Signature, Type } from "../../ir/types.ts";
import { remember, uniqueBy } from "../../source/collections.ts";
import type { Span } from "../../source/source-file.ts";
import type { World } from "../bodies/frame.ts";
import { signatureKey } from "../types/algebra.ts";
import { canReplace } from "../types/compatibility.ts";
import type { Duck } from "./ducks.ts";

const CORE_PROTOCOLS = [
  "_ToS",
  "_ToStr",
  "_ToI",
  "_ToInt",
  "_ToF",
  "_ToR",
  "_ToSym",
  "_ToA",
  "_ToAry",
  "_ToH",
  "_ToHash",
  "_ToPath",
  "_ToProc",
  "_ToIO",
  "_Inspect",
  "_Each",
];

/** Spells needs as types: an interface that exists, where one asks for just those methods, or else a structural type. */
export class DuckTypes {
  /** The result types that have been written into some duck. */
  readonly used = new WeakSet<Type>();
  private readonly world: World;
  /** By the names of their methods. */
  private interfaces: Map<string, InterfaceEntity[]> | undefined;

  constructor(world: World) {
    this.world = world;
  }

  /** `results` gives types to some of the values at the ends of the chains. */
  of(duck: Duck, span: Span, results: ReadonlyMap<Duck, Type>): Type {
    const given = results.get(duck);
    if (given) this.used.add(given);
    if (given || duck.isDoubtful || duck.methods.size === 0) return given ?? UNTYPED;
    const members = (resultOf: (result: Duck) => Type): Method[] =>
      [...duck.methods].map(([name, { calls, result }]) => ({
        kind: "method",
        name,
        side: "instance",
        visibility: "public",
        overloads: [signatureFor(calls, resultOf(result))],
        span,
        declared: true,
      }));
    const wanted = members((result) => this.of(result, span, new Map()));
    return (
      this.existing(duck, wanted) ?? {
        kind: "structural",
        inferred: true,
        members: members((result) => this.of(result, span, results)),
      }
    );
  }

  private existing(duck: Duck, wanted: readonly Method[]): Type | undefined {
    const { types, family } = this.world;
    const { members, resolver } = types.program;
    const names = [...duck.methods.keys()];
    const takesPairs = [...duck.methods.values()].some(({ calls }) =>
      calls.some(({ block }) => block && block.parameters.length > 1),
    );
    const isExact = (candidate: InterfaceEntity): boolean =>
      wanted.every(({ name, overloads }) => {
        const found = members.find(candidate, "instance", name);
        return found && canReplace(members.inherited(found), overloads, types);
      }) &&
      // No class that has these methods may be turned away.
      family
        .definersOf(names[0] ?? "")
        .every(
          (owner) =>
            !names.every((name) => members.find(owner, "instance", name)) ||
            types.conformance(owner, "instance", candidate),
        );
    const found = takesPairs ? undefined : this.index().get(names.toSorted().join())?.find(isExact);
    return found && { kind: "named", name: found.name, args: resolver.typeParametersOf(found).map(() => UNTYPED) };
  }

  private index(): Map<string, InterfaceEntity[]> {
    if (this.interfaces) return this.interfaces;
    const { sources, symbols, members } = this.world.types.program;
    const entities = CORE_PROTOCOLS.map((name) => symbols.get(`::${name}`));
    for (const { unit } of sources)
      eachDeclaration(
        unit.members,
        (declaration) => void (declaration.kind === "interface" && entities.push(symbols.entityOf(declaration))),
      );
    const interfaces = (this.interfaces = new Map<string, InterfaceEntity[]>());
    for (const entity of entities) {
      if (entity?.kind === "interface" && members.all(entity, "singleton").size === 0)
        remember(interfaces, [...members.all(entity, "instance").keys()].sort().join(), () => []).push(entity);
    }
    return interfaces;
  }
}

/** Takes what the calls pass. Where they differ, it takes anything. */
function signatureFor(calls: readonly Call[], result: Type): Signature {
  const [only, second] = uniqueBy(
    calls.map((call) => signatureOfCall(call, result)),
    signatureKey,
  );
  return only && !second ? only : signatureOf(undefined, result);
}

function signatureOfCall({ args, block, blockValue }: Call, result: Type): Signature {
  const isVague = args.some((argument) => argument.kind === "splat" || (argument.kind === "hash" && !argument.braces));
  if (isVague || (blockValue && blockValue.kind !== "value")) return signatureOf(undefined, result);
  const parameters: readonly Parameter[] = args.length > 0 ? args.map(() => positional(UNTYPED)) : NONE;
  const signature = signatureOf(parameters, result);
  return block || blockValue
    ? { ...signature, block: { name: undefined, optional: false, type: proc(signatureOf(undefined, UNTYPED)) } }
    : signature;
}
