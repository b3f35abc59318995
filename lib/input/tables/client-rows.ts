/** The loop that makes clients of a table's rows, once it is known what each column holds. */

import { type Ids, IdWriter } from "../../model/ids.ts";
import { BadRow } from "./bad-row.ts";
import type { Column } from "./headers.ts";
import type { Naming } from "./naming.ts";
import type { PositionReader } from "./position-reader.ts";
import type { Table } from "./table.ts";

export interface ClientColumns extends Naming {
  readers: PositionReader[];
  demandColumn?: Column;
  heightColumn?: Column;
}

/** By column. */
export interface RowsRead {
  ids: Ids;
  /** The site that each names, or an empty text. */
  siteNames?: Ids;
  rows: Uint32Array;
  frames: Uint8Array;
  coordinates: Float64Array;
  demands?: Float64Array;
  /** NaN for a blank cell. */
  heights?: Float64Array;
  /** For those that were read ahead, the nearest of the placed sites, and otherwise -1. */
  nearest?: Int32Array;
}

const ONE_EACH = ["rows", "frames", "demands", "heights", "nearest"] as const;
const ROWS_BETWEEN_CHECKS = 256;

export class RowCollector {
  readonly #table: Table;
  readonly #columns: ClientColumns;
  readonly #ids: IdWriter;
  readonly #siteNames: IdWriter | undefined;
  readonly #numbers: Omit<RowsRead, "ids" | "siteNames">;
  #accounted = 0;

  /** For up to `most` rows. */
  constructor(table: Table, columns: ClientColumns, most: number) {
    this.#table = table;
    this.#columns = columns;
    // A table's ids are seldom longer than its text, so they are seldom moved.
    this.#ids = new IdWriter(most, Math.max(12 * most, table.raw.text?.bytes.length ?? 0));
    this.#siteNames = columns.siteColumn && new IdWriter(most);
    this.#numbers = {
      rows: new Uint32Array(most),
      frames: new Uint8Array(most),
      coordinates: new Float64Array(2 * most),
      demands: columns.demandColumn && new Float64Array(most),
      heights: columns.heightColumn && new Float64Array(most),
    };
  }

  /** Adds the row that the table stands at, or throws a `BadRow`. */
  readonly addRow = (): void => {
    const table = this.#table;
    const cells = table.rows;
    const { readers, idColumns, siteColumn, demandColumn, heightColumn } = this.#columns;
    const { rows, frames, coordinates, demands, heights } = this.#numbers;
    const index = this.#ids.length;
    frames[index] = readPosition(readers, coordinates, 2 * index);
    if (demands) demands[index] = readDemand(table, demandColumn as Column);
    if (heights) heights[index] = table.amount(heightColumn as Column);
    rows[index] = cells.row;
    if (siteColumn && !cells.copyText?.(siteColumn.index, this.#siteNames as IdWriter))
      this.#siteNames?.add(cells.text(siteColumn.index));
    if (idColumns.length === 0 || !cells.copyText?.(idColumns[0].index, this.#ids))
      this.#ids.add(table.text(idColumns) || `row-${cells.row}`);
    if (index % ROWS_BETWEEN_CHECKS === 0) this.#account();
  };

  /** Adds rows that were read elsewhere, from the same columns. */
  addAll(read: RowsRead): void {
    const numbers = this.#numbers;
    const start = this.#ids.length;
    this.#ids.addAll(read.ids);
    this.#siteNames?.addAll(read.siteNames as Ids);
    numbers.coordinates.set(read.coordinates, 2 * start);
    if (read.nearest?.length) numbers.nearest ??= new Int32Array(numbers.rows.length).fill(-1);
    for (const name of ONE_EACH) numbers[name]?.set(read[name] ?? [], start);
    this.#account();
  }

  #account(): void {
    const bytes = this.#ids.byteLength + (this.#siteNames?.byteLength ?? 0);
    this.#table.idAllowance?.(bytes - this.#accounted, this.#table.raw.file);
    this.#accounted = bytes;
  }

  finish(): RowsRead {
    this.#account();
    const ids = this.#ids.finish();
    const numbers = this.#numbers;
    return {
      ...(Object.fromEntries(
        ONE_EACH.map((name) => [name, numbers[name]?.subarray(0, ids.length)]),
      ) as typeof numbers),
      coordinates: numbers.coordinates.subarray(0, 2 * ids.length),
      ids,
      siteNames: this.#siteNames?.finish(),
    };
  }
}

function readPosition(readers: PositionReader[], into: Float64Array, at: number): number {
  for (const reader of readers) if (reader.read(into, at)) return reader.frame;
  throw new BadRow(
    `has no position${readers.length > 0 ? "" : ": give lat and lon, azimuth and distance, or east and north"}`,
  );
}

function readDemand(table: Table, column: Column): number {
  const demand = table.amount(column);
  return Number.isNaN(demand) ? 1 : demand;
}
