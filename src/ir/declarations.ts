import type { SourceFile, Span } from "../source/source-file.ts";
import type { Expression } from "./expressions.ts";
import type { Nominal, Signature, Type, TypeParameter } from "./types.ts";

export type Format = "trb" | "rb" | "rbs" | "rbi";

/** What one file declares. */
export interface Unit {
  readonly file: SourceFile;
  readonly format: Format;
  readonly members: readonly Declaration[];
  /** RBS's `use` clauses: a short name (or `*`) and the absolute name that it stands for. */
  readonly uses?: readonly (readonly [string, string])[] | undefined;
  /** The arguments of Ruby's `require`. */
  readonly requires?: readonly string[] | undefined;
  /** For a library's signatures: what to `require` for its code. */
  readonly feature?: string | undefined;
  /** The file's code, when it was read for checking. */
  readonly code?: Expression | undefined;
  /** Ruby's comments, where `trb:ignore` is looked for. */
  readonly comments?: readonly Span[] | undefined;
}

export type Declaration =
  | Namespace
  | Interface
  | TypeAlias
  | NamespaceAlias
  | Constant
  | VariableDeclaration
  | Method
  | Attribute
  | MethodAlias
  | Mixin
  | Implements
  | VisibilityChange;

export type Side = "instance" | "singleton";
export type Visibility = "public" | "protected" | "private";

/** Sorbet's marks, and T-Ruby's `abstract`. */
export type Modifier = "abstract" | "interface" | "sealed" | "final" | "override" | "overridable";

export interface Common {
  /** The name, where there is one. */
  readonly span: Span;
  /** The doc comment's lines, without their `#`. */
  readonly comment?: readonly string[] | undefined;
  /** The texts of RBS's `%a{…}`. */
  readonly annotations?: readonly string[] | undefined;
  /** A pure declaration, as opposed to one read off Ruby code. It wins over the code's own. */
  readonly declared: boolean;
}

/** A Sorbet `type_member` or `type_template` with a `fixed:` type: an argument to some ancestor. */
export interface FixedMember {
  readonly name: string;
  readonly side: Side;
  readonly type: Type;
}

export interface Namespace extends Common {
  readonly kind: "class" | "module";
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
  readonly superclass?: Nominal | undefined;
  readonly selfTypes: readonly Nominal[];
  readonly members: readonly Declaration[];
  readonly modifiers?: readonly Modifier[] | undefined;
  readonly fixed?: readonly FixedMember[] | undefined;
  /** Made by `Struct.new` or `Data.define`, as a constant's value or as the superclass. */
  readonly generated?: boolean | undefined;
  /** Assigned from a call that Sorbet does not take for a class or module, such as `Module.new`. */
  readonly opaque?: boolean | undefined;
  /** Some ancestor is computed at run time, so no method can be called missing. */
  readonly open?: boolean | undefined;
  /** Those that an expression gives, as in `< DelegateClass(Array)`, and that no signature can name. */
  readonly computedAncestors?: readonly { readonly role: "superclass" | "mixin"; readonly span: Span }[] | undefined;
  /** Its code defines methods under names that are computed. */
  readonly dynamic?: boolean | undefined;
  /** A module whose methods define methods, in whatever extends it. */
  readonly hasMacros?: boolean | undefined;
}

export interface Interface extends Common {
  readonly kind: "interface";
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
  /** Generated for an inferred structural type. */
  readonly inferred?: boolean | undefined;
  /** `extends J` is an `include J` here. */
  readonly members: readonly Declaration[];
}

export interface TypeAlias extends Common {
  readonly kind: "typeAlias";
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
  readonly type: Type;
}

/** RBS's `class New = Old`. */
export interface NamespaceAlias extends Common {
  readonly kind: "namespaceAlias";
  readonly of: "class" | "module";
  readonly name: string;
  readonly target: Nominal;
}

export interface Constant extends Common {
  readonly kind: "constant";
  readonly name: string;
  readonly type: Type;
  /** What `New = Old` assigns: the constant is an alias if `Old` turns out to be a class or module. */
  readonly target?: Nominal | undefined;
  /** The type was read off a literal, not written. */
  readonly guessed?: boolean | undefined;
}

/** `@a`, `@@a` or `$a`: the name holds the sigil. */
export interface VariableDeclaration extends Common {
  readonly kind: "variable";
  readonly name: string;
  readonly side: Side;
  readonly type: Type;
}

export interface Method extends Common {
  readonly kind: "method";
  readonly name: string;
  /** `both` is a module function: a public singleton method and a private instance method. */
  readonly side: Side | "both";
  readonly visibility: Visibility;
  readonly overloads: readonly Signature[];
  /** RBS's `| ...`: these overloads come before those declared elsewhere. */
  readonly extending?: boolean | undefined;
  readonly modifiers?: readonly Modifier[] | undefined;
  /** The parameters of the `def` itself, where `overloads` come from a comment and may disagree with them. */
  readonly ownSignature?: Signature | undefined;
  /** The `def` ends in `...`. */
  readonly forwards?: boolean | undefined;
  /** Made by a call such as `Struct.new` or `def_delegators`, not by a `def`. */
  readonly generated?: boolean | undefined;
  /** The side that a macro defines, to which Sorbet gives only `*args`: `def_delegator`, `module_function :name`. */
  readonly delegated?: Side | undefined;
}

export interface Attribute extends Common {
  readonly kind: "attribute";
  readonly access: "reader" | "writer" | "accessor";
  readonly name: string;
  readonly side: Side;
  readonly visibility: Visibility;
  readonly type: Type;
  /** The variable behind it, where that is not `@name`; `false` for none. */
  readonly variable?: string | false | undefined;
  /** An interface's `name?: A`. */
  readonly optional?: boolean | undefined;
}

export interface MethodAlias extends Common {
  readonly kind: "methodAlias";
  readonly name: string;
  readonly target: string;
  readonly side: Side;
}

export interface Mixin extends Common {
  readonly kind: "mixin";
  /** `classMethods` is Sorbet's `mixes_in_class_methods`. */
  readonly how: "include" | "extend" | "prepend" | "classMethods";
  readonly target: Nominal;
}

export interface Implements extends Common {
  readonly kind: "implements";
  readonly targets: readonly Type[];
}

/** `private :name` for a method that is defined in another place, or `declare private :name` for any. */
export interface VisibilityChange extends Common {
  readonly kind: "visibility";
  readonly name: string;
  readonly side: Side;
  readonly visibility: Visibility;
}

export function isNamespace(declaration: Declaration): declaration is Namespace {
  return declaration.kind === "class" || declaration.kind === "module";
}

export function sidesOf(member: { readonly side: Side | "both" }): readonly Side[] {
  return member.side === "both" ? ["singleton", "instance"] : [member.side];
}

/** `attr_accessor :id` defines `id` and `id=`. */
export function methodNamesOf(member: Method | Attribute | MethodAlias): readonly string[] {
  if (member.kind !== "attribute" || member.access === "reader") return [member.name];
  return member.access === "writer" ? [`${member.name}=`] : [member.name, `${member.name}=`];
}

/** Calls `visit` on each declaration, outer before inner. */
export function eachDeclaration(members: readonly Declaration[], visit: (declaration: Declaration) => void): void {
  for (const member of members) {
    visit(member);
    if ("members" in member) eachDeclaration(member.members, visit);
  }
}

/** Those that it declares itself; for a method, those of all its overloads. */
export function typeParametersOn(declaration: Declaration): readonly TypeParameter[] {
  if (declaration.kind === "method") return declaration.overloads.flatMap(({ typeParameters }) => typeParameters);
  return "typeParameters" in declaration ? declaration.typeParameters : [];
}
