/** Reads a table's rows in order, taking the ranges that were read ahead in place of their bytes. */
import type { CsvRows } from "../formats/csv.ts";
import type { RowCollector } from "../tables/client-rows.ts";
import type { PositionReader } from "../tables/position-reader.ts";
import type { Table } from "../tables/table.ts";
import type { Range, RangeRead } from "./brief.ts";

/** Rising, perhaps with gaps. */
export type ReadAhead = (Range & { nextLine: number; clients: RangeRead })[];

/** Empties `ahead`, so that each range's memory is free once it is copied. */
export function joinRanges(
  table: Table,
  readers: PositionReader[],
  collector: RowCollector,
  ahead: ReadAhead,
): void {
  const rows = table.layout.open() as CsvRows;
  for (let range = ahead.shift(); range; range = ahead.shift()) {
    rows.stop = range.start;
    table.forEachRow(collector.addRow, rows);
    // The last row ran on past the cut, so the range was read from the middle of a cell.
    if (rows.position > range.start) continue;
    const { clients } = range;
    collector.addAll(clients);
    for (const [row, reason] of clients.rejected) table.log.reject(table.raw, row, reason);
    for (const [index, name] of clients.projections.entries()) if (name) readers[index].projection = name;
    [rows.position, rows.line] = [range.end, range.nextLine];
  }
  rows.stop = Number.POSITIVE_INFINITY;
  table.forEachRow(collector.addRow, rows);
}
