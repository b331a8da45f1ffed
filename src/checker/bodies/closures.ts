import { branchesOf, core, NONE, proc, signatureOf, UNTYPED } from "../../ir/build.ts";
import type { Binding, Closure } from "../../ir/expressions.ts";
import { isKeyword, isPositional } from "../../ir/signatures.ts";
import type { Parameter, Type } from "../../ir/types.ts";
import { assignedIn, namesIn } from "../../ir/walk.ts";
import { join, loosen, widen } from "../types/algebra.ts";
import type { Split } from "../types/narrow.ts";
import { spread } from "../types/sequences.ts";
import { test } from "./conditions.ts";
import { exitTo, rehearse } from "./control.ts";
import { Facts, isLocal, meet } from "./facts.ts";
import type { Arrival } from "./facts.ts";
import type { Frame, Want } from "./frame.ts";
import type { Typer } from "./typer.ts";
import { store } from "./variables.ts";

/** How a closure is run. */
export interface Invocation {
  /** The positional arguments; absent when they are not known. */
  readonly args: readonly Type[] | undefined;
  readonly want: Want | undefined;
  readonly around: Partial<Pick<Frame, "self" | "isSelfSure">>;
  readonly isLambda?: boolean;
  /** It runs once for each element, so perhaps not at all. Any other block is given the benefit of the doubt. */
  readonly isLoop?: boolean;
  /** The result is a condition on the only parameter, as in `select`. */
  readonly isFilter?: boolean;
}

export interface Ran {
  readonly result: Type;
  /** The values of its `break`s. */
  readonly breaks: readonly Type[];
  /** For a filter: the arguments that pass, and those that do not. */
  readonly split?: Split | undefined;
}

/** Types a block or lambda that may run any number of times, now or later. */
export function runClosure(t: Typer, closure: Closure, invocation: Invocation): Ran {
  const own = new Set([...closure.locals, ...closure.parameters.flatMap(({ target }) => namesIn(target))]);
  const assigned = [...assignedIn(closure.body)].filter((name) => !own.has(name));
  const isDoubted = t.isLenient || !invocation.isLoop;
  rehearse(t, assigned, isDoubted, () => runOnce(t, closure, own, invocation));
  const before = t.facts;
  const [ran, after] = [runOnce(t, closure, own, invocation), t.facts];
  t.facts = before;
  for (const name of assigned) {
    const [first, second] = [before.get(name), after.get(name)];
    if (!isLocal(name)) before.assign(name, first ? undefined : second && loosen(second, t.types));
    else before.assign(name, join([first ?? UNTYPED, second ?? UNTYPED], isDoubted && !t.frame.declared.has(name)));
  }
  return ran;
}

function runOnce(t: Typer, closure: Closure, own: ReadonlySet<string>, invocation: Invocation): Ran {
  const { want, isLambda, isFilter } = invocation;
  const outer = t.facts;
  const declared = new Map(t.frame.declared);
  const [next, exit] = [exitTo(want), exitTo()];
  t.facts = outer.copy();
  for (const name of own) {
    declared.delete(name);
    t.facts.assign(name, undefined);
  }
  // By the time that the closure runs, a variable that is nil now may have been set.
  for (const name of invocation.isLoop && !t.isLenient ? NONE : t.facts.localsThatAreNil())
    t.facts.narrow(name, declared.get(name)?.type ?? UNTYPED);
  if (invocation.around.self) t.facts.assign("self", undefined);
  const frame: Frame = {
    ...t.frame,
    ...invocation.around,
    declared,
    next,
    break: exit,
    return: isLambda ? next : t.frame.return,
  };
  let split: Split | undefined;
  t.inFrame(frame, () => {
    bindParameters(t, closure, invocation);
    const [name, second] = isFilter ? closure.parameters.flatMap(({ target }) => namesIn(target)) : NONE;
    if (name === undefined || second !== undefined || closure.trailingComma || assignedIn(closure.body).has(name))
      return void next.arrivals.push(t.branch(t.facts, closure.body, want));
    const { type, yes, no } = test(t, closure.body, want);
    if (next.arrivals.length === 0) split = { yes: yes.get(name) ?? UNTYPED, no: no.get(name) ?? UNTYPED };
    next.arrivals.push({ type, facts: Facts.merge([yes, no], t.isLenient) });
  });
  const ends: Arrival[] = [...next.arrivals, ...exit.arrivals];
  t.facts = Facts.merge(
    ends.map(({ facts }) => facts),
    t.isLenient,
  );
  for (const name of own) t.facts.assign(name, outer.get(name));
  return { result: meet(next.arrivals, t.isLenient), breaks: exit.arrivals.map(({ type }) => type), split };
}

/** A block with several parameters takes a lone array apart, and a lambda does not. */
function bindParameters(t: Typer, { parameters, trailingComma }: Closure, { args, isLambda }: Invocation): void {
  const positional = parameters.filter(isPositional);
  const restAt = positional.findIndex(({ kind }) => kind === "rest");
  const [before, after] = restAt < 0 ? [positional.length, 0] : [restAt, positional.length - restAt - 1];
  const takesApart = args?.length === 1 && !isLambda && (positional.length > 1 || trailingComma);
  const parts = takesApart ? spread(args[0] ?? UNTYPED, before, after, t.types) : undefined;
  for (const parameter of parameters) {
    const index = positional.indexOf(parameter);
    const given =
      index < 0
        ? undefined
        : parts
          ? parts.elements[index > before ? index - 1 : index]
          : index < before
            ? args?.[index]
            : undefined;
    if (parameter.default) t.infer(parameter.default);
    const type =
      parameter.kind === "rest"
        ? core("Array", parts?.rest ?? UNTYPED)
        : parameter.default
          ? UNTYPED
          : (given ?? UNTYPED);
    store(t, parameter.target, type);
  }
}

export function inferLambda(t: Typer, closure: Closure, hint: Type | undefined): Type {
  const [wanted, second] = hint ? branchesOf(t.types.unfold(hint)).filter((member) => member.kind === "proc") : NONE;
  const expected = second ? undefined : wanted?.signature;
  const written = closure.result && t.resolve(closure.result, closure);
  const want: Want | undefined = written
    ? { type: written, complain: (at, ...words) => t.fault("result-type", at, "The lambda", ...words) }
    : expected && { type: expected.result };
  // A lambda in a class body is often handed to a macro that runs it on an instance.
  const around = expected?.self
    ? { self: expected.self }
    : { isSelfSure: t.frame.isSelfSure && (t.frame.method !== undefined || !t.frame.scope.outer) };
  const args = expected?.parameters?.filter(isPositional).map(({ type }) => type);
  const { result } = runClosure(t, closure, { args, want, around, isLambda: true });
  const parameters = closure.parameters.flatMap((binding) => parameterOf(t, binding));
  return proc(signatureOf(parameters, written ?? (expected ? result : loosen(widen(result), t.types))));
}

function parameterOf(t: Typer, { kind, target }: Binding): Parameter[] {
  if (kind === "block") return [];
  const written = target.kind === "variable" && kind !== "rest" && kind !== "keywordRest" ? target.type : undefined;
  const type = written && target.kind === "variable" ? t.quietly(() => t.resolve(written, target)) : UNTYPED;
  return [{ kind, name: isKeyword({ kind }) && target.kind === "variable" ? target.name : undefined, type }];
}
