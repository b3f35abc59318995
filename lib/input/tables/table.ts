import { InputError } from "../../model/errors.ts";
import type { Projection } from "../../model/projection.ts";
import type { ColumnReading, Reading } from "../../model/reading.ts";
import type { Settings } from "../../model/settings.ts";
import { type DecimalMark, originOf, type RawTable, type Rows } from "../formats/raw-table.ts";
import type { IdAllowance } from "../limits.ts";
import type { Log } from "../log.ts";
import type { ParsedFile } from "../parsed-file.ts";
import type { ReadRows } from "../readings.ts";
import { flag, quote, squash } from "../user-text.ts";
import { angleIn } from "./angle-cell.ts";
import { BadRow } from "./bad-row.ts";
import type { Field } from "./fields.ts";
import type { Column } from "./headers.ts";
import { type Layout, type Mapping, missingColumns, unmatched } from "./layout.ts";
import { isDoubtful, isMostly, markShownBy, parseNumber, parsePrice, tidyNumber } from "./numbers.ts";
import { ANGLE, unitName } from "./units.ts";

/** The rows from which a table's habits are judged. */
const SAMPLE_SIZE = 1000;
/** The rows and columns that show what the unread columns hold. */
const GLANCE = 200;
const NUMERIC = /^[+-]?\d[\d.,]* ?(\p{L}{1,6}\.?|['°])?$/u;
/** A number and then its unit, as in `1.2 km`. */
const WITH_UNIT = /^(.*\d) ?([a-z/]+)\.?$/i;

/** What a table's file is read with. */
export type TableSettings = Pick<
  ParsedFile,
  "settings" | "projection" | "projections" | "hasHeights" | "idAllowance"
>;

/** A column that is passed over. */
export interface Unread {
  index: number;
  header: string;
  /** The filled ones of its first cells, and whether most are numbers, with a unit or without. */
  cells: string[];
  isNumeric: boolean;
}

/** A table whose columns are known. It reads the cells of one row at a time, and notes which columns are used. */
export class Table {
  readonly raw: RawTable;
  readonly layout: Layout;
  readonly settings: Settings;
  readonly projection: Projection | undefined;
  readonly projections: ReadonlyMap<string, Projection>;
  readonly idAllowance: IdAllowance | undefined;
  readonly log: Log;
  rows: Rows;
  readonly #used = new Map<number, ColumnReading>();
  /** The decimal mark, and whether the table or the settings show it for sure. */
  readonly #mark: DecimalMark | undefined;
  readonly #isSure: boolean;

  constructor(raw: RawTable, layout: Layout, given: TableSettings, log: Log) {
    const { settings, projection, projections, idAllowance } = given;
    this.raw = raw;
    this.layout = layout;
    this.settings = settings;
    this.projection = raw.map ? raw.map.projection : projection;
    this.projections = projections ?? new Map();
    this.idAllowance = idAllowance;
    this.log = log;
    this.rows = layout.open();
    const shown = settings.decimal ? [settings.decimal] : this.#marksShown();
    this.#isSure = shown.length === 1;
    // Semicolons are the custom where the comma is the decimal mark, so there a point proves nothing.
    const assumed = shown.length === 0 && this.rows.delimiter !== ";" ? "." : undefined;
    this.#mark = this.#isSure ? shown[0] : assumed;
  }

  #marksShown(): DecimalMark[] {
    const columns = Object.values(this.layout.columns).flatMap(([column]) => (column.units ? [column] : []));
    const votes = { ".": 0, ",": 0 };
    this.sample(() => {
      for (const { index, units } of columns) {
        if (this.rows.isTyped(index)) continue;
        const text = tidyNumber(this.rows.text(index));
        // No angle runs into the thousands.
        const mark = units === ANGLE && isDoubtful(text) ? (text.at(-4) as DecimalMark) : markShownBy(text);
        if (mark) votes[mark]++;
      }
    });
    // A slip in one row of many does not put the rest in doubt.
    return ([".", ","] as const).filter((mark) => votes[mark] > 0.05 * (votes["."] + votes[","]));
  }

  /** The column of a field, which is noted as used. */
  column(field: Field): Column | undefined {
    const column = this.choose(field, this.layout.columns[field] ?? []);
    if (column) this.use(field, column);
    return column;
  }

  /** Two columns with the same name leave a field in doubt, and two with different names are warned of. */
  choose(field: Field, [first, second]: Column[]): Column | undefined {
    if (!second) return first;
    const problem = `both ${quote(first.header)} and ${quote(second.header)} could be the ${field}`;
    const flags = [first, second].map(({ header }) => this.mapping(field, header)).join(" or ");
    const canChoose = first.header !== second.header;
    const remedy = canChoose ? `Give ${flags} to choose` : "Remove or rename one";
    if (first.rank === second.rank) throw new InputError({ file: this.raw.file, problem, remedy });
    this.warn(`${problem}, and the first is used. ${remedy}.`);
    return first;
  }

  /** The flag that gives a field this column, or none for an empty header. */
  mapping(field: Field, header: string): string {
    return flag(this.layout.form.flag, `${field}=${header}`);
  }

  /** For each header of this mapping that the table lacks. */
  warnOfMissing(mapping: Mapping): void {
    for (const { problem, remedy } of missingColumns(this.layout, mapping))
      this.warn(`${problem}. ${remedy}.`);
  }

  warn(message: string): void {
    this.log.warn(`${this.raw.file}: ${message}`);
  }

  /** This row's line in its file. */
  get line(): number {
    return this.raw.locate?.(this.rows.row).line ?? this.rows.row;
  }

  headerOf(index: number): string {
    return this.layout.headers[index] || `column ${index + 1}`;
  }

  /** Notes what a column became. The last word on it stands. */
  use(
    field: string,
    { index, units, scale = 1, unitIndex }: Partial<Column> & { index: number },
    form?: string,
  ): void {
    const header = this.raw.map && index < 2 ? `the geometry's ${"xy"[index]}` : this.headerOf(index);
    const unit = form ?? (unitIndex === undefined ? unitName(units, scale) : "each row's unit");
    this.#used.set(index, { header, field, ...(unit && { unit }) });
  }

  /** Notes what it held and how it was read, for the user to check. */
  record(holds: Reading["holds"], read: ReadRows, readers: { projection?: string }[] = []): void {
    const { delimiter } = this.rows;
    const { format, part, encoding, notes = [] } = this.raw.source;
    const habits = [
      format,
      part,
      encoding !== "utf-8" && encoding && `in ${encoding}`,
      delimiter && delimiter !== "," && `parted by ${delimiter === "\t" ? "tabs" : quote(delimiter)}`,
      this.#mark === "," && "with decimal commas",
      ...notes.map((note) => `without ${note}`),
    ];
    this.log.readings.add(
      this.raw.file,
      holds,
      { ...read, raw: this.raw },
      {
        format: habits.filter(Boolean).join(", "),
        columns: [...this.#used].sort(([a], [b]) => a - b).map(([, column]) => column),
        passedOver: this.passedOver().map((index) => this.headerOf(index)),
        projection: readers.find(({ projection }) => projection)?.projection,
      },
    );
  }

  /** The indices of the named columns that are not used. */
  passedOver(): number[] {
    const { headers } = this.layout;
    return [...headers.keys()].filter((index) => headers[index] && !this.#used.has(index));
  }

  /** The fields that are read, each with its column. */
  chosen(): [Field, Column][] {
    const all = Object.entries(this.layout.columns) as [Field, Column[]][];
    return all.flatMap(([field, [column]]) => (this.#used.has(column.index) ? [[field, column]] : []));
  }

  /** The unused columns, but for numbers that stand for a field, as the second of two heights does. */
  unread(): Unread[] {
    const { headers } = this.layout;
    const indices = [...headers.keys()].filter((index) => !this.#used.has(index)).slice(0, GLANCE);
    if (indices.length === 0) return [];
    const rows: string[][] = [];
    this.sample(() => rows.push(indices.map((index) => this.rows.text(index).trim())), GLANCE);
    const free = new Set(unmatched(this.layout));
    return indices.flatMap((index, at) => {
      const cells = rows.map((row) => row[at]).filter(Boolean);
      const isNumeric = isMostly(cells, (cell) => NUMERIC.test(cell));
      return free.has(index) || !isNumeric ? [{ index, header: headers[index], cells, isNumeric }] : [];
    });
  }

  /** The first `most` different texts in all of a column. */
  distinctCells(index: number, most: number): string[] {
    const cells = new Set<string>();
    for (const rows = this.layout.open(); cells.size < most && rows.next(); )
      cells.add(rows.text(index).trim());
    return [...cells].filter((cell) => cell && cell !== this.layout.headers[index]);
  }

  /** The filled cells of a column in the first rows. The cursor stays where it is. */
  firstCells(index: number, size = 100): string[] {
    const rows = this.layout.open();
    const cells: string[] = [];
    for (let count = 0; count < size && rows.next(); count++) cells.push(rows.text(index).trim());
    return cells.filter(Boolean);
  }

  /** Visits the first rows, passing over bad ones. */
  sample(visit: () => void, size = SAMPLE_SIZE): void {
    this.rows = this.layout.open();
    for (let count = 0; count < size && this.rows.next(); count++) {
      try {
        visit();
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
      }
    }
  }

  /** Visits every row, and lists each bad one as rejected. */
  forEachRow(visit: () => void): void {
    const rows = this.layout.open();
    this.rows = rows;
    const width = rows.delimiter ? this.layout.headers.length : Number.POSITIVE_INFINITY;
    while (rows.next()) {
      try {
        if (rows.fault) throw new BadRow(rows.fault);
        if (rows.width > width) throw this.#overflow();
        visit();
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        this.log.reject(this.raw, rows.row, error.reason);
      }
    }
  }

  /** An unquoted delimiter in one cell shifts all those after it. */
  #overflow(): BadRow {
    const { width, delimiter } = this.rows;
    const counts = `has ${width} cells, but the header has ${this.layout.headers.length}`;
    return new BadRow(`${counts}; put quotes round a value that holds ${quote(delimiter)}`);
  }

  /** The first of these cells that is filled. */
  text(columns: readonly Column[] = []): string {
    for (const { index } of columns) {
      const text = this.rows.text(index);
      if (text) return text;
    }
    return "";
  }

  /** In metres or degrees, and NaN for a blank cell. */
  number(given: Column): number {
    const column = given.unitIndex === undefined ? given : this.#inRowsUnit(given, given.unitIndex);
    const mark = column.units === ANGLE ? (this.#mark ?? ".") : this.#mark;
    const plain = this.rows.plainNumber(column.index, mark) * column.scale;
    return Number.isNaN(plain) ? this.#spelt(column) : plain;
  }

  /** The same, for what cannot be negative. */
  amount(column: Column): number {
    const amount = this.number(column);
    if (amount < 0) throw new BadRow(`${column.header} ${amount} is negative`);
    return amount;
  }

  #inRowsUnit(column: Column, unitIndex: number): Column {
    const [unit, value] = [this.rows.text(unitIndex), this.rows.text(column.index)];
    const scale = column.units?.get(unit) ?? column.units?.get(squash(unit));
    if (scale) return { ...column, scale };
    if (!value || WITH_UNIT.test(value)) return column;
    throw new BadRow(
      `${this.headerOf(unitIndex)} ${unit ? `${quote(unit)} is not a known unit` : "is blank"}`,
    );
  }

  #spelt(column: Column): number {
    const text = tidyNumber(this.rows.text(column.index));
    if (!text) return Number.NaN;
    if (column.units === ANGLE) return angleIn(text, column);
    const value = this.#quantity(text, column);
    if (Number.isFinite(value)) return value;
    throw new BadRow(`${column.header} ${quote(text)} is not a number`);
  }

  /** A cell that is blank or no sure price stays text, for whoever needs the price to refuse. */
  price({ index }: Column): number | string {
    const text = this.rows.text(index).trim();
    if (!text) return "";
    // Where nothing shows the mark, semicolons suggest that a point groups digits.
    const mark = this.#mark ?? (text.includes(".") ? "," : ".");
    const amount = this.rows.isTyped(index) ? Number(text) : parsePrice(text, mark);
    return Number.isNaN(amount) ? text : amount;
  }

  /** NaN unless the cell is plainly a number. */
  plainAngle({ index, scale }: Column): number {
    return this.rows.plainNumber(index, this.#mark ?? ".") * scale;
  }

  #quantity(text: string, column: Column): number {
    const [, digits = text, unit] = (text.length < 100 && WITH_UNIT.exec(text)) || [];
    const scale = unit ? (column.units?.get(squash(unit)) ?? Number.NaN) : column.scale;
    if (isDoubtful(digits) && !this.#isSure && digits.at(-4) !== this.#mark) {
      const readings = `${parseNumber(digits, ".")} or ${parseNumber(digits, ",")}`;
      throw new InputError({
        ...originOf(this.raw, this.rows.row),
        problem: `${column.header} ${quote(digits)} could be ${readings}`,
        remedy: 'Say which is the decimal mark with --decimal . or --decimal , (the "decimal" setting)',
      });
    }
    return parseNumber(digits, this.#mark ?? ".") * scale;
  }
}
