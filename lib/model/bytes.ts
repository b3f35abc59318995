/**
 * A run's reports may be several times a function's memory. So bytes that are only passed on may wait in a *spool*,
 * which in the cloud is the function's disk, and are read from it a block at a time.
 */
import { sum } from "./sum.ts";

export interface Spooled {
  readonly length: number;
  subarray(start: number, end?: number): Spooled;
  /** Copies all of it to this place. */
  readInto(target: Uint8Array, at: number): void;
}

export type Bytes = Uint8Array | Spooled;

/** Joins pieces, and keeps them somewhere. Whatever makes the pieces must not itself use the spool. */
export type Spool = (pieces: Iterable<Uint8Array>) => Bytes;

/** Text and bytes, end to end. No one string holds a site's clients, which may be more than a string can. */
export type Parts = Iterable<string | Uint8Array>;

export const BLOCK_BYTES = 1 << 20;

export function inMemory(pieces: Iterable<Uint8Array>): Uint8Array {
  const all = [...pieces];
  return all.length === 1 ? all[0] : Buffer.concat(all);
}

/** In a buffer of their own, which aligns them for any typed array. */
export function copyOf(bytes: Bytes): Uint8Array<ArrayBuffer> {
  if (bytes instanceof Uint8Array) return new Uint8Array(bytes);
  const copy = new Uint8Array(bytes.length);
  bytes.readInto(copy, 0);
  return copy;
}

export function loaded(bytes: Bytes): Uint8Array {
  return bytes instanceof Uint8Array ? bytes : copyOf(bytes);
}

/** The chunks end to end, in blocks of one size but for the last. Each block takes the place of the one before. */
export function* blocksOf(chunks: Bytes[]): Generator<Uint8Array> {
  const block = Buffer.allocUnsafe(Math.min(lengthOf(chunks), BLOCK_BYTES));
  let end = 0;
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      const piece = chunk.subarray(start, Math.min(start + block.length - end, chunk.length));
      if (piece instanceof Uint8Array) block.set(piece, end);
      else piece.readInto(block, end);
      start += piece.length;
      end = (end + piece.length) % block.length;
      if (end === 0) yield block;
    }
  }
  if (end > 0) yield block.subarray(0, end);
}

export function lengthOf(chunks: Bytes[]): number {
  return sum(chunks, ({ length }) => length);
}

/** As UTF-8, with short texts joined. */
export function* encoded(parts: Parts): Generator<Uint8Array> {
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") text += part;
    if (typeof part === "string" && text.length < BLOCK_BYTES) continue;
    if (text) yield Buffer.from(text);
    text = "";
    if (typeof part !== "string") yield part;
  }
  if (text) yield Buffer.from(text);
}
