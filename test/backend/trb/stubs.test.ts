import test from "ava";
import { convert, convertFiles, fixtures, listFiles, matchesExpected, project, trb } from "../../support/index.ts";

for (const fixture of fixtures("import", "rbs")) {
  for (const format of ["trb", "d.trb"] as const) {
    test(`${fixture.name} becomes a .${format} file that says the same`, (t) => {
      const { text, codes } = convert(fixture.text, "rbs", "trb", { declarationsOnly: format === "d.trb" });
      matchesExpected(t, fixture, format, text);
      t.deepEqual(codes, []);
      const back = convert(text, format, "rbs", { check: false });
      matchesExpected(t, fixture, "rbs", back.text);
      t.deepEqual(back.codes, []);
    });
  }
}

for (const fixture of fixtures("skeletons", "rb")) {
  test(`${fixture.name}, which is plain Ruby, gives skeleton signatures`, (t) => {
    matchesExpected(t, fixture, "rbs", convert(fixture.text, "rb", "rbs").text);
    matchesExpected(t, fixture, "trb", convert(fixture.text, "rb", "trb").text);
  });
}

function throughStubs(files: Record<string, string>) {
  return convertFiles(convertFiles(files, "trb").files, "rbs", { check: false }).files;
}

test("a method that two files declare keeps both signatures", (t) => {
  const files = {
    "a.rbs": "class A\n  def f: () -> String\nend\n",
    "b.rbs": "class A\n  attr_reader f: Symbol\nend\n",
  };
  t.deepEqual(throughStubs(files), files);
});

test("a method that another file extends keeps its own signature", (t) => {
  const files = { "a.rbs": "class A\n  def f: () -> String\nend\n", "b.rbs": "class A\n  def f: ...\nend\n" };
  t.deepEqual(throughStubs(files), files);
});

test("a reopened core class keeps the superclass that it repeats", (t) => {
  const files = { "a.rbs": "class IOError < StandardError\nend\n" };
  t.deepEqual(throughStubs(files), files);
});

test("a superclass that nothing declares is pointed out", (t) => {
  t.regex(
    convert("class A < Far::Base\nend\n", "rbs", "trb").text,
    /^# TODO: require what defines Far::Base\.\n\nclass A < Far::Base\n/,
  );
});

test("signatures wrap at the print width", (t) => {
  const root = project({ "a.rbs": "class A\n  def resize: (Integer width, Integer height) -> void\nend\n" });
  const header = (...flags: string[]) =>
    /def [^]*void/.exec(trb(root, ["convert", "a.rbs", "--to", "trb", ...flags]).stdout)?.[0];
  t.is(header(), "def resize(width: Integer, height: Integer): void");
  t.is(header("--print-width", "40"), "def resize(\n    width: Integer,\n    height: Integer\n  ): void");
});

test("a broken file gets a located error, and the others are still imported", (t) => {
  const root = project({ "sig/a.rbs": "class A\n  def f: (String -> void\nend\n", "sig/deep/b.rbs": "class B\nend\n" });
  const { status, stderr } = trb(root, ["import", "sig", "--out", "src", "--declarations"]);
  t.is(status, 1);
  t.regex(stderr, /sig\/a\.rbs:2:18: error\[type-syntax\]: Expected `,` or `\)`, found `->`/);
  t.deepEqual(listFiles(root, "src"), ["deep/b.d.trb"]);
});
