import test from "ava";
import { listFiles, project, readFiles, readText, ROOT, trb, writeFiles } from "../support/index.ts";

const PANTRY = readFiles(ROOT, "fixtures/migrate/pantry");
const SOURCES = ["src/pantry.trb", "src/pantry/jar.trb", "src/pantry/shelf.trb"];

test("migrate adds the sources and a config, touches nothing else, and can be repeated", (t) => {
  const folder = project(PANTRY);
  const { status, stdout } = trb(folder, ["migrate"]);
  t.is(status, 0);
  t.regex(stdout, /6 {2}typed inline\n +1 {2}typed by `declare` lines\n +1 {2}without a signature/);
  t.regex(stdout, /Delete the old signature files.*\n +sig\/storage\.rbs\n {2}2\./);
  const after = readFiles(folder);
  t.like(after, PANTRY);
  t.deepEqual(
    Object.keys(after).filter((name) => !(name in PANTRY)),
    [...SOURCES, "trbconfig.yml"],
  );
  t.like(trb(folder, ["migrate"]), { status: 0, stdout });
});

test("the build regenerates lib/, and warns of the old signatures while they remain", (t) => {
  const folder = project(PANTRY);
  trb(folder, ["migrate"]);
  const { status, stderr } = trb(folder, ["build"]);
  t.is(status, 0);
  t.regex(stderr, /warning\[old-signatures\]: sig\/storage\.rbs/);
  t.deepEqual(readFiles(folder, "lib"), readFiles(ROOT, "fixtures/migrate/pantry/lib"));
  t.deepEqual(listFiles(folder, "sig"), [
    ".trb-backup/pantry.rbs.bak",
    "pantry.rbs",
    "pantry/jar.rbs",
    "pantry/shelf.rbs",
    "storage.rbs",
  ]);
});

test("--dry-run only reports", (t) => {
  const folder = project(PANTRY);
  t.regex(trb(folder, ["migrate", "--dry-run"]).stdout, /^Would migrate 3 Ruby files and 2 signature files into src\n/);
  t.deepEqual(readFiles(folder), PANTRY);
});

test("a gem elsewhere gets a config that finds --out and --sig", (t) => {
  const folder = project({ "gem/lib/a.rb": "class A < B\nend\n", "more/b.rbs": "class B\nend\n" });
  t.is(trb(folder, ["migrate", "gem", "--out", "gem/t ruby: #1", "--sig", "more"]).status, 0);
  t.regex(readText(folder, "gem/trbconfig.yml"), /include: \["t ruby: #1"\]\n {2}signatures: \["\.\.\/more"\]/);
  t.is(trb(`${folder}/gem`, ["build"]).status, 0);
  t.regex(readText(folder, "gem/sig/a.rbs"), /class A < B/);
});

test("a config that exists is kept, and the report says what it needs", (t) => {
  const config = "output:\n  ruby_dir: out\n";
  const folder = project({ ...PANTRY, "trbconfig.yml": config });
  t.regex(trb(folder, ["migrate"]).stdout, /trbconfig\.yml is left as it was[^]*ruby_dir: lib/);
  t.is(readText(folder, "trbconfig.yml"), config);
});

test("an edited source is replaced only with --force", (t) => {
  const folder = project({ ...PANTRY, "src/pantry.trb": "# mine\n" });
  const refused = trb(folder, ["migrate"]);
  t.is(refused.status, 2);
  t.regex(refused.stderr, /src\/pantry\.trb exists already\. Pass --force/);
  t.deepEqual(readFiles(folder, "src"), { "pantry.trb": "# mine\n" });
  t.is(trb(folder, ["migrate", "--force"]).status, 0);
  t.regex(readText(folder, "src/pantry.trb"), /VERSION: String/);
});

test("wrong usage is refused before anything is written", (t) => {
  const folder = project(PANTRY);
  const refuses = (args: string[], pattern: RegExp) => {
    const { status, stderr } = trb(folder, ["migrate", ...args]);
    t.is(status, 2);
    t.regex(stderr, pattern);
  };
  refuses(["test"], /There is no Ruby file in test\/lib/);
  refuses(["--out", "lib/typed"], /a folder of its own, apart from lib/);
  refuses(["--out", "."], /a folder of its own/);
  t.deepEqual(readFiles(folder), PANTRY);
  writeFiles(folder, { "src/pantry.rb": "" });
  refuses(["--force"], /src\/pantry\.rb exists already, and would build to the same file/);
});

test("--format json keeps standard output for the diagnostics", (t) => {
  const folder = project({ "lib/a.rb": "class A\nend\n", "sig/a.rbs": "class A\n  def gone: () -> void\nend\n" });
  const { stdout, stderr } = trb(folder, ["migrate", "--format", "json"]);
  t.like(JSON.parse(stdout).diagnostics.at(-1), { code: "signature-without-method", file: "sig/a.rbs", line: 2 });
  t.regex(stderr, /1 {2}with no method in the code/);
});
