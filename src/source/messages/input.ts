import { didYouMean, error, notice, warning } from "./entry.ts";

/** Reading files, and the project around them. */
export const INPUT_MESSAGES = {
  "ruby-syntax": error((detail: string) => detail),
  "type-syntax": error((expected: string, found: string) => `Expected ${expected}, found ${found}`),
  "misplaced-annotation": error((what: string, place: string) => `${what} belongs ${place}`),
  "unreadable-text": error((cause: string, fix: string) => ({ message: `The file ${cause}`, fix })),
  "limit-exceeded": error((what: string, limit: string) => `${what} exceeds the limit of ${limit}`),
  "internal-error": error((detail: string) => ({
    message: `trbridge failed on this file: ${detail}`,
    fix: "This is a fault in trbridge, not in your code. Please report it, with the file.",
  })),
  "no-core-signatures": notice(() => ({
    message: "Ruby's rbs gem was not found, so calls on core classes are not checked",
    fix: "Install Ruby 3.0 or later, or run `gem install rbs`.",
  })),
  "broken-library": warning((detail: string) => `These signatures are left out: ${detail}`),
  "unknown-config-key": warning((key: string, suggestion: string | undefined) => ({
    message: `Unknown config key \`${key}\``,
    fix: didYouMean(suggestion),
  })),
  "unsupported-config-key": warning((key: string, fix: string) => ({
    message: `The config key \`${key}\` has no effect in trbridge`,
    fix,
  })),
  "invalid-config": error((detail: string) => detail),
  "stale-output": error((problem: string) => ({ message: `This output ${problem}`, fix: "Run `trb build`." })),
};
