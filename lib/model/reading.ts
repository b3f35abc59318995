/** How one file was understood. `inspect` and the report show it, so that a misread can be seen. */
import { some } from "./list.ts";
import { counted, figure } from "./wording.ts";

export interface ColumnReading {
  header: string;
  field: string;
  /** What a bare number in it is taken to be. */
  unit?: string;
}

/** A row as it was understood, in metres and in degrees on WGS 84. */
export type UnderstoodRow = Record<string, string | number | undefined>;

/** In degrees. Across the antimeridian, `west` is the greater. */
export interface Area {
  south: number;
  west: number;
  north: number;
  east: number;
}

/** Survives JSON. */
export interface Reading {
  file: string;
  holds: "clients" | "sites" | "installed" | "points" | "catalog";
  /** Those that were used, and those that were not. */
  rows: number;
  rejected: number;
  /** Such as `CSV, parted by ";", with decimal commas`. */
  format?: string;
  columns: ColumnReading[];
  /** The headers of the other columns. */
  passedOver: string[];
  /** Absent for degrees on WGS 84, and for positions that are measured from a mast. */
  projection?: string;
  firstRows: UnderstoodRow[];
  /** Of the rows that have a latitude and a longitude. */
  area?: Area;
  /** The least and the greatest, of the rows that are measured from a mast. */
  distances?: [number, number];
}

const NOUNS = {
  clients: "client",
  sites: "site",
  installed: "installed antenna",
  points: "point",
  catalog: "antenna model",
};
const METRES_PER_DEGREE = 111_200;
const MOST_NAMES = 20;

export function describeContents({ holds, rows, rejected }: Reading): string {
  return counted(rows, NOUNS[holds]) + (rejected > 0 ? `, and ${counted(rejected, "row")} rejected` : "");
}

export function describeField({ field, unit }: ColumnReading): string {
  return unit ? `${field}, in ${unit}` : field;
}

/** All but the columns that were used and the first rows, as labels and plain text. */
export function factsOf({ format, passedOver, projection, area, distances }: Reading): [string, string][] {
  const facts = {
    Format: format,
    "Passed over": some(passedOver, MOST_NAMES),
    Projection: projection ?? (area && "none: degrees on WGS 84"),
    Area: area && describeArea(area),
    Distances: distances && `${distances.map(roughLength).join(" to ")} from the mast`,
  };
  return Object.entries(facts).filter((fact): fact is [string, string] => Boolean(fact[1]));
}

/** With compass letters, since a wrong hemisphere is easier to see than a missing minus. */
export function describeArea({ south, west, north, east }: Area): string {
  const span = (ends: number[], letters: string) => {
    const named = ends.map((end) => `${Math.abs(end).toFixed(4)}°${letters[end < 0 ? 1 : 0]}`);
    return [...new Set(named)].join(" to ");
  };
  const place = `${span([south, north], "NS")}, ${span([west, east], "EW")}`;
  if (south === north && west === east) return place;
  const across = (east - west + (east < west ? 360 : 0)) * Math.cos(((south + north) * Math.PI) / 360);
  const [wide, tall] = [across, north - south].map((degrees) => roughLength(degrees * METRES_PER_DEGREE));
  return `${place} (${wide} wide, ${tall} tall)`;
}

export function describePlace({ lat, lon }: { lat: number; lon: number }): string {
  return describeArea({ south: lat, north: lat, west: lon, east: lon });
}

function roughLength(metres: number): string {
  const rounded = Number(metres.toPrecision(3));
  return rounded >= 1000 ? `${figure(rounded / 1000)} km` : `${figure(rounded)} m`;
}

/** The first rows as a table of text, under a row of titles. */
export function firstRowsOf({ firstRows }: Reading): string[][] {
  const titles = [...new Set(firstRows.flatMap((row) => Object.keys(row)))];
  const cell = (value: UnderstoodRow[string]) =>
    typeof value === "number" ? String(Number(value.toFixed(6))) : (value ?? "");
  return [titles, ...firstRows.map((row) => titles.map((title) => cell(row[title])))];
}
