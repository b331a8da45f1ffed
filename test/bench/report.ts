import type { Cost } from "./measure.ts";

export interface Options {
  readonly rounds: number;
  readonly methods: number;
  readonly only: string;
}

export interface Row {
  readonly summary: string;
  run(print: (line: Line) => void, options: Options): void | Promise<void>;
}

export interface Line {
  readonly work: string;
  readonly ours: Cost;
  readonly cold?: Cost;
  readonly peer?: Cost & { readonly name: string };
  /** The most that our time, or our memory, may be as a multiple of the peer's; or the most memory. */
  readonly goal: { readonly time?: number; readonly memory?: number; readonly megabytes?: number };
}

const COLUMNS = ["Work", "trb", "Cold", "Peer", "Its cost", "Ratio", "Goal"];
const WIDTHS = [36, 17, 7, 22, 17, 19, 20];

const row = (cells: readonly string[]) => `| ${cells.map((cell, index) => cell.padEnd(WIDTHS[index])).join(" | ")} |`;
const cost = ({ seconds, megabytes }: Cost) =>
  `${seconds.toFixed(2)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;

/** A Markdown table, ready for the docs. */
export const HEADER = `${row(COLUMNS)}\n${row(WIDTHS.map((width) => "-".repeat(width)))}`;

export function formatLine({ work, ours, cold, peer, goal }: Line): string {
  const time = peer ? ours.seconds / peer.seconds : 0;
  const memory = peer ? ours.megabytes / peer.megabytes : 0;
  const isMet =
    time <= (goal.time ?? Infinity) &&
    memory <= (goal.memory ?? Infinity) &&
    ours.megabytes < (goal.megabytes ?? Infinity);
  const wanted = [goal.time, goal.memory, goal.megabytes && `${goal.megabytes} MB`].filter(Boolean).join(", ");
  return row([
    work,
    cost(ours),
    cold ? `${cold.seconds.toFixed(2)} s` : "",
    peer?.name ?? "",
    peer ? cost(peer) : "",
    peer ? `${time.toFixed(time < 0.2 ? 3 : 2)}${goal.memory ? `, memory ${memory.toFixed(1)}` : ""}` : "",
    `${wanted}: ${isMet ? "met" : "missed"}`,
  ]);
}
