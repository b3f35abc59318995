/** Which masts could reach a position, by distance alone. */
import { longestRange } from "./antenna.ts";
import { chordSquared, toVector } from "./chords.ts";
import type { AntennaSite, LatLon } from "./instance.ts";
import { gapSquared, type Node, treeOf, walk } from "./kd-tree.ts";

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

export class MastIndex {
  readonly #root: Node;
  readonly #target = new Float64Array(3);

  constructor(horizons: (Horizon | undefined)[]) {
    this.#root = treeOf(
      horizons.flatMap((horizon, mast) =>
        horizon ? { mast, centre: toVector(horizon.lat, horizon.lon), reach: horizon.reach } : [],
      ),
    );
  }

  /** Indices into the horizons, roughly the nearest first. With fewer than `most`, none is left out. */
  reaching(lat: number, lon: number, most = Infinity): number[] {
    const found: number[] = [];
    const target = toVector(lat, lon, this.#target);
    const enters = (node: Node) => found.length < most && gapSquared(node, target) <= node.reach * node.reach;
    walk(this.#root, target, enters, ({ mast, centre, reach }) => {
      if (chordSquared(centre, 0, target) <= reach * reach) found.push(mast);
    });
    return found;
  }

  /** The `count` nearest of the masts that reach a position, the nearest first. It is slower than `reaching`. */
  nearest(lat: number, lon: number, count: number): number[] {
    const target = toVector(lat, lon, this.#target);
    const found: { mast: number; square: number }[] = [];
    const enters = (node: Node) =>
      gapSquared(node, target) <= Math.min(found[count - 1]?.square ?? Infinity, node.reach * node.reach);
    walk(this.#root, target, enters, ({ mast, centre, reach }) => {
      const square = chordSquared(centre, 0, target);
      if (square > reach * reach || square > (found[count - 1]?.square ?? Infinity)) return;
      found.push({ mast, square });
      found.sort((a, b) => a.square - b.square || a.mast - b.mast).splice(count);
    });
    return found.map(({ mast }) => mast);
  }
}
