/** What every way of giving a position has in common. */

import type { InputError } from "../../model/errors.ts";
import type { Frame, LatLon } from "../../model/instance.ts";
import { BadRow } from "./bad-row.ts";
import type { Column } from "./headers.ts";
import type { Unprojection } from "./projected.ts";

export interface PositionReader {
  frame: (typeof Frame)[keyof typeof Frame];
  /** Writes this row's two coordinates from `into[at]` on. False when its cells are blank. */
  read(into: Float64Array, at: number): boolean;
  /** Present when x and y were taken for degrees: the error to give if they turn out to fit no site. */
  doubt?: InputError;
  /** A warning that the order of a pair was guessed. Only masts need it, since clients are held against their masts. */
  assumption?: string;
  /** The remedy, if its two columns turn out to be swapped. */
  toSwap?: string;
  /** Where a row that reads 0,0 lands, if not at latitude and longitude 0. */
  origin?: LatLon;
  /** The projection's name, if the coordinates are not degrees on WGS 84. */
  projection?: string;
}

/** False when both are blank. */
export function areFilled(a: number, b: number, first: Column, second: Column): boolean {
  if (Number.isNaN(a) === Number.isNaN(b)) return !Number.isNaN(a);
  throw new BadRow(`${(Number.isNaN(a) ? first : second).header} is blank`);
}

export function writeLatLon(lat: number, lon: number, into: Float64Array, at: number): true {
  if (Math.abs(lat) > 90) {
    throw new BadRow(`latitude ${lat} is not between -90 and 90${likelyCause(Math.abs(lat), Math.abs(lon))}`);
  }
  if (Math.abs(lon) > 180) throw new BadRow(`longitude ${lon} is not between -180 and 180`);
  into[at] = lat;
  into[at + 1] = lon;
  return true;
}

function likelyCause(lat: number, lon: number): string {
  if (lat <= 180) return lon <= 90 ? "; latitude and longitude look swapped" : "";
  const isPacked = (value: number) =>
    value >= 10_000 && value < 1_800_000 && value % 100 < 60 && value % 10_000 < 6000;
  return isPacked(lat) && isPacked(lon)
    ? '; if its minutes and seconds are run together, add "(DDMMSS)" to both headers'
    : "";
}

export function unprojected(projection: Pick<Unprojection, "unproject">, x: number, y: number): LatLon {
  const position = projection.unproject(x, y);
  if (!Number.isFinite(position.lat + position.lon)) throw new BadRow(`${x}, ${y} is not on the projection`);
  return position;
}

/** In either order. */
export function cannotBeDegrees(x: number, y: number): boolean {
  return Math.max(Math.abs(x), Math.abs(y)) > 180 || Math.min(Math.abs(x), Math.abs(y)) > 90;
}
