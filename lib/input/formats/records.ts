/** Rows whose fields have names of their own, gathered one by one into a table with a column for each name. */
import { checkLimit } from "../limits.ts";
import type { RawTable, Source } from "./raw-table.ts";
import { type RowFilter, RowStore } from "./row-store.ts";

export type Fields = Record<string, unknown>;

const MOST_FIELDS = 1000;
const LONGEST_NESTED = 1000;

export class Records {
  readonly file: string;
  readonly store = new RowStore();
  readonly #columns = new Map<string, number>();
  /** The columns before the first field's, which their owner fills. */
  readonly #reserved: number;
  readonly #lines: number[] = [];
  readonly #placeOf: (row: number) => string;

  constructor(file: string, placeOf: (row: number) => string, reserved = 0) {
    this.file = file;
    this.#placeOf = placeOf;
    this.#reserved = reserved;
  }

  /** Starts a row with these fields, and says whether any is filled. With no line, its place in the list stands in. */
  add(fields: Fields, line?: number): boolean {
    const row = this.#lines.length + 1;
    checkLimit("rows", this.#lines.push(line ?? row), this.file);
    this.store.startRow(row);
    let isFilled = false;
    for (const name in fields) {
      const column = this.#columns.get(name) ?? this.#addColumn(name);
      const cell = cellOf(fields[name]);
      if (cell === undefined || column === MOST_FIELDS) continue;
      this.store.add(this.#reserved + column, cell);
      isFilled = true;
    }
    return isFilled;
  }

  #addColumn(name: string): number {
    if (this.#columns.size === MOST_FIELDS) return MOST_FIELDS;
    return this.#columns.set(name, this.#columns.size).size - 1;
  }

  /** `leading` heads the reserved columns. */
  table(source: Source, leading: string[] = [], filter?: RowFilter): RawTable {
    this.store.pack();
    return {
      file: this.file,
      source,
      size: this.store.size,
      headers: [...leading, ...this.#columns.keys()],
      readings: [() => this.store.open(filter)],
      locate: (row) => ({ line: this.#lines[row - 1], place: this.#placeOf(row) }),
    };
  }
}

/** `undefined` for a blank. An object or a list is its JSON, since it may be a position. */
function cellOf(value: unknown): number | string | undefined {
  if (typeof value === "number") return value;
  if (typeof value === "string") return value.trim() ? value : undefined;
  if (value === null || value === undefined) return undefined;
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "a date";
  try {
    return JSON.stringify(value).slice(0, LONGEST_NESTED);
  } catch {
    return Array.isArray(value) ? "a list" : "an object";
  }
}
