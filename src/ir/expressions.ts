import type { Method, Namespace } from "./declarations.ts";
import type { Literal, ParameterKind, Type } from "./types.ts";

/** Offsets in the unit's file. */
export interface Located {
  readonly start: number;
  readonly end: number;
}

/**
 * Ruby code, reduced to what typing needs. `unless`, `until`, `for`, `a ||= b`, `a.b += c` and the like are spelled
 * with these kinds, and what has no rule is `unknown`, whose parts are still checked.
 */
export type Expression = Located & ExpressionKind;

export type ExpressionKind =
  | { readonly kind: "value"; readonly type: Type }
  | { readonly kind: "built"; readonly class: string; readonly parts: readonly Expression[] }
  | { readonly kind: "unknown"; readonly parts: readonly Expression[] }
  | { readonly kind: "self" }
  | { readonly kind: "array"; readonly elements: readonly Expression[] }
  | { readonly kind: "hash"; readonly entries: readonly HashEntry[]; readonly braces: boolean }
  | { readonly kind: "range"; readonly ends: readonly Expression[]; readonly isBeginless: boolean }
  | { readonly kind: "splat"; readonly value: Expression | undefined }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "defined"; readonly variable: string | undefined }
  | { readonly kind: "constant"; readonly name: string; readonly args?: readonly Type[] | undefined }
  | ({ readonly kind: "declare"; readonly name: string } & Stated)
  | { readonly kind: "assign"; readonly target: Target; readonly value: Expression }
  | ({ readonly kind: "cast"; readonly value: Expression } & Stated)
  | Call
  | { readonly kind: "lambda"; readonly block: Closure }
  | { readonly kind: "sequence"; readonly body: readonly Expression[] }
  | { readonly kind: "if"; readonly test: Expression; readonly then: Expression; readonly otherwise: Expression }
  | { readonly kind: "and" | "or"; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "not"; readonly value: Expression }
  | { readonly kind: "loop"; readonly test: Expression; readonly body: Expression; readonly bodyFirst: boolean }
  | Case
  | { readonly kind: "jump"; readonly how: "return" | "break" | "next" | "retry"; readonly value: Expression }
  | Begin
  | Definition
  | {
      readonly kind: "namespace";
      readonly declaration: Namespace | undefined;
      readonly singleton: boolean;
      readonly body: Expression;
    };

export type ExpressionOf<K extends Expression["kind"]> = Expression & { readonly kind: K };

interface Stated {
  readonly type: Type;
  /** It stands in a comment that was written for another checker, and is taken on trust. */
  readonly isAssumed?: boolean | undefined;
}

/** Without a key, `**value`. */
export interface HashEntry {
  readonly key: Expression | undefined;
  readonly value: Expression;
}

export interface Call {
  readonly kind: "call";
  /** `implicitSuper` passes the method's own arguments on. */
  readonly form: "send" | "super" | "implicitSuper" | "yield";
  readonly receiver: Expression | undefined;
  readonly name: string;
  readonly nameAt: Located;
  /** Keywords are a last `hash` without braces. */
  readonly args: readonly Expression[];
  readonly block?: Closure | undefined;
  /** `&value` */
  readonly blockValue?: Expression | undefined;
  /** `&.` */
  readonly safe?: boolean | undefined;
  /** `a.b = c` and `a[b] = c`, whose value is `c`. */
  readonly assigns?: boolean | undefined;
}

/** What a value is stored in. A variable's name holds its sigil. */
export type Target =
  | (Located & { readonly kind: "variable" | "constant"; readonly name: string; readonly type?: Type | undefined })
  | {
      readonly kind: "several";
      readonly before: readonly Target[];
      readonly rest: Target | undefined;
      readonly after: readonly Target[];
    }
  | { readonly kind: "other"; readonly parts: readonly Expression[] };

export interface Binding {
  readonly kind: ParameterKind | "block";
  readonly target: Target;
  readonly default?: Expression | undefined;
}

export interface Closure extends Located {
  readonly parameters: readonly Binding[];
  /** `|a, |` takes an array apart, as two parameters would. */
  readonly trailingComma: boolean;
  /** The variables that belong to the closure, not to the code around it. */
  readonly locals: readonly string[];
  readonly result: Type | undefined;
  readonly body: Expression;
}

export interface Case {
  readonly kind: "case";
  readonly subject: Expression;
  readonly branches: readonly { readonly pattern: Pattern; readonly body: Expression }[];
  /** Absent in a `case … in` without `else`, which raises. */
  readonly otherwise: Expression | undefined;
  readonly hasElse: boolean;
}

/** `when a, b` is the alternative of two `value` patterns. */
export type Pattern =
  | { readonly kind: "value"; readonly value: Expression }
  | { readonly kind: "bind"; readonly target: Target; readonly pattern: Pattern | undefined }
  | { readonly kind: "either"; readonly options: readonly Pattern[] }
  | { readonly kind: "guarded"; readonly pattern: Pattern; readonly test: Expression }
  | {
      readonly kind: "array";
      readonly class: Expression | undefined;
      readonly before: readonly Pattern[];
      readonly rest: Target | undefined;
      readonly after: readonly Pattern[];
    }
  | {
      readonly kind: "hash";
      readonly class: Expression | undefined;
      readonly entries: readonly { readonly key: Literal; readonly pattern: Pattern }[];
      readonly rest: Target | undefined;
    };

export interface Rescue {
  readonly classes: readonly Expression[];
  readonly target: Target | undefined;
  readonly body: Expression;
}

export interface Begin {
  readonly kind: "begin";
  readonly body: Expression;
  readonly rescues: readonly Rescue[];
  readonly otherwise: Expression | undefined;
  readonly ensure: Expression | undefined;
}

export interface Definition {
  readonly kind: "def";
  readonly method: Method;
  /** False for a `def` in a block or on an object, whose `self` is not known. */
  readonly owned: boolean;
  readonly parameters: readonly Binding[];
  readonly body: Expression;
}
