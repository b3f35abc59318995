/** Finds a table's header, and the column of each field. */
import type { MapFrame, RawTable, Rows } from "../formats/raw-table.ts";
import { closest, quote, some } from "../user-text.ts";
import type { Field, Names } from "./fields.ts";
import { type Column, columnsFor, mappedColumn, scaleOf, wordsOf } from "./headers.ts";
import { LENGTH } from "./units.ts";

/** For each field, the columns that may hold it, the likeliest first. */
export type Columns = Partial<Record<Field, Column[]>>;

/** The header that the settings give for each field. An empty one means that no column holds it. */
export type Mapping = Partial<Record<Field, string>>;

/** What one kind of table holds. */
export interface Form {
  fields: readonly Field[];
  /** It needs all the fields of any one of these sets. */
  needs: readonly (readonly Field[])[];
  remedy: string;
  /** The flag that maps its columns. */
  flag: string;
  /** Tried for a field that no column has under its own names. */
  otherNames?: Partial<Record<Field, Names>>;
}

export interface Layout {
  form: Form;
  mapping: Mapping;
  headers: string[];
  columns: Columns;
  /** A cursor that stands just before the first row of data. */
  open(): Rows;
}

/** Rows that are not empty. Titles and notes may come before the header. */
export const HEADER_WITHIN = 50;
const POSITION_FIELDS: Field[] = ["lat", "lon", "position", "x", "y", "azimuth", "distance", "east", "north"];

/** `undefined` when no row names the columns that the form needs. */
export function findLayout(raw: RawTable, form: Form, mapping: Mapping = {}): Layout | undefined {
  if (raw.headers) {
    const columns = matchColumns(raw.headers, form, mapping);
    if (raw.map) useGeometry(columns, raw.headers, raw.map);
    return { form, mapping, headers: raw.headers, columns, open: raw.readings[0] };
  }
  let best: Layout | undefined;
  let mostFields = 0;
  for (const reading of raw.readings) {
    const rows = reading();
    let above: { row: number; cells: string[] } | undefined;
    for (let count = 1; count <= HEADER_WITHIN && rows.next(); count++) {
      const cells = cellsOf(rows);
      const upper = above?.row === rows.row - 1 ? above.cells : [];
      above = { row: rows.row, cells };
      const namesField = (header: string) => Object.keys(matchColumns([header], form, mapping)).length > 0;
      let isSure = false;
      for (const headers of [...stackedHeaders(upper, cells, namesField), cells]) {
        const columns = matchColumns(headers, form, mapping);
        const fields = Object.keys(columns).length;
        const met = form.needs.filter((set) => set.every((field) => columns[field]));
        if (fields <= mostFields || met.length === 0) continue;
        mostFields = fields;
        best = { form, mapping, headers, columns, open: () => skip(reading(), count) };
        // A lone "Location" may be part of a title, or the upper row of the header.
        isSure = met.some((set) => set.length > 1);
      }
      if (isSure) break;
    }
  }
  return best && withUnitRow(best);
}

/**
 * Two rows as one header, if they could be one. The upper row names groups of columns, and those that have no name
 * beneath. A group's name goes before a column's only where that says too little alone: `Latitude` over `Min`.
 */
function stackedHeaders(
  upper: string[],
  lower: string[],
  namesField: (header: string) => boolean,
): string[][] {
  const isData = (cell: string) => /^[+-]?[\d.,]+$|\d[.,]\d/.test(cell);
  if (new Set(upper.filter(Boolean)).size < 2 || [...upper, ...lower].some(isData)) return [];
  let group = "";
  const headers = Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    const own = lower[index] ?? "";
    group = upper[index] || (own && group);
    if (!own || !group || own === group) return own || group;
    const isRepeated = lower.indexOf(own) !== lower.lastIndexOf(own);
    return isRepeated || (!namesField(own) && namesField(`${group} ${own}`)) ? `${group} ${own}` : own;
  });
  return [headers];
}

export function cellsOf(rows: Rows): string[] {
  return Array.from({ length: Math.min(rows.width, 2000) }, (_, column) => rows.text(column));
}

function skip(rows: Rows, count: number): Rows {
  for (let skipped = 0; skipped < count; skipped++) rows.next();
  return rows;
}

function matchColumns(headers: string[], form: Form, mapping: Mapping): Columns {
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
    const free = (names?: Names) =>
      columnsFor(field, headers, names).filter(({ index }) => !taken.has(index));
    let found = free();
    if (found.length === 0 && form.otherNames?.[field]) found = free(form.otherNames[field]);
    if (found.length > 0) columns[field] = found;
  }
  return columns;
}

/** On a map the geometry says where a feature is, whatever its properties do. They stand in only where it has none. */
function useGeometry(columns: Columns, headers: string[], { hasBare }: MapFrame): void {
  for (const field of POSITION_FIELDS) {
    const standsIn = hasBare && ["lat", "lon", "position"].includes(field);
    const fields = standsIn ? columns[field]?.filter(({ index }) => index > 1) : undefined;
    if (fields?.length) columns[field] = fields;
    else delete columns[field];
  }
  columns.x = [{ index: 0, header: headers[0], scale: 1, rank: 0 }];
  columns.y = [{ index: 1, header: headers[1], scale: 1, rank: 0 }];
}

/** A part of an angle, or a hemisphere. */
const BENEATH_COORDINATE = /^((gra[du]|min|se[cgk])\w*|DD|[DMNSEWOH]|N\/S|E\/[WO])\.?$/i;

/** Some tables give their units in a row beneath the header. */
function withUnitRow(layout: Layout): Layout {
  const rows = layout.open();
  const measured = Object.values(layout.columns).flatMap((columns) => columns.filter(({ units }) => units));
  if (!rows.next() || measured.some(({ index }) => /\d/.test(rows.text(index)))) return layout;
  const scales = measured.map(({ index, units }) => scaleOf(rows.text(index), units));
  const isUnit = (cell: string) => LENGTH.has(wordsOf(cell)[0]) || /^\W*(°|º|deg|rad)/i.test(cell);
  const coordinates = [...(layout.columns.lat ?? []), ...(layout.columns.lon ?? [])];
  const isSaid =
    measured.some(({ index }) => isUnit(rows.text(index))) ||
    (coordinates.length > 1 && coordinates.every(({ index }) => BENEATH_COORDINATE.test(rows.text(index))));
  if (!isSaid) return layout;
  for (const [index, column] of measured.entries())
    Object.assign(column, { scale: scales[index] ?? column.scale, beneath: rows.text(column.index) });
  // The unit of a coordinate may name its hemisphere, as `°W` does.
  for (const column of coordinates) {
    const unit = rows.text(column.index);
    if (/\b([SWO]|south|west)\b/i.test(unit)) column.header += ` ${unit}`;
  }
  // A name over degrees, minutes and seconds leaves the columns after it with none.
  const width = Math.max(layout.headers.length, cellsOf(rows).length);
  const headers = Array.from({ length: width }, (_, index) => layout.headers[index] ?? "");
  return { ...layout, headers, open: () => skip(layout.open(), 1) };
}

/** The indices of the columns that stand for no field. */
export function unmatched({ headers, columns }: Layout): number[] {
  const matched = new Set(Object.values(columns).flatMap((found) => found.map(({ index }) => index)));
  return [...headers.keys()].filter((index) => !matched.has(index));
}

/** What is wrong with each header of a mapping that the table lacks. */
export function missingColumns(layout: Layout, mapping: Mapping) {
  const { headers } = layout;
  return (Object.entries(mapping) as [Field, string][])
    .filter(([field, header]) => header && !mappedColumn(field, header, headers))
    .map(([field, header]) => {
      const meant = closest(
        header,
        unmatched(layout).map((index) => headers[index]),
      );
      return {
        field,
        header,
        problem: `has no column ${quote(header)} for the ${field}, only ${listed(headers)}`,
        remedy: meant ? `Write ${quote(meant)} if you meant that` : "Name one of those",
      };
    });
}

/** A table's columns, as a message lists them. */
export function listed(headers: string[]): string {
  return some(headers.filter(Boolean).map(quote), 20);
}
