/** One sheet of a workbook, as it is shown: with merged cells filled in, and hidden rows set aside. */
import { groupBy } from "../../../model/group-by.ts";
import { counted } from "../../../model/wording.ts";
import { checkLimit, type Quota } from "../../limits.ts";
import { HIDDEN } from "../raw-table.ts";
import { RowStore } from "../row-store.ts";
import type { Text } from "../text.ts";
import { type Element, readXml } from "../xml.ts";
import type { NumberFormat, Shown } from "./number-formats.ts";
import type { SharedStrings } from "./shared-strings.ts";

export interface Book {
  file: string;
  quota: Quota;
  strings: SharedStrings;
  formats: (NumberFormat | undefined)[];
  /** Whether it asks to be calculated when it is opened, as one does that a script wrote. */
  recalculates: boolean;
}

interface Cell extends Shown {
  /** The number of a shared string. */
  shared?: number;
}

interface Row {
  number: number;
  isHidden: boolean;
  cells: Map<number, Cell>;
}

interface Merge {
  column: number;
  lastColumn: number;
  lastRow: number;
  cell?: Cell;
}

export const REMEDY = "Save it again as .xlsx, or as CSV";
/** No column accepts this as a number, so only a row that needs the formula is rejected for it. */
const UNSAVED = "(formula with no saved value: open and save in Excel)";
const MOST_COLUMNS = 16_384;
/** As far down as a header is looked for. */
const HEADER_ROWS = 50;

export const isOn = (attribute: string | undefined) => attribute === "1" || attribute === "true";

export function cellText(stored: string): string {
  return stored.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))).trim();
}

/** From 0, for an address such as `AB12`. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return column - 1;
}

/** By the row in which each starts. They are listed after the rows that they change, so they are looked up first. */
function mergesIn({ bytes }: Text): Map<number, Merge[]> {
  const tail = bytes.toString("latin1", Math.max(0, bytes.lastIndexOf("sheetData")));
  const ranges = tail.matchAll(/mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)/g);
  const merges = Array.from(ranges, ([, from, row, to, lastRow]) => {
    return { row: Number(row), column: columnOf(from), lastColumn: columnOf(to), lastRow: Number(lastRow) };
  });
  return groupBy(merges, ({ row }) => row);
}

export class Worksheet {
  readonly store: RowStore;
  readonly #book: Book;
  readonly #merges: Map<number, Merge[]>;
  /** Those that reach down to the row being read. */
  #reaching: Merge[] = [];
  /** The last filled row, which is stored only when the next has shown whether it is a header above headers. */
  #above: Row | undefined;
  #row: Row = { number: 0, isHidden: false, cells: new Map() };
  #column = -1;
  #content: string | undefined;
  #isFormula = false;
  readonly #span = { rows: 0, columns: 0 };
  readonly #hidden = { count: 0, first: 0 };
  readonly #formulas = { all: 0, zero: 0, unsaved: 0, firstUnsaved: "" };

  constructor(book: Book, text: Text, path: string) {
    this.#book = book;
    this.store = new RowStore(book.strings);
    this.#merges = mergesIn(text);
    const visitor = {
      open: (element: Element) => this.#open(element),
      close: (element: Element, content: string) => this.#close(element, content),
    };
    readXml(`${book.file}/${path}`, text, visitor, REMEDY);
    this.#storeAbove();
    this.store.pack();
    book.quota.spend("cells", this.#span.rows * this.#span.columns, book.file);
  }

  notes(): string[] {
    return this.#hidden.count > 0 ? [counted(this.#hidden.count, "hidden row")] : [];
  }

  warnings(): string[] {
    const { all, zero, unsaved, firstUnsaved } = this.#formulas;
    const { count, first } = this.#hidden;
    const save = "Open the workbook in a spreadsheet program, and save it.";
    return [
      count > 0 &&
        `${counted(count, "hidden row")} left out, from row ${first} on. To plan for all, show them or clear the filter.`,
      unsaved > 0 &&
        `has ${counted(unsaved, "formula")} with no saved value, from ${firstUnsaved} on. ${save}`,
      this.#book.recalculates &&
        zero > 0 &&
        zero === all &&
        `every formula is saved as 0, as if never calculated. ${save}`,
    ].filter((warning) => typeof warning === "string");
  }

  #open({ name, attributes: { r, hidden } }: Element): void {
    if (name === "c") {
      this.#column = r ? columnOf(r) : this.#column + 1;
      this.#content = undefined;
      this.#isFormula = false;
    } else if (name === "row") {
      this.#row = { number: Number(r) || this.#row.number + 1, isHidden: isOn(hidden), cells: new Map() };
      this.#column = -1;
    }
  }

  #close(element: Element, content: string): void {
    const { name } = element;
    if (name === "v") this.#content = content;
    else if (name === "t" && element.parent?.name !== "rPh") this.#content = (this.#content ?? "") + content;
    else if (name === "f") this.#isFormula = true;
    else if (name === "c") this.#endCell(element);
    else if (name === "row" && this.#row.cells.size > 0) this.#endRow();
  }

  #endCell({ attributes: { r: address = "", t: type = "n", s: style } }: Element): void {
    const cell = (this.#isFormula && this.#checkFormula(type, address)) || this.#cellOf(type, Number(style));
    if (!cell || this.#column < 0 || this.#column >= MOST_COLUMNS) return;
    this.#row.cells.set(this.#column, cell);
    const span = this.#span;
    if (this.#column < span.columns && this.#row.number <= span.rows) return;
    span.columns = Math.max(span.columns, this.#column + 1);
    span.rows = Math.max(span.rows, this.#row.number, Number(address.replace(/^\D+/, "")) || 0);
    checkLimit("cells", span.rows * span.columns, this.#book.file);
  }

  /** What stands in for the value of a formula that has none. A formula may well give an empty text. */
  #checkFormula(type: string, address: string): Cell | undefined {
    const formulas = this.#formulas;
    formulas.all++;
    if (this.#content === "0") formulas.zero++;
    if (this.#content || (this.#content === "" && type === "str")) return undefined;
    formulas.unsaved++;
    formulas.firstUnsaved ||= address || `row ${this.#row.number}`;
    return { text: UNSAVED };
  }

  #cellOf(type: string, style: number): Cell | undefined {
    const content = this.#content?.trim();
    if (!content) return undefined;
    const value = Number(content);
    if (type === "s") return this.#book.strings.isFilled(value) ? { shared: value } : undefined;
    if (type === "b") return { text: String(isOn(content)) };
    // An error, such as #N/A, is text too: as a blank demand it would be 1.
    if (type !== "n" || !Number.isFinite(value)) return { text: cellText(content) };
    return this.#book.formats[style]?.(value) ?? { value };
  }

  #endRow(): void {
    const { number, cells } = this.#row;
    this.#reaching = this.#reaching.filter(({ lastRow }) => lastRow >= number);
    // What a merge covers is not shown, even where a value is left beneath it.
    for (const { column, cell } of this.#reaching) if (cell) cells.set(column, cell);
    for (const merge of this.#merges.get(number) ?? []) {
      const cell = cells.get(merge.column);
      if (!cell || merge.lastRow <= number) continue;
      const isText = cell.text !== undefined && cell.value === undefined;
      this.#reaching.push({
        ...merge,
        cell: isText ? { shared: this.#book.strings.add(cell.text as string) } : cell,
      });
    }
    if (this.#above && this.store.size < HEADER_ROWS) this.#spreadGroups(this.#above, this.#row);
    this.#storeAbove();
    this.#above = this.#row;
  }

  /** A header that is merged above several others heads each of them. Any other merge across is one cell, made wide. */
  #spreadGroups(above: Row, below: Row): void {
    const headers = [...below.cells].filter(([, { value }]) => value === undefined).map(([column]) => column);
    for (const { column, lastColumn, lastRow } of this.#merges.get(above.number) ?? []) {
      const cell = above.cells.get(column);
      const beneath = headers.filter((other) => other >= column && other <= lastColumn);
      const isTitle = above.cells.size === 1 && beneath.length === below.cells.size;
      if (!cell || cell.value !== undefined || lastRow > above.number || beneath.length < 2 || isTitle)
        continue;
      for (const other of beneath) above.cells.set(other, cell);
    }
  }

  #storeAbove(): void {
    if (!this.#above) return;
    const { store } = this;
    const { number, isHidden, cells } = this.#above;
    store.startRow(number);
    checkLimit("rows", store.size, this.#book.file);
    for (const [column, { shared, text, value }] of cells) {
      if (shared !== undefined) store.addShared(column, shared);
      if (text) store.add(column, text);
      if (value !== undefined) store.add(column, value);
    }
    if (!isHidden) return;
    store.reject(HIDDEN);
    this.#hidden.count++;
    this.#hidden.first ||= number;
  }
}
