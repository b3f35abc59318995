import { InputError } from "../../model/errors.ts";
import { Frame } from "../../model/instance.ts";
import type { UnderstoodRow } from "../../model/reading.ts";
import type { RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { ParsedFile, PointColumns } from "../parsed-file.ts";
import { quote, squash } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import { type ClientColumns, type RowsRead, readRows } from "./client-rows.ts";
import { type Default, doubtDefaults } from "./defaults.ts";
import { doubtOtherPositions, suggestIds } from "./doubts.ts";
import { ANTENNA_NAMES } from "./fields.ts";
import { type Column, columnsFor } from "./headers.ts";
import { type Form, findLayout, missingColumns } from "./layout.ts";
import { namesTotals, namingOf } from "./naming.ts";
import { noHeader } from "./no-header.ts";
import { areFilled, type PositionReader } from "./position-reader.ts";
import { GEOGRAPHIC_COLUMNS, positionReaders, RELATIVE_COLUMNS } from "./positions.ts";
import { heedSideColumns } from "./side-columns.ts";
import { Table, type TableSettings } from "./table.ts";

export const CLIENTS_FORM: Form = {
  fields: ["id", "site", "demand", "zone", ...GEOGRAPHIC_COLUMNS.flat(), ...RELATIVE_COLUMNS.flat()],
  needs: [...GEOGRAPHIC_COLUMNS, ...RELATIVE_COLUMNS],
  remedy:
    "Head the columns lat and lon, azimuth and distance, or east and north, " +
    'or map other names with --column, as in --column lat=Y_POS (the "columns" setting)',
  flag: "--column",
};

const WITH_HEIGHTS: Form = { ...CLIENTS_FORM, fields: [...CLIENTS_FORM.fields, "height"] };

const DEMAND: Default = { field: "demand", assumed: "1 for each client" };
const HEIGHT: Default = { field: "height", assumed: "that of --client-height", usual: [2, 20] };

/** The clients of one table. The typed arrays may be longer than `ids`. */
export interface ClientRows extends RowsRead {
  raw: RawTable;
  /** False when every id is made from a row's number. */
  hasIds: boolean;
  lines: Uint32Array;
  fileNames: [string];
  readers: PositionReader[];
}

/** What is known of the masts that a table's clients may go to. */
export interface Surroundings {
  hasPositions: boolean;
  /** Absent when the clients are listed inside their site. */
  isSite?(name: string): boolean;
}

export function openClients(raw: RawTable, given: TableSettings, log: Log): Table {
  const { columns: mapping = {} } = given.settings;
  const layout = findLayout(raw, given.hasHeights ? WITH_HEIGHTS : CLIENTS_FORM, mapping);
  if (!layout) throw noHeader(raw, CLIENTS_FORM);
  const isOfSites = (wanted: string) =>
    log.readings
      .all(["sites"])
      .some(({ columns }) => columns.some(({ header }) => squash(header) === squash(wanted)));
  for (const { field, header, problem, remedy } of missingColumns(layout, mapping)) {
    // One mapping may serve files of several kinds, but a demand of 1 in place of the real one ruins a plan.
    const isList = raw.headers && !raw.map;
    if (field === "demand" && !layout.columns.demand && !isList)
      throw new InputError({ file: raw.file, problem, remedy });
    if (!isOfSites(header)) log.warn(`${raw.file}: ${problem}. ${remedy}.`);
  }
  return new Table(raw, layout, given, log);
}

/** Whether a file's clients have the column that the settings give for ids. */
export function hasMappedIds({ tables, drafts, settings }: ParsedFile): boolean {
  return [...tables.clients, ...drafts.flatMap(({ clients }) => clients ?? [])].some(
    (raw) => findLayout(raw, CLIENTS_FORM, settings.columns)?.columns.id?.[0].isMapped,
  );
}

export function readClients(table: Table, surroundings: Surroundings): ClientRows {
  const { raw } = table;
  const columns = clientColumns(table, surroundings);
  const { readers } = columns;
  doubtDefaults(
    table,
    heedSideColumns(table),
    table.layout.form === WITH_HEIGHTS ? [DEMAND, HEIGHT] : [DEMAND],
  );
  const read = withoutTotals(table, readRows(table, columns));
  const { ids, rows, frames, coordinates, siteNames } = read;
  const { locate } = raw;
  const clients: ClientRows = {
    ...read,
    raw,
    hasIds: columns.idColumns.length > 0,
    lines: locate ? rows.subarray(0, ids.length).map((row) => locate(row).line) : rows,
    fileNames: [raw.file],
    readers,
  };
  doubtOtherPositions(table, readers);
  if (!clients.hasIds && ids.length > 0) suggestIds(table, ids.at(0));
  table.log.readings.add(
    raw.file,
    "clients",
    {
      raw,
      size: ids.length,
      rows,
      frames,
      coordinates,
      siteNames,
      understood: (at) => understood(clients, at),
    },
    table.describe(readers.find(({ projection }) => projection)?.projection),
  );
  return clients;
}

/** Settles what each column holds. */
function clientColumns(table: Table, { hasPositions, isSite }: Surroundings): ClientColumns {
  refuseBeams(table);
  const sets = hasPositions
    ? [...GEOGRAPHIC_COLUMNS, ...RELATIVE_COLUMNS]
    : [...RELATIVE_COLUMNS, ...GEOGRAPHIC_COLUMNS];
  const readers = positionReaders(table, sets);
  return {
    readers,
    ...namingOf(table, isSite),
    demandColumn: table.column("demand"),
    heightColumn: table.column("height"),
  };
}

/** A spreadsheet's sums may well pass for a position. */
function withoutTotals({ raw, log }: Table, read: RowsRead): RowsRead {
  const { ids, siteNames, rows } = read;
  const last = ids.length - 1;
  if (raw.headers || last < 0 || !namesTotals(ids.at(last))) return read;
  log.reject(
    raw,
    rows[last],
    `is taken for a row of totals; rename ${quote(ids.at(last))} if it is a client`,
  );
  return { ...read, ids: ids.first(last), siteNames: siteNames?.first(last) };
}

function understood(
  { ids, lines, frames, coordinates, demands, heights, siteNames }: ClientRows,
  at: number,
): UnderstoodRow {
  const [first, second] = coordinates.subarray(2 * at);
  const position =
    frames[at] === Frame.polar ? { azimuth: first, distance: second } : { lat: first, lon: second };
  const height = heights && !Number.isNaN(heights[at]) && { height: heights[at] };
  return {
    line: lines[at],
    id: ids.at(at),
    ...position,
    site: siteNames?.at(at),
    demand: demands?.[at],
    ...height,
  };
}

/** A table of beams has an azimuth and a range too, and would pass for clients. */
function refuseBeams(table: Table): void {
  const { mapping, columns, headers } = table.layout;
  if (mapping.distance || columns.lat || !columns.azimuth || !columns.distance) return;
  const hasWidth = columnsFor("width", headers, ANTENNA_NAMES.width).length > 0;
  if (!hasWidth || /^dist/.test(squash(columns.distance[0].header))) return;
  throw new InputError({
    file: table.raw.file,
    problem: "looks like a table of beams, not of clients",
    remedy: `Give it with --installed, or name it installed.csv. Give ${table.mapping("distance", columns.distance[0].header)} if these are clients`,
  });
}

/** The points of a rectangle instance, if the table has an x and a y. */
export function readPointRows(table: Table): PointColumns | undefined {
  if (!table.layout.columns.x || !table.layout.columns.y || table.raw.map) return undefined;
  const [x, y] = [table.column("x"), table.column("y")] as Column[];
  for (const [field, { index }] of Object.entries({ x, y })) table.use(field, { index });
  const [xs, ys]: number[][] = [[], []];
  table.forEachRow(() => {
    const [along, height] = [table.number(x), table.number(y)];
    if (!areFilled(along, height, x, y)) throw new BadRow("has no position");
    if (height < 0) throw new BadRow(`${y.header} ${height} is below the base line`);
    xs.push(along);
    ys.push(height);
  });
  const read = { raw: table.raw, size: xs.length, understood: (at: number) => ({ x: xs[at], y: ys[at] }) };
  table.log.readings.add(table.raw.file, "points", read, table.describe());
  return { x: Float64Array.from(xs), y: Float64Array.from(ys) };
}
