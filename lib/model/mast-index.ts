/** Which masts could reach a position, by distance alone. A k-d tree whose nodes know their longest reach. */
import { longestRange } from "./antenna.ts";
import { chordSquared, toVector, type Vector } from "./chords.ts";
import type { AntennaSite, LatLon } from "./instance.ts";

const LEAF_SIZE = 6;
/** Metres. No chord is longer, and unlike infinity it survives JSON. */
const WHOLE_EARTH = 13_000_000;

/** The disc that a mast's beams stay within. */
export interface Horizon extends LatLon {
  /** Metres, with a little to spare. */
  reach: number;
}

/** Absent for a site with no position, which can serve only its own clients. */
export function horizonOf({ position, antenna, installed }: AntennaSite): Horizon | undefined {
  const longest = installed.reduce((most, { range }) => Math.max(most, range), longestRange(antenna));
  return position && { ...position, reach: Math.min(longest * (1 + 1e-6) + 1e-3, WHOLE_EARTH) };
}

interface Disc {
  mast: number;
  centre: Vector;
  reach: number;
}

type Node = { low: number[]; high: number[]; reach: number } & (
  | { discs: Disc[] }
  | { discs?: undefined; axis: number; split: number; below: Node; above: Node }
);

export class MastIndex {
  readonly #root: Node;
  readonly #target = new Float64Array(3);

  constructor(horizons: (Horizon | undefined)[]) {
    this.#root = nodeOf(
      horizons.flatMap((horizon, mast) =>
        horizon ? { mast, centre: toVector(horizon.lat, horizon.lon), reach: horizon.reach } : [],
      ),
    );
  }

  /** Indices into the horizons, roughly the nearest first. With fewer than `most`, none is left out. */
  reaching(lat: number, lon: number, most = Infinity): number[] {
    const found: number[] = [];
    toVector(lat, lon, this.#target);
    this.#collect(this.#root, found, most);
    return found;
  }

  /** The `count` nearest of the masts that reach a position, the nearest first. It is slower than `reaching`. */
  nearest(lat: number, lon: number, count: number): number[] {
    const target = toVector(lat, lon, this.#target);
    const found: { mast: number; square: number }[] = [];
    const visit = (node: Node): void => {
      const furthest = found.length < count ? Infinity : found[count - 1].square;
      if (this.#gapSquared(node) > Math.min(furthest, node.reach * node.reach)) return;
      if (!node.discs) {
        const sides = [node.below, node.above];
        for (const side of target[node.axis] < node.split ? sides : sides.reverse()) visit(side);
        return;
      }
      for (const { mast, centre, reach } of node.discs) {
        const square = chordSquared(centre, 0, target);
        if (square <= reach * reach) found.push({ mast, square });
      }
      found.sort((a, b) => a.square - b.square || a.mast - b.mast).splice(count);
    };
    visit(this.#root);
    return found.map(({ mast }) => mast);
  }

  #gapSquared({ low, high }: Node): number {
    const target = this.#target;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = Math.max(0, low[axis] - target[axis], target[axis] - high[axis]);
      square += gap * gap;
    }
    return square;
  }

  #collect(node: Node, found: number[], most: number): void {
    const target = this.#target;
    if (this.#gapSquared(node) > node.reach * node.reach || found.length >= most) return;
    if (node.discs) {
      for (const { mast, centre, reach } of node.discs) {
        if (chordSquared(centre, 0, target) <= reach * reach) found.push(mast);
      }
      return;
    }
    const isBelow = target[node.axis] < node.split;
    this.#collect(isBelow ? node.below : node.above, found, most);
    this.#collect(isBelow ? node.above : node.below, found, most);
  }
}

function nodeOf(discs: Disc[]): Node {
  const along = (pick: typeof Math.min, start: number): number[] =>
    [0, 1, 2].map((axis) => discs.reduce((most, { centre }) => pick(most, centre[axis]), start));
  const [low, high] = [along(Math.min, Infinity), along(Math.max, -Infinity)];
  const reach = discs.reduce((most, disc) => Math.max(most, disc.reach), 0);
  if (discs.length <= LEAF_SIZE) return { low, high, reach, discs };

  const extents = low.map((least, axis) => high[axis] - least);
  const axis = extents.indexOf(Math.max(...extents));
  const sorted = discs.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const half = sorted.length >> 1;
  const [below, above] = [nodeOf(sorted.slice(0, half)), nodeOf(sorted.slice(half))];
  return { low, high, reach, axis, split: sorted[half].centre[axis], below, above };
}
