import type { Expression } from "../../../ir/expressions.ts";
import type { DeclarationReader } from "../declarations.ts";
import { ASSIGNMENT_RULES } from "./assignments.ts";
import { CALL_RULES } from "./calls.ts";
import { CONTROL_RULES } from "./control.ts";
import { Lowering } from "./lowering.ts";
import type { CodeTypes } from "./lowering.ts";
import { VALUE_RULES } from "./values.ts";

const RULES = new Map([...VALUE_RULES, ...ASSIGNMENT_RULES, ...CALL_RULES, ...CONTROL_RULES]);

/** The code of a file whose declarations have been read. */
export function lowerCode(reader: DeclarationReader, types?: CodeTypes): Expression {
  return new Lowering(reader, RULES, types).lower(reader.tree.root.statements);
}
