/** Cuts a table into ranges, and reads them from the first while helpers read them from the last. */
import type { LatLon } from "../../model/instance.ts";
import { type CsvRows, countLineBreaks } from "../formats/csv.ts";
import type { RawTable } from "../formats/raw-table.ts";
import { containable } from "../limits.ts";
import { Log } from "../log.ts";
import type { ParsedFile } from "../parsed-file.ts";
import type { Scope } from "../sites/scope.ts";
import { openClients } from "../tables/clients.ts";
import { namingOf } from "../tables/naming.ts";
import { SAMPLE_SIZE } from "../tables/table.ts";
import type { Brief, Helpers, Range } from "./brief.ts";
import type { ReadAhead } from "./join.ts";
import { rangeReader } from "./read-range.ts";

const LF = 10;
/** With fewer, the table would be read before any help came. */
const FEWEST_RANGES = 4;
const MOST_RANGES = 64;

/** A table of clients, with the sites that they may go to. */
export interface LooseTable {
  raw: RawTable;
  parsed: ParsedFile;
  scope: Scope;
  isSite(name: string): boolean;
}

export async function readAhead(table: LooseTable, helpers: Helpers): Promise<ReadAhead | undefined> {
  const { raw, scope } = table;
  const bytes = raw.text?.bytes;
  if (!bytes || bytes.length < FEWEST_RANGES * helpers.rangeBytes) return undefined;
  const brief = briefOf(table, bytes, Math.max(helpers.rangeBytes, Math.ceil(bytes.length / MOST_RANGES)));
  if (!brief) return undefined;
  const help = await helpers.ask(brief, bytes);
  const read = await rangeReader(brief, bytes.subarray(0, brief.headEnd), (lat, lon) =>
    scope.nearest(lat, lon),
  );
  const ahead: ReadAhead = [];
  for (const [index, range] of brief.ranges.entries()) {
    const clients = (await help.take(index)) ?? read(index, bytes.subarray(range.start, range.end));
    if (clients) ahead.push({ ...range, clients, nextLine: brief.ranges[index + 1]?.line ?? raw.size });
  }
  await help.end();
  return ahead;
}

/** None for a table that cannot be opened. Its own reader says why. */
function briefOf({ raw, parsed, scope, isSite }: LooseTable, bytes: Buffer, size: number): Brief | undefined {
  try {
    const table = openClients(raw, parsed, new Log());
    const rows = table.layout.open() as CsvRows;
    const ranges = rangesOf(bytes, rows.position, rows.line, size);
    for (let count = 0; count < SAMPLE_SIZE; count++) rows.next();
    return {
      file: raw.file,
      encoding: raw.text?.encodingOfBytes as string,
      delimiter: rows.delimiter,
      headEnd: Math.min(rows.position, bytes.length),
      settings: parsed.settings,
      hasHeights: parsed.hasHeights,
      naming: namingOf(table, isSite),
      masts: scope.placed.map(({ position }) => position as LatLon),
      ranges,
    };
  } catch (error) {
    containable(error);
    return undefined;
  }
}

function rangesOf(bytes: Buffer, from: number, firstLine: number, size: number): Range[] {
  const ranges: Range[] = [];
  for (let start = from, line = firstLine; start < bytes.length; ) {
    const end = bytes.indexOf(LF, start + size) + 1 || bytes.length;
    ranges.push({ start, end, line });
    line += countLineBreaks(bytes.subarray(start, end));
    start = end;
  }
  return ranges;
}
