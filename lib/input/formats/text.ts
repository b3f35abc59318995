/** Text stays as the bytes that it came in. A file of 500 MB would be a string of up to a gigabyte. */
import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../model/errors.ts";
import { FORMATS } from "../file-names.ts";
import type { InputFile } from "../upload.ts";
import { quote } from "../user-text.ts";

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

const PIECE = 2 ** 16;
/** In these, a byte that looks like ASCII may be half of another character. */
const MULTI_BYTE = /^(utf-16|gb|big5|euc|shift|iso-2022)/;

export class Text {
  readonly bytes: Buffer;
  /** That of the file, which for a multi-byte encoding is not that of `bytes`. */
  readonly encoding: string;
  readonly #decoder: TextDecoder | undefined;

  /** With no decoder the bytes are UTF-8. */
  constructor(bytes: Uint8Array, encoding = "utf-8", decoder?: TextDecoder) {
    this.bytes = asBuffer(bytes);
    this.encoding = encoding;
    this.#decoder = decoder;
  }

  slice(start = 0, end = this.bytes.length): string {
    if (!this.#decoder) return this.bytes.toString("utf8", start, end);
    const part = this.bytes.subarray(start, end);
    if (isAscii(part)) return part.toString("latin1");
    // Outside a stream, some releases of Node take a short cut that reads Windows-1252 as Latin-1.
    return this.#decoder.decode(part, { stream: true }) + this.#decoder.decode();
  }

  /** All of it from `start` on, a little at a time. */
  pieces(start = 0): Iterable<string> {
    return decodeInPieces(this.bytes.subarray(start), this.#decoder ?? new TextDecoder());
  }

  /** Where the first byte stands that is not white space, or -1. */
  get start(): number {
    return this.bytes.findIndex((byte) => byte > 32);
  }
}

function* decodeInPieces(bytes: Uint8Array, decoder: TextDecoder): Iterable<string> {
  for (let at = 0; at < bytes.length; at += PIECE) {
    yield decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
  }
  yield decoder.decode();
}

export interface DecodeOptions {
  /** For bytes that are not Unicode, and declare no encoding. */
  encoding?: string;
  warn?(message: string): void;
}

/** A file's text, without its byte-order mark, in bytes where ASCII means itself. Throws for a file that is not text. */
export function openText(file: InputFile, options: DecodeOptions = {}): Text {
  const head = asBuffer(file.bytes).toString("latin1", 0, 200);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  const encoding =
    markedEncoding(file.bytes) ?? encodingOf(file, { ...options, encoding: declared ?? options.encoding });
  const decoder = decoderFor(encoding, file.name);
  const isRecoded = decoder && MULTI_BYTE.test(decoder.encoding);
  const bytes = isRecoded ? toUtf8(file.bytes, decoder) : file.bytes;
  refuseBinary(file, bytes);
  return new Text(withoutPadding(bytes), encoding, isRecoded ? undefined : decoder);
}

/** UTF-8 if the bytes are sound as that, else the encoding that is given, else a guess. */
export function encodingOf({ name, bytes }: InputFile, { encoding, warn }: DecodeOptions): string {
  if (isUtf8(bytes)) return "utf-8";
  if (encoding) return encoding;
  // Only names can come out wrong, since digits are the same in all.
  const sample = new TextDecoder().decode(bytes.subarray(0, 1_000_000));
  const count = (pattern: RegExp) => sample.match(pattern)?.length ?? 0;
  if (count(/[\u00a0-\ufffc]/g) > count(/\ufffd/g)) {
    warn?.(`${name}: some bytes are not UTF-8, and are read as \ufffd.`);
    return "utf-8";
  }
  // Western words have an accent here and there. Other scripts, misread, are nothing but accents.
  for (const piece of decodeInPieces(bytes, new TextDecoder("windows-1252"))) {
    const garbled = /\P{ASCII}{3,60}/u.exec(piece)?.[0];
    if (!garbled) continue;
    warn?.(
      `${name}: read as Windows-1252, which gives ${quote(garbled)}. If that is wrong, give --encoding.`,
    );
    break;
  }
  return "windows-1252";
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return "utf-16be";
  return startsWith(bytes, 0xef, 0xbb, 0xbf) ? "utf-8" : undefined;
}

/** `undefined` for UTF-8, which needs none. */
export function decoderFor(encoding: string, file: string): TextDecoder | undefined {
  try {
    return encoding === "utf-8" ? undefined : new TextDecoder(encoding);
  } catch {
    throw new InputError({
      file,
      problem: `${quote(encoding)} is not a known encoding`,
      remedy: "Use a name such as windows-1251 or shift_jis, or save the file as UTF-8",
    });
  }
}

function toUtf8(bytes: Uint8Array, decoder: TextDecoder): Buffer {
  // Pages that are never written take no memory.
  const recoded = Buffer.allocUnsafe(3 * bytes.length + 3);
  let length = 0;
  for (const piece of decodeInPieces(bytes, decoder)) length += recoded.write(piece, length);
  return recoded.subarray(0, length);
}

function refuseBinary(file: InputFile, bytes: Uint8Array): void {
  const head = asBuffer(bytes).toString("latin1", 0, 4096).replace(/\0+$/, "");
  const isOldExcel = startsWith(file.bytes, 0xd0, 0xcf, 0x11, 0xe0);
  if (!isOldExcel && [...head].filter((character) => character < "\t").length <= 8) return;
  throw new InputError({
    file: file.name,
    problem: isOldExcel ? "is an .xls workbook, or one with a password" : "is not in a known format",
    remedy: `Save it as ${isOldExcel ? "plain .xlsx or CSV" : FORMATS}`,
  });
}

/** Databases pad with NUL, and Windows tools may end a file with Ctrl-Z. */
function withoutPadding(given: Uint8Array): Uint8Array {
  const start = startsWith(given, 0xef, 0xbb, 0xbf) ? 3 : 0;
  const bytes = asBuffer(given).subarray(start, given.at(-1) === 0x1a ? -1 : undefined);
  if (!bytes.includes(0)) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) kept[length++] = bytes[at];
  return kept.subarray(0, length);
}
