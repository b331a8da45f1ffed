import { BOT, core, isCore, UNTYPED } from "../../ir/build.ts";
import type { Expression, Pattern } from "../../ir/expressions.ts";
import type { Literal, Type } from "../../ir/types.ts";
import { casesOf, isLoose, join, sameKey } from "../types/algebra.ts";
import type { Split } from "../types/narrow.ts";
import { elementOf, exactElementsOf, spread } from "../types/sequences.ts";
import { excludeNil, narrowBy, test } from "./conditions.ts";
import type { Fork } from "./conditions.ts";
import { Facts, pathOf } from "./facts.ts";
import { narrowToMatching } from "./questions.ts";
import type { Typer } from "./typer.ts";
import { store } from "./variables.ts";

export interface Subject {
  readonly expression: Expression | undefined;
  readonly type: Type;
}

export interface Matched extends Fork {
  /** What the subject can still be when the pattern does not match. */
  readonly rest: Type;
}

type Structure = Pattern & { readonly kind: "array" | "hash" };

/** Matches a `when` or an `in`, and binds its variables. */
export function matchPattern(t: Typer, pattern: Pattern, subject: Subject): Matched {
  if (pattern.kind === "guarded") {
    const inner = matchPattern(t, pattern.pattern, subject);
    t.facts = inner.yes;
    const { yes, no } = test(t, pattern.test);
    return { yes, no: Facts.merge([inner.no, no], t.isLenient), rest: subject.type };
  }
  const splitter = new Splitter(t);
  const whole = splitter.split(pattern, subject.type);
  const { yes, no } = narrowBy(t, subject.expression, subject.type, (type) =>
    type === subject.type ? whole : splitter.split(pattern, type),
  );
  if (subject.expression && !casesOf(t.types.unfold(whole.yes)).some(({ kind }) => kind === "nil"))
    excludeNil(t, subject.expression, yes);
  t.facts = yes;
  splitter.bind(pattern, whole.yes);
  return { yes: t.facts, no, rest: whole.no };
}

/** In `case [left, right] in [Hash, Hash]`, the branch knows more about both variables. */
export function narrowElements(t: Typer, subject: Expression, type: Type, pattern: Pattern, facts: Facts): void {
  const types = subject.kind === "array" ? exactElementsOf(type, t.types) : undefined;
  const options = (each: Pattern): Pattern[] =>
    each.kind === "either" ? each.options.flatMap(options) : each.kind === "guarded" ? options(each.pattern) : [each];
  if (subject.kind !== "array" || types?.length !== subject.elements.length) return;
  subject.elements.forEach((element, index) => {
    const [path, own = UNTYPED] = [pathOf(element), types[index]];
    const parts = options(pattern).map((option) => (option.kind === "array" ? option.before[index] : undefined));
    if (path !== undefined)
      facts.narrow(
        path,
        join(
          parts.map((part) => (part ? t.quietly(() => new Splitter(t).split(part, own).yes) : own)),
          t.isLenient,
        ),
      );
  });
}

/** Works out which values a pattern matches. Each expression in it is typed once. */
class Splitter {
  private readonly t: Typer;
  private readonly values = new Map<Expression, Type>();

  constructor(t: Typer) {
    this.t = t;
  }

  split(pattern: Pattern, type: Type): Split {
    switch (pattern.kind) {
      case "value":
        return narrowToMatching(type, this.valueOf(pattern.value), this.t);
      case "bind":
        return pattern.pattern ? this.split(pattern.pattern, type) : { yes: type, no: BOT };
      case "guarded":
        return { yes: this.split(pattern.pattern, type).yes, no: type };
      case "either": {
        let no = type;
        const matched = pattern.options.map((option) => {
          const split = this.split(option, no);
          no = split.no;
          return split.yes;
        });
        return { yes: join(matched, this.t.isLenient), no };
      }
      default:
        return this.splitStructure(pattern, type);
    }
  }

  /** `type` is what matched. */
  bind(pattern: Pattern, type: Type): void {
    const { t } = this;
    const bindPart = (part: Pattern, value: Type): void => this.bind(part, this.split(part, value).yes);
    if (pattern.kind === "bind") {
      if (pattern.pattern) this.bind(pattern.pattern, type);
      store(t, pattern.target, type);
    } else if (pattern.kind === "guarded") {
      this.bind(pattern.pattern, type);
      t.infer(pattern.test);
    } else if (pattern.kind === "array") {
      const parts = spread(type, pattern.before.length, pattern.after.length, t.types);
      [...pattern.before, ...pattern.after].forEach((part, index) => bindPart(part, parts.elements[index] ?? UNTYPED));
      if (pattern.rest) store(t, pattern.rest, core("Array", parts.rest));
    } else if (pattern.kind === "hash") {
      const whole = t.types.unfold(type);
      for (const { key, pattern: part } of pattern.entries)
        bindPart(
          part,
          join(
            casesOf(whole).map((member) => this.fieldOf(member, key)?.type ?? UNTYPED),
            isLoose(whole),
          ),
        );
      if (pattern.rest) store(t, pattern.rest, core("Hash", core("Symbol"), UNTYPED));
    }
  }

  private splitStructure(pattern: Structure, type: Type): Split {
    const byClass = pattern.class
      ? narrowToMatching(type, this.valueOf(pattern.class), this.t)
      : { yes: type, no: BOT };
    const whole = this.t.types.unfold(byClass.yes);
    const verdicts = casesOf(whole).map((member) => ({
      member,
      verdict: pattern.kind === "array" ? this.judgeArray(pattern, member) : this.judgeHash(pattern, member),
    }));
    const except = (verdict: Verdict): Type[] =>
      verdicts.filter((each) => each.verdict !== verdict).map(({ member }) => member);
    return { yes: join(except("never"), isLoose(whole)), no: join([byClass.no, ...except("always")], isLoose(whole)) };
  }

  private judgeArray(pattern: Pattern & { readonly kind: "array" }, type: Type): Verdict {
    const { types } = this.t;
    const parts = [...pattern.before, ...pattern.after];
    const known = exactElementsOf(type, types);
    if (!known) {
      if (types.methods.find(type, "deconstruct") === "missing" && isConcrete(type)) return "never";
      if (!isCore(type, "Array")) return pattern.class && parts.every(bindsAnything) ? "always" : "sometimes";
      return parts.length === 0 && pattern.rest
        ? "always"
        : worst([...parts.map((part) => this.judge(part, elementOf(type, types))), "sometimes"]);
    }
    if (pattern.rest ? known.length < parts.length : known.length !== parts.length) return "never";
    const { elements } = spread(type, pattern.before.length, pattern.after.length, types);
    return worst(parts.map((part, index) => this.judge(part, elements[index] ?? UNTYPED)));
  }

  private judgeHash(pattern: Pattern & { readonly kind: "hash" }, type: Type): Verdict {
    if (this.t.types.methods.find(type, "deconstruct_keys") === "missing" && isConcrete(type)) return "never";
    return worst(
      pattern.entries.map(({ key, pattern: part }) => {
        const field = this.fieldOf(type, key);
        if (!field) return type.kind === "record" ? "never" : "sometimes";
        return worst([this.judge(part, field.type), field.optional ? "sometimes" : "always"]);
      }),
    );
  }

  private judge(pattern: Pattern, type: Type): Verdict {
    const { yes, no } = this.split(pattern, type);
    return yes.kind === "bot" ? "never" : no.kind === "bot" ? "always" : "sometimes";
  }

  private fieldOf(type: Type, key: Literal): { readonly type: Type; readonly optional: boolean } | undefined {
    const shape = (type.kind === "named" && type.shape) || type;
    if (shape.kind !== "record" && isCore(type, "Hash"))
      return { type: join(casesOf(this.t.types.unfold(type.args[1] ?? UNTYPED)), true), optional: true };
    return this.t.types.fieldsOf(shape)?.find((field) => sameKey(field.key, key));
  }

  private valueOf(expression: Expression): Type {
    const type = this.values.get(expression) ?? this.t.infer(expression);
    this.values.set(expression, type);
    return type;
  }
}

type Verdict = "never" | "sometimes" | "always";

function worst(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes("never") ? "never" : verdicts.includes("sometimes") ? "sometimes" : "always";
}

function bindsAnything(pattern: Pattern): boolean {
  return pattern.kind === "bind" && !pattern.pattern;
}

/** No subclass of these adds a way to take them apart. */
function isConcrete(type: Type): boolean {
  return type.kind === "named"
    ? /^::(?:String|Symbol|Integer|Float|Array|Hash)$/.test(type.name)
    : ["nil", "literal", "tuple", "record"].includes(type.kind);
}
