import test from "ava";
import * as api from "../src/index.ts";
import { environment, listFiles, project } from "./support/index.ts";

Object.assign(process.env, environment());

test("the API is three functions", (t) => {
  t.deepEqual(Object.keys(api), ["build", "check", "convert"]);
});

test("convert takes a text, whatever encoding its magic comment names", (t) => {
  const cwd = project();
  t.like(api.convert("# encoding: Shift_JIS\nA: String = '表'\n", { from: "trb", to: "rb", cwd }), {
    ok: true,
    text: "# encoding: Shift_JIS\nA = '表'\n",
  });
  t.like(api.convert("", { from: "rbs", to: "rbs", cwd }), { ok: true, text: "" });
  t.like(api.convert("def f(): String\n", { from: "trb", to: "rbs", file: "a.d.trb", cwd }), {
    ok: true,
    text: "class Object\n  def f: () -> String\nend\n",
  });
  t.deepEqual(listFiles(cwd), []);
});

test("errors in the input are results", (t) => {
  const { ok, text, diagnostics } = api.convert("class A\n  def f: (\n", {
    from: "rbs",
    to: "rbi",
    file: "a.rbs",
    cwd: project(),
  });
  t.deepEqual([ok, text], [false, ""]);
  t.like(diagnostics.at(-1), { file: "a.rbs", code: "type-syntax", severity: "error" });
});

test("build and check work from the config above `cwd`", (t) => {
  const root = project({
    "trbconfig.yml": "output:\n  ruby_dir: lib\n",
    "src/a.trb": "A: Integer = 1\n",
    "src/b.trb": "B: Boolen = 1\n",
  });
  const cwd = `${root}/src`;
  t.like(api.check({ cwd }).diagnostics.at(-1), { file: "b.trb", line: 1, column: 4 });
  t.true(api.check({ cwd, paths: ["a.trb"] }).ok);
  t.like(api.build({ cwd }), { ok: false, written: [`${root}/lib/a.rb`, `${root}/lib/a.rbs`] });
  t.deepEqual(api.build({ cwd, check: false, emit: ["rb"] }).written, [`${root}/lib/b.rb`]);
  t.is(process.exitCode, undefined);
});

test("wrong usage is thrown", (t) => {
  t.throws(() => api.check({ cwd: project(), paths: ["no.trb"] }), { name: "UsageError", message: /no such file/ });
  t.throws(() => api.build({ cwd: project({ "trbconfig.yml": "source: 3\n" }) }), {
    name: "UsageError",
    message: /^trbconfig\.yml:1:9: /,
  });
  t.throws(() => api.convert("", { from: "trb", to: "ts" as "rb" }), { name: "UsageError", message: /`to` must be/ });
});
