import test from "ava";
import { LIMITS } from "../../src/source/limits.ts";
import { check, convert } from "../support/index.ts";

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index));
const UNION = `type Code = ${times(1000, (index) => `:c${index}`).join(" | ")}\n`;

test("a case over a thousand literals finds the one that is missing", (t) => {
  const branches = times(999, (index) => `  when :c${index} then ${index}\n`).join("");
  const { diagnostics } = check(`${UNION}def f(code: Code): Integer\n  case code\n${branches}  end\nend\n`);
  t.like(diagnostics, [{ code: "unhandled-case", message: "This `case` does not handle `:c999`" }]);
});

test("a thousand early exits leave the one literal that remains", (t) => {
  const exits = times(999, (index) => `  return :c999 if code == :c${index}\n`).join("");
  t.deepEqual(check(`${UNION}def f(code: Code): :c999\n${exits}  code\nend\n`).codes, []);
});

test("inference through too many methods is untyped, with a warning", (t) => {
  const chain = (count: number) =>
    `${times(count, (index) => `def m${index} = m${index + 1}\n`).join("")}def m${count} = 1\n`;
  const use = "text: String = m0\n";
  t.deepEqual(check(use + chain(LIMITS.inferenceDepth - 2)).codes, ["assignment-type"]);
  t.like(check(use + chain(LIMITS.inferenceDepth * 2)).diagnostics[0], { code: "inference-limit", line: 1 });
});

test("calls that double at each level end", (t) => {
  const levels = times(20, (index) => `def m${index}(x) = [m${index + 1}([x]), m${index + 1}({ a: x })]\n`).join("");
  t.deepEqual([...new Set(check(`m0(1)\n${levels}def m20(x) = x\n`).codes)], ["inference-limit"]);
});

test("loops inside loops are each tried once more, not twice as often", (t) => {
  const depth = 40;
  const code = `def f(go: Boolean): String\n  n = 0\n${"while go\nn = 1\n".repeat(depth)}${"end\n".repeat(depth)}  n\nend\n`;
  t.deepEqual(check(code).codes, ["result-type"]);
});

test("an inferred parameter reuses the project's interface only if no class with those methods is turned away", (t) => {
  const source = "interface Named\n  def name: String\nend\ndef greet(who)\n  who.name\n  nil\nend\n";
  const signatureIn = (text: string) => /def greet: .*/.exec(convert(text, "trb", "rbs", { infer: true }).text)?.[0];
  t.is(signatureIn(source), "def greet: (_Named who) -> untyped");
  t.is(signatureIn(`${source}class Pet\n  def name: Symbol = :rex\nend\n`), "def greet: (_HasName who) -> untyped");
});
