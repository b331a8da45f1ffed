import type { Report } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import { SourceFile } from "./source-file.ts";
import { decodeStrayBytes } from "./stray-bytes.ts";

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

export interface Attempt {
  readonly text: string;
  readonly encode: Decoded["encode"];
  /** Where the first bytes are that the encoding does not have, and whether Ruby allows them there. */
  readonly stray?: { readonly offset: number; readonly isAllowed: boolean } | undefined;
}

const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);
const MAGIC = /^(?:#![^\n]*\n)?[ \t]*#[^\n]*?coding[ \t]*[:=][ \t]*([\w.-]+?)(?:-(?:unix|dos|mac))?(?![\w.-])/i;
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
export function decode(
  path: string,
  bytes: Buffer | string,
  codecs: () => Codecs,
  report: Report,
): Decoded | undefined {
  const refuse = (cause: string, fix: string, before = ""): undefined =>
    void report("unreadable-text", new SourceFile(path, before).span(before.length), cause, fix);
  if (bytes.length > LIMITS.fileBytes) return refuseSize(path, report);

  const decoded =
    typeof bytes === "string"
      ? asUtf8(bytes.replace(/^\ufeff/, ""))
      : (decodeMarked(bytes) ?? decodeDeclared(bytes, codecs));
  if (typeof decoded === "string") return refuse(decoded, SAVE_AS_UTF8);
  const { text, encode, stray } = decoded;
  const nul = text.indexOf("\0");
  if (nul >= 0 && !/^__END__\r?$/m.test(text.slice(0, nul))) {
    const isWide = /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/.test(text);
    return refuse(
      isWide ? "looks like UTF-16 without a byte-order mark" : "is binary: it holds a NUL byte",
      isWide ? "Save it as UTF-8." : "Leave it out of the paths.",
    );
  }
  if (/\r[^\n]/.test(text) && !text.slice(0, -1).includes("\n"))
    return refuse(
      "ends its lines with a carriage return alone, which Ruby does not read as line ends",
      "Save it with LF or CRLF line ends.",
    );
  if (stray && !stray.isAllowed)
    return refuse(`is not valid ${declaredIn(text) ?? "UTF-8"} here`, SAVE_AS_UTF8, text.slice(0, stray.offset));
  const file = new SourceFile(path, text);
  if (stray) report("stray-bytes", file.span(stray.offset, stray.offset + 1));
  return { file, encode };
}

export function refuseSize(path: string, report: Report, limit = `${LIMITS.fileBytes / 2 ** 20} MB`): undefined {
  report("limit-exceeded", new SourceFile(path, "").span(0), "The size of this file", limit);
}

/** The encoding that a magic comment names, unless that is UTF-8. */
function declaredIn(text: string): string | undefined {
  const name = MAGIC.exec(text.slice(0, 400))?.[1];
  return name === undefined || /^(?:utf-?8|cp65001)/i.test(name) ? undefined : name;
}

function decodeMarked(bytes: Buffer): Attempt | string | undefined {
  const mark = bytes.subarray(0, 4).toString("hex");
  if (mark === "fffe0000" || mark === "0000feff") return "is UTF-32";
  const decoded = mark.startsWith("efbbbf")
    ? markedUtf8(bytes)
    : /^(?:fffe|feff)/.test(mark)
      ? utf16(bytes)
      : undefined;
  if (typeof decoded !== "object") return decoded;
  const name = declaredIn(decoded.text);
  const isAmbiguous = name !== undefined && !/^(?:binary|ascii-8bit)$/i.test(name) && /[^\0-\x7f]/.test(decoded.text);
  return isAmbiguous ? `begins with a byte-order mark of Unicode, but names the encoding ${name}` : decoded;
}

function markedUtf8(bytes: Buffer): Attempt {
  const inner = utf8(bytes.subarray(UTF8_BOM.length));
  return { ...inner, encode: (text) => Buffer.concat([UTF8_BOM, inner.encode(text)]) };
}

/** Ruby cannot read UTF-16, so it becomes UTF-8, and so does a magic comment that names it. */
function utf16(bytes: Buffer): Attempt | string {
  if (bytes.length % 2 === 1) return "begins like UTF-16, but has an odd number of bytes";
  const text = (bytes[0] === 0xfe ? Buffer.from(bytes).swap16() : bytes).subarray(2).toString("utf16le");
  const name = declaredIn(text);
  return asUtf8(name !== undefined && /^utf-?16/i.test(name) ? text.replace(name, "UTF-8") : text);
}

function decodeDeclared(bytes: Buffer, codecs: () => Codecs): Attempt | string {
  const name = declaredIn(bytes.toString("latin1", 0, 400));
  if (name === undefined || bytes.every((byte) => byte < 0x80)) return utf8(bytes);
  if (BYTEWISE.test(name)) return { text: bytes.toString("latin1"), encode: (text) => Buffer.from(text, "latin1") };
  const known = ALIASES[name.toLowerCase()] ?? name;
  if (!codecs().encodingExists(known)) return `names the encoding ${name}, which is not known`;
  const text = codecs().decode(bytes, known);
  const encode = (output: string): Buffer => codecs().encode(output, known);
  if (encode(text).equals(bytes)) return { text, encode };
  if (text.includes("\ufffd")) return { text, encode, stray: { offset: text.indexOf("\ufffd"), isAllowed: false } };

  // Some characters have two spellings, so the lines that stay as they are keep their own bytes.
  const raw = bytes.toString("latin1").split("\n");
  const originals = new Map(text.split("\n").map((line, index) => [line, raw[index] ?? ""]));
  const encodeLine = (line: string): string => originals.get(line) ?? encode(line).toString("latin1");
  return { text, encode: (output) => Buffer.from(output.split("\n").map(encodeLine).join("\n"), "latin1") };
}

function utf8(bytes: Buffer): Attempt {
  const text = bytes.toString("utf8");
  const isBinary = (): boolean => text.slice(0, 400).includes("\0") && !text.includes("__END__");
  return !text.includes("\ufffd") || isBinary() || Buffer.from(text).equals(bytes)
    ? asUtf8(text)
    : decodeStrayBytes(bytes);
}

function asUtf8(text: string): Attempt {
  return { text, encode: (output) => Buffer.from(output) };
}
