import { InputError } from "../../model/errors.ts";
import type { Settings } from "../../model/settings.ts";
import { type DecimalMark, originOf, type RawTable, type Rows } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import { quote, squash } from "../user-text.ts";
import { parseAngle } from "./degrees.ts";
import { ANGLE, type Column, type Field } from "./headers.ts";
import type { Layout } from "./layout.ts";
import { isDoubtful, markShownBy, parseNumber, tidyNumber } from "./numbers.ts";

/** Thrown for a row that cannot be read. It is no Error, since a stack for each of a million rows is slow. */
export class BadRow {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** The rows from which a table's habits are judged. */
const SAMPLE_SIZE = 1000;
/** A number and then its unit, as in `1.2 km`. */
const WITH_UNIT = /^(.*\d) ?([a-z/]+)\.?$/i;

/** A table whose columns are known. It reads the cells of one row at a time. */
export class Table {
  readonly raw: RawTable;
  readonly layout: Layout;
  readonly log: Log;
  rows: Rows;
  /** The decimal mark, and whether the table or the settings show it for sure. */
  readonly #mark: DecimalMark | undefined;
  readonly #isSure: boolean;

  constructor(raw: RawTable, layout: Layout, settings: Settings, log: Log) {
    this.raw = raw;
    this.layout = layout;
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

  /** The column of a field. Two with the same name leave it in doubt, and two with different names are warned of. */
  column(field: Field): Column | undefined {
    const [first, second] = this.layout.columns[field] ?? [];
    if (!second) return first;
    const problem = `both ${quote(first.header)} and ${quote(second.header)} could be the ${field}`;
    const remedy = `Remove one, or choose with --column ${field}=HEADER`;
    if (first.rank === second.rank) throw new InputError({ file: this.raw.file, problem, remedy });
    this.log.warn(`${this.raw.file}: ${problem}, and the first is used. ${remedy}.`);
    return first;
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

  /** In metres or degrees, and NaN for a blank cell. `axis` is that of the hemispheres that it may name. */
  number(column: Column, axis?: "lat" | "lon"): number {
    const isAngle = column.units === ANGLE;
    const plain = this.rows.plainNumber(column.index, isAngle ? (this.#mark ?? ".") : this.#mark);
    if (!Number.isNaN(plain)) return plain * column.scale;
    const text = tidyNumber(this.rows.text(column.index));
    if (!text) return Number.NaN;
    const value = isAngle ? this.#angle(text, column, axis) : this.#quantity(text, column);
    if (Number.isFinite(value)) return value;
    throw new BadRow(`${column.header} ${quote(text)} is not ${isAngle ? "an angle" : "a number"}`);
  }

  #angle(text: string, column: Column, axis?: "lat" | "lon"): number {
    const decimal = parseNumber(text, text.includes(",") ? "," : ".");
    // To a number a space groups digits, but in an angle it parts degrees from minutes.
    if (!Number.isNaN(decimal) && !/[ '’]/.test(text)) return decimal * column.scale;
    const angle = parseAngle(text);
    if (angle?.axis && angle.axis !== axis) {
      const hint = axis ? "; latitude and longitude look swapped" : "";
      throw new BadRow(`${column.header} ${quote(text)} has the wrong compass letter${hint}`);
    }
    return angle?.degrees ?? Number.NaN;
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
