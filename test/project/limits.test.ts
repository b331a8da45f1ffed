import { truncateSync } from "node:fs";
import test from "ava";
import { LIMITS } from "../../src/source/limits.ts";
import { build, project, trb } from "../support/index.ts";

// The caps turn a runaway into a failure. They measure nothing.
const CAPS = { env: { NODE_OPTIONS: "--max-old-space-size=256" }, timeout: 120_000 };
const nest = (open: string, inner: string, close: string, depth = 20_000) =>
  open.repeat(depth) + inner + close.repeat(depth);
const doubling = (line: (next: number, previous: number) => string) =>
  Array.from({ length: 60 }, (_, index) => line(index + 1, index)).join("\n");

function refusals(cwd: string, args: string[]) {
  const { status, stderr } = trb(cwd, args, CAPS);
  return {
    status,
    files: [
      ...new Set([...stderr.matchAll(/^(\S+):\d+:\d+: error\[limit-exceeded\]/gm)].map(([, path]) => path)),
    ].sort(),
    isShort: stderr.length < 10_000 && !/^\s+at |internal-error/m.test(stderr),
  };
}

test("a file that is too large is refused unread", (t) => {
  const cwd = project({ "a.rbi": "" });
  truncateSync(`${cwd}/a.rbi`, LIMITS.fileBytes + 1);
  t.deepEqual(refusals(cwd, ["convert", "a.rbi", "--to", "rbs"]), { status: 1, files: ["a.rbi"], isShort: true });
});

test("a file that the heap cannot hold is refused, with the size of heap that can", (t) => {
  const { status, stderr } = trb(
    project({ "a.rbi": "class A; end\n".repeat(2 ** 20) }),
    ["convert", "a.rbi", "--to", "rbs"],
    CAPS,
  );
  t.is(status, 1);
  t.regex(stderr, /^a\.rbi:1:1: error\[limit-exceeded\]: .*=--max-old-space-size=650 /m);
});

test("input without an end is refused", (t) => {
  t.deepEqual(refusals(project(), ["convert", "/dev/zero", "--from", "rbs", "--to", "rbi"]), {
    status: 1,
    files: ["/dev/zero"],
    isShort: true,
  });
});

for (const [to, files] of [
  [
    "rbs",
    {
      "brackets.trb": `x = ${nest("[", "", "]")}`,
      "classes.trb": nest("class A\n", "", "end\n"),
      "strings.trb": nest('"#{', "1", '}"'),
      "types.trb": `x: ${nest("Array<", "Integer", ">")} = []`,
    },
  ],
  ["rbi", { "modules.rbs": nest("module A\n", "", "end\n"), "types.rbs": `A: ${nest("Array[", "Integer", "]")}` }],
  ["trb", { "types.rbi": `A = T.let(nil, ${nest("T.nilable(", "Integer", ")")})` }],
] as const)
  test(`deep nesting is refused: ${Object.keys(files).join(", ")}`, (t) => {
    t.deepEqual(refusals(project(files), ["convert", ".", "--to", to]), {
      status: 1,
      files: Object.keys(files),
      isShort: true,
    });
  });

test("types that expand without bound end in a short answer", (t) => {
  const cwd = project({
    "growing.trb": "type Grow<T> = T extends Object ? Grow<[T, T]> : never\nGROWN: Grow<Integer> = nil\n",
    "generic.trb": `type G0<T> = [T, T]\n${doubling((next, previous) => `type G${next}<T> = G${previous}<G${previous}<T>>`)}\ndef g(a: G60<Integer>): void\nend\n`,
    "plain.trb": `type A0 = [Integer, String]\n${doubling((next, previous) => `type A${next} = [A${previous}, A${previous}]`)}\ndef f(a: A60): A60\n  a\nend\n`,
  });
  const { status, stderr } = trb(cwd, ["build", ".", "--emit", "rb,rbs,rbi"], CAPS);
  t.true(status === 0 || status === 1, stderr);
  t.regex(stderr, /^growing\.trb:\d+:\d+: /m);
  t.regex(stderr, /^generic\.trb:\d+:\d+: /m);
  t.true(stderr.length < 10_000);
});

test("nesting just within the limits is built", (t) => {
  const type = nest("Array<", "Integer", ">", LIMITS.typeNesting - 2);
  const { codes, files } = build(`A: ${type} = []\nb = ${nest("[", "", "]", LIMITS.codeNesting - 2)}\n`, {
    emit: ["rb", "rbs", "rbi"],
  });
  t.deepEqual([codes, Object.keys(files)], [[], ["input.rb", "input.rbs", "input.rbi"]]);
});
