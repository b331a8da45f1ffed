// Random declarations within what RBS can say, with the names and texts that are hardest to spell.
import fc from "fast-check";
import type { Arbitrary } from "fast-check";
import { literal, NIL, NONE, proc, reference, union } from "../../../src/ir/build.ts";
import type { Declaration, Unit } from "../../../src/ir/declarations.ts";
import type { Parameter, Signature, Type, TypeParameter } from "../../../src/ir/types.ts";
import { SourceFile } from "../../../src/source/source-file.ts";

const file = new SourceFile("random.rbs", "");
const common = { span: file.span(0), declared: true };
const words = (text: string) => fc.constantFrom(...text.split(" "));
const maybe = <T>(value: Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const rarely = <T>(value: Arbitrary<T>) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: value });
const few = <T>(value: Arbitrary<T>, maxLength = 2, minLength = 0) => fc.array(value, { minLength, maxLength });

const text = fc.string({ unit: fc.constantFrom(..."ab \"'\\#{}$@\n\t\0\x1b:?`é😀"), maxLength: 4 });
const line = fc
  .string({ unit: fc.constantFrom(...'ab "#{}:=<é'), minLength: 1, maxLength: 8 })
  .map((each) => `x${each}x`);
const labels = words("a b id self class if end type in nil def as readonly _ _1 Upper a1 where yield é");
const methodNames = fc.oneof(
  words("a b? c! d= self class end def type as where Upper self? é private alias declare"),
  words("+ - * ** / % & | ^ ~ ! +@ -@ == === != =~ !~ < <= <=> << > >= >> [] []= `"),
  fc.constantFrom("two words", "a-b", "a.b", "1st"),
);
const literals = fc.oneof(
  text.map((value) => literal("String", value)),
  fc.oneof(text, labels, methodNames).map((value) => literal("Symbol", value)),
  fc.integer({ min: -9, max: 9 }).map((value) => literal("Integer", String(value))),
  fc.constantFrom(literal("TrueClass", "true"), literal("FalseClass", "false")),
);
const names = words(
  "String ::Integer Top Top::Inner user_id _Named Top::pair Foreign::Thing foreign MAX_SIZE Boolean Any Proc Partial any never",
);

function parametersOf(type: Arbitrary<Type>): Arbitrary<Parameter[]> {
  const one = (kind: Parameter["kind"]) => fc.record({ kind: fc.constant(kind), name: maybe(labels), type });
  const keyword = fc.record({
    kind: fc.constantFrom("keyword", "optionalKeyword"),
    name: fc.oneof(labels, words("ok? now!")),
    type,
    label: rarely(labels),
  });
  return fc
    .tuple(
      few(one("required")),
      few(one("optional"), 1),
      rarely(fc.tuple(one("rest"), few(one("required"), 1))),
      fc.uniqueArray(keyword, { maxLength: 2, selector: ({ name }) => name }),
      rarely(one("keywordRest")),
    )
    .map((parts) => parts.flat(3).filter((each) => each !== undefined));
}

function signaturesOf(type: Arbitrary<Type>, bindsSelf: boolean): Arbitrary<Signature> {
  const result = fc.oneof(type, fc.constant<Type>({ kind: "void" }));
  const plain = (self: Arbitrary<Type | undefined>) =>
    fc.record({
      typeParameters: fc.constant(NONE),
      parameters: fc.option(parametersOf(type), { nil: undefined, freq: 8 }),
      self,
      result,
    });
  const block = fc.record({
    name: fc.constant(undefined),
    optional: fc.boolean(),
    type: plain(rarely(type)).map(proc),
  });
  return fc
    .tuple(plain(bindsSelf ? rarely(type) : fc.constant(undefined)), rarely(block))
    .map(([signature, given]) =>
      signature.parameters ? { ...signature, block: given } : { ...signature, self: undefined },
    );
}

function typesOf(leaf: Arbitrary<Type>, depth: number): Arbitrary<Type> {
  if (depth === 0) return leaf;
  const inner = typesOf(leaf, depth - 1);
  const field = fc.record({
    key: fc.oneof(
      labels.map((name) => literal("Symbol", name)),
      literals,
    ),
    type: inner,
    optional: fc.boolean(),
  });
  return fc.oneof(
    { weight: 8, arbitrary: leaf },
    inner.map((element) => reference("Array", element)),
    fc.tuple(inner, inner).map((args) => reference("Hash", ...args)),
    inner.map((type) => union([type, NIL])),
    few(inner, 3, 2).map(union),
    few(inner, 2, 2).map((members): Type => ({ kind: "intersection", members })),
    few(inner).map((elements): Type => ({ kind: "tuple", elements })),
    fc
      .uniqueArray(field, { maxLength: 2, selector: ({ key }) => key.value })
      .map((fields): Type => ({ kind: "record", fields })),
    signaturesOf(inner, true).map(proc),
  );
}

const leaves = fc.oneof(
  { weight: 2, arbitrary: names.map((name) => reference(name)) },
  literals,
  words("untyped top bot nil bool").map((kind) => ({ kind }) as Type),
  fc.constant<Type>({ kind: "singleton", of: reference("Top") }),
);
const freeTypes = typesOf(leaves, 2);
const memberTypes = typesOf(
  fc.oneof(
    { weight: 5, arbitrary: leaves },
    words("self instance class").map((kind) => ({ kind }) as Type),
    fc.constant(reference("T")),
  ),
  2,
);

const notes = { comment: rarely(few(line, 2, 1)), annotations: rarely(few(line, 2, 1)) };
const bounded = (name: string) => fc.record({ name: fc.constant(name), upper: rarely(freeTypes) });
const generics: Arbitrary<TypeParameter[]> = fc
  .tuple(
    bounded("T"),
    fc.record({
      variance: maybe(fc.constantFrom("in", "out")),
      unchecked: rarely(fc.constant(true)),
      default: rarely(freeTypes),
    }),
  )
  .map(([base, more]) => [{ ...base, ...more }]);
const overload = fc
  .tuple(signaturesOf(memberTypes, false), few(bounded("U"), 1), notes.annotations)
  .map(([signature, typeParameters, annotations]) => ({ ...signature, typeParameters, annotations }));
const sides = fc.constantFrom("instance", "instance", "singleton");
const visibility = fc.constantFrom("public", "public", "private");

function declared(kind: Declaration["kind"], fields: Record<string, Arbitrary<unknown>>): Arbitrary<Declaration> {
  return fc.record(fields).map((own) => ({ kind, ...common, ...own }) as Declaration);
}

function methods(side: Arbitrary<string>, seen: Arbitrary<string>): Arbitrary<Declaration> {
  return declared("method", {
    name: methodNames,
    side,
    visibility: seen,
    overloads: few(overload, 2, 1),
    extending: rarely(fc.constant(true)),
    ...notes,
  });
}

const member = fc.oneof(
  { weight: 4, arbitrary: methods(sides, visibility) },
  methods(fc.constant("both"), fc.constant("public")),
  declared("attribute", {
    access: words("reader writer accessor"),
    name: fc.oneof(labels, words("set?")),
    side: sides,
    visibility,
    type: memberTypes,
    variable: rarely(fc.constantFrom("@kept", false)),
    ...notes,
  }),
  declared("methodAlias", { name: methodNames, target: methodNames, side: sides, ...notes }),
  declared("variable", { name: words("@a @b"), side: sides, type: memberTypes, comment: notes.comment }),
  declared("variable", { name: words("@@c"), side: fc.constant("instance"), type: freeTypes }),
  declared("mixin", {
    how: words("include extend prepend"),
    target: words("Comparable Foreign::Mixin Top").map((name) => reference(name)),
    ...notes,
  }),
  declared("constant", { name: words("LIMIT Name"), type: freeTypes, ...notes }),
);
const distinct = (each: Arbitrary<Declaration>) =>
  fc.uniqueArray(each, { maxLength: 4, selector: (one) => ("name" in one ? one.name.replace(/=$/, "") : one.kind) });
const is = fc.constant;
const plainClass = { typeParameters: is(NONE), selfTypes: is(NONE) };

export const randomUnit: Arbitrary<Unit> = fc
  .tuple(
    declared("module", {
      name: is("Top"),
      ...plainClass,
      members: fc.tuple(
        declared("class", { name: is("Inner"), ...plainClass, members: is(NONE) }),
        declared("typeAlias", { name: is("pair"), typeParameters: is(NONE), type: freeTypes, ...notes }),
        declared("class", {
          name: is("Box"),
          typeParameters: generics,
          superclass: maybe(is(reference("Inner"))),
          selfTypes: is(NONE),
          members: distinct(member),
          ...notes,
        }),
      ),
    }),
    declared("module", {
      name: is("Mixed"),
      typeParameters: generics,
      selfTypes: few(words("_Named Top::Inner").map((name) => reference(name))),
      members: distinct(member),
      ...notes,
    }),
    declared("interface", {
      name: is("_Named"),
      typeParameters: is(NONE),
      members: distinct(methods(is("instance"), is("public"))),
      ...notes,
    }),
    declared("typeAlias", { name: is("user_id"), typeParameters: is(NONE), type: freeTypes, ...notes }),
    declared("variable", { name: words("$mode $: $-w $1"), side: is("instance"), type: freeTypes, ...notes }),
    declared("namespaceAlias", { name: is("Other"), of: is("module"), target: is(reference("Top")), ...notes }),
  )
  .map((members) => ({ file, format: "rbs", members }));
