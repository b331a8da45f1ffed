import { isOperator } from "./spelling.ts";
import type { Literal } from "./types.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  "\x1b": "\\e",
  '"': '\\"',
  "\\": "\\\\",
};

/** A string literal. Only Ruby interpolates, and RBS knows no `\#`. */
export function quote(text: string, language: "ruby" | "rbs"): string {
  const escaped = text.replace(
    /["\\\p{Cc}\u2028\u2029]/gu,
    (char) => ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `"${language === "ruby" ? escaped.replace(/#(?=[{$@])/g, "\\#") : escaped}"`;
}

export function symbolText(name: string, language: "ruby" | "rbs"): string {
  return /^(?:[A-Za-z_]\w*[?!=]?|@@?[A-Za-z_]\w*)$/.test(name) || (isOperator(name) && !/^[!~]@|`/.test(name))
    ? `:${name}`
    : `:${quote(name, language)}`;
}

export function literalText(literal: Literal, language: "ruby" | "rbs"): string {
  if (literal.class === "String") return quote(literal.value, language);
  return literal.class === "Symbol" ? symbolText(literal.value, language) : literal.value;
}

/** Whether the key can be written `name:`. */
export function isLabel(key: Literal): boolean {
  return key.class === "Symbol" && /^[A-Za-z_]\w*$/.test(key.value);
}
