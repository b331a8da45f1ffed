import type { ParseResult } from "@ruby/prism/src/deserialize.js";
import * as P from "@ruby/prism/src/nodes.js";
import { countAtMost, uniqueBy } from "../../source/collections.ts";
import type { Report } from "../../source/diagnostics.ts";
import type { EditedText } from "../../source/edits.ts";
import { LIMITS } from "../../source/limits.ts";
import type { SourceFile, Span } from "../../source/source-file.ts";
import { parseWithPrism } from "./prism.ts";

export type Node = P.Node;
export type Place = Node | P.Location;

/** Errors that only arise because Prism is given UTF-8 in place of the file's own encoding. */
const ABOUT_ENCODING =
  /multibyte|mixed_encoding|encoding_option|incompat_char|non_escaped_mbc|utf8_char_non_utf8|invalid_symbol|invalid_encoding/;

/** A parsed file. Prism counts UTF-8 bytes of the text without types; this is the one place that converts. */
export class Tree {
  readonly file: SourceFile;
  readonly root: P.ProgramNode;
  private readonly result: ParseResult;
  private readonly erased: EditedText | undefined;
  /** The byte after each non-ASCII character, and how many more bytes than UTF-16 units there are up to it. */
  private readonly wideEnds: number[] = [];
  private readonly surplus: number[] = [];

  private constructor(file: SourceFile, result: ParseResult, erased: EditedText | undefined) {
    this.file = file;
    this.root = result.value;
    this.result = result;
    this.erased = erased?.edits.length ? erased : undefined;
    const text = erased?.text ?? file.text;
    if (Buffer.byteLength(text) === text.length) return;
    let extra = 0;
    for (const { 0: character, index } of text.matchAll(/[^\0-\x7f]/gu)) {
      extra += Buffer.byteLength(character) - character.length;
      this.wideEnds.push(index + character.length + extra);
      this.surplus.push(extra);
    }
  }

  /** Reports the first syntax error of each line, and then returns nothing. */
  static parse(file: SourceFile, report: Report, erased?: EditedText): Tree | undefined {
    const text = erased?.text ?? file.text;
    const result = parseWithPrism(text);
    if (!result)
      return void report("limit-exceeded", file.span(0), "The nesting of this code", `${LIMITS.codeNesting} levels`);
    const tree = new Tree(file, result, erased);
    if (result.errors.length === 0) return tree;

    const isForeign = /^(?:.*\n)?.*#.*coding *[:=] *(?!utf-?8)/i.test(text.slice(0, 400));
    const errors = result.errors.filter(({ type }) => !(isForeign && ABOUT_ENCODING.test(type)));
    // After a missing `end`, Prism also says that it assumes one.
    const causes = errors.filter(({ type }) => type !== "unexpected_token_close_context");
    const firsts = uniqueBy(
      (causes.length > 0 ? causes : errors).slice(0, 1000),
      ({ location }) => file.position(tree.start(location)).line,
    );
    for (const { location, message } of firsts.slice(0, 20)) {
      report("ruby-syntax", tree.span(location), message.charAt(0).toUpperCase() + message.slice(1, 300));
    }
    return errors.length === 0 ? tree : undefined;
  }

  start(place: Place): number {
    const offset = this.units(locationOf(place).startOffset);
    return this.erased ? this.erased.originalStart(offset) : offset;
  }

  end(place: Place): number {
    const { startOffset, length } = locationOf(place);
    if (length === 0) return this.start(place);
    const offset = this.units(startOffset + length);
    return this.erased ? this.erased.originalEnd(offset) : offset;
  }

  span(place: Place): Span {
    return { file: this.file, start: this.start(place), end: this.end(place) };
  }

  slice(place: Place): string {
    return this.file.text.slice(this.start(place), this.end(place));
  }

  comments(): Span[] {
    return this.result.comments.map(({ location }) => this.span(location));
  }

  private units(bytes: number): number {
    return this.wideEnds.length === 0 ? bytes : bytes - (this.surplus[countAtMost(this.wideEnds, bytes) - 1] ?? 0);
  }
}

function locationOf(place: Place): P.Location {
  return "location" in place ? place.location : place;
}
