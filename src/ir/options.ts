import { isCore, UNTYPED } from "./build.ts";
import type { Program } from "./program.ts";
import type { Parameter, Type } from "./types.ts";

/**
 * Gives keywords the types of a record or interface: `**o: Options` becomes one keyword a field, and each keyword of
 * `{ a:, b: 1 }: Options` takes its field's type.
 */
export function expandOptions(parameters: readonly Parameter[], program: Program): Parameter[] {
  return parameters.flatMap(({ fromOptions, ...parameter }): Parameter[] => {
    if (!fromOptions) return [parameter];
    const { type } = parameter;
    if (parameter.kind === "keywordRest" && isCore(type, "Hash"))
      return [{ ...parameter, type: type.args[1] ?? UNTYPED }];

    const fields = program.semantics.fieldsOf(type);
    if (parameter.kind !== "keywordRest") {
      if (!fields) return [{ ...parameter, type: type.kind === "reference" ? type : UNTYPED }];
      const key: Type = { kind: "literal", class: "Symbol", value: parameter.name ?? "" };
      const missing: Type = { kind: "indexed", of: type, key, span: "span" in type ? type.span : undefined };
      return [{ ...parameter, type: fields.find((field) => field.key.value === parameter.name)?.type ?? missing }];
    }
    if (!fields?.length) return [parameter];
    return fields
      .filter(({ key }) => !parameters.some((other) => other.name === key.value && other.kind !== "keywordRest"))
      .map((field) => ({
        kind: field.optional ? "optionalKeyword" : "keyword",
        name: field.key.value,
        type: field.type,
      }));
  });
}
