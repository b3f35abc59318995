/** The ways in which a table may say where a row is. */

import { wrap } from "../../model/angles.ts";
import { InputError } from "../../model/errors.ts";
import { bearingOfOffset } from "../../model/geodesy.ts";
import { Frame } from "../../model/instance.ts";
import { isDegrees } from "../../model/projection.ts";
import { BadRow } from "./bad-row.ts";
import { type Coordinate, coordinatesOf, loneCoordinate } from "./coordinates.ts";
import type { Field } from "./fields.ts";
import type { Column } from "./headers.ts";
import { cellReader } from "./position-cell.ts";
import {
  areFilled,
  cannotBeDegrees,
  type PositionReader,
  unprojected,
  writeLatLon,
} from "./position-reader.ts";
import { byZone, type Unprojection } from "./projected.ts";
import type { Table } from "./table.ts";
import { ANGLE } from "./units.ts";

export const GEOGRAPHIC_COLUMNS: Field[][] = [["lat", "lon"], ["x", "y"], ["position"]];
export const RELATIVE_COLUMNS: Field[][] = [
  ["azimuth", "distance"],
  ["east", "north"],
];

/** Metres. Offsets that are all larger than this are more likely a projection's. */
const LARGEST_OFFSET = 200_000;

/** A reader for each of these sets of columns that the table has, in order. */
export function positionReaders(table: Table, sets: Field[][]): PositionReader[] {
  const { columns } = table.layout;
  const present = sets.filter((set) => set.every((field) => columns[field]));
  const geometryFirst = (a: Field[], b: Field[]) => Number(b[0] === "x") - Number(a[0] === "x");
  return (table.raw.map ? present.sort(geometryFirst) : withoutLesser(present, table)).map((set) => {
    if (set[0] === "lat") return onDatum(latLonReader(table, coordinatesOf(table)), table);
    const [first, second] = set.map((field) => table.column(field) as Column);
    if (set[0] === "x") return xyReader(table, first, second);
    if (set[0] === "position") return onDatum(cellReader(table, first), table);
    return set[0] === "azimuth" ? polarReader(table, first, second) : offsetReader(table, first, second);
  });
}

function withoutLesser(sets: Field[][], table: Table): Field[][] {
  const { columns } = table.layout;
  let present = sets;
  // A column that a setting names beats any that is only named as usual.
  const mapped = present.filter((set) => GEOGRAPHIC_COLUMNS.includes(set) && columns[set[0]]?.[0].isMapped);
  if (mapped.length > 0)
    present = present.filter((set) => mapped.includes(set) || RELATIVE_COLUMNS.includes(set));
  // Beside better columns, x and y are often a drawing's, and a "location" an address.
  if (mapped.length === 0 && present.length > 1) present = present.filter(([field]) => field !== "position");
  if (mapped.length === 0 && present.length > 1 && (columns.lat || !table.settings.crs))
    present = present.filter(([field]) => field !== "x");
  return present;
}

function latLonReader(
  table: Table,
  { lat: latitude, lon: longitude }: Record<"lat" | "lon", Coordinate>,
): PositionReader {
  const swapped = `${table.mapping("lat", longitude.column.header)} ${table.mapping("lon", latitude.column.header)}`;
  return {
    frame: Frame.geographic,
    toSwap: `Give ${swapped} or swap the headers`,
    read(into, at) {
      const lat = latitude.read();
      const lon = longitude.read();
      return areFilled(lat, lon, latitude.column, longitude.column) && writeLatLon(lat, lon, into, at);
    },
  };
}

/** For latitudes and longitudes on another datum than WGS 84, where the settings say so. */
function onDatum(reader: PositionReader, { projection }: Table): PositionReader {
  if (!projection?.isGeographic) return reader;
  return {
    frame: Frame.geographic,
    origin: projection.unproject(0, 0),
    projection: projection.name,
    read(into, at) {
      if (!reader.read(into, at)) return false;
      const { lat, lon } = unprojected(projection, into[at + 1], into[at]);
      return writeLatLon(lat, lon, into, at);
    },
  };
}

/** Of the first rows with two readable numbers, the share that pass a test. */
function shareOf(table: Table, x: Column, y: Column, test: (x: number, y: number) => boolean): number {
  let [passed, all] = [0, 0];
  table.sample(() => {
    const [a, b] = [table.number(x), table.number(y)];
    if (!areFilled(a, b, x, y)) return;
    all++;
    if (test(a, b)) passed++;
  });
  return passed / Math.max(all, 1);
}

function xyReader(table: Table, x: Column, y: Column): PositionReader {
  const { file, map } = table.raw;
  const crs = map?.crs ?? table.settings.crs;
  const inDegrees = () =>
    latLonReader(table, { lat: loneCoordinate(table, y, "lat"), lon: loneCoordinate(table, x, "lon") });
  if (crs && isDegrees(crs)) return inDegrees();
  // GeoJSON that names no projection is in degrees if it can be, even when the tables beside it are not.
  if (crs && (!map || map.crs)) return projectedReader(table, x, y, byZone(table));
  const offsets = `${table.mapping("east", x.header)} ${table.mapping("north", y.header)}`;
  const notDegrees = new InputError({
    file,
    problem: `${map ? "the coordinates" : `${x.header} and ${y.header}`} are not a longitude and a latitude near a site`,
    remedy: `Give --crs if they are projected, as in --crs EPSG:32618 for UTM 18N${map ? "" : `, or ${offsets} if they are metres from the mast`}`,
  });
  const [xDegrees, yDegrees] = [x, y].map((column) => ({ ...column, units: ANGLE, scale: 1 }));
  if (shareOf(table, xDegrees, yDegrees, cannotBeDegrees) <= 0.5)
    return map ? inDegrees() : { ...inDegrees(), doubt: notDegrees };
  const zones = byZone(table);
  if (!crs && !zones) throw notDegrees;
  return projectedReader(table, x, y, zones);
}

function projectedReader(table: Table, x: Column, y: Column, zones?: Unprojection): PositionReader {
  const { projection, raw } = table;
  const way = zones ?? projection;
  if (!way) {
    const remedy = "Give lat and lon, or read the instance from a file";
    throw new InputError({ file: raw.file, problem: "only files may be projected", remedy });
  }
  const hasOwnUnit = projection?.hasOwnUnit;
  const [xColumn, yColumn] = [x, y].map((column) => (hasOwnUnit ? { ...column, scale: 1 } : column));
  table.use("x", xColumn, hasOwnUnit ? "the projection's unit" : undefined);
  table.use("y", yColumn, hasOwnUnit ? "the projection's unit" : undefined);
  return {
    frame: Frame.geographic,
    origin: projection?.unproject(0, 0),
    projection: way.name,
    read(into, at) {
      const [a, b] = [table.number(xColumn), table.number(yColumn)];
      if (!areFilled(a, b, x, y)) return false;
      if (zones && a === 0 && b === 0) throw new BadRow("is at 0,0, which stands for no position");
      const { lat, lon } = unprojected(way, a, b);
      return writeLatLon(lat, lon, into, at);
    },
  };
}

function polarReader(table: Table, azimuthColumn: Column, distanceColumn: Column): PositionReader {
  let hasWarned = false;
  return {
    frame: Frame.polar,
    read(into, at) {
      const distance = table.number(distanceColumn);
      const given = table.number(azimuthColumn);
      // A client on the mast has no azimuth.
      const azimuth = distance === 0 && Number.isNaN(given) ? 0 : given;
      if (!areFilled(azimuth, distance, azimuthColumn, distanceColumn)) return false;
      if (distance < 0)
        throw new BadRow(`${distanceColumn.header} ${table.text([distanceColumn])} is negative`);
      if (Math.abs(azimuth) > 360 && !hasWarned) {
        hasWarned = true;
        table.warn(`azimuths past 360 are wrapped, as ${azimuth} is to ${wrap(azimuth)}.`);
      }
      into[at] = wrap(azimuth);
      into[at + 1] = distance;
      return true;
    },
  };
}

function offsetReader(table: Table, eastColumn: Column, northColumn: Column): PositionReader {
  const warn = (remedy: string) =>
    table.warn(`${eastColumn.header} and ${northColumn.header} are read as metres from the mast. ${remedy}.`);
  const isMostly = (test: (east: number, north: number) => boolean) =>
    shareOf(table, eastColumn, northColumn, test) > 0.9;
  if (isMostly((east, north) => Math.hypot(east, north) > LARGEST_OFFSET)) {
    const zones = byZone(table);
    if (zones ?? table.projection) return projectedReader(table, eastColumn, northColumn, zones);
    warn("Give --crs if they are projected");
  } else if (!eastColumn.isMapped && eastColumn.scale === 1 && isMostly(looksLikeDegrees())) {
    const flags = `${table.mapping("lat", northColumn.header)} ${table.mapping("lon", eastColumn.header)}`;
    warn(`Give ${flags} if they are degrees`);
  }
  return {
    frame: Frame.polar,
    read(into, at) {
      const east = table.number(eastColumn);
      const north = table.number(northColumn);
      if (!areFilled(east, north, eastColumn, northColumn)) return false;
      const { azimuth, distance } = bearingOfOffset(east, north);
      into[at] = azimuth;
      into[at + 1] = distance;
      return true;
    },
  };
}

/** Gives a test for offsets that have fractions, and lie within a metre of the first. */
function looksLikeDegrees(): (east: number, north: number) => boolean {
  let first: number[] | undefined;
  return (east, north) => {
    first ??= [east, north];
    const isClose = Math.hypot(east - first[0], north - first[1]) < 1;
    return isClose && !cannotBeDegrees(east, north) && !(Number.isInteger(east) && Number.isInteger(north));
  };
}
