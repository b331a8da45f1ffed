import type * as Yaml from "yaml";
import schema from "../../../trbconfig.schema.json" with { type: "json" };
import { isCode, isFatal } from "../../source/diagnostics.ts";
import type { Report } from "../../source/diagnostics.ts";
import { MESSAGES } from "../../source/messages/index.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import { suggest } from "../../source/suggest.ts";
import { loadLater } from "../package.ts";

/** The part of JSON Schema that `trbconfig.schema.json` uses. */
interface Schema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly default?: unknown;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: boolean | Schema;
  /** trc has this key; anything but its default has no effect here, for this reason. */
  readonly unsupported?: string;
}

/** The keys of trc's first config format, and today's. */
const OLD_KEYS: Readonly<Record<string, string>> = {
  paths: "source.include` and `output.ruby_dir",
  emit: "compiler.generate_rbs",
  include: "source.include",
  exclude: "source.exclude",
};

/** The values of a config by their dotted keys, such as `output.ruby_dir`. What the schema rejects is reported and left out. */
export function readConfigValues(file: SourceFile, report: Report): Map<string, unknown> {
  const yaml = loadLater<typeof Yaml>("yaml");
  const document = yaml.parseDocument(file.text, { prettyErrors: false });
  const values = new Map<string, unknown>();
  for (const { pos, message } of document.errors.slice(0, 1))
    report("invalid-config", file.span(pos[0], pos[1]), message);
  const spanOf = (node: unknown): Span =>
    yaml.isNode(node) && node.range ? file.span(node.range[0], node.range[1]) : file.span(0);

  const resolved = (node: unknown): unknown => (yaml.isAlias(node) ? node.resolve(document) : node);
  const scalar = (node: unknown): unknown => (yaml.isScalar(node) ? expandVariables(node.value) : undefined);
  // No value is deeper than a list, so aliases cannot multiply.
  const valueOf = (node: unknown): unknown =>
    yaml.isSeq(node) ? node.items.map((item) => scalar(resolved(item))) : scalar(node);

  const walk = (written: unknown, rules: Schema, path: string): void => {
    const node = resolved(written);
    if (yaml.isAlias(written) && !node)
      return report(
        "invalid-config",
        spanOf(written),
        `\`${path}\` names an anchor that does not exist. Quote a glob that begins with \`*\`.`,
      );
    if (!yaml.isNode(node) || (yaml.isScalar(node) && node.value === null)) return;
    if (rules.type !== "object") {
      const value = valueOf(node);
      if (!fits(value, rules)) return report("invalid-config", spanOf(node), `\`${path}\` must be ${wanted(rules)}`);
      if (rules.unsupported !== undefined && JSON.stringify(value) !== JSON.stringify(rules.default))
        report("unsupported-config-key", spanOf(node), path, rules.unsupported);
      return void values.set(path, value);
    }
    if (!yaml.isMap(node))
      return report(
        "invalid-config",
        spanOf(node),
        `${path === "" ? "The config" : `\`${path}\``} must be a mapping of keys to values`,
      );
    for (const { key, value } of node.items) {
      const name = String(yaml.isScalar(key) ? key.value : key);
      const full = path === "" ? name : `${path}.${name}`;
      const known = rules.properties && Object.hasOwn(rules.properties, name) ? rules.properties[name] : undefined;
      if (known) walk(value, known, full);
      else if (path !== "diagnostics")
        report(
          "unknown-config-key",
          spanOf(key),
          full,
          (path === "" && Object.hasOwn(OLD_KEYS, name) ? OLD_KEYS[name] : undefined) ??
            suggest(name, Object.keys(rules.properties ?? {})) ??
            keysOf(schema).find((other) => other.endsWith(`.${name}`)),
        );
      else if (!isCode(name)) report("unknown-config-key", spanOf(key), full, suggest(name, Object.keys(MESSAGES)));
      else if (isFatal(name))
        report("invalid-config", spanOf(key), `\`${name}\` is always an error: nothing can be written for such a file`);
      else walk(value, rules.additionalProperties as Schema, full);
    }
  };
  if (document.errors.length === 0) walk(document.contents, schema, "");
  return values;
}

/** Every dotted key, for one that stands in the wrong section. */
function keysOf({ properties = {} }: Schema): string[] {
  return Object.entries(properties).flatMap(([name, rules]) => [name, ...keysOf(rules).map((key) => `${name}.${key}`)]);
}

function fits(value: unknown, { type, enum: options, minimum = -Infinity, items }: Schema): boolean {
  if (options) return options.includes(value);
  if (type === "array") return Array.isArray(value) && value.every((item) => fits(item, items ?? {}));
  return type === "integer"
    ? Number.isInteger(value) && (value as number) >= minimum
    : [type].flat().includes(typeof value);
}

function wanted({ type, enum: options, minimum }: Schema): string {
  if (options) return `one of ${options.join(", ")}`;
  return type === "array"
    ? "a list of strings"
    : type === "integer"
      ? `a whole number, at least ${minimum ?? 0}`
      : type === "boolean"
        ? "true or false"
        : "a string";
}

/** `${NAME}` and `${NAME:-fallback}`, as in trc. */
function expandVariables(value: unknown): unknown {
  return typeof value === "string"
    ? value.replace(
        /\$\{(\w+)(?::-([^}]*))?\}/g,
        (_, name: string, fallback?: string) => process.env[name] || (fallback ?? ""),
      )
    : value;
}
