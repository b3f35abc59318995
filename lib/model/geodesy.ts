import geographiclib from "geographiclib-geodesic";
import { wrap } from "./angles.ts";
import { type AntennaSite, type Clients, Frame, type LatLon } from "./instance.ts";

const { Geodesic } = geographiclib;
const DEGREES_PER_RADIAN = 180 / Math.PI;

export interface Bearing {
  /** Degrees clockwise from true north, in [0, 360). */
  azimuth: number;
  /** Metres. A client at distance 0 is on the mast, and its azimuth means nothing. */
  distance: number;
}

/** The `Bearing` of each client of a site, by column. */
export interface Polar {
  azimuths: Float64Array;
  distances: Float64Array;
}

/**
 * Rounds a computed azimuth to a nanodegree. Clients on one ray then share it exactly, and results do not
 * show the last bits of a platform's trigonometry.
 */
function steady(azimuth: number): number {
  return wrap(Math.round(wrap(azimuth) * 1e9) / 1e9);
}

/** The geodesic between two positions on WGS 84. */
export function bearingBetween(from: LatLon, to: LatLon): Bearing {
  const line = Geodesic.WGS84.Inverse(
    from.lat,
    from.lon,
    to.lat,
    to.lon,
    Geodesic.DISTANCE | Geodesic.AZIMUTH,
  );
  return { azimuth: steady(line.azi1 as number), distance: line.s12 as number };
}

export function bearingOfOffset(east: number, north: number): Bearing {
  return { azimuth: steady(Math.atan2(east, north) * DEGREES_PER_RADIAN), distance: Math.hypot(east, north) };
}

/** Where a geodesic ends. The longitude is not wrapped, so a shape across the antimeridian stays connected. */
export function destination(from: LatLon, azimuth: number, distance: number): LatLon {
  const wanted = Geodesic.LATITUDE | Geodesic.LONGITUDE | Geodesic.LONG_UNROLL;
  const end = Geodesic.WGS84.Direct(from.lat, from.lon, azimuth, distance, wanted);
  return { lat: end.lat2 as number, lon: end.lon2 as number };
}

const located = new WeakMap<Clients, Polar>();

/** Where a site's clients stand as seen from its mast. Planner, verifier and reports share one computation. */
export function polarOf(site: AntennaSite): Polar {
  let polar = located.get(site.clients);
  if (!polar) {
    polar = locate(site);
    located.set(site.clients, polar);
  }
  return polar;
}

/** Where a client stands on the ground, however it was given. `mast` is the site's position. */
export function positionOf(site: AntennaSite, mast: LatLon, client: number): LatLon {
  const { frames, coordinates } = site.clients;
  if (frames[client] === Frame.geographic)
    return { lat: coordinates[2 * client], lon: coordinates[2 * client + 1] };
  const { azimuths, distances } = polarOf(site);
  return destination(mast, azimuths[client], distances[client]);
}

function locate({ id, position, clients: { frames, coordinates } }: AntennaSite): Polar {
  const azimuths = new Float64Array(frames.length);
  const distances = new Float64Array(frames.length);
  for (let client = 0; client < frames.length; client++) {
    const first = coordinates[2 * client];
    const second = coordinates[2 * client + 1];
    if (frames[client] === Frame.polar) {
      azimuths[client] = first;
      distances[client] = second;
      continue;
    }
    if (!position) throw new Error(`Site ${id} has clients given by lat and lon, but no position`);
    const bearing = bearingBetween(position, { lat: first, lon: second });
    azimuths[client] = bearing.azimuth;
    distances[client] = bearing.distance;
  }
  return { azimuths, distances };
}
