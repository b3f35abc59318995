import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

export interface DecodeOptions {
  /** For bytes that are not Unicode, and declare no encoding. */
  encoding?: string;
  warn?(message: string): void;
}

/** A file's text, without its byte-order mark. Throws for a file that is not text. */
export function decodeText({ name, bytes }: InputFile, { encoding, warn }: DecodeOptions = {}): string {
  const head = asBuffer(bytes).toString("latin1", 0, 200);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  const known = unicodeEncoding(bytes) ?? declared ?? encoding;
  const text = known ? decode(name, bytes, known) : guess(name, bytes, warn);
  const controls = [...text.slice(0, 4096).replace(/\0+$/, "")].filter((character) => character < "\t");
  const isOldExcel = startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0);
  if (controls.length > 8 || isOldExcel) {
    throw new InputError({
      file: name,
      problem: isOldExcel ? "is an .xls workbook, or one with a password" : "is not in a known format",
      remedy: `Save it as ${isOldExcel ? "plain .xlsx or CSV" : "CSV, xlsx, JSON, GeoJSON, KML or KMZ"}`,
    });
  }
  // Databases pad with NUL, and Windows tools may end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replaceAll("\0", "");
}

/** For bytes that are not sound UTF-8. Only names can come out wrong, since digits are the same in all. */
function guess(file: string, bytes: Uint8Array, warn: DecodeOptions["warn"]): string {
  const sample = new TextDecoder().decode(bytes.subarray(0, 1_000_000));
  const count = (pattern: RegExp) => sample.match(pattern)?.length ?? 0;
  if (count(/[\u00a0-\ufffc]/g) > count(/\ufffd/g)) {
    warn?.(`${file}: some bytes are not UTF-8, and are read as \ufffd.`);
    return decode(file, bytes, "utf-8");
  }
  const text = decode(file, bytes, "windows-1252");
  // Western words have an accent here and there. Other scripts, misread, are nothing but accents.
  const garbled = /\P{ASCII}{3,60}/u.exec(text)?.[0];
  if (garbled)
    warn?.(
      `${file}: read as Windows-1252, which gives ${quote(garbled)}. If that is wrong, give --encoding.`,
    );
  return text;
}

function unicodeEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return "utf-16be";
  return startsWith(bytes, 0xef, 0xbb, 0xbf) || isUtf8(bytes) ? "utf-8" : undefined;
}

function decode(file: string, bytes: Uint8Array, encoding: string): string {
  if (encoding === "utf-8")
    return isAscii(bytes) ? asBuffer(bytes).toString("latin1") : new TextDecoder().decode(bytes);
  try {
    // Outside a stream, some releases of Node take a short cut that reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new InputError({
      file,
      problem: `${quote(encoding)} is not a known encoding`,
      remedy: "Use a name such as windows-1251 or shift_jis, or save the file as UTF-8",
    });
  }
}
