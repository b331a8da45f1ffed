import { readFileSync } from "node:fs";
import { digest, readEntry, writeEntry } from "./cache.ts";
import type { Output } from "./outputs.ts";

/**
 * The digests of what we last wrote into a folder, for outputs with no line that says who wrote them. They are kept in
 * the cache: a lost receipt costs one needless backup.
 */
export class Receipts {
  private readonly key: string;
  private digests: Record<string, string | undefined> | undefined;

  constructor(folder: string) {
    this.key = `receipts\n${folder}`;
  }

  /** Whether the file is still as we left it. */
  covers(path: string): boolean {
    return this.read()[path] === digest(readFileSync(path));
  }

  add(outputs: readonly Output[]): void {
    if (outputs.length === 0) return;
    const digests = this.read();
    for (const { path, bytes } of outputs) digests[path] = digest(bytes);
    writeEntry(this.key, digests);
  }

  private read(): Record<string, string | undefined> {
    return (this.digests ??= (readEntry(this.key) ?? {}) as Record<string, string>);
  }
}
