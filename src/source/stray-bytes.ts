import { isUtf8 } from "node:buffer";
import type { Attempt } from "./encoding.ts";

/** Code with its strings closed, up to a `#` that opens no interpolation. */
const BEFORE_COMMENT = /^(?:[^"'#]|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*(?=#(?!\{))/;

/**
 * UTF-8 with other bytes in its comments or after `__END__`, where Ruby allows any. Those parts are read one byte a
 * character and written back so; the rest of the file still means what it says.
 */
export function decodeStrayBytes(bytes: Buffer): Attempt {
  const raw = bytes.toString("latin1");
  const dataAt = raw.search(/^__END__\r?\n/m);
  const data = dataAt < 0 ? "" : raw.slice(dataAt);
  const comments = new Set<string>();
  let stray: Attempt["stray"];
  let text = "";
  let isInBlockComment = false;
  for (const line of raw.slice(0, raw.length - data.length).split(/(?<=\n)/)) {
    isInBlockComment = line.startsWith("=begin") || (isInBlockComment && !line.startsWith("=end"));
    const whole = Buffer.from(line, "latin1");
    if (isUtf8(whole)) {
      text += whole.toString();
      continue;
    }
    const code = whole.subarray(0, isInBlockComment ? 0 : BEFORE_COMMENT.exec(line.slice(0, 2000))?.[0].length);
    if (!isUtf8(code))
      return {
        text: text + whole.toString() + data,
        encode: () => bytes,
        stray: { offset: text.length + code.toString().indexOf("\ufffd"), isAllowed: false },
      };
    const comment = line.slice(code.length);
    text += code.toString();
    stray ??= { offset: text.length + comment.search(/[^\0-\x7f]/), isAllowed: true };
    comments.add(comment);
    text += comment;
  }

  const encodeLine = (line: string): Buffer => {
    const start =
      [0, ...[...line.matchAll(/#/g)].map(({ index }) => index)].find((at) => comments.has(line.slice(at))) ??
      line.length;
    return Buffer.concat([Buffer.from(line.slice(0, start)), Buffer.from(line.slice(start), "latin1")]);
  };
  const encode = (output: string): Buffer => {
    const kept = output.endsWith(data) ? data : "";
    return Buffer.concat([
      ...output
        .slice(0, output.length - kept.length)
        .split(/(?<=\n)/)
        .map(encodeLine),
      Buffer.from(kept, "latin1"),
    ]);
  };
  return { text: text + data, encode, stray };
}
