import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../model/errors.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../words.ts";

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
  const marked = unicodeEncoding(bytes);
  const head = asBuffer(bytes).toString("latin1", 0, 200);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  const chosen = marked ?? declared ?? encoding;
  const text = decode(name, bytes, chosen ?? "windows-1252");
  if (text.slice(0, 4096).includes("\0")) {
    const isOldExcel = startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0);
    throw new InputError({
      file: name,
      problem: isOldExcel ? "is an .xls workbook, or one with a password" : "is not in a known format",
      remedy: `Save it as ${isOldExcel ? "plain .xlsx or CSV" : "CSV, xlsx, JSON, GeoJSON, KML or KMZ"}`,
    });
  }
  // Western words have an accent here and there. Other scripts, misread, are nothing but accents.
  const garbled = chosen ? undefined : /[^\0-\x7f]{3,}/.exec(text)?.[0];
  if (garbled) {
    warn?.(`${name}: read as Windows-1252, which gives ${quote(garbled)}. If that is wrong, set --encoding.`);
  }
  // Windows tools may end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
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
