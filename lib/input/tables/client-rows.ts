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
}

const ROWS_BETWEEN_CHECKS = 256;

export function readRows(table: Table, columns: ClientColumns): RowsRead {
  const { readers, idColumns, siteColumn, demandColumn, heightColumn } = columns;
  const { size: most, text, file } = table.raw;
  // A table's ids are seldom longer than its text, so they are seldom moved.
  const ids = new IdWriter(most, Math.max(12 * most, text?.bytes.length ?? 0));
  const siteNames = siteColumn && new IdWriter(most);
  const rows = new Uint32Array(most);
  const frames = new Uint8Array(most);
  const coordinates = new Float64Array(2 * most);
  const demands = demandColumn && new Float64Array(most);
  const heights = heightColumn && new Float64Array(most);

  let accounted = 0;
  function account(): void {
    const bytes = ids.byteLength + (siteNames?.byteLength ?? 0);
    table.idAllowance?.(bytes - accounted, file);
    accounted = bytes;
  }

  table.forEachRow(() => {
    const cells = table.rows;
    const index = ids.length;
    frames[index] = readPosition(readers, coordinates, 2 * index);
    if (demands) demands[index] = readDemand(table, demandColumn);
    if (heights) heights[index] = table.amount(heightColumn);
    rows[index] = cells.row;
    if (siteNames && !cells.copyText?.(siteColumn.index, siteNames))
      siteNames.add(cells.text(siteColumn.index));
    if (idColumns.length === 0 || !cells.copyText?.(idColumns[0].index, ids))
      ids.add(table.text(idColumns) || `row-${cells.row}`);
    if (index % ROWS_BETWEEN_CHECKS === 0) account();
  });
  account();
  const { length } = ids;
  return {
    ids: ids.finish(),
    siteNames: siteNames?.finish(),
    rows: rows.subarray(0, length),
    frames: frames.subarray(0, length),
    coordinates: coordinates.subarray(0, 2 * length),
    demands: demands?.subarray(0, length),
    heights: heights?.subarray(0, length),
  };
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
