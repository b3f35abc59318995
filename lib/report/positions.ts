/** Where clients stand on the ground, and which way they face their mast. */
import { RADIANS, wrapLongitude } from "../model/angles.ts";
import { destination, type Polar } from "../model/geodesy.ts";
import { type Clients, Frame, type LatLon } from "../model/instance.ts";
import { rounded } from "./text.ts";

/** A tenth of a millimetre, so that rounding moves no client out of its beam. */
export const POSITION_DECIMALS = 9;

export interface Positions {
  lats: Float64Array;
  lons: Float64Array;
}

export function positionsOf(mast: LatLon, { frames, coordinates }: Clients, polar: Polar): Positions {
  const lats = new Float64Array(frames.length);
  const lons = new Float64Array(frames.length);
  for (let client = 0; client < frames.length; client++) {
    const { lat, lon } =
      frames[client] === Frame.geographic
        ? { lat: coordinates[2 * client], lon: coordinates[2 * client + 1] }
        : destination(mast, polar.azimuths[client], polar.distances[client]);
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
