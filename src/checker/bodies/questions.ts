import { isCore, NIL, UNTYPED } from "../../ir/build.ts";
import type { Expression, ExpressionOf } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import { casesOf, isValue, join, keyOf } from "../types/algebra.ts";
import {
  instancesOf,
  narrowToKey,
  narrowToResponding,
  narrowToTruthy,
  narrowToType,
  narrowToValue,
} from "../types/narrow.ts";
import type { Split } from "../types/narrow.ts";
import { exactElementsOf } from "../types/sequences.ts";
import type { Called } from "./calls/index.ts";
import { excludeNil, narrowBy, peek } from "./conditions.ts";
import type { Fork } from "./conditions.ts";
import { pathOf } from "./facts.ts";
import type { Typer } from "./typer.ts";

/** The path under which it is noted that a collection is not empty. */
export const FILLED = ".#filled";

/** The facts after a call that asks something about a value: `nil?`, `is_a?`, `==`, `respond_to?`, a guard. */
export function questionOf(t: Typer, call: ExpressionOf<"call">, { receiver, args, guard }: Called): Fork | undefined {
  const { types } = t;
  const [argument] = args.positional;
  const subject: Expression = call.receiver ?? { kind: "self", start: call.start, end: call.start };
  const aboutReceiver = (split: (type: Type) => Split): Fork => narrowBy(t, subject, receiver, split);
  if (guard)
    return narrowBy(t, guard.argument.expression, guard.argument.type, (type) => narrowToType(type, guard.of, types));
  if (call.block || call.blockValue) return undefined;

  if (!argument) {
    switch (call.name) {
      case "nil?":
        return call.safe
          ? undefined
          : withPresence(
              t,
              subject,
              aboutReceiver((type) => narrowToValue(type, NIL, types)),
              "no",
            );
      case "block_given?":
        return askForBlock(t);
      case "empty?":
      case "any?":
        return noteFilled(t, subject, call.name === "any?" ? "yes" : "no");
      default:
        return undefined;
    }
  }
  const aboutArgument = (split: (type: Type) => Split): Fork => narrowBy(t, argument.expression, argument.type, split);
  const name = methodNameIn(argument.type);
  switch (call.name) {
    case "is_a?":
    case "kind_of?":
    case "instance_of?": {
      const wanted = instancesOf(argument.type, types) ?? UNTYPED;
      return aboutReceiver((type) => {
        const split = narrowToType(type, wanted, types);
        const hasHeirs = (): boolean =>
          [types.ownerOf(wanted)].some((owner) => owner && t.world.family.heirsOf(owner).length > 0);
        return call.name === "instance_of?" && hasHeirs() ? { yes: split.yes, no: type } : split;
      });
    }
    case "===":
      return aboutArgument((type) => narrowToMatching(type, receiver, t));
    case "==":
    case "!=":
    case "eql?":
    case "equal?": {
      const fork =
        askEquality(t, subject, receiver, argument.type) ??
        askEquality(t, argument.expression, argument.type, receiver);
      return fork && call.name === "!=" ? { yes: fork.no, no: fork.yes } : fork;
    }
    case "respond_to?":
      return name === undefined ? undefined : aboutReceiver((type) => narrowToResponding(type, name, types));
    case "key?":
    case "has_key?":
    case "include?":
    case "member?": {
      const asked = subject.kind === "call" && /^(?:public_)?methods$/.test(subject.name) ? subject : undefined;
      if (asked && name !== undefined)
        return narrowBy(t, asked.receiver ?? { ...subject, kind: "self" }, peek(t, asked.receiver), (type) =>
          narrowToResponding(type, name, types),
        );
      const options = exactElementsOf(receiver, types);
      if (options?.length && options.every(isValue) && subject.kind !== "variable")
        return aboutArgument((type) => narrowToAny(type, options, t));
      const key = argument.type;
      return key.kind === "literal" ? aboutReceiver((type) => narrowToKey(type, key, types)) : undefined;
    }
    default:
      return undefined;
  }
}

/** `pattern === value`, as `when` and `grep` ask it. */
export function narrowToMatching(type: Type, pattern: Type, { types }: Typer): Split {
  const wanted = instancesOf(pattern, types);
  if (wanted) return narrowToType(type, wanted, types);
  const matcher = types.unfold(pattern);
  if (isValue(matcher)) return narrowToValue(type, matcher, types);
  const neverNil =
    isCore(matcher, "Regexp") ||
    (matcher.kind === "named" && ["::Range", "::String", "::Symbol", "::Integer"].includes(matcher.name));
  if (neverNil) return { yes: narrowToValue(type, NIL, types).no, no: type };
  // A class that we do not know may be any of the members, or none of them.
  const blurred = join(casesOf(types.unfold(type)), true);
  return matcher.kind === "untyped" ? { yes: UNTYPED, no: blurred } : { yes: type, no: type };
}

function narrowToAny(type: Type, options: readonly Type[], { types }: Typer): Split {
  const splits = options.reduce<Split[]>(
    (done, option) => [...done, narrowToValue(done.at(-1)?.no ?? type, option, types)],
    [],
  );
  return { yes: join(splits.map(({ yes }) => yes)), no: splits.at(-1)?.no ?? type };
}

function askEquality(t: Typer, subject: Expression, type: Type, other: Type): Fork | undefined {
  const value = t.types.unfold(other);
  if (subject.kind === "value") return undefined;
  if (isValue(value))
    return withPresence(
      t,
      subject,
      narrowBy(t, subject, type, (each) => narrowToValue(each, value, t.types)),
      value.kind === "nil" ? "no" : "yes",
    );
  // `value.class == String`
  const wanted =
    subject.kind === "call" && subject.name === "class" && subject.receiver ? instancesOf(value, t.types) : undefined;
  if (!wanted || subject.kind !== "call") return undefined;
  return narrowBy(t, subject.receiver, peek(t, subject.receiver), (each) => narrowToType(each, wanted, t.types));
}

function withPresence(t: Typer, subject: Expression, fork: Fork, side: keyof Fork): Fork {
  excludeNil(t, subject, fork[side]);
  return fork;
}

function askForBlock(t: Typer): Fork | undefined {
  const target = t.frame.method?.definition.parameters.find(({ kind }) => kind === "block")?.target;
  if (target?.kind !== "variable") return undefined;
  const variable: Expression = { ...target, kind: "variable" };
  return narrowBy(t, variable, peek(t, variable), (type) => narrowToTruthy(type, t.types));
}

function noteFilled(t: Typer, collection: Expression, side: keyof Fork): Fork | undefined {
  const path = pathOf(collection);
  if (path === undefined) return undefined;
  const fork = { yes: t.facts.copy(), no: t.facts.copy() };
  fork[side].narrow(path + FILLED, UNTYPED);
  return fork;
}

function methodNameIn(type: Type): string | undefined {
  return type.kind === "literal" && /^(?:Symbol|String)/.test(keyOf(type)) ? type.value : undefined;
}
