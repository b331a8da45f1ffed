import test from "ava";
import fc from "fast-check";
import { ROWS } from "../../mapping/support/rows.ts";
import { convert } from "../../support/index.ts";

const options = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) };

const LEAVES = [
  "Integer",
  "::String",
  "A",
  "Elem",
  "Alias",
  "VALUE",
  "T.untyped",
  "T::Boolean",
  "T.self_type",
  "T.attached_class",
  "T.noreturn",
  "T.type_parameter(:U)",
  "T.proc",
  "T::Struct",
  "NilClass",
  "nil",
  "self",
  "1",
  ":a",
  "T",
  "T::Array",
  "foo",
  "[]",
];
const CALLS = [
  "T.nilable",
  "T.any",
  "T.all",
  "T.class_of",
  "T.proc.returns",
  "T.proc.bind",
  "T.proc.params",
  "T.let",
  "T.enum",
];

/** Valid Ruby, and often no type. */
const { type } = fc.letrec<{ type: string }>((tie) => {
  const list = fc.array(tie("type"), { maxLength: 3 }).map((items) => items.join(", "));
  return {
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...LEAVES),
      fc.tuple(fc.constantFrom(...CALLS), list).map(([call, args]) => `${call}(${args})`),
      fc
        .tuple(fc.constantFrom("T::Array", "T::Hash", "T::Class", "A", ""), list)
        .map(([name, args]) => `${name}[${args}]`),
      tie("type").map((inner) => `{ key: ${inner} }`),
      tie("type").map((inner) => `T.proc.params(x: ${inner}).void`),
    ),
  };
});

const sig = fc
  .array(
    fc.oneof(
      fc.constantFrom("void", "abstract", "override", "type_parameters(:U)", "checked(:never)", "returns", "params"),
      type.map((result) => `returns(${result})`),
      fc.tuple(fc.constantFrom("a", "b", "blk", "other"), type).map(([name, given]) => `params(${name}: ${given})`),
    ),
    { maxLength: 4 },
  )
  .map((links) => `sig { ${links.join(".")} }`);

test("whatever its sigs say, every method reaches RBS that can be read again", (t) => {
  const holds = fc.property(
    fc.array(sig, { minLength: 1, maxLength: 25, size: "max" }),
    type,
    type,
    type,
    (sigs, bound, alias, value) => {
      const rbi = [
        "class A",
        `Elem = type_member { { upper: ${bound} } }`,
        `Alias = T.type_alias { ${alias} }`,
        `VALUE = T.let(nil, ${value})`,
        ...sigs.map((text, index) => `${text}\ndef m${index}(a, b: 1, &blk); end`),
        "end",
      ].join("\n");
      const { text } = convert(rbi, "rbi", "rbs");
      t.is(text.match(/^ {2}def m\d+:/gm)?.length, sigs.length, rbi);
      t.deepEqual(
        convert(text, "rbs", "rbi").diagnostics.filter(({ severity }) => severity === "error"),
        [],
        text,
      );
    },
  );
  fc.assert(holds, options);
});

test("a damaged file gives output or a located error, and nothing is thrown", (t) => {
  const texts = ROWS.filter(({ format }) => format === "rbi").map(({ text }) => text);
  const holds = fc.property(
    fc.constantFrom(...texts),
    fc.nat(),
    fc.nat(12),
    fc.constantFrom("", "(", "}", "\n", ".", "é", "end\n", "sig "),
    (whole, at, length, junk) => {
      const start = at % whole.length;
      const { text, diagnostics } = convert(whole.slice(0, start) + junk + whole.slice(start + length), "rbi", "rbs");
      t.true(diagnostics.every(({ line }) => line !== undefined && line >= 1));
      t.true(text === "" || diagnostics.every(({ severity }) => severity !== "error"));
    },
  );
  fc.assert(holds, { ...options, numRuns: options.numRuns * 2 });
});
