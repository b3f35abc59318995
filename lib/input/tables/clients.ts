import { InputError } from "../../model/errors.ts";
import { type Ids, IdWriter } from "../../model/ids.ts";
import { type Clients, Frame } from "../../model/instance.ts";
import type { UnderstoodRow } from "../../model/reading.ts";
import type { RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { ParsedFile, PointColumns } from "../parsed-file.ts";
import { quote, squash } from "../user-text.ts";
import { BadRow } from "./bad-row.ts";
import { type Default, weighUnread } from "./defaults.ts";
import { doubtOtherPositions, suggestIds } from "./doubts.ts";
import { ANTENNA_NAMES } from "./fields.ts";
import { type Column, columnsFor } from "./headers.ts";
import { type Form, findLayout, missingColumns } from "./layout.ts";
import { type Naming, namesTotals, namingOf } from "./naming.ts";
import { noHeader } from "./no-header.ts";
import { areFilled, type PositionReader } from "./position-reader.ts";
import { GEOGRAPHIC_COLUMNS, positionReaders, RELATIVE_COLUMNS } from "./positions.ts";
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

/** The clients of one table. The typed arrays may be longer than `ids`. A blank height is NaN. */
export interface ClientRows extends Clients {
  raw: RawTable;
  /** The site that each names, or an empty text. */
  siteNames?: Ids;
  rows: Uint32Array;
  /** False when every id is made from a row's number. */
  hasIds: boolean;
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

export function readClients(table: Table, { hasPositions, isSite }: Surroundings): ClientRows {
  refuseBeams(table);
  const sets = hasPositions
    ? [...GEOGRAPHIC_COLUMNS, ...RELATIVE_COLUMNS]
    : [...RELATIVE_COLUMNS, ...GEOGRAPHIC_COLUMNS];
  const readers = positionReaders(table, sets);
  const clients = withoutTotals(table, readRows(table, readers, namingOf(table, isSite)));
  const { ids, rows, frames, coordinates, siteNames } = clients;
  doubtOtherPositions(table, readers);
  if (!clients.hasIds && ids.length > 0) suggestIds(table, ids.at(0));
  const read = { size: ids.length, rows, frames, coordinates, siteNames };
  table.record("clients", { ...read, understood: (at) => understood(clients, at) }, readers);
  return clients;
}

function readRows(table: Table, readers: PositionReader[], { idColumns, siteColumn }: Naming): ClientRows {
  const [demandColumn, heightColumn] = [table.column("demand"), table.column("height")];
  weighUnread(table, table.layout.form === WITH_HEIGHTS ? [DEMAND, HEIGHT] : [DEMAND]);
  const { raw } = table;
  const { size: most, text, file, locate } = raw;
  // A table's ids are seldom longer than its text, so they are seldom moved.
  const ids = new IdWriter(most, Math.max(12 * most, text?.bytes.length ?? 0));
  const siteNames = siteColumn && new IdWriter(most);
  const rows = new Uint32Array(most);
  const frames = new Uint8Array(most);
  const coordinates = new Float64Array(2 * most);
  const demands = demandColumn && new Float64Array(most);
  const heights = heightColumn && new Float64Array(most);

  let accounted = 0;
  table.forEachRow(() => {
    const cells = table.rows;
    const index = ids.length;
    frames[index] = readPosition(readers, coordinates, 2 * index);
    if (demands) {
      const demand = table.amount(demandColumn);
      demands[index] = Number.isNaN(demand) ? 1 : demand;
    }
    if (heights) heights[index] = table.amount(heightColumn);
    rows[index] = cells.row;
    if (siteNames && !cells.copyText?.(siteColumn.index, siteNames))
      siteNames.add(cells.text(siteColumn.index));
    if (idColumns.length === 0 || !cells.copyText?.(idColumns[0].index, ids))
      ids.add(table.text(idColumns) || `row-${cells.row}`);
    const bytes = ids.byteLength + (siteNames?.byteLength ?? 0);
    table.idAllowance?.(bytes - accounted, file);
    accounted = bytes;
  });
  return {
    ...{ raw, readers, rows, frames, coordinates, demands, heights },
    ids: ids.finish(),
    siteNames: siteNames?.finish(),
    hasIds: idColumns.length > 0,
    lines: locate ? rows.subarray(0, ids.length).map((row) => locate(row).line) : rows,
    fileNames: [file],
  };
}

function readPosition(readers: PositionReader[], into: Float64Array, at: number): number {
  for (const reader of readers) if (reader.read(into, at)) return reader.frame;
  const hint = readers.length > 0 ? "" : ": give lat and lon, azimuth and distance, or east and north";
  throw new BadRow(`has no position${hint}`);
}

/** A spreadsheet's sums may well pass for a position. */
function withoutTotals({ raw, log }: Table, read: ClientRows): ClientRows {
  const { ids, siteNames, rows } = read;
  const last = ids.length - 1;
  if (raw.headers || last < 0 || !namesTotals(ids.at(last))) return read;
  const reason = `is taken for a row of totals; rename ${quote(ids.at(last))} if it is a client`;
  log.reject(raw, rows[last], reason);
  return { ...read, ids: ids.first(last), siteNames: siteNames?.first(last) };
}

function understood(clients: ClientRows, at: number): UnderstoodRow {
  const { ids, lines, frames, coordinates, demands, heights, siteNames } = clients;
  const [first, second] = coordinates.subarray(2 * at);
  const position =
    frames[at] === Frame.polar ? { azimuth: first, distance: second } : { lat: first, lon: second };
  const others = { site: siteNames?.at(at), demand: demands?.[at] };
  const height = heights && !Number.isNaN(heights[at]) && { height: heights[at] };
  return { line: lines?.[at], id: ids.at(at), ...position, ...others, ...height };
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
  table.record("points", { size: xs.length, understood: (at) => ({ x: xs[at], y: ys[at] }) });
  return { x: Float64Array.from(xs), y: Float64Array.from(ys) };
}
