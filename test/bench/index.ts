// `npm run bench`: whole processes beside their peers. Nothing here passes or fails on a figure.
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { PEER_ROWS } from "./peers.ts";
import type { Line, Row } from "./report.ts";
import { formatLine, HEADER } from "./report.ts";
import { SELF_ROWS } from "./self.ts";

const ROWS: Record<string, Row> = { ...PEER_ROWS, ...SELF_ROWS };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    methods: { type: "string", default: "4000" },
    only: { type: "string", default: "" },
    help: { type: "boolean", default: false },
  },
});
const options = { rounds: Number(values.rounds), methods: Number(values.methods), only: values.only };

if (
  values.help ||
  positionals.some((name) => !Object.hasOwn(ROWS, name)) ||
  !(options.rounds >= 1 && options.methods >= 1)
) {
  console.log("Usage: npm run bench -- [ROW…] [--rounds 3] [--methods 4000] [--only TEXT]\n");
  for (const [name, { summary }] of Object.entries(ROWS)) console.log(`  ${name.padEnd(14)}${summary}`);
  console.log(
    "\n--methods is the smaller size of `scaling`. --only keeps the cases of `scaling` and `memory` whose name holds TEXT.",
  );
  process.exit(values.help ? 0 : 2);
}

console.log(
  `${availableParallelism()} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}, load ${loadavg()[0].toFixed(1)}.`,
);
console.log(
  `Wall time, best of ${options.rounds} alternating rounds, each into a new folder. "Cold" is a run with an empty cache.`,
);
console.log(`Memory is the peak resident size of the largest process.\n\n${HEADER}`);
const print = (line: Line) => console.log(formatLine(line));
for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) await ROWS[name].run(print, options);
