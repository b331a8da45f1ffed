import { NONE } from "./build.ts";
import type { Binding, Closure, Expression, Pattern, Target } from "./expressions.ts";

type Part = Expression | undefined;

/** The expressions directly inside one, in the order in which they run. */
export function partsOf(expression: Expression): Expression[] {
  return listParts(expression).filter((part) => part !== undefined);
}

/** Visits an expression and all inside it, but not the inside of one for which `visit` returns false. */
export function walk(root: Expression, visit: (expression: Expression) => boolean | undefined): void {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visit(next) === false) continue;
    const parts = listParts(next);
    for (let index = parts.length - 1; index >= 0; index--) if (parts[index]) pending.push(parts[index] as Expression);
  }
}

/** The variables that some code assigns, leaving out the methods and classes that it defines. */
export function assignedIn(code: Expression): Set<string> {
  const names = new Set<string>();
  walk(code, (part) => {
    if (part.kind === "assign") for (const name of namesIn(part.target)) names.add(name);
    return part.kind !== "def" && part.kind !== "namespace";
  });
  return names;
}

/** `a` and `@b` of `a, (@b, c.d) = …` */
export function namesIn(target: Target | undefined): string[] {
  if (target?.kind === "several") return [...target.before, target.rest, ...target.after].flatMap(namesIn);
  return target?.kind === "variable" ? [target.name] : [];
}

function listParts(expression: Expression): readonly Part[] {
  switch (expression.kind) {
    case "value":
    case "self":
    case "variable":
    case "constant":
    case "defined":
    case "declare":
      return NONE;
    case "built":
    case "unknown":
      return expression.parts;
    case "array":
      return expression.elements;
    case "hash":
      return expression.entries.flatMap(({ key, value }) => [key, value]);
    case "range":
      return expression.ends;
    case "splat":
    case "cast":
    case "not":
    case "jump":
      return [expression.value];
    case "assign":
      return [expression.value, ...inTarget(expression.target)];
    case "call":
      return [expression.receiver, ...expression.args, expression.blockValue, ...inClosure(expression.block)];
    case "lambda":
      return inClosure(expression.block);
    case "sequence":
      return expression.body;
    case "if":
      return [expression.test, expression.then, expression.otherwise];
    case "and":
    case "or":
      return [expression.left, expression.right];
    case "loop":
      return [expression.test, expression.body];
    case "case":
      return [
        expression.subject,
        ...expression.branches.flatMap(({ pattern, body }) => [...inPattern(pattern), body]),
        expression.otherwise,
      ];
    case "begin":
      return [
        expression.body,
        ...expression.rescues.flatMap(({ classes, body }) => [...classes, body]),
        expression.otherwise,
        expression.ensure,
      ];
    case "def":
      return [...defaultsOf(expression.parameters), expression.body];
    case "namespace":
      return [expression.body];
    default:
      return expression satisfies never;
  }
}

function defaultsOf(parameters: readonly Binding[]): Part[] {
  return parameters.map((parameter) => parameter.default);
}

function inClosure(closure: Closure | undefined): readonly Part[] {
  return closure ? [...defaultsOf(closure.parameters), closure.body] : NONE;
}

function inTarget(target: Target | undefined): readonly Part[] {
  if (target?.kind === "several") return [...target.before, target.rest, ...target.after].flatMap(inTarget);
  return target?.kind === "other" ? target.parts : NONE;
}

function inPattern(pattern: Pattern | undefined): readonly Part[] {
  switch (pattern?.kind) {
    case undefined:
      return NONE;
    case "value":
      return [pattern.value];
    case "bind":
      return inPattern(pattern.pattern);
    case "either":
      return pattern.options.flatMap(inPattern);
    case "guarded":
      return [...inPattern(pattern.pattern), pattern.test];
    case "array":
      return [pattern.class, ...[...pattern.before, ...pattern.after].flatMap(inPattern)];
    case "hash":
      return [pattern.class, ...pattern.entries.flatMap((entry) => inPattern(entry.pattern))];
  }
}

/** `name` and `self.name`, which may reach a private method. */
export function isOnSelf({ receiver }: { readonly receiver?: Expression | undefined }): boolean {
  return !receiver || receiver.kind === "self";
}
