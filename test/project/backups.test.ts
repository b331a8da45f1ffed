import test from "ava";
import { listFiles, project, readFiles, readText, trb, writeFiles } from "../support/index.ts";

const GEM = {
  "trbconfig.yml": "source:\n  include: [src]\noutput:\n  ruby_dir: lib\n  rbs_dir: sig\n  rbi_dir: rbi\n",
  "src/deep/a.trb": "A: Integer = 1\n",
};
const backupsIn = (cwd: string) =>
  Object.fromEntries(Object.entries(readFiles(cwd)).filter(([name]) => name.includes(".trb-backup")));

test("a build keeps a copy of each hand-written file that it replaces, and says so once", (t) => {
  const cwd = project({
    ...GEM,
    "lib/deep/a.rb": "# code\n",
    "sig/deep/a.rbs": "# rbs\n",
    "rbi/deep/a.rbi": "# rbi\n",
  });
  const copies = {
    "lib/.trb-backup/deep/a.rb.bak": "# code\n",
    "rbi/.trb-backup/deep/a.rbi.bak": "# rbi\n",
    "sig/.trb-backup/deep/a.rbs.bak": "# rbs\n",
  };
  const { status, stderr } = trb(cwd, ["build", "--emit", "rb,rbs,rbi", "--strict"]);
  t.is(status, 0);
  t.regex(stderr, /warning\[replaced-file\]: Replaced sig\/deep\/a\.rbs,.* sig\/\.trb-backup\n/);
  t.regex(readText(cwd, "sig/deep/a.rbs"), /^A: Integer$/m);
  t.deepEqual(backupsIn(cwd), copies);

  writeFiles(cwd, { "src/deep/a.trb": 'A: String = "a"\n' });
  t.notRegex(trb(cwd, ["build", "--emit", "rb,rbs,rbi"]).stderr, /replaced-file/);
  t.deepEqual(backupsIn(cwd), copies);
});

test("an earlier backup is neither replaced nor repeated, and unchanged Ruby needs none", (t) => {
  const cwd = project({ ...GEM, "lib/deep/a.rb": "A = 1\n" });
  for (const text of ["# one\n", "# two\n", "# one\n"]) trb(writeFiles(cwd, { "sig/deep/a.rbs": text }), ["build"]);
  t.deepEqual(backupsIn(cwd), {
    "sig/.trb-backup/deep/a.rbs.bak": "# one\n",
    "sig/.trb-backup/deep/a.rbs.2.bak": "# two\n",
  });
});

test("a file that cannot be backed up is not replaced", (t) => {
  const cwd = project({ ...GEM, "sig/deep/a.rbs": "# mine\n", "sig/.trb-backup": "" });
  const { status, stderr } = trb(cwd, ["build"]);
  t.is(status, 2);
  t.regex(stderr, /^trb: error: Cannot back up sig\/deep\/a\.rbs/);
  t.is(readText(cwd, "sig/deep/a.rbs"), "# mine\n");
});

test("a conversion keeps a copy of what was written or edited by hand, but not of its own last result", (t) => {
  const cwd = project({ "rbi/a.rbi": "# mine\n" });
  const convert = (type: string, ...flags: string[]) =>
    trb(writeFiles(cwd, { "sig/a.rbs": `A: ${type}\n` }), ["convert", "sig", "--to", "rbi", "-o", "rbi", ...flags]);
  t.regex(convert("Integer").stderr, /warning\[replaced-file\]: Replaced rbi\/a\.rbi/);
  t.notRegex(convert("String").stderr, /replaced-file/);
  const edited = `${readText(cwd, "rbi/a.rbi")}# edited\n`;
  writeFiles(cwd, { "rbi/a.rbi": edited });
  convert("Float");
  writeFiles(cwd, { "rbi/a.rbi": "# given up\n" });
  convert("Symbol", "--force");
  t.regex(readText(cwd, "rbi/a.rbi"), /Symbol/);
  t.deepEqual(backupsIn(cwd), { "rbi/.trb-backup/a.rbi.bak": "# mine\n", "rbi/.trb-backup/a.rbi.2.bak": edited });
});

test("Ruby that is built without signatures is copied if it is not ours, or the cache no longer says so", (t) => {
  const cwd = project({ ...GEM, "lib/deep/a.rb": "# mine\n" });
  const build = (value: number, cache: string) =>
    trb(writeFiles(cwd, { "src/deep/a.trb": `A: Integer = ${value}\n` }), ["build", "--emit", "rb"], {
      env: { TRB_CACHE_DIR: `${cwd}/${cache}` },
    });
  build(1, "cache");
  build(2, "cache");
  build(3, "new-cache");
  t.deepEqual(backupsIn(cwd), {
    "lib/.trb-backup/deep/a.rb.bak": "# mine\n",
    "lib/.trb-backup/deep/a.rb.2.bak": "A = 2\n",
  });
});

test("--verify makes no backup", (t) => {
  const cwd = project({ ...GEM, "sig/deep/a.rbs": "# mine\n" });
  t.is(trb(cwd, ["build", "--verify"]).status, 1);
  t.deepEqual(listFiles(cwd, "sig"), ["deep/a.rbs"]);
});
