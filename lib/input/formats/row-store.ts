/**
 * Rows packed into bytes, for every format that cannot be read in place as CSV is. Five million rows as objects would
 * take gigabytes. Packed, they take less than their file, which can then be let go.
 */
import type { Rows } from "./raw-table.ts";

/** Each entry is one of these tags, a column in two bytes, and then four bytes or, for a number, eight. */
const [ROW, NUMBER, TEXT, SHARED, FAULT] = [0, 1, 2, 3, 4];
const HEAD = 3;
const LARGEST_CHUNK = 2 ** 20;

/** Texts that many cells hold, each kept once. */
export interface SharedTexts {
  at(index: number): string;
}

/** Says of a row that it is left out (`false`), that it is rejected and why, or nothing. */
export type RowFilter = (row: number) => false | string | undefined;

const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export class RowStore {
  size = 0;
  /** No row is split between two chunks. */
  readonly #full: Buffer[] = [];
  #chunk = Buffer.allocUnsafe(256);
  #view = viewOf(this.#chunk);
  #rowStart = 0;
  #end = 0;
  readonly #shared: SharedTexts | undefined;

  constructor(shared?: SharedTexts) {
    this.#shared = shared;
  }

  /** What is added from here on belongs to this row. */
  startRow(row: number): void {
    this.size++;
    this.#rowStart = this.#end;
    this.#addWord(ROW, 0, row);
  }

  /** A cell that is given both has the number for its value, and the text for what it shows. */
  add(column: number, value: number | string): void {
    if (typeof value === "string") {
      this.#addText(TEXT, column, value);
    } else {
      this.#addHead(NUMBER, column, 8);
      this.#view.setFloat64(this.#end, value, true);
      this.#end += 8;
    }
  }

  addShared(column: number, index: number): void {
    this.#addWord(SHARED, column, index);
  }

  /** The format itself rules this row out. */
  reject(reason: string): void {
    this.#addText(FAULT, 0, reason);
  }

  open(filter?: RowFilter): Rows {
    return new StoredRows([...this.#full, this.#chunk.subarray(0, this.#end)], this.#shared, filter);
  }

  #addWord(tag: number, column: number, word: number): void {
    this.#addHead(tag, column, 4);
    this.#view.setUint32(this.#end, word, true);
    this.#end += 4;
  }

  #addText(tag: number, column: number, text: string): void {
    this.#addHead(tag, column, 4 + 3 * text.length);
    const chunk = this.#chunk;
    const start = this.#end + 4;
    // Most cells are short and ASCII, and a loop copies those sooner than a call into Node returns.
    let length = 0;
    while (length < text.length && length < 24 && text.charCodeAt(length) < 128) {
      chunk[start + length] = text.charCodeAt(length++);
    }
    if (length < text.length) length = chunk.write(text, start);
    this.#view.setUint32(this.#end, length, true);
    this.#end = start + length;
  }

  #addHead(tag: number, column: number, room: number): void {
    if (this.#end + HEAD + room > this.#chunk.length) this.#moveRow(HEAD + room);
    this.#chunk[this.#end] = tag;
    this.#view.setUint16(this.#end + 1, column, true);
    this.#end += HEAD;
  }

  #moveRow(room: number): void {
    const old = this.#chunk;
    const begun = old.subarray(this.#rowStart, this.#end);
    if (this.#rowStart > 0) this.#full.push(old.subarray(0, this.#rowStart));
    this.#chunk = Buffer.allocUnsafe(
      Math.max(2 * begun.length + room, Math.min(2 * old.length, LARGEST_CHUNK)),
    );
    this.#view = viewOf(this.#chunk);
    this.#end = begun.copy(this.#chunk);
    this.#rowStart = 0;
  }
}

class StoredRows implements Rows {
  row = 0;
  width = 0;
  fault: string | undefined;
  readonly #chunks: Buffer[];
  readonly #shared: SharedTexts | undefined;
  readonly #filter: RowFilter | undefined;
  #bytes: Buffer = Buffer.alloc(0);
  #view = viewOf(this.#bytes);
  #at = 0;
  /** For each column of this row, where its number and its text stand in the chunk, or 0. */
  readonly #numbers: number[] = [];
  readonly #texts: number[] = [];

  constructor(chunks: Buffer[], shared?: SharedTexts, filter?: RowFilter) {
    this.#chunks = chunks.reverse();
    this.#shared = shared;
    this.#filter = filter;
  }

  next(): boolean {
    while (this.#at < this.#bytes.length || this.#nextChunk()) {
      this.#scanRow();
      const verdict = this.#filter?.(this.row);
      if (verdict) this.fault ??= verdict;
      if (verdict !== false && (this.width > 0 || this.fault)) return true;
    }
    return false;
  }

  #nextChunk(): boolean {
    const chunk = this.#chunks.pop();
    if (!chunk?.length) return false;
    [this.#bytes, this.#view, this.#at] = [chunk, viewOf(chunk), 0];
    return true;
  }

  #scanRow(): void {
    const bytes = this.#bytes;
    const view = this.#view;
    const numbers = this.#numbers;
    const texts = this.#texts;
    let width = 0;
    let at = this.#at + HEAD + 4;
    this.row = view.getUint32(at - 4, true);
    this.fault = undefined;
    while (at < bytes.length && bytes[at] !== ROW) {
      const tag = bytes[at];
      const column = view.getUint16(at + 1, true);
      at += HEAD;
      if (tag === FAULT) {
        this.fault = this.#textAt(at);
      } else {
        for (; width <= column; width++) numbers[width] = texts[width] = 0;
        (tag === NUMBER ? numbers : texts)[column] = at;
      }
      at += tag === NUMBER ? 8 : tag === SHARED ? 4 : 4 + view.getUint32(at, true);
    }
    this.width = width;
    this.#at = at;
  }

  #textAt(at: number): string {
    const word = this.#view.getUint32(at, true);
    const isShared = this.#bytes[at - HEAD] === SHARED;
    return isShared
      ? (this.#shared as SharedTexts).at(word)
      : this.#bytes.toString("utf8", at + 4, at + 4 + word);
  }

  text(column: number): string {
    if (column >= this.width) return "";
    if (this.#texts[column]) return this.#textAt(this.#texts[column]);
    return this.isTyped(column) ? String(this.#view.getFloat64(this.#numbers[column], true)) : "";
  }

  isTyped(column: number): boolean {
    return column < this.width && this.#numbers[column] > 0;
  }

  plainNumber(column: number): number {
    const value = this.isTyped(column) ? this.#view.getFloat64(this.#numbers[column], true) : Number.NaN;
    return Number.isFinite(value) ? value : Number.NaN;
  }
}
