/**
 * The nearest mast to a place that is far from them all. From there many are almost equally far, and only geodesics
 * tell them apart. But over a small cell each distance is nearly linear, so one geodesic from each mast to the cell's
 * centre serves for all the clients in it. The cells are those of a quadtree, which is divided where that fails.
 */
import { chordSquared, toVector, type Vector } from "../../model/chords.ts";
import { bearingBetween } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";

/** Metres. The Earth is nowhere more curved than a sphere of its polar radius. */
const POLAR_RADIUS = 6_356_752;
/** The most that a degree of latitude or longitude measures. */
const LONGEST_DEGREE = 111_700;
/** Metres. Far more than the error of a geodesic, or of its azimuth over a cell. */
const SLACK = 1e-4;
/** Degrees. Clients who share a position that two masts tie for would divide a cell without end. */
const SMALLEST_HALF = 1e-4;
/** What a search from afar may take. A quarter is worked out once its searches have cost as much as that will. */
export const GEODESICS_PER_SEARCH = 200;
/** With more rivals than this, a cell only passes them on to its quarters. */
const FEW = 48;

/** The distance to a mast, about a cell's centre. */
interface Slope {
  mast: number;
  distance: number;
  /** The unit vector along which it grows. */
  away: number[];
  /** Within the cell, it leaves the linear by at most this times the square of the chord from the centre. */
  bend: number;
}

export interface Cell extends LatLon {
  /** Degrees from its centre to each edge. */
  half: number;
  centre: Vector;
  /** Indices of masts. No other is the nearest, or ties with it, anywhere in the cell. */
  rivals: number[];
  /** Theirs, if they are few. */
  slopes?: Slope[];
  /** Each is a cell, or else the count of the searches there. */
  quarters: (Cell | number)[];
}

const quarterOf = (cell: Cell, lat: number, lon: number) =>
  (lat < cell.lat ? 0 : 2) + (lon < cell.lon ? 0 : 1);

export class FarCells {
  readonly #positions: readonly LatLon[];
  readonly #root: Cell;

  constructor(positions: readonly LatLon[], rivals: number[]) {
    this.#positions = positions;
    this.#root = {
      lat: 0,
      lon: 0,
      half: 180,
      centre: toVector(0, 0),
      rivals,
      slopes: undefined,
      quarters: [0, 0, 0, 0],
    };
  }

  /** The smallest that has been worked out round a position. */
  cellAt(lat: number, lon: number): Cell {
    for (let cell = this.#root; ; ) {
      const quarter = cell.quarters[quarterOf(cell, lat, lon)];
      if (typeof quarter === "number") return cell;
      cell = quarter;
    }
  }

  /** Notes that a client in this cell needed a search. */
  noteSearch(cell: Cell, lat: number, lon: number): void {
    const quarter = quarterOf(cell, lat, lon);
    const searches = (cell.quarters[quarter] as number) + 1;
    const isDue = searches > 1 + cell.rivals.length / GEODESICS_PER_SEARCH && cell.half > SMALLEST_HALF;
    cell.quarters[quarter] = isDue ? this.#divide(cell, quarter) : searches;
  }

  #divide(parent: Cell, quarter: number): Cell {
    const half = parent.half / 2;
    const lat = parent.lat + (quarter < 2 ? -half : half);
    const lon = parent.lon + (quarter % 2 === 0 ? -half : half);
    const radius = Math.SQRT2 * half * LONGEST_DEGREE;
    const all = parent.rivals.map((mast) => slopeOf(mast, this.#positions[mast], { lat, lon }, radius));
    const best = all.reduce((least, slope) => (slope.distance < least.distance ? slope : least));
    const slopes = all.filter(({ distance, away, bend }) => {
      const apart = Math.hypot(away[0] - best.away[0], away[1] - best.away[1], away[2] - best.away[2]);
      // No distance changes by more than the way moved.
      const mostGained = Math.min(2 * radius, apart * radius + (bend + best.bend) * radius ** 2);
      return distance - best.distance <= mostGained + SLACK;
    });
    const rivals = slopes.map(({ mast }) => mast);
    const centre = toVector(lat, lon);
    return {
      lat,
      lon,
      half,
      centre,
      rivals,
      slopes: slopes.length <= FEW ? slopes : undefined,
      quarters: [0, 0, 0, 0],
    };
  }
}

/** The mast that is surely the nearest to a target in the cell, or -1. */
export function sureNearest({ slopes, centre }: Cell, target: Vector): number {
  if (!slopes) return -1;
  const square = chordSquared(centre, 0, target);
  const x = target[0] - centre[0];
  const y = target[1] - centre[1];
  const z = target[2] - centre[2];
  // The two least of the lower bounds, and the upper bound that goes with the lesser.
  let least = Infinity;
  let second = Infinity;
  let upper = Infinity;
  let nearest = -1;
  for (const { mast, distance, away, bend } of slopes) {
    const linear = distance + away[0] * x + away[1] * y + away[2] * z;
    const lower = linear - bend * square;
    if (!(lower > -Infinity)) return -1;
    second = Math.min(second, Math.max(least, lower));
    if (lower >= least) continue;
    least = lower;
    upper = linear + bend * square;
    nearest = mast;
  }
  return upper + SLACK < second ? nearest : -1;
}

function slopeOf(mast: number, position: LatLon, centre: LatLon, radius: number): Slope {
  const { distance, azimuth } = bearingBetween(centre, position);
  const [lat, lon, towards] = [centre.lat, centre.lon, azimuth].map((degrees) => (degrees * Math.PI) / 180);
  const [east, north] = [-Math.sin(towards), -Math.cos(towards)];
  const outward = -north * Math.sin(lat);
  const away = [
    outward * Math.cos(lon) - east * Math.sin(lon),
    outward * Math.sin(lon) + east * Math.cos(lon),
    north * Math.cos(lat),
  ];
  return { mast, distance, away, bend: bendOf(distance, radius) };
}

/**
 * A circle of radius d on a sphere of radius R curves by cot(d/R)/R, and on the Earth by no more than 1/(R sin(d/R)) for
 * the polar R. Half of that bounds the second-order term. The other half covers taking a chord for its geodesic.
 * There is no bound in a cell that holds the mast, or comes near its antipode.
 */
function bendOf(distance: number, radius: number): number {
  const [near, far] = [(distance - radius) / POLAR_RADIUS, (distance + radius) / POLAR_RADIUS];
  return near > 0 && far < Math.PI ? 1 / (POLAR_RADIUS * Math.min(Math.sin(near), Math.sin(far))) : Infinity;
}
