/** The ways in which a table may say where a row is. */
import { wrap } from "../../model/angles.ts";
import { InputError } from "../../model/errors.ts";
import { bearingOfOffset } from "../../model/geodesy.ts";
import { Frame, type LatLon } from "../../model/instance.ts";
import { isDegrees } from "../../model/projection.ts";
import type { ParsedFile } from "../parsed-file.ts";
import { quote, squash } from "../user-text.ts";
import { parsePosition } from "./degrees.ts";
import { ANGLE, type Column, type Field } from "./headers.ts";
import { BadRow, type Table } from "./table.ts";

export interface PositionReader {
  frame: (typeof Frame)[keyof typeof Frame];
  /** Writes this row's two coordinates from `into[at]` on. False when its cells are blank. */
  read(into: Float64Array, at: number): boolean;
  /** Present when x and y were taken for degrees: the error to give if they turn out to fit no site. */
  doubt?: InputError;
  /** Where a row that reads 0,0 lands, if not at latitude and longitude 0. */
  origin?: LatLon;
}

export const GEOGRAPHIC_COLUMNS: Field[][] = [["lat", "lon"], ["x", "y"], ["position"]];
export const RELATIVE_COLUMNS: Field[][] = [
  ["azimuth", "distance"],
  ["east", "north"],
];

/** Metres. Offsets that are all larger than this are more likely a projection's. */
const LARGEST_OFFSET = 200_000;

/** A reader for each of these sets of columns that the table has, in order. */
export function positionReaders(table: Table, parsed: ParsedFile, sets: Field[][]): PositionReader[] {
  const { columns } = table.layout;
  let present = sets.filter((set) => set.every((field) => columns[field]));
  // Beside better columns, x and y are often a drawing's, and a "location" an address.
  if (present.length > 1) present = present.filter(([field]) => field !== "position");
  if (present.length > 1 && (columns.lat || !parsed.settings.crs))
    present = present.filter(([field]) => field !== "x");
  return present.map((set) => {
    const [first, second] = set.map((field) => table.column(field) as Column);
    if (set[0] === "lat") return latLonReader(table, first, second);
    if (set[0] === "x") return xyReader(table, parsed, first, second);
    if (set[0] === "position") return pairReader(table, first);
    return set[0] === "azimuth"
      ? polarReader(table, first, second)
      : offsetReader(table, parsed, first, second);
  });
}

/** False when both are blank. */
export function areFilled(a: number, b: number, first: Column, second: Column): boolean {
  if (Number.isNaN(a) === Number.isNaN(b)) return !Number.isNaN(a);
  throw new BadRow(`${(Number.isNaN(a) ? first : second).header} is blank`);
}

function writeLatLon(lat: number, lon: number, into: Float64Array, at: number): true {
  if (Math.abs(lat) > 90) {
    const hint = Math.abs(lat) <= 180 && Math.abs(lon) <= 90 ? "; latitude and longitude look swapped" : "";
    throw new BadRow(`latitude ${lat} is not between -90 and 90${hint}`);
  }
  if (Math.abs(lon) > 180) throw new BadRow(`longitude ${lon} is not between -180 and 180`);
  into[at] = lat;
  into[at + 1] = lon;
  return true;
}

function latLonReader(table: Table, latColumn: Column, lonColumn: Column): PositionReader {
  return {
    frame: Frame.geographic,
    read(into, at) {
      const lat = table.number(latColumn, "lat");
      const lon = table.number(lonColumn, "lon");
      return areFilled(lat, lon, latColumn, lonColumn) && writeLatLon(lat, lon, into, at);
    },
  };
}

function pairReader(table: Table, column: Column): PositionReader {
  const first = /^(lon|lng)/.test(squash(column.header)) ? "lon" : "lat";
  return {
    frame: Frame.geographic,
    read(into, at) {
      const text = table.rows.text(column.index);
      if (!text) return false;
      const position = parsePosition(text, first);
      if (!position) throw new BadRow(`${column.header} ${quote(text)} is not a latitude and a longitude`);
      return writeLatLon(position.lat, position.lon, into, at);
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

function xyReader(table: Table, parsed: ParsedFile, x: Column, y: Column): PositionReader {
  const { file, map } = table.raw;
  const crs = map?.crs ?? parsed.settings.crs;
  const degrees = latLonReader(table, asDegrees(y), asDegrees(x));
  if (crs && isDegrees(crs)) return degrees;
  // GeoJSON that names no projection is in degrees if it can be, even when the tables beside it are not.
  if (crs && (!map || map.crs)) return projectedReader(table, parsed, x, y);
  const notDegrees = new InputError({
    file,
    problem: `${map ? "the coordinates" : `${x.header} and ${y.header}`} are not a longitude and a latitude near a site`,
    remedy:
      "If they are projected, give --crs, such as --crs EPSG:32618" +
      (map
        ? ""
        : `. If they are metres from the mast, give --column east=${x.header} --column north=${y.header}`),
  });
  if (shareOf(table, asDegrees(x), asDegrees(y), cannotBeDegrees) <= 0.5)
    return map ? degrees : { ...degrees, doubt: notDegrees };
  if (!crs) throw notDegrees;
  return projectedReader(table, parsed, x, y);
}

/** In either order. */
function cannotBeDegrees(x: number, y: number): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) > 180 || Math.min(Math.abs(x), Math.abs(y)) > 90;
}

function asDegrees(column: Column): Column {
  return { ...column, units: ANGLE, scale: 1 };
}

function projectedReader(table: Table, { projection }: ParsedFile, x: Column, y: Column): PositionReader {
  if (!projection) {
    const remedy = "Give lat and lon, or read the instance from a file";
    throw new InputError({ file: table.raw.file, problem: "only files may be projected", remedy });
  }
  const { unproject, hasOwnUnit } = projection;
  const [xColumn, yColumn] = [x, y].map((column) => (hasOwnUnit ? { ...column, scale: 1 } : column));
  return {
    frame: Frame.geographic,
    origin: unproject(0, 0),
    read(into, at) {
      const [a, b] = [table.number(xColumn), table.number(yColumn)];
      if (!areFilled(a, b, x, y)) return false;
      const { lat, lon } = unproject(a, b);
      if (!Number.isFinite(lat + lon)) throw new BadRow(`${a}, ${b} is not on the projection`);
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
        table.log.warn(
          `${table.raw.file}: azimuths past 360 are wrapped, as ${azimuth} is to ${wrap(azimuth)}.`,
        );
      }
      into[at] = wrap(azimuth);
      into[at + 1] = distance;
      return true;
    },
  };
}

function offsetReader(
  table: Table,
  parsed: ParsedFile,
  eastColumn: Column,
  northColumn: Column,
): PositionReader {
  if (
    shareOf(table, eastColumn, northColumn, (east, north) => Math.hypot(east, north) > LARGEST_OFFSET) > 0.9
  ) {
    if (parsed.projection) return projectedReader(table, parsed, eastColumn, northColumn);
    const names = `${eastColumn.header} and ${northColumn.header}`;
    table.log.warn(
      `${table.raw.file}: ${names} are read as metres from the mast. If they are projected, give --crs.`,
    );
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
