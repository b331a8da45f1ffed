import { BODY_MESSAGES } from "./bodies.ts";
import { DECLARATION_MESSAGES } from "./declarations.ts";
import { INPUT_MESSAGES } from "./input.ts";
import { LOSS_MESSAGES } from "./losses.ts";
import { MIGRATION_MESSAGES } from "./migration.ts";
import { PROJECT_MESSAGES } from "./project.ts";

/** Every diagnostic, by its code. Codes are a public interface: add, but never rename. */
export const MESSAGES = {
  ...INPUT_MESSAGES,
  ...PROJECT_MESSAGES,
  ...DECLARATION_MESSAGES,
  ...BODY_MESSAGES,
  ...LOSS_MESSAGES,
  ...MIGRATION_MESSAGES,
};
