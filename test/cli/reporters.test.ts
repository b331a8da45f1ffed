import test from "ava";
import { formatGithub } from "../../src/cli/reporters/machine.ts";
import { formatText } from "../../src/cli/reporters/text.ts";
import type { Diagnostic } from "../../src/source/diagnostics.ts";
import { SourceFile } from "../../src/source/source-file.ts";

function errorAt(text: string, marked: string, message = "Wrong", path = "a.trb"): Diagnostic {
  const start = text.indexOf(marked);
  return {
    code: "ruby-syntax",
    severity: "error",
    message,
    span: new SourceFile(path, text).span(start, start + marked.length),
  };
}

const plain = (diagnostic: Diagnostic) => formatText([diagnostic], { colour: false, verbose: false });

test("the caret allows for tabs and wide letters", (t) => {
  t.is(
    plain(errorAt("\t名前 = oops\r\n", "oops")),
    "a.trb:1:7: error[ruby-syntax]: Wrong\n  1 | \t名前 = oops\n    | \t       ^^^^\n",
  );
});

test("control characters do not reach the terminal", (t) => {
  const text = plain(errorAt("x = '\x1b[2J\x9b\u202e' oops", "oops", "Found \x1b]0;title\x07", "a\x1b\n.trb"));
  t.notRegex(text.replaceAll("\n", ""), /\p{Cc}|\u202e/u);
  t.regex(text, /^a␛␊\.trb:1:\d+: error\[ruby-syntax\]: Found ␛\]0;title␇/);
});

test("a long line, and a message that quotes one, are cut short", (t) => {
  const text = plain(errorAt(`${"a".repeat(1e5)} oops ${"b".repeat(1e5)}`, "oops", `Found ${"b".repeat(1e5)} here`));
  t.true(text.length < 1500);
  t.regex(text, /b…b+ here\n {2}1 \| …a+ oops b+…\n/);
});

test("colour is only added on request", (t) => {
  const coloured = formatText([errorAt("oops", "oops")], { colour: true, verbose: false });
  t.true(coloured.includes("\x1b[31merror[ruby-syntax]"));
  t.false(plain(errorAt("oops", "oops")).includes("\x1b"));
});

test("a GitHub annotation is one line, whatever the message and path hold", (t) => {
  t.is(
    formatGithub([errorAt("oops", "oops", "A::B at 100%\r\n::error::forged", "a,b::c\n.trb")]),
    "::error file=a%2Cb%3A%3Ac%0A.trb,line=1,endLine=1,col=1,endColumn=5,title=ruby-syntax::A::B at 100%25%0D%0A::error::forged\n",
  );
});
