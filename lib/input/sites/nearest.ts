/**
 * The nearest of many positions along the WGS 84 geodesic. A k-d tree finds the shortest straight chord through
 * the Earth. A geodesic is hardly longer than its chord, so only rivals within that margin need true geodesics.
 */
import { chordSquared, longestGeodesicSquared, toVector } from "../../model/chords.ts";
import { bearingBetween } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";
import { gapSquared, type Node, treeOf, walk } from "../../model/kd-tree.ts";
import { sum } from "../../model/sum.ts";

/** Metres. Geodesics are computed to about this, so a smaller difference is a tie. */
const TIE = 2e-8;
/** Metres. Up to here a chord is within ten kilometres of its geodesic, and so prunes well enough. */
const CHORDS_SUFFICE = 2_000_000;
/** Metres. No radio link is as long, so a target that is further from every position is misplaced. */
const ASTRAY = 500_000;
/** From there a search may take a hundred geodesics. So after this many, any mast will do that is all but the nearest. */
export const MOST_ASTRAY = 5000;
/** Of a squared chord, and so 1% of the chord. */
const ALL_BUT = 0.98;

export class NearestIndex {
  readonly #positions: readonly LatLon[];
  readonly #root: Node;
  #astray = 0;
  readonly #target = new Float64Array(3);
  /** The last position that took geodesics. Exports repeat one, such as 0,0, for every missing address. */
  #settled = { lat: Number.NaN, lon: Number.NaN, index: 0 };

  constructor(positions: readonly LatLon[]) {
    this.#positions = positions;
    // Of masts in one place only the first can win, and the others would make a tie of every search.
    const discs = positions.map(
      ({ lat, lon }, mast) => [`${lat} ${lon}`, { mast, centre: toVector(lat, lon), reach: 0 }] as const,
    );
    this.#root = treeOf([...new Map(discs.reverse()).values()]);
  }

  /** The index of the nearest position, and of the first in a tie. There must be at least one. */
  find(lat: number, lon: number): number {
    if (lat === this.#settled.lat && lon === this.#settled.lon) return this.#settled.index;
    const target = toVector(lat, lon, this.#target);
    // The two least squared chords so far, and the mast of the lesser.
    let [least, second, nearest] = [Infinity, Infinity, 0];
    const isRough = () => this.#astray >= MOST_ASTRAY && least > ASTRAY ** 2;
    const reach = () =>
      isRough() ? Math.max(ASTRAY ** 2, ALL_BUT * least) : Math.min(second, longestGeodesicSquared(least));
    const enters = (node: Node, isFirst: boolean) => isFirst || gapSquared(node, target) <= reach();
    walk(this.#root, target, enters, ({ mast, centre }) => {
      const square = chordSquared(centre, 0, target);
      second = Math.min(second, Math.max(least, square));
      if (square < least) nearest = mast;
      least = Math.min(least, square);
    });
    if (isRough() || second > longestGeodesicSquared(least)) return nearest;
    if (least > ASTRAY ** 2) this.#astray++;
    this.#settled = { lat, lon, index: this.#searchGeodesics({ lat, lon }, nearest) };
    return this.#settled.index;
  }

  /** No geodesic is shorter than its chord, nor than the way to another mast in the same box less the box's diagonal. */
  #searchGeodesics(target: LatLon, likeliest: number): number {
    const distances = new Map<number, number>();
    let reach = Infinity;
    const measure = (mast: number): number => {
      const distance = distances.get(mast) ?? bearingBetween(this.#positions[mast], target).distance;
      distances.set(mast, distance);
      reach = Math.min(reach, distance + TIE);
      return distance;
    };
    const enters = (node: Node) =>
      gapSquared(node, this.#target) <= reach ** 2 &&
      (reach <= CHORDS_SUFFICE || measure(anyMastOf(node)) - diagonalOf(node) <= reach);
    measure(likeliest);
    walk(this.#root, this.#target, enters, ({ mast, centre }) => {
      if (chordSquared(centre, 0, this.#target) <= reach ** 2) measure(mast);
    });
    return Math.min(...[...distances.keys()].filter((mast) => measure(mast) <= reach));
  }
}

function anyMastOf(node: Node): number {
  return node.discs ? node.discs[0].mast : anyMastOf(node.below);
}

function diagonalOf({ low, high }: Node): number {
  return Math.sqrt(longestGeodesicSquared(sum(low.keys(), (axis) => (high[axis] - low[axis]) ** 2)));
}
