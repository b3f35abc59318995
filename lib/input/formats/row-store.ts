/**
 * Rows packed into bytes, for every format that cannot be read in place as CSV is. Five million rows as objects would
 * take gigabytes. Packed a batch at a time, they take less than their file, which can then be let go.
 */
import type { Rows } from "./raw-table.ts";

/** An entry's key is `KINDS` × its column + its kind. What speaks of a whole row has one of the last two keys. */
const [NUMBER, TEXT, SHARED, KINDS] = [0, 1, 2, 3];
const [FAULT, ROW] = [0xfffe, 0xffff];
/** Entries and characters together. No row is split between two batches. */
const BATCH_SIZE = 2 ** 14;

/** The value of a text or a fault is its length in `texts`, where they stand end to end. */
interface Batch {
  keys: Uint16Array;
  values: Float64Array;
  texts: Buffer;
}

/** Texts that many cells hold, each kept once. */
export interface SharedTexts {
  at(index: number): string;
}

/** Says of a row that it is left out (`false`), that it is rejected and why, or nothing. */
export type RowFilter = (row: number) => false | string | undefined;

export class RowStore {
  size = 0;
  readonly #batches: Batch[] = [];
  #keys: number[] = [];
  #values: number[] = [];
  #texts = "";
  readonly #shared: SharedTexts | undefined;

  constructor(shared?: SharedTexts) {
    this.#shared = shared;
  }

  /** What is added from here on belongs to this row. */
  startRow(row: number): void {
    if (this.#keys.length + this.#texts.length >= BATCH_SIZE) this.pack();
    this.size++;
    this.#addEntry(ROW, row);
  }

  /** A cell that is given both has the number for its value, and the text for what it shows. */
  add(column: number, value: number | string): void {
    this.#addEntry(KINDS * column + (typeof value === "string" ? TEXT : NUMBER), value);
  }

  addShared(column: number, index: number): void {
    this.#addEntry(KINDS * column + SHARED, index);
  }

  /** The format itself rules this row out. */
  reject(reason: string): void {
    this.#addEntry(FAULT, reason);
  }

  /** Call it after the last row too, since an upload may have thousands of short tables. */
  pack(): void {
    if (this.#keys.length === 0) return;
    const [keys, values] = [new Uint16Array(this.#keys), new Float64Array(this.#values)];
    this.#batches.push({ keys, values, texts: Buffer.from(this.#texts) });
    [this.#keys, this.#values, this.#texts] = [[], [], ""];
  }

  open(filter?: RowFilter): Rows {
    this.pack();
    return new StoredRows(rowsIn(this.#batches), this.#shared, filter);
  }

  #addEntry(key: number, value: number | string): void {
    this.#keys.push(key);
    this.#values.push(typeof value === "string" ? value.length : value);
    if (typeof value === "string") this.#texts += value;
  }
}

interface StoredRow {
  row: number;
  fault?: string;
  /** By column. A number among the texts is that of a shared one. */
  numbers: (number | undefined)[];
  texts: (number | string | undefined)[];
}

function* rowsIn(batches: Batch[]): Generator<StoredRow> {
  for (const { keys, values, texts } of batches) {
    const decoded = texts.toString();
    for (let entry = 0, end = 0; entry < keys.length; ) {
      const row: StoredRow = { row: values[entry++], fault: undefined, numbers: [], texts: [] };
      for (; entry < keys.length && keys[entry] !== ROW; entry++) {
        const [key, value, start] = [keys[entry], values[entry], end];
        const [column, kind] = [Math.floor(key / KINDS), key % KINDS];
        if (key === FAULT || kind === TEXT) end += value;
        if (key === FAULT) row.fault = decoded.slice(start, end);
        else if (kind === NUMBER) row.numbers[column] = value;
        else row.texts[column] = kind === SHARED ? value : decoded.slice(start, end);
      }
      yield row;
    }
  }
}

class StoredRows implements Rows {
  row = 0;
  width = 0;
  fault: string | undefined;
  readonly #stored: Iterator<StoredRow>;
  readonly #shared: SharedTexts | undefined;
  readonly #filter: RowFilter | undefined;
  #numbers: StoredRow["numbers"] = [];
  #texts: StoredRow["texts"] = [];

  constructor(stored: Iterator<StoredRow>, shared?: SharedTexts, filter?: RowFilter) {
    this.#stored = stored;
    this.#shared = shared;
    this.#filter = filter;
  }

  next(): boolean {
    for (let step = this.#stored.next(); !step.done; step = this.#stored.next()) {
      ({ row: this.row, fault: this.fault, numbers: this.#numbers, texts: this.#texts } = step.value);
      this.width = Math.max(this.#numbers.length, this.#texts.length);
      const verdict = this.#filter?.(this.row);
      if (verdict) this.fault ??= verdict;
      if (verdict !== false && (this.width > 0 || this.fault)) return true;
    }
    return false;
  }

  text(column: number): string {
    const text = this.#texts[column] ?? String(this.#numbers[column] ?? "");
    return typeof text === "string" ? text : (this.#shared as SharedTexts).at(text);
  }

  isTyped(column: number): boolean {
    return this.#numbers[column] !== undefined;
  }

  plainNumber(column: number): number {
    const value = this.#numbers[column] as number;
    return Number.isFinite(value) ? value : Number.NaN;
  }
}
