import test from "ava";
import { listFiles, project, trb } from "../support/index.ts";
import type { Files } from "../support/index.ts";
import { start } from "../support/process.ts";

const runMain = (files: Files, args: string[] = [], input = "") =>
  trb(project(files), ["run", "main.trb", ...args], { ruby: true, input });

test("arguments, standard input and the exit status pass through", (t) => {
  const args = ["--help", "-v", "--", "007", "a b", "", "x.trb", "--no-check"];
  t.deepEqual(
    runMain({ "main.trb": 'n: Integer = 3\nputs ARGV.join("|")\nputs $stdin.read\nexit n\n' }, args, "piped"),
    { status: 3, stdout: `${args.join("|")}\npiped\n`, stderr: "" },
  );
});

test("the script sees itself as Ruby would show it, and nothing is written", (t) => {
  const cwd = project({
    "bin/é x.trb":
      "# encoding: utf-8\nn: Integer = 1\np __FILE__ == $0, __dir__, DATA.read\nreturn\np n\n__END__\nx: Y\n",
  });
  t.deepEqual(trb(cwd, ["run", "bin/é x.trb"], { ruby: true }), {
    status: 0,
    stdout: `true\n"${cwd}/bin"\n"x: Y\\n"\n`,
    stderr: "",
  });
  t.deepEqual(listFiles(cwd), ["bin/é x.trb"]);
});

test("require_relative finds T-Ruby once, by a computed name too, and through plain Ruby", (t) => {
  const files = {
    "main.trb":
      'require "json"\np require_relative("lib/a"), require_relative("lib/a.rb")\n%w[c].each { |name| require_relative "lib/#{name}" }\n',
    "lib/a.trb": 'require_relative "b"\nA: Integer = 1\nputs "a"\n',
    "lib/a.rb": 'puts "stale"\n',
    "lib/b.rb": 'require_relative "a"\nrequire_relative "d"\nputs "b"\n',
    "lib/c.trb": 'C: String = "c"\nputs C\n',
    "lib/d.trb": 'D: String = "d"\nputs D\n',
  };
  t.deepEqual(runMain(files), { status: 0, stdout: "d\nb\na\ntrue\nfalse\nc\n", stderr: "" });
});

test("require and autoload find the config's sources", (t) => {
  const files = {
    "trbconfig.yml": "",
    "main.trb": 'require "shop"\np Object.const_get(:Cart).new.size\n',
    "src/shop.trb": 'autoload :Cart, "shop/cart"\n',
    "src/shop/cart.trb": "class Cart\n  def size: Integer = 2\nend\n",
  };
  t.deepEqual(runMain(files), { status: 0, stdout: "2\n", stderr: "" });
});

test("a backtrace names the lines of the .trb files, and no others", (t) => {
  const { status, stderr } = runMain({
    "main.trb": 'type Id = Integer\nrequire_relative "a"\nfetch(1)\n',
    "a.trb": "interface I\n  def m(): void\nend\ndef fetch(id: untyped): void\n  id.nope\nend\n",
  });
  t.is(status, 1);
  t.deepEqual(stderr.match(/[\w.]+:\d+(?=:in )/g), ["a.trb:5", "main.trb:3"]);
  t.notRegex(stderr, /syntax/i);
});

test("an error in a required file stops the run, unless --no-check is given", (t) => {
  const cwd = project({ "main.trb": 'require_relative "a"\nputs "ran"\n', "a.trb": "A: Strng = 1\n" });
  t.like(trb(cwd, ["run", "main.trb"], { ruby: true }), { status: 1, stdout: "" });
  t.like(trb(cwd, ["run", "--no-check", "main.trb"], { ruby: true }), { status: 0, stdout: "ran\n" });
});

test("signals reach the script, and one that ends it ends trb the same way", async (t) => {
  const cwd = project({
    "main.trb":
      '$stdout.sync = true\n%w[INT HUP USR1].each { |name| trap(name) { puts "got #{name}" } }\nputs "ready"\nsleep 100\n',
  });
  const script = start(t, cwd, ["run", "main.trb"], { ruby: true });
  await script.sees(/ready\n/);
  for (const name of ["INT", "HUP", "USR1"] as const) {
    script.child.kill(`SIG${name}`);
    t.is(await script.sees(/\n/), `got ${name}\n`);
  }
  script.child.kill("SIGTERM");
  t.like(await script.ended, { signal: "SIGTERM" });
});
