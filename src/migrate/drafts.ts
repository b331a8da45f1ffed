import { pad } from "../backend/shared/blocks.ts";
import type { Block } from "../backend/shared/blocks.ts";
import type { Gap } from "../frontend/ruby/sites.ts";
import { EditedText, insertion } from "../source/edits.ts";
import type { Edit } from "../source/edits.ts";
import type { Annotated } from "./annotate-def.ts";
import type { RubySource } from "./code.ts";

/** Lines at a depth of nesting. They are asked for last, when a `declare class` has all its members. */
type Lines = (depth: number) => Block;

/** The types that are being added to one Ruby file. */
export class Draft {
  private readonly source: RubySource;
  private readonly edits: Edit[] = [];
  private readonly braced = new Set<number>();
  private readonly statements: { readonly gap: Gap; readonly lines: Lines }[] = [];
  private readonly notes: { readonly gap: Gap; readonly lines: Lines }[] = [];

  constructor(source: RubySource) {
    this.source = source;
  }

  insert(at: number, text: string): void {
    this.edits.push(insertion(at, text));
  }

  annotate({ edits, braced }: Annotated): void {
    this.edits.push(...edits);
    for (const start of braced) this.braced.add(start);
  }

  add(gap: Gap, lines: Lines): void {
    this.statements.push({ gap, lines });
  }

  /** `declare %doc` and `declare %a{…}` describe what comes next, so nothing else may get between. */
  note(gap: Gap, lines: Lines): void {
    this.notes.push({ gap, lines });
  }

  /** No empty line is added outside a declaration, since that would be Ruby. */
  text(): string {
    const { unit, protections } = this.source;
    const { text } = unit.file;
    const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
    const whole = [...this.statements, ...this.notes].map(({ gap: { at, indent }, lines }) => {
      const depth = Math.ceil(indent.length / 2);
      const indented = lines(depth)
        .flatMap((line) => line.split("\n"))
        .map(
          (line) => `${line === "" ? "" : indent + line.slice(line.startsWith(pad(depth)) ? depth * 2 : 0)}${lineEnd}`,
        );
      return insertion(at, indented.join(""));
    });
    const casts = [...protections].flatMap(([start, edit]) => (this.braced.has(start) ? [] : [edit]));
    return new EditedText(text, [...whole, ...casts, ...this.edits]).text;
  }
}
