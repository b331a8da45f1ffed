import type { Span } from "../source-file.ts";
import { didYouMean, error, range, warning } from "./entry.ts";

/** Faults in what a program declares. */
export const DECLARATION_MESSAGES = {
  "unknown-type": error((name: string, suggestion: string | undefined) => ({
    message: `Unknown type \`${name}\``,
    fix: didYouMean(suggestion),
  })),
  "value-as-type": error((name: string, parameter: string | undefined, type: string) => ({
    message: `\`${name}\` is a value, not a type`,
    fix: parameter && `For a keyword with that default, write \`{ ${parameter}: ${type} = ${name} }\`.`,
  })),
  "duplicate-declaration": error((name: string, first: Span) => ({
    message: `\`${name}\` is declared twice`,
    related: { span: first, message: "The first declaration" },
  })),
  "conflicting-declaration": error((name: string, difference: string, first: Span) => ({
    message: `\`${name}\` is reopened with ${difference}`,
    related: { span: first, message: "The first declaration" },
  })),
  "type-argument-count": error(
    (name: string, least: number, most: number, given: number) =>
      `\`${name}\` takes ${range(least, most, "type argument")}, not ${given}`,
  ),
  "bound-violation": error(
    (given: string, parameter: string, bound: string, detail: string) =>
      `\`${given}\` does not meet the bound \`${bound}\` of \`${parameter}\`${detail}`,
  ),
  "wrong-ancestor": error((name: string, wanted: string, fix: string | undefined) => ({
    message: `\`${name}\` is not ${wanted}`,
    fix,
  })),
  "not-an-interface": error((name: string) => ({
    message: `\`implements\` takes an interface, and \`${name}\` is a class or module`,
    fix: `To call a Ruby method named implements, write \`implements(${name})\` or \`implements ${name} as untyped\`.`,
  })),
  "missing-member": error(
    (owner: string, wanted: string, missing: readonly string[]) =>
      `\`${owner}\` does not implement \`${wanted}\`. It lacks:${missing.map((line) => `\n  ${line}`).join("")}`,
  ),
  "incompatible-member": error(
    (name: string, wanted: string, expected: string, found: string) =>
      `\`${name}\` does not match \`${wanted}\`\n  expected: ${expected}\n  found:    ${found}`,
  ),
  "incompatible-override": error(
    (name: string, parent: string, expected: string, found: string) =>
      `\`${name}\` is not compatible with the method that it overrides in \`${parent}\`\n  expected: ${expected}\n  found:    ${found}`,
  ),
  "impossible-intersection": error(
    (first: string, second: string) => `No value is both \`${first}\` and \`${second}\`: neither inherits the other`,
  ),
  "cyclic-alias": error((name: string) => ({
    message: `The alias \`${name}\` refers to itself`,
    fix: "An alias may recur only inside an array, a hash, a tuple, a record, a proc or another generic type.",
  })),
  "cyclic-ancestor": error((name: string) => `\`${name}\` is its own ancestor`),
  "unknown-key": error((key: string, type: string, suggestion: string | undefined) => ({
    message: `\`${type}\` has no key \`${key}\``,
    fix: didYouMean(suggestion),
  })),
  "missing-annotation": error((what: string) => `${what} has no type`),
  "signature-mismatch": warning(
    (name: string, outcome: string) =>
      `The signature of \`${name}\` disagrees with the parameters of its def: ${outcome}`,
  ),
};
