/** Finds a table's header, and the column of each field. */
import { InputError } from "../../model/errors.ts";
import type { ColumnMapping } from "../../model/settings.ts";
import type { RawTable, Rows } from "../formats/raw-table.ts";
import type { Log } from "../log.ts";
import { closest, quote, some, squash } from "../user-text.ts";
import { type Column, columnsFor, type Field, LENGTH, mappedColumn, scaleOf } from "./headers.ts";

/** For each field, the columns that may hold it, the likeliest first. */
export type Columns = Partial<Record<Field, Column[]>>;

/** What one kind of table holds. */
export interface Form {
  fields: readonly Field[];
  /** It needs all the fields of any one of these sets. */
  needs: readonly (readonly Field[])[];
  remedy: string;
}

export interface Layout {
  headers: string[];
  columns: Columns;
  /** A cursor that stands just before the first row of data. */
  open(): Rows;
}

/** Rows that are not empty. Titles and notes may come before the header. */
const HEADER_WITHIN = 50;
const POSITION_FIELDS: Field[] = ["lat", "lon", "position", "x", "y", "azimuth", "distance", "east", "north"];

/** `undefined` when no row names the columns that the form needs. */
export function findLayout(raw: RawTable, form: Form, mapping: ColumnMapping = {}): Layout | undefined {
  if (raw.headers) {
    const columns = matchColumns(raw.headers, form, mapping);
    if (raw.map) useGeometry(columns, raw.headers);
    return { headers: raw.headers, columns, open: raw.readings[0] };
  }
  let best: Layout | undefined;
  let mostFields = 0;
  for (const reading of raw.readings) {
    const rows = reading();
    for (let count = 1; count <= HEADER_WITHIN && rows.next(); count++) {
      const headers = cellsOf(rows);
      const columns = matchColumns(headers, form, mapping);
      const fields = Object.keys(columns).length;
      if (fields <= mostFields || !form.needs.some((set) => set.every((field) => columns[field]))) continue;
      mostFields = fields;
      best = { headers, columns, open: () => skip(reading(), count) };
      // A lone "Location" may be part of a title, with the real header still to come.
      if (form.needs.some((set) => set.length > 1 && set.every((field) => columns[field]))) break;
    }
  }
  return best && withUnitRow(best);
}

function cellsOf(rows: Rows): string[] {
  return Array.from({ length: Math.min(rows.width, 2000) }, (_, column) => rows.text(column));
}

function skip(rows: Rows, count: number): Rows {
  for (let skipped = 0; skipped < count; skipped++) rows.next();
  return rows;
}

function matchColumns(headers: string[], form: Form, mapping: Partial<Record<Field, string>>): Columns {
  const columns: Columns = {};
  const taken = new Set<number>();
  for (const field of form.fields) {
    const column = mapping[field] && mappedColumn(field, mapping[field], headers);
    if (!column) continue;
    columns[field] = [column];
    taken.add(column.index);
  }
  for (const field of form.fields) {
    if (columns[field] || mapping[field] === "") continue;
    const usual = columnsFor(field, headers).filter(({ index }) => !taken.has(index));
    if (usual.length > 0) columns[field] = usual;
  }
  return columns;
}

/** On a map the geometry says where a feature is, whatever its properties do. */
function useGeometry(columns: Columns, headers: string[]): void {
  for (const field of POSITION_FIELDS) delete columns[field];
  columns.x = [{ index: 0, header: headers[0], scale: 1, rank: 0 }];
  columns.y = [{ index: 1, header: headers[1], scale: 1, rank: 0 }];
}

/** Some tables give their units in a row beneath the header. */
function withUnitRow(layout: Layout): Layout {
  const rows = layout.open();
  const measured = Object.values(layout.columns).flatMap((columns) => columns.filter(({ units }) => units));
  if (!rows.next() || measured.some(({ index }) => /\d/.test(rows.text(index)))) return layout;
  const scales = measured.map(({ index, units }) => scaleOf(rows.text(index), units));
  const isUnit = (cell: string) => LENGTH.has(squash(cell)) || /^\W*(°|deg|rad)/i.test(cell);
  if (!measured.some(({ index }) => isUnit(rows.text(index)))) return layout;
  for (const [index, column] of measured.entries()) column.scale = scales[index] ?? column.scale;
  return { ...layout, open: () => skip(layout.open(), 1) };
}

/** For optional fields, which would otherwise take their default unseen. */
export function warnOfNearMisses(
  raw: RawTable,
  { headers, columns }: Layout,
  fields: Field[],
  log: Log,
): void {
  const used = new Set(Object.values(columns).flatMap((found) => found.map(({ header }) => header)));
  const absent = fields.filter((field) => !columns[field]);
  for (const header of headers.filter((header) => !used.has(header))) {
    const meant = closest(header, absent) ?? absent.find((field) => squash(header).startsWith(squash(field)));
    if (meant) log.warn(`${raw.file}: ${quote(header)} is not read. If it is the ${meant}, name it so.`);
  }
}

export function noHeader(raw: RawTable, form: Form): InputError {
  let headers = raw.headers ?? [];
  let place: string | undefined;
  for (const reading of raw.headers ? [] : raw.readings) {
    const rows = reading();
    for (let count = 0; count < HEADER_WITHIN && rows.next(); count++) {
      if (rows.width > headers.length) [headers, place] = [cellsOf(rows), `line ${rows.row}`];
    }
  }
  if (headers.length === 0)
    return new InputError({ file: raw.file, problem: "is empty", remedy: form.remedy });
  const problem = `the columns that are needed are not among ${some(headers.filter(Boolean).map(quote), 12)}`;
  return new InputError({ file: raw.file, place, problem, remedy: form.remedy });
}
