import { Worker } from "node:worker_threads";

const TEXT_BYTES = 64;
const [LOCK, SINCE, DRAWN, LENGTH] = [0, 1, 2, 3];

/** Runs in the worker. `SINCE` is 0 while there is nothing to show. */
const PAINTER = `
  const { writeSync } = require("node:fs");
  const { state, text, origin } = require("node:worker_threads").workerData;
  setInterval(() => {
    if (Atomics.compareExchange(state, ${LOCK}, 0, 1) !== 0) return;
    try {
      const seconds = (Date.now() - origin - state[${SINCE}]) / 1000;
      if (state[${SINCE}] === 0 || seconds < 1) return;
      state[${DRAWN}] = 1;
      writeSync(2, "\\r\\x1b[K" + Buffer.from(text.slice(0, state[${LENGTH}])) + " (" + Math.floor(seconds) + " s)");
    } finally {
      Atomics.store(state, ${LOCK}, 0);
    }
  }, 100);
`;

/**
 * The line `Checking 12/340 (3 s)`, shown once a run has taken a second. A thread of its own draws it, since the main
 * one may spend many seconds in one large file.
 */
export class Progress {
  private readonly state = new Int32Array(new SharedArrayBuffer(16));
  private readonly text = new Uint8Array(new SharedArrayBuffer(TEXT_BYTES));
  private readonly origin = Date.now() - 1;
  private worker: Worker | undefined;

  readonly update = (activity: string, done: number, total: number): void => {
    const bytes = Buffer.from(`${activity} ${done + 1}/${total}`).subarray(0, TEXT_BYTES);
    this.locked(() => {
      this.text.set(bytes);
      this.state[LENGTH] = bytes.length;
      this.state[SINCE] ||= (Date.now() - this.origin) | 0;
    });
    this.worker ??= this.start();
  };

  /** Wipes the line. The next update starts a new second of silence. */
  clear(): void {
    this.locked(() => {
      if (this.state[DRAWN]) process.stderr.write("\r\x1b[K");
      this.state[SINCE] = this.state[DRAWN] = 0;
    });
  }

  private start(): Worker {
    const worker = new Worker(PAINTER, {
      eval: true,
      workerData: { state: this.state, text: this.text, origin: this.origin },
    });
    // A run can do without its progress line.
    worker.on("error", () => undefined).unref();
    return worker;
  }

  private locked(action: () => void): void {
    while (Atomics.compareExchange(this.state, LOCK, 0, 1) !== 0) Atomics.wait(this.state, LOCK, 1, 1);
    action();
    Atomics.store(this.state, LOCK, 0);
  }
}
