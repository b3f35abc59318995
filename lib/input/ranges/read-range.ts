/** Reads one range of a table, with nothing of the upload but the brief and the table's head. */
import { Frame } from "../../model/instance.ts";
import { mapped } from "../../model/list.ts";
import { CsvRows, countLineBreaks, csvTable } from "../formats/csv.ts";
import { decoderFor, Text } from "../formats/text.ts";
import { containable } from "../limits.ts";
import { Log } from "../log.ts";
import { contentsOf, type ParsedFile } from "../parsed-file.ts";
import { settleProjections } from "../projections.ts";
import { RowCollector, type RowsRead } from "../tables/client-rows.ts";
import { clientColumns, openClients } from "../tables/clients.ts";
import type { Brief, RangeRead } from "./brief.ts";

/** The index of the nearest of the brief's masts. */
type Nearest = (lat: number, lon: number) => number;

/** Gives `undefined` for a range whose reading depends on the rest of the table, as an error or a warning does. */
export type RangeReader = (range: number, bytes: Uint8Array) => RangeRead | undefined;

export async function rangeReader(brief: Brief, head: Uint8Array, nearest: Nearest): Promise<RangeReader> {
  const { file, encoding, delimiter, settings, hasHeights, naming, masts, ranges } = brief;
  const textOf = (bytes: Uint8Array) => new Text(bytes, encoding, decoderFor(encoding, file));
  const raw = csvTable(file, textOf(head), [delimiter]);
  const parsed: ParsedFile = { ...contentsOf("clients", raw), file, layers: [], settings, hasHeights };
  await settleProjections(parsed, undefined, new Log());

  function read(range: number, bytes: Uint8Array): RangeRead | undefined {
    const log = new Log();
    const table = openClients(raw, parsed, log);
    const columns = clientColumns(table, masts.length > 0, () => naming);
    const warningsOfHead = log.warnings.length;
    const text = textOf(bytes);
    const rows = new CsvRows(text, delimiter, ranges[range].line);
    const collector = new RowCollector(table, columns, countLineBreaks(text.bytes) + 1);
    table.forEachRow(collector.addRow, rows);
    if (rows.endsInQuote || log.warnings.length > warningsOfHead) return undefined;
    const clients = collector.finish();
    return {
      ...clients,
      nearest: masts.length > 1 ? nearestOfLoose(clients, nearest) : undefined,
      rejected: mapped(log.rejected(), ({ line, reason }) => [line, reason]),
      projections: columns.readers.map(({ projection }) => projection ?? null),
    };
  }

  return (range, bytes) => {
    try {
      return read(range, bytes);
    } catch (error) {
      containable(error);
      return undefined;
    }
  };
}

function nearestOfLoose({ ids, siteNames, frames, coordinates }: RowsRead, nearest: Nearest): Int32Array {
  const masts = new Int32Array(ids.length).fill(-1);
  for (let client = 0; client < ids.length; client++) {
    if (frames[client] === Frame.geographic && !siteNames?.isFilled(client))
      masts[client] = nearest(coordinates[2 * client], coordinates[2 * client + 1]);
  }
  return masts;
}
