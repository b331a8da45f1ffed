import type { Report } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import { SourceFile } from "./source-file.ts";

/** What of iconv-lite is used. It is loaded only for a file that needs it. */
export interface Codecs {
  encodingExists(name: string): boolean;
  decode(bytes: Buffer, name: string): string;
  encode(text: string, name: string): Buffer;
}

export interface Decoded {
  readonly file: SourceFile;
  /** Turns text that was derived from the file's back into bytes of its encoding. */
  readonly encode: (text: string) => Buffer;
}

const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);
const MAGIC = /^(?:#!.*\n)?[ \t]*#.*?coding[ \t]*[:=][ \t]*([\w.-]+?)(?:-(?:unix|dos|mac))?(?![\w.-])/i;
const BYTEWISE = /^(?:binary|ascii-8bit|(?:us-)?ascii|iso-?8859-1|latin-?1)$/i;
const ALIASES: Readonly<Record<string, string>> = {
  "windows-31j": "cp932",
  sjis: "shift_jis",
  eucjp: "euc-jp",
  "eucjp-ms": "euc-jp",
  cp51932: "euc-jp",
};
const SAVE_AS_UTF8 = "Save it as UTF-8, or name its encoding in a first line such as `# encoding: ISO-8859-1`.";

/** The one place where bytes become text: by a byte-order mark, else a magic comment, else as UTF-8. */
export function decode(path: string, bytes: Buffer, codecs: () => Codecs, report: Report): Decoded | undefined {
  const refuse = (cause: string, fix: string, before = ""): undefined =>
    void report("unreadable-text", new SourceFile(path, before).span(before.length), cause, fix);
  if (bytes.length > LIMITS.fileBytes)
    return void report(
      "limit-exceeded",
      new SourceFile(path, "").span(0),
      "The size of this file",
      `${LIMITS.fileBytes / 2 ** 20} MB`,
    );

  const decoded = decodeMarked(bytes) ?? decodeDeclared(bytes, codecs);
  if (typeof decoded === "string") return refuse(decoded, SAVE_AS_UTF8);
  const { text, encode, isExact } = decoded;
  const dataAt = text.search(/^__END__\r?$/m);
  const nul = text.indexOf("\0");
  if (nul >= 0 && (dataAt < 0 || nul < dataAt)) {
    const isWide = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/.test(text);
    return refuse(
      isWide ? "looks like UTF-16 without a byte-order mark" : "is binary: it holds a NUL byte",
      isWide ? "Save it as UTF-8." : "Leave it out of the paths.",
    );
  }
  if (!text.includes("\n") && /\r./.test(text))
    return refuse(
      "ends its lines with a carriage return alone, which Ruby does not read as line ends",
      "Save it with LF or CRLF line ends.",
    );
  if (isExact) return { file: new SourceFile(path, text), encode };

  // Ruby allows any bytes in comments and after `__END__`; one byte a character keeps them as they are.
  const stray = [...text.slice(0, dataAt < 0 ? undefined : dataAt).matchAll(/^(?![ \t]*#)[^\n#\ufffd]*\ufffd/gm)][0];
  if (stray)
    return refuse("is not valid in its encoding here", SAVE_AS_UTF8, text.slice(0, stray.index + stray[0].length - 1));
  return { file: new SourceFile(path, bytes.toString("latin1")), encode: (output) => Buffer.from(output, "latin1") };
}

interface Attempt {
  readonly text: string;
  readonly encode: Decoded["encode"];
  /** Encoding the text gives the bytes again. */
  readonly isExact: boolean;
}

/** Ruby cannot read UTF-16 or UTF-32, so those become UTF-8. */
function decodeMarked(bytes: Buffer): Attempt | string | undefined {
  const mark = bytes.subarray(0, 4).toString("hex");
  if (mark === "fffe0000" || mark === "0000feff") return "is UTF-32";
  if (mark.startsWith("efbbbf")) {
    const inner = utf8(bytes.subarray(3));
    return { ...inner, encode: (text) => Buffer.concat([UTF8_BOM, inner.encode(text)]) };
  }
  if (!mark.startsWith("fffe") && !mark.startsWith("feff")) return undefined;
  if (bytes.length % 2 === 1) return "begins like UTF-16, but has an odd number of bytes";
  const units = mark.startsWith("feff") ? Buffer.from(bytes).swap16() : bytes;
  return { text: units.subarray(2).toString("utf16le"), encode: (text) => Buffer.from(text), isExact: true };
}

function decodeDeclared(bytes: Buffer, codecs: () => Codecs): Attempt | string {
  const name = MAGIC.exec(bytes.subarray(0, 400).toString("latin1"))?.[1]?.toLowerCase();
  if (name === undefined || /^utf-?8/.test(name) || bytes.every((byte) => byte < 0x80)) return utf8(bytes);
  if (BYTEWISE.test(name))
    return { text: bytes.toString("latin1"), encode: (text) => Buffer.from(text, "latin1"), isExact: true };
  const known = ALIASES[name] ?? name;
  if (!codecs().encodingExists(known)) return `names the encoding ${name}, which is not known`;
  const text = codecs().decode(bytes, known);
  if (codecs().encode(text, known).equals(bytes))
    return { text, encode: (output) => codecs().encode(output, known), isExact: true };

  // Some characters have two spellings, so the lines that stay as they are keep their own bytes.
  if (text.includes("\ufffd")) return `is not valid ${name}`;
  const raw = bytes.toString("latin1").split("\n");
  const originals = new Map(text.split("\n").map((line, index) => [line, raw[index] ?? ""]));
  const encode = (output: string): Buffer =>
    Buffer.from(
      output
        .split("\n")
        .map((line) => originals.get(line) ?? codecs().encode(line, known).toString("latin1"))
        .join("\n"),
      "latin1",
    );
  return { text, encode, isExact: true };
}

function utf8(bytes: Buffer): Attempt {
  const text = bytes.toString("utf8");
  return {
    text,
    encode: (output) => Buffer.from(output),
    isExact: !text.includes("\ufffd") || Buffer.from(text).equals(bytes),
  };
}
