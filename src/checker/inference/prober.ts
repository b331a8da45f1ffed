import { branchesOf, isImplicit, NONE, SELF, UNTYPED } from "../../ir/build.ts";
import { isFromLibrary } from "../../ir/entities.ts";
import type { ConstantEntity } from "../../ir/entities.ts";
import type { Definition, Expression } from "../../ir/expressions.ts";
import type { MethodEntry } from "../../ir/members.ts";
import { isKeyword, parameterFor, shapeOf } from "../../ir/signatures.ts";
import { mapChildren, someType } from "../../ir/traverse.ts";
import type { Signature, Type } from "../../ir/types.ts";
import { remember } from "../../source/collections.ts";
import { IGNORE } from "../../source/diagnostics.ts";
import { LIMITS } from "../../source/limits.ts";
import type { Arguments } from "../bodies/calls/arguments.ts";
import { isLiteralCollection, opened } from "../bodies/calls/core.ts";
import { isBase } from "../bodies/calls/receivers.ts";
import { bodyFrame, runDefinition } from "../bodies/definitions.ts";
import type { Run, Site } from "../bodies/definitions.ts";
import { Family } from "../bodies/family.ts";
import type { Insight, Learned, Unmet, World } from "../bodies/frame.ts";
import { Typer } from "../bodies/typer.ts";
import { isDynamic, join, keyOf, widen } from "../types/algebra.ts";
import type { Callee } from "../types/methods.ts";
import type { TypeSystem, View } from "../types/type-system.ts";
import { Dependencies, OUTSIDE_METHODS, pieceOf } from "./dependencies.ts";
import { needsOf } from "./needs.ts";
import type { Needs } from "./needs.ts";
import { Sites } from "./sites.ts";
import { Variables } from "./variables.ts";

export interface Outcome {
  /** `self` where the method returns its receiver. */
  readonly result: Type;
  readonly unmet: ReadonlyMap<Expression, Unmet>;
  readonly isCut: boolean;
}

const NO_TYPES: ReadonlyMap<string, Type> = new Map();
const UNKNOWN: Outcome = { result: UNTYPED, unmet: new Map(), isCut: false };
/** For the sake of other inferred methods, one is typed with at most this many sets of arguments. */
const MOST_VARIANTS = 64;
/** An argument is tried as each of its class's subclasses up to this many. */
const MOST_HEIRS = 16;

/** Learns about unannotated code by typing it silently, once for each set of argument types. */
export class Prober implements Insight {
  readonly world: World;
  readonly dependencies = new Dependencies();
  readonly sites: Sites;
  readonly variables: Variables = new Variables(this);
  private readonly outcomes = new Map<Definition, Map<string, Outcome>>();
  private readonly needs = new Map<Definition, Needs>();
  private readonly constants = new Map<ConstantEntity, Type | undefined>();
  private readonly active: Definition[] = [];
  private steps = 0;
  private cuts = 0;

  constructor(types: TypeSystem, hasUnknownLibraries: boolean) {
    this.world = { types, family: new Family(types.program), insight: this, hasUnknownLibraries };
    this.sites = new Sites(types.program, this.dependencies);
  }

  get depth(): number {
    return this.active.length;
  }

  call({ entry, overloads }: Callee, receiver: Type, args: Arguments): Learned | undefined {
    const definer = entry?.definers[0];
    const [signature] = overloads;
    if (!entry || !definer || !signature || definer.declaration.declared) return undefined;
    if (definer.declaration.kind === "attribute") {
      const view =
        isImplicit(signature.result) && entry.name === definer.declaration.name && !this.isOverridden(entry)
          ? this.world.types.viewOf(receiver, "wide")
          : undefined;
      return view && definer.declaration.variable !== false
        ? { result: this.variable(view, `@${entry.name}`) }
        : undefined;
    }
    const isOpen = isImplicit(signature.result) || signature.parameters?.some(({ type }) => isImplicit(type));
    const site = isOpen ? this.sites.of(definer) : undefined;
    if (!site || this.isOverridden(entry)) return undefined;
    const given = this.typesFor(signature, args);
    const { result, unmet, isCut } = this.outcomeOf(site, given);
    // What fails whatever the arguments are is the method's own fault.
    const own = unmet.size > 0 ? this.outcomeOf(site).unmet : unmet;
    const [, first] = [...unmet].find(([use, { parameter }]) => !own.has(use) && given.has(parameter)) ?? NONE;
    return {
      result: !isImplicit(signature.result) ? undefined : result === SELF ? receiver : result,
      unmet: first,
      isCut,
    };
  }

  variable(view: View, name: string): Type {
    return this.variables.typeOf(view, name);
  }

  /** A collection that is not frozen may come to hold anything. */
  constant(entity: ConstantEntity): Type | undefined {
    const piece = pieceOf(entity.scope.unit, OUTSIDE_METHODS);
    this.dependencies.note(piece);
    if (this.constants.has(entity) || this.depth >= LIMITS.inferenceDepth) return this.constants.get(entity);
    this.constants.set(entity, undefined);
    const value = this.sites.valueAt(entity.scope.unit, entity.declaration.span.start);
    if (!value) return undefined;
    const probe = { uses: new Map(), unmet: new Map() };
    const found = this.dependencies.within(piece, () =>
      new Typer(this.world, bodyFrame(this.world, entity.scope), IGNORE, probe).infer(value),
    );
    const isFrozen = value.kind === "call" && value.name === "freeze";
    const isSentinel = isBase(this.world, found) || found.kind === "nil" || found.kind === "bot";
    const type = isSentinel ? UNTYPED : isLiteralCollection(found) && !isFrozen ? opened(found) : found;
    this.constants.set(entity, type);
    return type;
  }

  /** A call may reach a subclass's method instead, or another `def` of the same name. */
  isOverridden({ owner, side, name, definers }: MethodEntry): boolean {
    return definers.length > 1 || (name !== "initialize" && this.world.family.variesBelow(owner, side, name));
  }

  needsOf(definition: Definition): Needs {
    return remember(this.needs, definition, () => needsOf(definition));
  }

  outcomeOf(site: Site, given: ReadonlyMap<string, Type> = NO_TYPES): Outcome {
    const { definition } = site;
    const known = remember(this.outcomes, definition, () => new Map<string, Outcome>());
    const key = [...given].map(([name, type]) => `${name}:${keyOf(type)}`).join();
    const earlier = known.get(key);
    if (earlier) return earlier;
    // Recursion adds nothing after its second round, and with growing types would never end.
    if (this.active.filter((each) => each === definition).length >= 2) return UNKNOWN;
    if (this.depth > 0 && key !== "" && known.size > MOST_VARIANTS) {
      this.cuts++;
      return { ...this.outcomeOf(site), isCut: true };
    }
    known.set(key, UNKNOWN);
    const cuts = this.cuts;
    const run = this.run(site, given);
    const outcome = run
      ? { result: this.resultOf(site, run), unmet: run.typer.probe?.unmet ?? UNKNOWN.unmet, isCut: this.cuts > cuts }
      : { ...UNKNOWN, isCut: true };
    if (run) known.set(key, outcome);
    else known.delete(key);
    return outcome;
  }

  /** Nothing past the limits. */
  run(site: Site, given: ReadonlyMap<string, Type> = NO_TYPES): Run | undefined {
    if (this.depth === 0) this.steps = 0;
    if (this.depth >= LIMITS.inferenceDepth || this.steps > LIMITS.inferenceSteps) return void this.cuts++;
    const uses = new Map(
      this.needsOf(site.definition)
        .uses.map(({ call, parameter }): [Expression, string] => [call, parameter])
        .filter(([, name]) => given.size === 0 || given.has(name))
        .reverse(),
    );
    this.active.push(site.definition);
    try {
      const run = this.dependencies.within(pieceOf(site.scope.unit, site.definition.method.name), () =>
        runDefinition(site, this.world, IGNORE, { uses, unmet: new Map() }, given),
      );
      this.steps += run.typer.steps;
      return run;
    } finally {
      this.active.pop();
    }
  }

  private resultOf({ definition, scope }: Site, { result, typer }: Run): Type {
    if (result === typer.frame.self && !isDynamic(result)) return SELF;
    // A method that only raises NotImplementedError, or that does nothing, is there to be overridden.
    const isHook =
      result.kind === "nil" ||
      (result.kind === "bot" &&
        /NotImplemented|NoMethodError/.test(scope.unit.file.text.slice(definition.body.start, definition.body.end)));
    const erase = (type: Type): Type => (type.kind === "variable" ? UNTYPED : mapChildren(type, erase));
    return isHook || keyOf(result).length > LIMITS.expansionSize ? UNTYPED : erase(result);
  }

  /** The types of the arguments that go to unannotated parameters, by the names of those. */
  private typesFor({ parameters = NONE }: Signature, args: Arguments): Map<string, Type> {
    const shape = shapeOf(parameters);
    const count = args.spread.length > 0 ? Infinity : args.positional.length;
    const pairs = [
      ...args.positional.map(({ type }, index) => [parameterFor(shape, index, count), type] as const),
      ...args.keywords.map(
        ({ name, type }) => [parameters.find((each) => isKeyword(each) && each.name === name), type] as const,
      ),
    ];
    const given = new Map<string, Type>();
    for (const [parameter, type] of pairs) {
      const value =
        parameter?.name !== undefined && parameter.kind !== "rest" && isImplicit(parameter.type)
          ? this.asArgument(type)
          : UNTYPED;
      if (!isDynamic(value)) given.set(parameter?.name ?? "", value);
    }
    return given;
  }

  /** Every class that an argument can be, as a loose union. */
  private asArgument(type: Type): Type {
    const { types, family } = this.world;
    if (someType(type, ({ kind }) => kind === "variable") || keyOf(type).length > 2000) return UNTYPED;
    const members = branchesOf(types.unfold(widen(type))).flatMap((member) => {
      if (member.kind === "bot" || member.kind === "intersection" || isBase(this.world, member)) return [UNTYPED];
      const owner = types.ownerOf(member);
      const heirs =
        owner && !(isFromLibrary(owner) && member.kind === "named" && member.shape) ? family.heirsOf(owner) : NONE;
      if (heirs.length > MOST_HEIRS) return [UNTYPED];
      return [
        isLiteralCollection(member) ? { ...member, shape: UNTYPED } : member,
        ...heirs.map((heir): Type => ({ kind: "named", name: heir.name, args: NONE })),
      ];
    });
    return join(members, true);
  }
}
