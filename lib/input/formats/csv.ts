/**
 * Delimited text. The quick parsers on npm assume that every row is as wide as the header, and run a short row
 * into the next; those that give each row's line and width take several times as long as solving does.
 */
import type { DecimalMark, Rows, Sheet } from "../sheet.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const [LF, CR, SPACE, QUOTE, MINUS, ZERO] = [...'\n\r "-0'].map((character) => character.charCodeAt(0));
/** As in a spreadsheet. Further cells are counted but not kept. */
const MOST_COLUMNS = 16_384;
/** Up to this many digits, a decimal is the quotient of two exact doubles, and so rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export function csvSheet(file: string, text: string): Sheet {
  const readings = DELIMITERS.filter((delimiter) => delimiter === "," || text.includes(delimiter));
  return {
    file,
    size: countLineBreaks(text) + 1,
    readings: readings.map((delimiter) => () => new CsvRows(text, delimiter)),
  };
}

/** A line ends with LF, CRLF or CR. */
function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text.charCodeAt(at + 1) !== LF) count++;
  }
  return count;
}

class CsvRows implements Rows {
  row = 0;
  width = 0;
  readonly delimiter: string;
  readonly #text: string;
  /** The start and end of each cell of this row, with its quotes. */
  readonly #bounds = new Int32Array(2 * MOST_COLUMNS);
  #position = 0;
  #line = 1;

  constructor(text: string, delimiter: string) {
    this.#text = text;
    this.delimiter = delimiter;
  }

  next(): boolean {
    while (this.#position < this.#text.length) {
      this.#scanRow();
      if (this.width > 0) return true;
    }
    return false;
  }

  #scanRow(): void {
    const text = this.#text;
    const delimiter = this.delimiter.charCodeAt(0);
    let at = this.#position;
    let code = delimiter;
    this.row = this.#line++;
    this.width = 0;
    for (let column = 0; code === delimiter; column++, at++) {
      while (at < text.length && text.charCodeAt(at) === SPACE) at++;
      const start = at;
      if (at < text.length && text.charCodeAt(at) === QUOTE) at = this.#skipQuoted(at, delimiter);
      const isQuoted = at > start;
      for (code = LF; at < text.length; at++, code = LF) {
        code = text.charCodeAt(at);
        if (code === delimiter || code === LF || code === CR) break;
      }
      this.#bounds[2 * column] = start;
      this.#bounds[2 * column + 1] = at;
      if (at - start > (isQuoted ? 2 : 0)) this.width = column + 1;
    }
    this.#position = code === CR && text.charCodeAt(at) === LF ? at + 1 : at;
  }

  /**
   * Past the quote that closes a cell. A quote that nothing closes properly is an ordinary character,
   * so that one stray quote cannot swallow the rows after it.
   */
  #skipQuoted(opening: number, delimiter: number): number {
    const text = this.#text;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text.charCodeAt(closing + 1) === QUOTE) closing = text.indexOf('"', closing + 2);
    if (closing < 0) return opening;
    let after = closing + 1;
    while (text.charCodeAt(after) === SPACE) after++;
    const code = after < text.length ? text.charCodeAt(after) : LF;
    if (code !== delimiter && code !== LF && code !== CR) return opening;
    for (let at = opening; at < closing; at++) {
      const inner = text.charCodeAt(at);
      if (inner === LF || (inner === CR && text.charCodeAt(at + 1) !== LF)) this.#line++;
    }
    return closing + 1;
  }

  text(column: number): string {
    if (column >= this.width || column >= MOST_COLUMNS) return "";
    const cell = this.#text.slice(this.#bounds[2 * column], this.#bounds[2 * column + 1]).trim();
    if (!cell.endsWith('"')) return cell;
    const content =
      cell.length > 1 && cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
    // Exports write ="007" to make a spreadsheet keep the zeros.
    return content.startsWith('="') && content.endsWith('"') ? content.slice(2, -1) : content;
  }

  isTyped(): boolean {
    return false;
  }

  plainNumber(column: number, mark: DecimalMark | undefined): number {
    if (column >= this.width) return Number.NaN;
    const text = this.#text;
    let start = this.#bounds[2 * column];
    let end = this.#bounds[2 * column + 1];
    if (text.charCodeAt(start) === QUOTE && text.charCodeAt(end - 1) === QUOTE)
      [start, end] = [start + 1, end - 1];
    const markCode = mark ? mark.charCodeAt(0) : -1;
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let mantissa = 0;
    let point = -1;
    for (let at = first; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) mantissa = mantissa * 10 + (code - ZERO);
      else if (code === markCode && point < 0) point = at;
      else return Number.NaN;
    }
    const digits = end - first - (point < 0 ? 0 : 1);
    if (digits < 1 || mantissa === Number.POSITIVE_INFINITY) return Number.NaN;
    // With a decimal comma this is NaN too, which leaves the cell to the general reader.
    if (digits > EXACT_DIGITS) return Number(text.slice(start, end));
    const size = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[end - point - 1];
    return first > start ? 0 - size : size;
  }
}
