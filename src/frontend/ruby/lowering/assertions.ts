import { kleft } from "typescript-parsec";
import { UNTYPED } from "../../../ir/build.ts";
import type { Expression } from "../../../ir/expressions.ts";
import type { Type } from "../../../ir/types.ts";
import { skipBlanksBack, SourceFile, startsLine } from "../../../source/source-file.ts";
import type { Span } from "../../../source/source-file.ts";
import { run, token } from "../../grammar/combinators.ts";
import { TypeLexer } from "../../grammar/lexer.ts";
import { rbsType } from "../../rbs/types.ts";

const wholeType = kleft(
  rbsType,
  token("the end", ({ kind }) => kind === "end"),
);

export function hasAssertions(text: string): boolean {
  return /[^\s#] +#: ?\S|# ?@type /.test(text);
}

/**
 * What code that was written for Steep tells the checker in comments: `value #: String` and `# @type var name: String`.
 * A migrated gem keeps them, and without them would be full of errors. One that we cannot read is `untyped`.
 */
export class Assertions {
  /** By the offset at which the value ends. */
  private readonly casts = new Map<number, Type>();
  private readonly locals: Expression[] = [];
  private next = 0;

  constructor(comments: readonly Span[]) {
    for (const { file, start, end } of comments) {
      const text = file.text.slice(start, end);
      const [, name, local] = /^# ?@type +(?:(?:var|ivar) +)?(@?\w+) *: *(.+)/.exec(text) ?? [];
      const cast = startsLine(file.text, start) ? undefined : /^#: ?(?:as +)?(?!\w+:(?!:))(.+)/.exec(text)?.[1];
      if (name !== undefined && local !== undefined)
        this.locals.push({ kind: "declare", name, type: parse(local), isAssumed: true, start, end });
      if (cast === undefined) continue;
      const before = skipBlanksBack(file.text, start);
      this.casts.set(file.text[before - 1] === "," ? before - 1 : before, parse(cast));
    }
  }

  hasCast(end: number): boolean {
    return this.casts.has(end);
  }

  /** Each is given out once. */
  takeCast(end: number): Type | undefined {
    const type = this.casts.get(end);
    this.casts.delete(end);
    return type;
  }

  takeLocals(offset: number): Expression[] {
    const first = this.next;
    while ((this.locals[this.next]?.start ?? Infinity) < offset) this.next++;
    return this.locals.slice(first, this.next);
  }
}

function parse(text: string): Type {
  const parsed = run(wholeType, new TypeLexer(new SourceFile("", text)).read(0));
  return parsed.ok ? parsed.value : UNTYPED;
}
