import type { Span } from "../source-file.ts";
import { didYouMean, error, range, warning } from "./entry.ts";

/** Faults in code. A `detail` is empty, or says after a colon which member makes the difference. */
export const BODY_MESSAGES = {
  "unknown-method": error((name: string, receiver: string, suggestion: string | undefined) => ({
    message: `\`${receiver}\` has no method \`${name}\``,
    fix: didYouMean(suggestion),
  })),
  "nilable-receiver": error((name: string, receiver: string) => ({
    message: `The receiver is \`${receiver}\`, and \`nil\` has no method \`${name}\``,
    fix: `Test for nil first, or write \`&.${name}\`.`,
  })),
  "private-method": error(
    (name: string, receiver: string, visibility: string) => `\`${name}\` is a ${visibility} method of \`${receiver}\``,
  ),
  "unknown-constant": error((name: string, suggestion: string | undefined) => ({
    message: `Unknown constant \`${name}\``,
    fix: didYouMean(suggestion),
  })),
  "type-as-value": error((name: string) => ({
    message: `\`${name}\` is a type, and does not exist at run time`,
    fix: "Test for a class, for `true` and `false`, or with `respond_to?`.",
  })),
  "abstract-instance": error((name: string) => `\`${name}\` is abstract: only its subclasses can be instantiated`),
  "readonly-value": error((name: string, type: string) => ({
    message: `\`${name}\` would change a \`${type}\` that is readonly`,
    fix: "Change a copy, made with `dup`.",
  })),
  "argument-count": error(
    (name: string, least: number, most: number, given: number) =>
      `\`${name}\` takes ${range(least, most, "positional argument")}, not ${given}`,
  ),
  "missing-keyword": error((name: string, keyword: string) => `\`${name}\` needs the keyword \`${keyword}:\``),
  "unknown-keyword": error((name: string, keyword: string, suggestion: string | undefined) => ({
    message: `\`${name}\` has no keyword \`${keyword}:\``,
    fix: didYouMean(suggestion),
  })),
  "missing-block": error((name: string) => `\`${name}\` needs a block`),
  "argument-type": error(
    (name: string, expected: string, found: string, detail: string) =>
      `\`${name}\` expects \`${expected}\` here, found \`${found}\`${detail}`,
  ),
  "no-overload": error(
    (name: string, given: string, overloads: readonly string[]) =>
      `No overload of \`${name}\` takes \`(${given})\`. It has:${overloads.map((line) => `\n  ${line}`).join("")}`,
  ),
  "result-type": error(
    (what: string, expected: string, found: string, detail: string) =>
      `${what} must return \`${expected}\`, found \`${found}\`${detail}`,
  ),
  "assignment-type": error(
    (name: string, expected: string, found: string, detail: string) =>
      `\`${name}\` is declared \`${expected}\`, found \`${found}\`${detail}`,
  ),
  "impossible-cast": error((from: string, to: string) => ({
    message: `A \`${from}\` is never a \`${to}\``,
    fix: `Convert the value, or write \`as untyped as ${to}\` to insist.`,
  })),
  "unhandled-case": error((missing: string) => ({
    message: `This \`case\` does not handle \`${missing}\``,
    fix: "Add a branch for it, or an `else`.",
  })),
  "unmet-need": error((name: string, parameter: string, problem: string, use: Span) => ({
    message: `\`${name}\` cannot take this as \`${parameter}\`: ${problem}`,
    related: { span: use, message: "The use that would fail" },
  })),
  "inference-limit": warning((name: string) => ({
    message: `Inference for \`${name}\` goes too deep or too wide, so a part of its type is \`untyped\``,
    fix: "Annotate one of the methods that it calls.",
  })),
  "unused-ignore": warning((code: string, suggestion: string | undefined) => ({
    message: `There is no \`${code}\` to ignore on this line`,
    fix: didYouMean(suggestion) ?? "Remove the comment.",
  })),
};
