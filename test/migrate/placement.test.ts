import test from "ava";
import { migrate, rebuild } from "./support.ts";

test("one signature file is spread over the files of its classes", (t) => {
  const { files, summary } = migrate({
    "lib/shop.rb": "module Shop\n  def self.open = nil\nend\n",
    "lib/shop/cart.rb": "module Shop\n  class Cart\n    def add(id) = id\n  end\nend\n",
    "sig/all.rbs":
      "module Shop\n  type id = Integer\n  class Cart\n    @ids: Array[id]\n    def add: (id) -> id\n  end\nend\n",
  });
  t.deepEqual(Object.keys(files), ["shop.trb", "shop/cart.trb"]);
  t.is(
    files["shop/cart.trb"],
    "module Shop\n  type Id = Integer\n  class Cart\n    @ids: Id[]\n    def add(id: Id): Id = id\n  end\nend\n",
  );
  t.deepEqual(summary?.oldSignatures, ["sig/all.rbs"]);
});

for (const path of ["shop/cart", "cart", "generated/shop/cart"]) {
  test(`an alias in sig/${path}.rbs goes to the matching file`, (t) => {
    const { files } = migrate({
      "lib/shop.rb": "module Shop\n  A = 1\nend\n",
      "lib/shop/cart.rb": "module Shop\nend\n",
      [`sig/${path}.rbs`]: "module Shop\n  type id = Integer\nend\n",
    });
    t.deepEqual(files, {
      "shop.trb": "module Shop\n  A = 1\nend\n",
      "shop/cart.trb": "module Shop\n  type Id = Integer\nend\n",
    });
  });
}

test("a class that is reopened in two files gets each signature where its def is", (t) => {
  const { files } = migrate({
    "lib/a.rb": "class Cart\n  def add(id) = id\nend\n",
    "lib/b.rb": "class Cart\n  def self.add(id) = id\nend\n",
    "sig/a.rbs": "class Cart\n  def add: (Integer) -> Integer\n  def self.add: (Symbol) -> Symbol\nend\n",
  });
  t.is(files["a.trb"], "class Cart\n  def add(id: Integer): Integer = id\nend\n");
  t.is(files["b.trb"], "class Cart\n  def self.add(id: Symbol): Symbol = id\nend\n");
});

test("only what no Ruby file has a place for goes to a .d.trb", (t) => {
  const { files, summary } = migrate({
    "lib/shop.rb": "module Shop\nend\n",
    "sig/vendor/till.rbs":
      "module Shop\n  type cents = Integer\nend\n\n# From another gem.\nclass Till\n  def ring: (Shop::cents) -> void\nend\n",
  });
  t.deepEqual(files, {
    "shop.trb": "module Shop\n  type Cents = Integer\nend\n",
    "vendor/till.d.trb": "# From another gem.\nclass Till\n  def ring(cents: Shop::Cents): void\nend\n",
  });
  t.deepEqual(summary?.oldSignatures, []);
});

test("a name keeps its meaning where the code would give it another", (t) => {
  const { files, codes } = migrate({
    "lib/a.rb": "module Shop\n  class String\n  end\n  class Cart\n    def name = 1\n  end\nend\n",
    "sig/a.rbs": "module Shop\n  class Cart\n    def name: () -> String\n  end\nend\n",
  });
  t.regex(files["a.trb"], /def name: ::String = 1/);
  t.deepEqual(codes, []);
});

test("a superclass that the code computes is declared", (t) => {
  const { files, folder } = migrate({
    "lib/a.rb": "class Base\nend\n# A cart.\nclass Cart < base_for(:cart)\nend\n",
    "sig/a.rbs": "class Base\nend\nclass Cart < Base\nend\n",
  });
  t.is(
    files["a.trb"],
    "class Base\nend\ndeclare class Cart < Base\nend\n# A cart.\nclass Cart < base_for(:cart)\nend\n",
  );
  t.regex(rebuild(folder)["sig/a.rbs"].toString(), /class Cart < Base/);
});

test("a signature that extends another stays one of its own", (t) => {
  const { folder, codes } = migrate({
    "lib/a.rb": "class Cart\n  def add(id) = id\nend\n",
    "sig/a.rbs": "class Cart\n  def add: (Integer) -> Integer\n  def add: (String) -> String | ...\nend\n",
  });
  t.deepEqual(codes, []);
  t.regex(
    rebuild(folder)["sig/a.rbs"].toString(),
    /add: \(String id\) -> String\s+\| \.\.\.\s+def add: \(Integer id\) -> Integer\n/,
  );
});

test("two names for one type parameter are both kept", (t) => {
  const { folder, codes } = migrate({
    "lib/a.rb": "class Box\n  def get = 1\n  def put(item) = item\nend\n",
    "sig/a.rbs": "class Box[T]\n  def get: () -> T\nend\nclass Box[U]\n  def put: (U) -> U\nend\n",
  });
  t.deepEqual(codes, []);
  t.regex(rebuild(folder)["sig/a.rbs"].toString(), /class Box\[U\]\n {2}def put: \(U item\) -> U\nend/);
});

test("declarations go below magic comments and requires", (t) => {
  const { files } = migrate({
    "lib/a.rb": '#!/usr/bin/env ruby\n# frozen_string_literal: true\nrequire "set"\n# A cart.\nclass Cart\nend',
    "sig/a.rbs": "type id = Integer\n",
  });
  t.is(
    files["a.trb"],
    '#!/usr/bin/env ruby\n# frozen_string_literal: true\nrequire "set"\ntype Id = Integer\n# A cart.\nclass Cart\nend',
  );
});

test("sig/ wins over rbi/ and over comments, and an RBI over sig blocks", (t) => {
  const rbi = "class Cart\n  sig { returns(Symbol) }\n  def id; end\nend\n";
  const code = (above: string) => `class Cart\n  ${above}\n  def id = 1\nend\n`;
  const withRbs = migrate({
    "lib/a.rb": code("#: -> Float"),
    "rbi/a.rbi": rbi,
    "sig/a.rbs": "class Cart\n  def id: () -> String\nend\n",
  });
  t.regex(withRbs.files["a.trb"], /def id: String = 1/);
  const withRbi = migrate({ "lib/a.rb": code("sig { returns(Float) }"), "rbi/a.rbi": rbi });
  t.regex(withRbi.files["a.trb"], /def id: Symbol = 1/);
  t.deepEqual([...withRbs.codes, ...withRbi.codes], []);
});

test("what both comments and a generated sig/ declare is written once", (t) => {
  const lines = ["LIMIT: Integer", "@items: Array[id]", "type id = Integer", "include Priced", "def total: () -> id"];
  const inClass = (body: string[]) =>
    `module Priced\nend\nclass Cart\n${body.map((line) => `  ${line}\n`).join("")}end\n`;
  const { folder, codes } = migrate({
    "lib/a.rb": inClass(["# @rbs!", ...lines.map((line) => `#   ${line}`), "", "# @rbs @note: String"]),
    "sig/a.rbs": inClass(lines),
  });
  const built = rebuild(folder)["sig/a.rbs"].toString().split("\n");
  for (const line of [...lines, "@note: String"]) t.is(built.filter((each) => each.trim() === line).length, 1, line);
  t.false(codes.includes("changed-signature"));
});

test("a gem without signatures is renamed and protected", (t) => {
  const { files, summary } = migrate({
    "lib/a.rb": "class Cart\n  def initialize(clock: Time); end\nend\n",
    "lib/empty.rb": "",
  });
  t.deepEqual(files, { "a.trb": "class Cart\n  def initialize(clock: Time as untyped); end\nend\n", "empty.trb": "" });
  t.deepEqual(summary?.tally, { inline: 0, declared: 0, untyped: 1, withoutMethod: 0 });
});

test("--infer types the methods that have no signature, and leaves the others", (t) => {
  const code =
    'class Cart\n  def initialize\n    @count = 0\n  end\n\n  def name = "cart"\n  def id = 1\n  def eggs(bird) = bird.nest\nend\n';
  const { files, folder, codes } = migrate(
    { "lib/a.rb": code, "sig/a.rbs": "class Cart\n  def id: () -> Numeric\nend\n" },
    { infer: true },
  );
  t.deepEqual(codes, []);
  for (const pattern of [
    /@count: Integer/,
    /def name: String = "cart"/,
    /def id: Numeric = 1/,
    /interface _?HasNest/,
    /def eggs<\w>\(bird: _?HasNest/,
  ])
    t.regex(files["a.trb"], pattern);
  t.is(rebuild(folder)["lib/a.rb"].toString(), code);
});
