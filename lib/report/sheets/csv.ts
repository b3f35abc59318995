import { Writer } from "../writer.ts";

export type Cell = string | number | undefined;

/** Apostrophes count too, so that taking one off again always gives back the very text. */
const FORMULA = /^'*[=+\-@\t\r]/;
/** Excel splits at semicolons or tabs in some locales, and many readers trim what is not quoted. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

export function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return cell === undefined ? "" : String(cell);
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A CSV file's columns, each with the way to fill it from a row, and from what a site's rows share. */
export class Sheet<Row, Shared = unknown> {
  /** Opens with a byte order mark, without which Excel misreads accents. */
  readonly header: string;
  readonly #cells: ((row: Row, shared: Shared) => Cell)[];

  constructor(columns: Record<string, (row: Row, shared: Shared) => Cell>) {
    this.header = `\ufeffsite,${Object.keys(columns).join(",")}\r\n`;
    this.#cells = Object.values(columns);
  }

  /** Every sheet's first column is the site. */
  *lines(site: string, rows: Iterable<Row>, shared?: Shared): Generator<Uint8Array> {
    const first = csvCell(site);
    const writer = new Writer();
    for (const row of rows) {
      writer.text(first);
      for (const cellOf of this.#cells) {
        const cell = cellOf(row, shared as Shared);
        writer.text(",");
        if (typeof cell === "number") writer.number(cell);
        else if (cell !== undefined) writer.text(csvCell(cell));
      }
      writer.text("\r\n");
      if (writer.full.length > 0) yield* writer.full.splice(0);
    }
    yield* writer.finish();
  }
}
