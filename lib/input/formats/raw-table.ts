/** Every format comes down to tables of rows, so that names, units and faults are handled in one place. */

export type DecimalMark = "." | ",";

/** A cursor over rows. It makes no object for a row and no string for a number, since there may be millions. */
export interface Rows {
  /** Moves to the next row that is not empty. */
  next(): boolean;
  /** From 1: a table's line, or the place in a list. */
  readonly row: number;
  /** The cells up to the last filled one. */
  readonly width: number;
  /** Why the format itself rules this row out. */
  readonly fault?: string;
  /** What parts the cells, in delimited text. */
  readonly delimiter?: string;
  /** Empty for a blank or absent cell. Trimmed, except in JSON, where a string is exact. */
  text(column: number): string;
  /** Whether the format stores the cell as a number, so that it has no spelling. */
  isTyped(column: number): boolean;
  /** The cell's value if it is plainly a finite number, else NaN. Without a mark, no fraction is plain. */
  plainNumber(column: number, mark: DecimalMark | undefined): number;
}

export interface RawTable {
  file: string;
  /** At least its number of rows. */
  size: number;
  /** Each opens the rows in another way, one for each delimiter. The one that shows a header is right. */
  readings: (() => Rows)[];
  /** Present when fields have names of their own, and no row is a header. */
  headers?: string[];
  /** For a map, whose first two columns are each geometry's x and y: the projection, if the map names one. */
  map?: { crs?: string };
  /** Where a row stands in its file, when that is not simply line `row`. */
  locate?(row: number): { line: number; place?: string };
}

/** Where a row is, as a message says it. */
export function originOf(raw: RawTable, row: number): { file: string; place: string } {
  return { file: raw.file, place: raw.locate?.(row).place ?? `line ${row}` };
}

/** A row that its format rules out. */
export class FaultyRow {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** Rows that are already values in memory. */
export class ValueRows implements Rows {
  row = 0;
  width = 0;
  fault: string | undefined;
  #cells: readonly unknown[] = [];
  readonly #count: number;
  readonly #cellsOf: (index: number) => readonly unknown[] | FaultyRow;

  constructor(count: number, cellsOf: (index: number) => readonly unknown[] | FaultyRow) {
    this.#count = count;
    this.#cellsOf = cellsOf;
  }

  next(): boolean {
    while (this.row < this.#count) {
      const cells = this.#cellsOf(this.row++);
      this.fault = cells instanceof FaultyRow ? cells.reason : undefined;
      this.#cells = cells instanceof FaultyRow ? [] : cells;
      this.width = this.#cells.length;
      while (this.width > 0 && !this.isTyped(this.width - 1) && !this.text(this.width - 1)) this.width--;
      if (this.width > 0 || this.fault) return true;
    }
    return false;
  }

  text(column: number): string {
    const cell = this.#cells[column] ?? "";
    if (typeof cell === "string") return cell.trim() && cell;
    if (typeof cell !== "object") return String(cell);
    if (cell instanceof Date) return cell.toJSON()?.replace("T00:00:00.000Z", "") ?? "a date";
    return Array.isArray(cell) ? "a list" : "an object";
  }

  isTyped(column: number): boolean {
    return typeof this.#cells[column] === "number";
  }

  plainNumber(column: number): number {
    const cell = this.#cells[column];
    return Number.isFinite(cell) ? (cell as number) : Number.NaN;
  }
}

export type Fields = Record<string, unknown>;

/** A point on a map, or the reason why a feature has none. */
export type Located = [x: number, y: number] | FaultyRow;

const MOST_FIELDS = 1000;

function fieldNames(records: readonly unknown[]): string[] {
  const names = new Set<string>();
  for (const record of records) {
    if (typeof record !== "object" || Array.isArray(record)) continue;
    for (const name in record) if (names.size < MOST_FIELDS) names.add(name);
  }
  return [...names];
}

/** A list of objects as a table, with a column for each name that any of them has. */
export function recordTable(file: string, records: readonly unknown[], locate: RawTable["locate"]): RawTable {
  const headers = fieldNames(records);
  const cellsOf = (index: number) => {
    const record = records[index] as Fields;
    if (typeof record !== "object" || !record || Array.isArray(record))
      return new FaultyRow("is not an object");
    const cells = headers.map((name) => record[name]);
    return cells.some((cell) => (cell ?? "") !== "") ? cells : new FaultyRow("is empty");
  };
  return {
    file,
    size: records.length,
    headers,
    readings: [() => new ValueRows(records.length, cellsOf)],
    locate,
  };
}

export interface Feature {
  point: Located;
  properties: Fields;
}

export function mapTable(
  file: string,
  features: Feature[],
  locate: RawTable["locate"],
  crs?: string,
): RawTable {
  const names = fieldNames(features.map(({ properties }) => properties));
  const cellsOf = (index: number) => {
    const { point, properties } = features[index];
    return point instanceof FaultyRow ? point : [...point, ...names.map((name) => properties[name])];
  };
  const readings = [() => new ValueRows(features.length, cellsOf)];
  return {
    file,
    size: features.length,
    headers: ["longitude", "latitude", ...names],
    readings,
    map: { crs },
    locate,
  };
}
