import type { Span } from "../source/source-file.ts";
import type { Attribute, Method } from "./declarations.ts";

export type Type =
  | Keyword
  | Reference
  | Named
  | Variable
  | Singleton
  | Literal
  | Union
  | Intersection
  | Tuple
  | RecordType
  | Structural
  | ProcType
  | Guard
  | Computed;

export type KeywordKind = "untyped" | "top" | "bot" | "void" | "nil" | "bool" | "self" | "instance" | "class";
export type Keyword = {
  readonly [K in KeywordKind]: {
    readonly kind: K;
    /** On `untyped`: nobody wrote a type here. */
    readonly implicit?: true;
  };
}[KeywordKind];

/** A name as it is written. One that survives resolution is unknown, and passes every check. */
export interface Reference {
  readonly kind: "reference";
  readonly name: string;
  readonly args: readonly Type[];
  /** The `self` of `extend self`: the module around it, whatever its name means inside. */
  readonly isOwner?: boolean | undefined;
  readonly span?: Span | undefined;
}

/** What `readonly` leaves on the collection that it evaluates to. */
interface Guarded {
  readonly isReadonly?: boolean | undefined;
}

/**
 * A resolved class, module, interface or alias. `name` is absolute and spelled as RBS does it (`::Shop::Item`,
 * `::_Named`, `::user_id`), so an interface and a class that T-Ruby both calls `Logger` stay distinct.
 */
export interface Named extends Guarded {
  readonly kind: "named";
  readonly name: string;
  readonly args: readonly Type[];
  /** The source's spelling, which writers keep wherever it still means the same. */
  readonly written?: string | undefined;
  /**
   * On the Array or Hash that a literal makes: its elements one by one, or `untyped`. Nobody promised what such a
   * collection holds, so it may take more.
   */
  readonly shape?: Type | undefined;
  readonly span?: Span | undefined;
}

export type Nominal = Reference | Named;

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
}

export interface Singleton {
  readonly kind: "singleton";
  readonly of: Type;
}

export type LiteralClass = "String" | "Symbol" | "Integer" | "Float" | "TrueClass" | "FalseClass";
export interface Literal {
  readonly kind: "literal";
  readonly class: LiteralClass;
  /** Unescaped text, decimal digits, `true` or `false`. */
  readonly value: string;
  /** Made by `keyof`, where `:id` and `"id"` are the same. */
  readonly isKey?: boolean | undefined;
}

/** `A?` is the union of `A` and `nil`. */
export interface Union {
  readonly kind: "union";
  readonly members: readonly Type[];
  /** The checker could not tell which member it is, so a use is wrong only if it is wrong for all. */
  readonly loose?: boolean | undefined;
}

export interface Intersection {
  readonly kind: "intersection";
  readonly members: readonly Type[];
  readonly span?: Span | undefined;
}

export interface Tuple extends Guarded {
  readonly kind: "tuple";
  readonly elements: readonly Type[];
  /** The array type of a trailing `*A[]`. */
  readonly rest?: Type | undefined;
}

export interface Field {
  readonly key: Literal;
  readonly type: Type;
  readonly optional: boolean;
}

export interface RecordType extends Guarded {
  readonly kind: "record";
  readonly fields: readonly Field[];
}

/** `{ def read(): String }` */
export interface Structural {
  readonly kind: "structural";
  /** Made from how a parameter is used. */
  readonly inferred?: boolean | undefined;
  readonly members: readonly (Method | Attribute)[];
}

export interface ProcType {
  readonly kind: "proc";
  readonly signature: Signature;
}

/** The result type `value is String`. */
export interface Guard {
  readonly kind: "guard";
  readonly parameter: string;
  readonly of: Type;
}

export type Computed =
  | { readonly kind: "keyof" | "readonly"; readonly of: Type }
  | { readonly kind: "typeof"; readonly name: string; readonly span: Span; readonly of?: Type | undefined }
  | { readonly kind: "indexed"; readonly of: Type; readonly key: Type; readonly span?: Span | undefined }
  | { readonly kind: "infer"; readonly name: string }
  | { readonly kind: "template"; readonly parts: readonly Type[] }
  | Mapped
  | Conditional;

/** `{ [K in Keys as Rename]?: Value }` */
export interface Mapped {
  readonly kind: "mapped";
  readonly variable: string;
  readonly keys: Type;
  readonly rename: Type | undefined;
  readonly value: Type;
  /** `?` adds, `-?` removes, and without either a key keeps what it had. */
  readonly optional: boolean | undefined;
}

/** `Subject extends Pattern ? Then : Otherwise` */
export interface Conditional {
  readonly kind: "conditional";
  readonly subject: Type;
  readonly pattern: Type;
  readonly then: Type;
  readonly otherwise: Type;
  /** The type parameter that the subject was, which makes a union take the test member by member. */
  readonly distributes?: string | undefined;
}

export interface TypeParameter {
  readonly name: string;
  readonly variance?: "out" | "in" | undefined;
  readonly unchecked?: boolean | undefined;
  readonly upper?: Type | undefined;
  readonly lower?: Type | undefined;
  readonly default?: Type | undefined;
}

export type ParameterKind = "required" | "optional" | "rest" | "keyword" | "optionalKeyword" | "keywordRest";

/** The type of a rest is that of one element or value. */
export interface Parameter {
  readonly kind: ParameterKind;
  readonly name: string | undefined;
  readonly type: Type;
  /** The variable name that RBS allows after a keyword's type. */
  readonly label?: string | undefined;
  /** T-Ruby's `**o: Options` and `{ a:, b: 1 }: Options`: `type` may be a record or interface that holds keywords. */
  readonly fromOptions?: boolean | undefined;
}

export interface Block {
  readonly name: string | undefined;
  readonly optional: boolean;
  /** After resolution a proc type, or `untyped`. Before, T-Ruby may name an alias of one, or add `?`. */
  readonly type: Type;
}

export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  /** Absent when anything may be passed: RBS's `(?)`, Ruby's `(...)`. */
  readonly parameters: readonly Parameter[] | undefined;
  readonly block?: Block | undefined;
  readonly self?: Type | undefined;
  readonly result: Type;
  readonly annotations?: readonly string[] | undefined;
}
