/** Straight lines through the Earth. They cost little, and no geodesic is shorter than its chord. */
import type { LatLon } from "./instance.ts";

const EQUATORIAL_RADIUS = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const SQUASH = (1 - FLATTENING) ** 2;
/** No geodesic bends more tightly than a meridian does at the equator. */
const TIGHTEST_RADIUS = EQUATORIAL_RADIUS * SQUASH;
const BEND = 1 / (2 * TIGHTEST_RADIUS ** 2);

/** Metres from the Earth's centre. */
export type Vector = Float64Array;

export function toVector(lat: number, lon: number, into: Vector = new Float64Array(3)): Vector {
  const sinLat = Math.sin((lat * Math.PI) / 180);
  const cosLat = Math.cos((lat * Math.PI) / 180);
  const normal = EQUATORIAL_RADIUS / Math.sqrt(1 - (1 - SQUASH) * sinLat * sinLat);
  into[0] = normal * cosLat * Math.cos((lon * Math.PI) / 180);
  into[1] = normal * cosLat * Math.sin((lon * Math.PI) / 180);
  into[2] = normal * SQUASH * sinLat;
  return into;
}

/** From the vector that starts at `vectors[at]`. */
export function chordSquared(vectors: Float64Array, at: number, to: Vector): number {
  const x = vectors[at] - to[0];
  const y = vectors[at + 1] - to[1];
  const z = vectors[at + 2] - to[2];
  return x * x + y * y + z * z;
}

const ENDS = [new Float64Array(3), new Float64Array(3)];

/** Metres in a straight line. */
export function chordBetween(from: LatLon, to: LatLon): number {
  return Math.sqrt(chordSquared(toVector(from.lat, from.lon, ENDS[0]), 0, toVector(to.lat, to.lon, ENDS[1])));
}

/**
 * At least the square of the geodesic over a chord c. An arc of radius r is (asin x) / x times its chord, with
 * x = c / 2r, and that factor's square is below 1 + 2x². The last terms cover rounding.
 */
export function longestGeodesicSquared(square: number): number {
  return square * (1 + square * BEND + 1e-7) + 1e-6;
}

/** The most that a degree measures, of latitude or of longitude. */
const LONGEST_DEGREE = 111_700;

/** A looser bound on the geodesic's square, which takes no trigonometry: no path is shorter than the geodesic, a chart's straight line included. */
export function longestOnChartSquared(from: LatLon, lat: number, lon: number): number {
  return LONGEST_DEGREE ** 2 * ((lat - from.lat) ** 2 + (lon - from.lon) ** 2);
}
