import test from "ava";
import iconv from "iconv-lite";
import { planBuild } from "../../src/project/build.ts";
import { convert, outcomeOf, project, readText, ROOT, withSettings } from "../support/index.ts";

const TRB = `${readText(ROOT, "fixtures/sample/src/shelf.trb")}\n# Größe, in two\n# lines.\nclass Gauge\n  def größe(\n    a: (:groß),\n    b: Integer\n  ): String\n    "ß"\n  end\nend\n`;
const INPUTS = {
  trb: TRB,
  rbs: convert(TRB, "trb", "rbs").text,
  rbi: convert(TRB, "trb", "rbi").text,
  rb: "# Größe\nclass Gauge\n  #: (Integer,\n  #|  String) -> String\n  def größe(a, b) = b\n\n  # @rbs a: Integer\n  def f(a) = a\nend\n",
};
const TARGETS = { trb: ["rbs", "rbi"], rbs: ["rbi", "trb"], rbi: ["rbs", "trb"], rb: ["rbs"] } as const;

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const declared =
  (name: string, lead = "") =>
  (text: string) =>
    iconv.encode(`${lead}# encoding: ${name}\n\n${text}`, name);
const KEPT_FORMS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: crlf,
  "mixed line ends": (text) =>
    text
      .split(/(?<=\n)/)
      .map((line, index) => (index % 2 ? crlf(line) : line))
      .join(""),
  tabs: (text) => text.replace(/^(?: {2})+/gm, (indent) => "\t".repeat(indent.length / 2)),
  "no last newline": (text) => text.trimEnd(),
  "Latin-1": declared("ISO-8859-1"),
  "Windows-1252 after a CRLF shebang": declared("Windows-1252", "#!/usr/bin/env ruby\r\n"),
};
const FORMS = {
  ...KEPT_FORMS,
  "UTF-16LE": (text: string) => iconv.encode(`\ufeff${crlf(text)}`, "utf16le"),
  "UTF-16BE": (text: string) => iconv.encode(`\ufeff${text}`, "utf16be"),
};

function rubyOf(source: string | Buffer) {
  const { outputs, diagnostics } = withSettings(project({ "a.trb": source }), { emit: ["rb"] }, (settings) =>
    planBuild(["a.trb"], settings),
  );
  return { bytes: outputs[0]?.bytes, ...outcomeOf(diagnostics) };
}

for (const [form, save] of Object.entries(FORMS))
  test(`${form} gives the signatures of a clean file, from every format`, (t) => {
    for (const from of ["trb", "rbs", "rbi", "rb"] as const)
      for (const to of TARGETS[from]) {
        const { text, codes } = convert(INPUTS[from], from, to);
        t.regex(text, /größe/);
        t.like(convert(save(INPUTS[from]), from, to), { text, codes }, `${from} to ${to}`);
      }
  });

for (const [form, save] of Object.entries(KEPT_FORMS))
  test(`Ruby keeps ${form}`, (t) => {
    t.is(
      rubyOf(save(TRB)).bytes.toString("latin1"),
      Buffer.from(save(rubyOf(TRB).bytes.toString())).toString("latin1"),
    );
  });

for (const name of ["Shift_JIS", "EUC-JP"])
  test(`${name} is kept in Ruby, and is UTF-8 in RBS`, (t) => {
    // In Shift_JIS, the second byte of 表 and of ソ is a backslash.
    const source = declared(name)('def 表(a: String = "ソ", b: :表 = :表): String\n  "表"\nend\n');
    t.deepEqual(rubyOf(source).bytes, declared(name)('def 表(a = "ソ", b = :表)\n  "表"\nend\n'));
    t.regex(convert(source, "trb", "rbs").text, /表.*\?String a, \?:"?表"? b/);
  });

test("UTF-16 becomes UTF-8, and so does a magic comment that names it", (t) => {
  t.is(
    rubyOf(iconv.encode("\ufeff# coding: utf-16le\r\nA: String = 'é'\r\n", "utf16le")).bytes.toString(),
    "# coding: UTF-8\r\nA = 'é'\r\n",
  );
});

test("stray bytes in comments and data are kept, and change nothing else", (t) => {
  const bytes = (method: string) =>
    Buffer.concat([
      Buffer.from(`${method} # caf`),
      Buffer.from("\xe9\nend\n=begin\n\xe8\n=end\n__END__\n\xff\0\n", "latin1"),
    ]);
  t.like(rubyOf(bytes("def é(a: :é): void")), { codes: ["stray-bytes"] });
  t.deepEqual(rubyOf(bytes("def é(a: (:é)): void")).bytes, bytes("def é(a)"));
  t.regex(convert(bytes("def é(a: (:é)): void"), "trb", "rbs").text, /é.*: \(:"?é"? a\)/);
});

for (const [source, message, line = 1] of [
  [Buffer.from('x = 1\ny = "#{x} # caf\xe9"\n', "latin1"), /not valid UTF-8 here/, 2],
  [Buffer.from('# encoding: Shift_JIS\nx = 1\ny = "\x81"\n', "latin1"), /not valid Shift_JIS here/, 3],
  [Buffer.from("# encoding: klingon\n'é'"), /klingon, which is not known/],
  [Buffer.from("\ufeff# encoding: EUC-JP\n'é'"), /byte-order mark of Unicode, but names the encoding EUC-JP/],
  [Buffer.from("class A; end", "utf16le"), /UTF-16 without a byte-order mark/],
  [iconv.encode("\ufeffclass A; end", "utf32le"), /is UTF-32/],
  [Buffer.from("class A\rend\r"), /carriage return alone/],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 1]), /is binary/],
] as const)
  test(`a file is refused with its cause: ${message.source}`, (t) => {
    const { bytes, diagnostics } = rubyOf(source);
    t.is(bytes, undefined);
    t.like(diagnostics, [{ code: "unreadable-text", line }]);
    t.regex(diagnostics[0].message, message);
  });
