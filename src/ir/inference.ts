import type { Report } from "../source/diagnostics.ts";
import type { Attribute, Declaration, Method, Namespace } from "./declarations.ts";
import type { Signature, Type } from "./types.ts";

/** What `--infer` adds to the declarations that have no annotation. The checker answers; all types are resolved. */
export interface Inference {
  /** `report` hears of a limit that was reached. */
  signatureOf(method: Method, report?: Report): Signature | undefined;
  /** The variables to declare in this opening of a class. */
  variablesIn(opening: Namespace): readonly Declaration[];
  typeOf(attribute: Attribute): Type | undefined;
}
