/**
 * Delimited text. The quick parsers on npm assume that every row is as wide as the header, and run a short row
 * into the next; those that give each row's line and width take several times as long as solving does.
 */

import type { IdWriter } from "../../model/ids.ts";
import { readDecimal } from "./decimal.ts";
import type { DecimalMark, RawTable, Rows } from "./raw-table.ts";
import type { Text } from "./text.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const PIECE = 2 ** 16;
/** As in a spreadsheet. Further cells are counted but not kept. */
const MOST_COLUMNS = 16_384;

export function csvTable(file: string, text: Text): RawTable {
  const delimiters = DELIMITERS.filter((delimiter) => delimiter === "," || text.bytes.includes(delimiter));
  return {
    file,
    text,
    source: { format: "CSV", encoding: text.encoding },
    size: countLineBreaks(text.bytes) + 1,
    readings: delimiters.map((delimiter) => () => new CsvRows(text, delimiter)),
  };
}

/** A line ends with LF, CRLF or CR. */
function countLineBreaks(bytes: Buffer): number {
  let count = 0;
  // A string is searched several times as fast as bytes are.
  for (let start = 0; start < bytes.length; start += PIECE) {
    const piece = bytes.toString("latin1", start, start + PIECE);
    for (let at = piece.indexOf("\n"); at >= 0; at = piece.indexOf("\n", at + 1)) count++;
    for (let at = piece.indexOf("\r"); at >= 0; at = piece.indexOf("\r", at + 1)) {
      if (bytes[start + at + 1] !== LF) count++;
    }
  }
  return count;
}

function endsCell(code: number, delimiter: number): boolean {
  return code === delimiter || code === LF || code === CR;
}

class CsvRows implements Rows {
  row = 0;
  width = 0;
  readonly delimiter: string;
  /** The byte and the line at which the next row starts. */
  #position = 0;
  #line = 1;
  readonly #text: Text;
  readonly #codes: Buffer;
  /** The start and end of each cell of this row, with its quotes. */
  readonly #bounds = new Int32Array(2 * MOST_COLUMNS);

  constructor(text: Text, delimiter: string) {
    this.#text = text;
    this.#codes = text.bytes;
    this.delimiter = delimiter;
  }

  next(): boolean {
    while (this.#position < this.#codes.length) {
      this.#scanRow();
      if (this.width > 0) return true;
    }
    return false;
  }

  #scanRow(): void {
    const codes = this.#codes;
    const { length } = codes;
    const delimiter = this.delimiter.charCodeAt(0);
    let at = this.#position;
    let ending = delimiter;
    this.row = this.#line++;
    this.width = 0;
    for (let column = 0; ending === delimiter; column++, at++) {
      while (at < length && codes[at] === SPACE) at++;
      const start = at;
      if (at < length && codes[at] === QUOTE) at = this.#skipQuoted(at, delimiter);
      const quotes = at > start ? 2 : 0;
      while (at < length && !endsCell(codes[at], delimiter)) at++;
      ending = at < length ? codes[at] : LF;
      this.#bounds[2 * column] = start;
      this.#bounds[2 * column + 1] = at;
      if (at - start > quotes) this.width = column + 1;
    }
    this.#position = ending === CR && codes[at] === LF ? at + 1 : at;
  }

  /**
   * Past the quote that closes a cell. A quote that nothing closes properly is an ordinary character,
   * so that one stray quote cannot swallow the rows after it.
   */
  #skipQuoted(opening: number, delimiter: number): number {
    const codes = this.#codes;
    let lines = 0;
    let at = opening + 1;
    for (; codes[at] !== QUOTE || codes[++at] === QUOTE; at++) {
      if (at >= codes.length) return opening;
      if (codes[at] === LF || (codes[at] === CR && codes[at + 1] !== LF)) lines++;
    }
    let after = at;
    while (codes[after] === SPACE) after++;
    if (after < codes.length && !endsCell(codes[after], delimiter)) return opening;
    this.#line += lines;
    return at;
  }

  text(column: number): string {
    if (column >= this.width || column >= MOST_COLUMNS) return "";
    const cell = this.#text.slice(this.#bounds[2 * column], this.#bounds[2 * column + 1]).trim();
    if (cell.charCodeAt(cell.length - 1) !== QUOTE) return cell;
    const content =
      cell.length > 1 && cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
    // Exports write ="007" to make a spreadsheet keep the zeros.
    return content.startsWith('="') && content.endsWith('"') ? content.slice(2, -1) : content;
  }

  copyText(column: number, into: IdWriter): boolean {
    if (column >= this.width) return false;
    const start = this.#bounds[2 * column];
    const end = this.#bounds[2 * column + 1];
    const quotes = this.#quotesRound(start, end);
    return into.addPlain(this.#codes, start + quotes, end - quotes);
  }

  isTyped(): boolean {
    return false;
  }

  plainNumber(column: number, mark: DecimalMark | undefined): number {
    if (column >= this.width) return Number.NaN;
    const start = this.#bounds[2 * column];
    const end = this.#bounds[2 * column + 1];
    const quotes = this.#quotesRound(start, end);
    return readDecimal(this.#codes, start + quotes, end - quotes, mark);
  }

  /** How many stand at each end of a cell. */
  #quotesRound(start: number, end: number): number {
    return this.#codes[start] === QUOTE && this.#codes[end - 1] === QUOTE ? 1 : 0;
  }
}
