import { LIMITS } from "../../../source/limits.ts";
import { matchAt } from "../../../source/source-file.ts";
import type { Annotations } from "./annotations.ts";
import { NestingError } from "./literals.ts";

/**
 * What Ruby's lexer expects next, which decides whether `/` divides, `{` opens a block, and `if` needs an `end`.
 * `command` follows a name that may take arguments, and `optional` a word such as `return`.
 */
export type Expecting = "statement" | "value" | "optional" | "command" | "operator" | "method";

/** Something that is open. The first three hold statements. */
export interface Frame {
  readonly kind: "namespace" | "keyword" | "block" | "brackets" | "pipes";
  /** A `while`, `until` or `for` whose `do` may still come. */
  awaitsDo?: boolean;
  /** In a parameter list: called at the start of each entry. */
  readonly onEntry?: () => void;
  /** Called after the closing bracket. */
  readonly onClose?: () => void;
}

/** The scanner's place in a file. */
export class Cursor {
  readonly text: string;
  readonly annotations: Annotations;
  readonly frames: Frame[] = [];
  /** Names that are variables, so that `a /b` divides. */
  readonly locals = new Set<string>();
  at = 0;
  expecting: Expecting = "statement";
  /** The next token begins an entry of a parameter list. */
  atEntry = false;
  /** What the statement began with, where that lets types follow: `attr_reader :x: A`, `include M<A>`. */
  command: "attribute" | "ancestor" | undefined;

  constructor(annotations: Annotations) {
    this.annotations = annotations;
    this.text = annotations.file.text;
  }

  get frame(): Frame | undefined {
    return this.frames[this.frames.length - 1];
  }

  get inStatements(): boolean {
    const kind = this.frame?.kind;
    return kind !== "brackets" && kind !== "pipes";
  }

  get expectsValue(): boolean {
    return this.expecting === "statement" || this.expecting === "value" || this.expecting === "optional";
  }

  match(pattern: RegExp, offset: number = this.at): string | undefined {
    return matchAt(pattern, this.text, offset);
  }

  moveTo(offset: number, expecting: Expecting): void {
    this.at = offset;
    this.expecting = expecting;
  }

  open(frame: Frame): void {
    if (this.frames.length >= LIMITS.codeNesting) throw new NestingError(this.at);
    this.frames.push(frame);
    this.atEntry = frame.onEntry !== undefined;
  }
}
