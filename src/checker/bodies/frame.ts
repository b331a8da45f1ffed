import type { Side } from "../../ir/declarations.ts";
import type { ConstantEntity, NamespaceEntity, Scope } from "../../ir/entities.ts";
import type { Definition, Expression, Located } from "../../ir/expressions.ts";
import type { Type } from "../../ir/types.ts";
import type { Span } from "../../source/source-file.ts";
import type { Callee } from "../types/methods.ts";
import type { TypeSystem, View } from "../types/type-system.ts";
import type { Arguments } from "./calls/arguments.ts";
import type { Arrival } from "./facts.ts";
import type { Family } from "./family.ts";

/** The type that a place expects. Without `complain` it is only a hint, for lambdas and type arguments. */
export interface Want {
  readonly type: Type;
  readonly complain?: ((at: Located, expected: string, found: string, detail: string) => void) | undefined;
}

/** Where a `return`, `break` or `next` leads, and what has arrived there. */
export interface Exit {
  readonly want: Want | undefined;
  readonly arrivals: Arrival[];
}

export interface MethodFrame {
  readonly definition: Definition;
  readonly owner: NamespaceEntity | undefined;
  readonly side: Side;
  /** A proc type, or `untyped`. */
  readonly block: Type;
}

/** What surrounds a piece of code. */
export interface Frame {
  readonly scope: Scope;
  readonly self: Type;
  /** False in a block that its callee may run with another `self`. */
  readonly isSelfSure: boolean;
  /** Someone wrote types here. Elsewhere nobody promised that a union is exact, so the unions that arise are loose. */
  readonly isTyped: boolean;
  /** The local variables that have an annotation. */
  readonly declared: Map<string, Want>;
  readonly method?: MethodFrame | undefined;
  readonly return?: Exit | undefined;
  readonly break?: Exit | undefined;
  readonly next?: Exit | undefined;
}

/** Why a method cannot take an argument for an unannotated parameter. */
export interface Unmet {
  readonly parameter: string;
  readonly problem: string;
  readonly use: Span;
}

/** A silent run of an unannotated method, made in order to learn from it. */
export interface Probe {
  /** The calls that are sure to use a parameter, each with the name of that parameter. */
  readonly uses: ReadonlyMap<Expression, string>;
  readonly unmet: Map<Expression, Unmet>;
}

export interface Learned {
  /** Absent where the result is annotated. */
  readonly result: Type | undefined;
  readonly unmet?: Unmet | undefined;
  /** A limit of depth or size was reached on the way. */
  readonly isCut?: boolean | undefined;
}

/** What can be learned from code that has no annotations. */
export interface Insight {
  call(callee: Callee, receiver: Type, args: Arguments): Learned | undefined;
  variable(view: View, name: string): Type;
  constant(entity: ConstantEntity): Type | undefined;
}

/** What all the code of a program is checked against. */
export interface World {
  readonly types: TypeSystem;
  readonly family: Family;
  readonly insight: Insight;
  readonly hasUnknownLibraries: boolean;
}
