import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Row } from "../check/sheet-rows.ts";
import { CREW_SHEETS, type Sheets } from "../check/sheets.ts";
import { csvTable } from "../input/formats/csv.ts";
import { openText } from "../input/formats/text.ts";

/** Those that the folder has, and none for a file. A sheet may be larger than any upload, so each is read only when its turn comes. */
export function sheetsIn(folder: string): Sheets {
  const present = CREW_SHEETS.filter((name) => existsSync(join(folder, name)));
  return Object.fromEntries(present.map((name) => [name, rowsOf(join(folder, name))]));
}

/** A spreadsheet may have saved it with another delimiter, and with decimal commas. */
function* rowsOf(path: string): Iterable<Row> {
  const readings = csvTable(path, openText({ name: path, bytes: readFileSync(path) })).readings.map((open) =>
    open(),
  );
  for (const reading of readings) reading.next();
  const rows = readings.reduce((widest, each) => (each.width > widest.width ? each : widest));
  const columns = new Map(
    Array.from({ length: rows.width }, (_, place) => [rows.text(place).toLowerCase(), place]),
  );
  const text = (column: string): string | undefined => {
    const place = columns.get(column);
    return place === undefined ? undefined : rows.text(place);
  };
  const number = (column: string): number => Number(text(column)?.replace(",", ".") || Number.NaN);
  while (rows.next()) yield { line: rows.row, text, number };
}
