import { destination } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";
import type { Aim } from "../changes.ts";
import { rounded } from "../text.ts";

export type Position = [lon: number, lat: number];
export type Ring = Position[];

/** Under a quarter of a meridian, so that no footprint holds both poles. */
const LONGEST_RANGE = 10_000_000;
/** Maps join vertices by straight lines in longitude and latitude. Over this many metres a geodesic strays about 2 m. */
const SIDE_STEP = 10_000;
const MOST_SIDE_STEPS = 64;

/**
 * The ground that a beam covers, as closed anticlockwise rings within ±180° of longitude: one ring, or several
 * where the antimeridian cuts it. The arc has a vertex at least every `arcStep` degrees.
 */
export function footprint(mast: LatLon, beam: Aim, arcStep: number): Ring[] {
  // Six decimals are 11 cm, which would flatten a beam that is only a few metres across.
  const decimals = beam.range * Math.min(beam.width, 60) < 600 ? 9 : 6;
  const tidy = (ring: Ring): Ring =>
    ring.map(([lon, lat]) => [rounded(lon, decimals), rounded(lat, decimals)]);
  // Rounding comes first, so that a side along the antimeridian leaves no sliver beyond it.
  let rings = [tidy(unrolled(outline(mast, beam, arcStep)))];
  if (rings[0].some(([lon]) => Math.abs(lon) > 180)) {
    for (const meridian of [-540, -180, 180, 540]) {
      rings = rings.flatMap((ring) => [...clip(ring, meridian, -1), ...clip(ring, meridian, 1)]);
    }
    rings = rings.map((ring) => tidy(shiftedHome(ring)));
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

  const sideSteps = Math.min(Math.ceil(reach / SIDE_STEP), MOST_SIDE_STEPS);
  const side = (direction: number): LatLon[] =>
    Array.from({ length: sideSteps - 1 }, (_, step) =>
      destination(mast, direction, (reach * (step + 1)) / sideSteps),
    );
  return [mast, ...side(right), ...arc, ...side(left).reverse()];
}

/** Makes longitudes continuous. A ring that then ends a whole turn from its start holds a pole, and is closed over it. */
function unrolled(points: LatLon[]): Ring {
  const nearest = (lon: number, to: number): number => lon - 360 * Math.round((lon - to) / 360);
  const ring: Ring = [];
  let last = 0;
  for (const { lat, lon } of points) {
    last = nearest(lon, last);
    ring.push([last, lat]);
  }
  const [start, lat] = ring[0];
  const end = nearest(start, last);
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
  const middle = ring.reduce((sum, [lon]) => sum + lon, 0) / ring.length;
  return ring.map(([lon, lat]) => [lon - 360 * Math.round(middle / 360), lat]);
}
