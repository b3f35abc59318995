/** Where clients stand on the ground, and which way they face their mast. */

import { RADIANS, wrapLongitude } from "../model/angles.ts";
import { positionOf } from "../model/geodesy.ts";
import type { AntennaSite, LatLon } from "../model/instance.ts";
import { rounded } from "./text.ts";

/** A tenth of a millimetre, so that rounding moves no client out of its beam. */
export const POSITION_DECIMALS = 9;

export interface Positions {
  lats: Float64Array;
  lons: Float64Array;
}

export function positionsOf(site: AntennaSite, mast: LatLon): Positions {
  const size = site.clients.ids.length;
  const lats = new Float64Array(size);
  const lons = new Float64Array(size);
  for (let client = 0; client < size; client++) {
    const { lat, lon } = positionOf(site, mast, client);
    lats[client] = rounded(lat, POSITION_DECIMALS);
    lons[client] = rounded(Math.abs(lon) > 180 ? wrapLongitude(lon) : lon, POSITION_DECIMALS);
  }
  return { lats, lons };
}

/**
 * How much a geodesic's azimuth grows between its ends, as the meridians converge. Napier's analogy on the sphere
 * saves solving each geodesic again, and is within 0.0001° of the ellipsoid's answer up to 200 km.
 */
export function convergence(from: LatLon, lat: number, lon: number): number {
  const middle = Math.sin(((from.lat + lat) / 2) * RADIANS) / Math.cos(((lat - from.lat) / 2) * RADIANS);
  return (2 * Math.atan(Math.tan(((lon - from.lon) / 2) * RADIANS) * middle)) / RADIANS;
}
