import { RADIANS, wrapLongitude } from "../../model/angles.ts";
import { destination } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";
import { sum } from "../../model/sum.ts";
import type { Aim } from "../changes.ts";
import type { MeasuredBeam } from "../measurements.ts";
import { POSITION_DECIMALS } from "../positions.ts";
import { rounded } from "../text.ts";

export type Position = [lon: number, lat: number];
export type Ring = Position[];

/** Under a quarter of a meridian, so that no footprint holds both poles. */
const LONGEST_RANGE = 10_000_000;
/** Maps join vertices by straight lines in longitude and latitude. Over this many metres a geodesic strays about 2 m. */
const SIDE_STEP = 10_000;
const MOST_SIDE_STEPS = 64;
/** Degrees by which rounding may turn a client that is a metre from the mast. */
const CLIENT_SKEW = 0.01;
const EARTH_RADIUS = 6_371_000;

/** Six decimals are 11 cm, which would flatten a beam that is only a few metres across. */
function decimalsOf({ range, width }: Aim): number {
  return range * Math.min(width, 60) < 600 ? POSITION_DECIMALS : 6;
}

function sideSteps(reach: number): number {
  return Math.min(Math.ceil(reach / SIDE_STEP), MOST_SIDE_STEPS);
}

/**
 * The beam to draw. Chords cut inside an arc, a map's straight lines stray from geodesics, and vertices are rounded.
 * Where a client has less room than those may take, the beam is drawn that much longer or wider.
 */
export function holdingClients(mast: LatLon, measured: MeasuredBeam, arcStep: number): Aim {
  const { beam, marginDegrees = Infinity, marginMetres = Infinity } = measured;
  const { azimuth, width, range } = beam;
  // Drawn in longitude and latitude, a geodesic curves by under 1.1 tan(latitude) radians for each radius of the earth.
  const highest = Math.min(Math.abs(mast.lat) + range / EARTH_RADIUS / RADIANS, 89.9);
  const curvature = (1.1 * Math.tan(highest * RADIANS)) / EARTH_RADIUS;
  const largest = { azimuth, width: width + 2 * arcStep, range: 1.02 * range };
  const rounding = 0.002 + 111_320 * 10 ** -decimalsOf(largest);

  const side = range / sideSteps(range);
  const skew = Math.min(((curvature * side) / 2 + rounding / side) / RADIANS + CLIENT_SKEW, arcStep);
  const step = Math.min(arcStep, width + 2 * skew) * RADIANS;
  const sag = Math.min((curvature * (range * step) ** 2) / 8 + rounding, range / 100);
  return {
    azimuth,
    width: Math.min(360, width + 2 * Math.max(0, skew - marginDegrees)),
    range: Math.max(range, (range - marginMetres + sag) / Math.cos(step / 2)),
  };
}

/**
 * The ground that a beam covers, as closed anticlockwise rings within ±180° of longitude: one ring, or several
 * where the antimeridian cuts it. The arc has a vertex at least every `arcStep` degrees.
 */
export function footprint(mast: LatLon, beam: Aim, arcStep: number): Ring[] {
  const tidy = (ring: Ring, decimals: number): Ring =>
    ring.map(([lon, lat]) => [rounded(lon, decimals), rounded(lat, decimals)]);
  const exact = unrolled(outline(mast, beam, arcStep));
  // Rounding comes first, so that a side along the antimeridian leaves no sliver beyond it.
  let rings = [tidy(exact, decimalsOf(beam))];
  // The mast is as exact as its clients, since for those close by a small shift is a wide angle.
  if (beam.width < 360) [rings[0][0]] = tidy([exact[0]], POSITION_DECIMALS);
  if (rings[0].some(([lon]) => Math.abs(lon) > 180)) {
    for (const meridian of [-540, -180, 180, 540]) {
      rings = rings.flatMap((ring) => [...clip(ring, meridian, -1), ...clip(ring, meridian, 1)]);
    }
    rings = rings.map((ring) => tidy(shiftedHome(ring), POSITION_DECIMALS));
  }
  return rings.map((ring) => [...ring, ring[0]]);
}

/** Out along the right side and back along the left, since falling azimuths run anticlockwise. */
function outline(mast: LatLon, { azimuth, width, range }: Aim, arcStep: number): LatLon[] {
  const reach = Math.min(range, LONGEST_RANGE);
  const [left, right] = [azimuth - width / 2, azimuth + width / 2];
  const arcSteps = Math.max(1, Math.ceil(width / arcStep));
  const arc: LatLon[] = [];
  for (let step = 0; step <= arcSteps; step++) {
    arc.push(destination(mast, right - (width * step) / arcSteps, reach));
  }
  if (width >= 360) return arc.slice(0, -1);

  const steps = sideSteps(reach);
  const side = (direction: number): LatLon[] =>
    Array.from({ length: steps - 1 }, (_, step) =>
      destination(mast, direction, (reach * (step + 1)) / steps),
    );
  return [mast, ...side(right), ...arc, ...side(left).reverse()];
}

/** Makes longitudes continuous. A ring that then ends a whole turn from its start holds a pole, and is closed over it. */
function unrolled(points: LatLon[]): Ring {
  const ring: Ring = [];
  let last = 0;
  for (const { lat, lon } of points) {
    last = wrapLongitude(lon, last);
    ring.push([last, lat]);
  }
  const [start, lat] = ring[0];
  const end = wrapLongitude(start, last);
  if (end !== start) {
    const pole = end > start ? 90 : -90;
    ring.push([end, lat], [end, pole], [start, pole]);
  }
  return ring;
}

/**
 * The parts of a simple ring that lie west (-1) or east (1) of a meridian. Sorted by latitude, its crossings pair
 * off into the stretches of meridian inside the ring, and each stretch joins one run of vertices to the next.
 */
function clip(ring: Ring, meridian: number, side: -1 | 1): Ring[] {
  const inside = ([lon]: Position): boolean => (lon - meridian) * side > 0;
  const outside = ring.findIndex((position) => !inside(position));
  if (outside < 0) return [ring];

  const runs: Ring[] = [];
  for (let step = 0; step < ring.length; step++) {
    const from = ring[(outside + step) % ring.length];
    const to = ring[(outside + step + 1) % ring.length];
    if (inside(from) !== inside(to)) {
      if (inside(to)) runs.push([]);
      const lat = from[1] + ((to[1] - from[1]) * (meridian - from[0])) / (to[0] - from[0]);
      runs[runs.length - 1].push([meridian, lat]);
    }
    if (inside(to)) runs[runs.length - 1].push(to);
  }

  // Along one side, exits and entries alternate, so the nth exit from the south pairs with the nth entry.
  const entries = runs.toSorted((a, b) => a[0][1] - b[0][1]);
  const exits = runs.toSorted((a, b) => a[a.length - 1][1] - b[b.length - 1][1]);
  const unused = new Set(runs);
  const parts: Ring[] = [];
  for (const first of unused) {
    const part: Ring = [];
    for (let run = first; unused.delete(run); run = entries[exits.indexOf(run)]) part.push(...run);
    parts.push(part);
  }
  return parts;
}

function shiftedHome(ring: Ring): Ring {
  const middle = sum(ring, ([lon]) => lon) / ring.length;
  return ring.map(([lon, lat]) => [lon - 360 * Math.round(middle / 360), lat]);
}
