import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { convert, convertFiles, project } from "../../support/index.ts";

const inClass = (body: string) => `class A\n${body}\nend\n`;

/** The members of `A`, one a line. */
function read(body: string, from: "rbi" | "rb" = "rbi") {
  const { text, codes, diagnostics } = convert(inClass(body), from, "rbs", { width: 200 });
  return {
    lines: text
      .split("\n")
      .slice(1, -2)
      .map((line) => line.trim())
      .filter(Boolean),
    codes,
    diagnostics,
  };
}

const SPELLINGS = {
  "on one line": "sig { params(a: Integer).returns(String) }",
  "with do and leading dots": "sig do\n  params(a: Integer)\n    .returns(String)\n    .checked(:never)\nend",
  "as several statements": "sig do\n  params(a: Integer)\n  returns(String)\nend",
  "with the result first": "sig { returns(String).params(a: Integer) }",
  "without the runtime": "T::Sig::WithoutRuntime.sig { params(a: Integer).returns(String) }",
  "from the root": "::T::Sig::WithoutRuntime.sig { params(a: Integer).returns(String) }",
  "with rockets, braces and parentheses": "sig { params({ :a => (Integer) }).returns(String) }",
  "without parentheses": "sig { params(a: Integer).returns String }",
};
for (const [name, sig] of Object.entries(SPELLINGS)) {
  test(`reads a sig ${name}`, (t) => {
    t.like(read(`${sig}\ndef f(a); end`), { lines: ["def f: (Integer a) -> String"], codes: [] });
  });
}

const TYPES = {
  "::T.nilable(::T::Array[::String])": "Array[::String]?",
  "T.nilable(T.untyped)": "untyped",
  "T::Hash[Symbol, T::Set[Integer]]": "Hash[Symbol, Set[Integer]]",
  "T::Enumerator[Integer]": "Enumerator[Integer, void]",
  Hash: "Hash[untyped, untyped]",
  "T.class_of(NilClass)": "singleton(NilClass)",
  "T.class_of(A)[A]": "singleton(A)",
  "T::Module[T.anything]": "Module",
  "T.proc.bind(A).params(x: Integer).void.checked(:never)": "(^(Integer x) [self: A] -> void)",
  "T.deprecated_enum([:a, 1])": "(:a | 1)",
  'a: Integer, "b" => String': '{ a: Integer, "b" => String }',
};
for (const [sorbet, rbs] of Object.entries(TYPES)) {
  test(`reads the type ${sorbet}`, (t) => {
    const { lines, codes } = read(`sig { returns(${sorbet}) }\ndef f; end`);
    t.deepEqual([lines, codes], [[`def f: () -> ${rbs}`], []]);
  });
}

const UNREADABLE = [
  "sig { params(a: lookup(1), b: String).void }",
  "sig { params(Integer).void }",
  "sig { params(**COMMON).void }",
  "sig { params(a: Integer) }",
  "sig { }",
  "sig { 42 }",
  "sig { returns(T.any) }",
  "sig { yields(Integer).void }",
  "sig { returns(T.type_parameter(:U)) }",
  'sig { type_parameters(:"a b").void }',
];
for (const sig of UNREADABLE) {
  test(`${sig} is a located warning, and its method stays`, (t) => {
    const { lines, diagnostics } = read(`${sig}\ndef f(a, *b, c: 1); end`);
    t.deepEqual(lines, ["def f: (untyped a, *untyped b, ?c: untyped) -> untyped"]);
    t.deepEqual(
      diagnostics.map(({ code, line, severity }) => [code, line, severity]),
      [["unreadable-signature", 2, "warning"]],
    );
  });
}

test("a sig without a method, and a name without a parameter, are reported", (t) => {
  t.deepEqual(read("sig { void }").codes, ["unreadable-signature"]);
  t.deepEqual(read("sig { params(b: Integer).void }\ndef f(a); end").codes, ["signature-mismatch"]);
});

test("each of several sigs has the parameters that it names", (t) => {
  const { lines } = read(
    "sig { params(a: Integer).void }\nsig { params(a: String, blk: T.proc.void).returns(A) }\ndef f(a, &blk); end",
  );
  t.deepEqual(lines, ["def f: (Integer a) -> void", "| (String a) { () -> void } -> A"]);
});

test("one sig serves every name of an attribute, whichever half states the type", (t) => {
  const { lines } = read(
    "sig { returns(Integer) }\nattr_reader :a, :b\nsig { params(c: String).void }\nattr_accessor :c",
  );
  t.deepEqual(lines, ["attr_reader a: Integer", "attr_reader b: Integer", "attr_accessor c: String"]);
});

test("T.all is a bound only where every parameter repeats it", (t) => {
  const sig = "sig { type_parameters(:U).params(a: T.all(T.type_parameter(:U), A), b: T.type_parameter(:U)).void }";
  t.deepEqual(read(`${sig}\ndef f(a, b); end`).lines, ["def f: [U] (U & A a, U b) -> void"]);
});

test("comments above and inside a sig are kept", (t) => {
  const sig =
    "# Adds.\nsig do\n  params(\n    # The first\n    # of two\n    a: Integer,\n    b: Integer # The second\n  ).void\nend";
  t.deepEqual(read(`${sig}\ndef f(a, b); end`).lines.slice(0, -1), [
    "# Adds.",
    "# @param a The first",
    "#   of two",
    "# @param b The second",
  ]);
});

test("a type member or an enum value may come from another file", (t) => {
  const { files } = convertFiles(
    {
      "a.rbi":
        "class Box\n  Elem = type_member { { fixed: Integer } }\nend\nmodule Ui; end\nclass Ui::Tone < T::Enum\n  enums do\n    Low = new\n    High = new\n  end\nend\n",
      "b.rbi":
        "class Box\n  sig { params(tone: T.any(Ui::Tone::Low, Ui::Tone::High)).returns(Elem) }\n  def get(tone); end\nend\n",
    },
    "rbs",
  );
  t.regex(files["a.rbs"], /Low: Ui::Tone\n/);
  t.is(files["b.rbs"], "class Box\n  def get: (Ui::Tone tone) -> Integer\nend\n");
});

test("a subclass of an inexact struct may add keywords", (t) => {
  const { text } = convert("class A < T::InexactStruct\n  const :a, type: String\nend\n", "rbi", "rbs");
  t.regex(text, /def initialize: \(a: String, \*\*untyped\) -> void/);
});

test("an implied namespace is a class if something inherits from it", (t) => {
  t.regex(convert("class Base::Inner; end\nclass Own < Base; end\n", "rbi", "rbs").text, /^class Base\nend\n/);
});

test("a module that Object includes does not ask for Object", (t) => {
  t.regex(
    convert("module Extra; end\nclass Object\n  include Extra\nend\n", "rbi", "rbs").text,
    /^module Extra : ::BasicObject\n/,
  );
});

test("in Ruby code, other statements and other libraries' `prop` pass without a word", (t) => {
  t.like(read("sig { void }\ndef f = puts(1)\nprop :name, String\nvalidates :name", "rb"), {
    lines: ["def f: () -> void"],
    codes: [],
  });
});

test("nothing in an RBI file is run", (t) => {
  const witness = join(project({}), "witness");
  const write = `File.write(${JSON.stringify(witness)}, "")`;
  const { codes } = read(`${write}\nsig { returns(${write}) }\ndef f; end`);
  t.deepEqual(codes, ["unreadable-statement", "unreadable-signature"]);
  t.false(existsSync(witness));
});
