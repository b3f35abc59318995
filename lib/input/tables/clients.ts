import { InputError } from "../../model/errors.ts";
import { originOf, type RawTable } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import type { ParsedFile, PointColumns } from "../parsed-file.ts";
import { closest, quote, squash } from "../user-text.ts";
import { type Column, type Field, LENGTH, mappedColumn } from "./headers.ts";
import { type Form, findLayout, noHeader, warnOfNearMisses } from "./layout.ts";
import {
  areFilled,
  GEOGRAPHIC_COLUMNS,
  type PositionReader,
  positionReaders,
  RELATIVE_COLUMNS,
} from "./positions.ts";
import { BadRow, Table } from "./table.ts";

export const CLIENTS_FORM: Form = {
  fields: ["id", "site", "demand", ...GEOGRAPHIC_COLUMNS.flat(), ...RELATIVE_COLUMNS.flat()],
  needs: [...GEOGRAPHIC_COLUMNS, ...RELATIVE_COLUMNS],
  remedy:
    "Head them lat and lon, azimuth and distance, or east and north, " +
    'or map other names with --column, as in --column lat=Y_POS (the "columns" setting)',
};

/** The clients of one table, by column. The typed arrays may be longer than `ids`. */
export interface ClientRows {
  raw: RawTable;
  ids: string[];
  /** False when every id is made from a row's number. */
  hasIds: boolean;
  rows: Uint32Array;
  lines: Uint32Array;
  fileNames: [string];
  frames: Uint8Array;
  coordinates: Float64Array;
  demands?: Float64Array;
  /** The site that each names, or an empty string. */
  siteNames?: string[];
  readers: PositionReader[];
}

/** What is known of the masts that a table's clients may go to. */
export interface Surroundings {
  hasPositions: boolean;
  /** Absent when the clients are listed inside their site. */
  isSite?(name: string): boolean;
}

export function openClients(raw: RawTable, parsed: ParsedFile, log: Log): Table {
  const { columns: mapping = {} } = parsed.settings;
  const layout = findLayout(raw, CLIENTS_FORM, mapping);
  if (!layout) throw noHeader(raw, CLIENTS_FORM);
  const { headers, columns } = layout;
  for (const [field, header] of Object.entries(mapping) as [Field, string][]) {
    if (!header || mappedColumn(field, header, headers)) continue;
    const problem = `has no column ${quote(header)} for the ${field}`;
    const meant = closest(header, headers);
    const remedy = meant
      ? `Write ${quote(meant)} if you meant that`
      : 'Check --column, or the "columns" setting';
    // One mapping may serve files of several kinds, but a demand of 1 in place of the real one ruins a plan.
    const isList = raw.headers && !raw.map;
    if (field === "demand" && !columns.demand && !isList)
      throw new InputError({ file: raw.file, problem, remedy });
    log.warn(`${raw.file}: ${problem}. ${remedy}.`);
  }
  if (mapping.demand === undefined) warnOfNearMisses(raw, layout, ["demand"], log);
  return new Table(raw, layout, parsed.settings, log);
}

export function readClients(table: Table, parsed: ParsedFile, surroundings: Surroundings): ClientRows {
  const { raw } = table;
  refuseBeams(table, parsed);
  refuseUnitColumn(table);
  const sets = surroundings.hasPositions
    ? [...GEOGRAPHIC_COLUMNS, ...RELATIVE_COLUMNS]
    : [...RELATIVE_COLUMNS, ...GEOGRAPHIC_COLUMNS];
  const readers = positionReaders(table, parsed, sets);
  const { idColumns, siteColumn } = namingColumns(table, surroundings);
  const demandColumn = table.column("demand");
  const rows = new Uint32Array(raw.size);
  const clients: ClientRows = {
    raw,
    ids: [],
    hasIds: idColumns.length > 0,
    rows,
    lines: raw.locate ? new Uint32Array(raw.size) : rows,
    fileNames: [raw.file],
    frames: new Uint8Array(raw.size),
    coordinates: new Float64Array(2 * raw.size),
    demands: demandColumn && new Float64Array(raw.size),
    siteNames: siteColumn && [],
    readers,
  };
  const { ids, lines, frames, coordinates, demands, siteNames } = clients;
  table.forEachRow(() => {
    const index = ids.length;
    frames[index] = readPosition(readers, coordinates, 2 * index);
    if (demands) demands[index] = readDemand(table, demandColumn as Column);
    rows[index] = table.rows.row;
    if (raw.locate) lines[index] = raw.locate(table.rows.row).line;
    siteNames?.push(table.rows.text((siteColumn as Column).index));
    ids.push(table.text(idColumns) || `row-${table.rows.row}`);
  });
  // A spreadsheet's sums may well pass for a position.
  if (!raw.headers && /^(grand )?(totals?|sum|average):?$/i.test(ids.at(-1) ?? "")) {
    siteNames?.pop();
    table.log.reject(
      raw,
      rows[ids.length - 1],
      `is taken for a row of totals; rename ${quote(ids.pop())} if it is a client`,
    );
  }
  return clients;
}

function readPosition(readers: PositionReader[], into: Float64Array, at: number): number {
  for (const reader of readers) if (reader.read(into, at)) return reader.frame;
  throw new BadRow(
    `has no position${readers.length > 0 ? "" : ": give lat and lon, azimuth and distance, or east and north"}`,
  );
}

function readDemand(table: Table, column: Column): number {
  const demand = table.number(column);
  if (demand < 0) throw new BadRow(`${column.header} ${demand} is negative`);
  return Number.isNaN(demand) ? 1 : demand;
}

/** A table of beams has an azimuth and a range too, and would pass for clients. */
function refuseBeams({ raw, layout }: Table, parsed: ParsedFile): void {
  const names = layout.headers.map(squash);
  if (parsed.settings.columns?.distance || layout.columns.lat || names.includes("distance")) return;
  if (!["azimuth", "width", "range"].every((name) => names.includes(name))) return;
  throw new InputError({
    file: raw.file,
    problem: "looks like a table of beams, not of clients",
    remedy:
      "Give it with --installed, or name it installed.csv. If these are clients, give --column distance=range",
  });
}

/** Distances would be read as metres, whatever a column of units beside them said. */
function refuseUnitColumn(table: Table): void {
  const { headers, columns } = table.layout;
  const index = headers.findIndex((header) => /^(dist(ance)?|range)?units?$/.test(squash(header)));
  const [distance] = columns.distance ?? [];
  if (index < 0 || !distance) return;
  table.sample(() => {
    const unit = table.rows.text(index);
    if ((LENGTH.get(squash(unit)) ?? distance.scale) === distance.scale) return;
    throw new InputError({
      ...originOf(table.raw, table.rows.row),
      problem: `a column of units is not read, and says ${quote(unit)}`,
      remedy: `Put the unit in the header, as in "${distance.header} (${unit})", or after each value`,
    });
  });
}

function namingColumns(table: Table, { isSite }: Surroundings): { idColumns: Column[]; siteColumn?: Column } {
  const idColumns = table.layout.columns.id ?? [];
  const candidates = isSite ? (table.layout.columns.site ?? []) : [];
  if (!isSite || candidates.length === 0) return { idColumns };
  // Only the name `site`, or a mapping, is sure. A `SITE_ID` may as well be each row's own id.
  if (candidates[0].rank === 0) return { idColumns, siteColumn: table.column("site") };
  const surveys = candidates.map((column) => ({ column, ...survey(table, column, isSite) }));
  const grouping = surveys.find(({ namesSites }) => namesSites) ?? surveys.find(({ repeats }) => repeats);
  if (grouping) return { idColumns, siteColumn: grouping.column };

  const { header } = candidates[0];
  const remedy = `If it names their sites, give --column site=${header}`;
  table.log.warn(
    `${table.raw.file}: ${quote(header)} differs from row to row, so it does not group them. ${remedy}.`,
  );
  const isId = ({ header }: Column) =>
    squash(header).endsWith("id") && !/^(object|f)id$/.test(squash(header));
  return { idColumns: [...idColumns.filter(isId), candidates[0], ...idColumns] };
}

/** Whether most of a column's values are known sites, and whether more repeat than slips would explain. */
function survey(table: Table, column: Column, isSite: (name: string) => boolean) {
  const known = new Map<string, boolean>();
  let [filled, naming] = [0, 0];
  table.sample(() => {
    const name = table.rows.text(column.index);
    if (!name) return;
    if (!known.has(name)) known.set(name, isSite(name));
    filled++;
    if (known.get(name)) naming++;
  }, Number.POSITIVE_INFINITY);
  return { namesSites: naming >= filled / 2, repeats: known.size < 0.9 * filled };
}

/** The points of a rectangle instance, if the table has an x and a y. */
export function readPointRows(table: Table): PointColumns | undefined {
  const [x, y] = [table.column("x"), table.column("y")];
  if (!x || !y || table.raw.map) return undefined;
  const [xs, ys]: number[][] = [[], []];
  table.forEachRow(() => {
    const [along, height] = [table.number(x), table.number(y)];
    if (!areFilled(along, height, x, y)) throw new BadRow("has no position");
    if (height < 0) throw new BadRow(`${y.header} ${height} is below the base line`);
    xs.push(along);
    ys.push(height);
  });
  return { x: Float64Array.from(xs), y: Float64Array.from(ys) };
}
