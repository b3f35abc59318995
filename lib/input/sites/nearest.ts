/**
 * The nearest of many positions along the WGS 84 geodesic. A k-d tree finds the shortest straight chord through
 * the Earth. A geodesic is hardly longer than its chord, so only rivals within that margin need true geodesics.
 */
import {
  chordSquared,
  EQUATORIAL_RADIUS,
  longestGeodesicSquared,
  toVector,
  type Vector,
} from "../../model/chords.ts";
import { bearingBetween } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";

/** Metres. Geodesics are computed to about this, so a smaller difference is a tie. */
const TIE = 2e-8;
/** Metres. Up to here a chord is within ten kilometres of its geodesic, and so prunes well enough. */
const CHORDS_SUFFICE = 2_000_000;
const LEAF_SIZE = 8;
/** The side of the table of guesses. Cells further apart than this share an entry, which only costs a miss. */
const GUESS_CELLS = 512;

/** A position among those of a node, and the furthest that any of them is from it along the geodesic. */
interface Cluster {
  centre: LatLon;
  radius: number;
}

export class NearestIndex {
  readonly #positions: readonly LatLon[];
  /** Indices into `positions`, in the tree's order, and their vectors end to end. */
  readonly #order: number[] = [];
  readonly #vectors: Float64Array;
  /** By node. The children of node n are 2n and 2n + 1, and halve its slots. */
  readonly #clusters: Cluster[];
  /** Each node's least x, y and z, then its greatest. */
  readonly #boxes: Float64Array;
  /** Each inner node's axis, and where on it the second child starts. */
  readonly #axes: Uint8Array;
  readonly #splits: Float64Array;

  /** By slot: a target whose squared geodesic is under this is less than half way to any other position. */
  readonly #sureWithin: Float64Array;
  /** For each cell of a grid finer than the positions' spacing, the slot last found in it. */
  readonly #guesses = new Int32Array(GUESS_CELLS ** 2);
  readonly #cellsPerDegree: number;

  // The state of one search, kept here so that a search allocates nothing.
  readonly #target = new Float64Array(3);
  /** The two least squared chords so far, and the slot of the lesser. */
  readonly #least = new Float64Array(2);
  #slot = 0;
  #ignored = -1;
  /** The last position that took geodesics. Exports repeat one, such as 0,0, for every missing address. */
  #settled = { lat: Number.NaN, lon: Number.NaN, index: 0 };

  constructor(positions: readonly LatLon[]) {
    this.#positions = positions;
    // Of masts in one place only the first can win, and the others would make a tie of every search.
    const firsts = new Map(
      positions.map(({ lat, lon }, index) => [`${lat} ${lon}`, index] as const).reverse(),
    );
    const vectors = positions.map(({ lat, lon }) => toVector(lat, lon));
    const nodes = 2 + Math.ceil((4 * firsts.size) / LEAF_SIZE);
    this.#clusters = new Array(nodes);
    this.#boxes = new Float64Array(6 * nodes);
    this.#axes = new Uint8Array(nodes);
    this.#splits = new Float64Array(nodes);
    this.#build(1, [...firsts.values()], vectors);
    this.#vectors = Float64Array.from(this.#order.flatMap((index) => [...vectors[index]]));
    this.#sureWithin = Float64Array.from(this.#order, (index, slot) => {
      this.#target.set(vectors[index]);
      this.#search(slot);
      return this.#least[0] / 4;
    });
    const usualGap = 2 * Math.sqrt(this.#sureWithin.toSorted()[firsts.size >> 1]);
    this.#cellsPerDegree = (4 * EQUATORIAL_RADIUS * Math.PI) / 180 / usualGap;
  }

  #build(node: number, members: number[], vectors: Vector[]): void {
    const extreme = (pick: typeof Math.min) =>
      [0, 1, 2].map((axis) =>
        members.reduce((most, member) => pick(most, vectors[member][axis]), vectors[members[0]][axis]),
      );
    const [low, high] = [extreme(Math.min), extreme(Math.max)];
    const middle = Float64Array.from(low, (least, axis) => (least + high[axis]) / 2);
    const centre = members.reduce((a, b) =>
      chordSquared(vectors[b], 0, middle) < chordSquared(vectors[a], 0, middle) ? b : a,
    );
    const spread = members.reduce(
      (most, member) => Math.max(most, chordSquared(vectors[member], 0, vectors[centre])),
      0,
    );
    const radius = Math.sqrt(longestGeodesicSquared(spread));
    this.#clusters[node] = { centre: this.#positions[centre], radius };
    this.#boxes.set([...low, ...high], 6 * node);
    if (members.length <= LEAF_SIZE) return void this.#order.push(...members);

    const extents = low.map((least, axis) => high[axis] - least);
    const axis = extents.indexOf(Math.max(...extents));
    const half = members.length >> 1;
    members.sort((a, b) => vectors[a][axis] - vectors[b][axis]);
    this.#axes[node] = axis;
    this.#splits[node] = vectors[members[half]][axis];
    this.#build(2 * node, members.slice(0, half), vectors);
    this.#build(2 * node + 1, members.slice(half), vectors);
  }

  /** The index of the nearest position, and of the first in a tie. There must be at least one. */
  find(lat: number, lon: number): number {
    if (this.#order.length === 1) return this.#order[0];
    if (lat === this.#settled.lat && lon === this.#settled.lon) return this.#settled.index;
    const target = toVector(lat, lon, this.#target);
    const column = (degrees: number): number => (degrees * this.#cellsPerDegree) & (GUESS_CELLS - 1);
    const cell = column(lat) * GUESS_CELLS + column(lon);
    const guess = this.#guesses[cell];
    const toGuess = longestGeodesicSquared(chordSquared(this.#vectors, 3 * guess, target));
    if (toGuess < this.#sureWithin[guess]) return this.#order[guess];

    this.#search();
    this.#guesses[cell] = this.#slot;
    if (this.#least[1] > longestGeodesicSquared(this.#least[0])) return this.#order[this.#slot];
    this.#settled = { lat, lon, index: this.#searchGeodesics({ lat, lon }) };
    return this.#settled.index;
  }

  #search(ignored = -1): void {
    this.#ignored = ignored;
    this.#least[0] = this.#least[1] = Number.POSITIVE_INFINITY;
    this.#searchChords(1, 0, this.#order.length);
  }

  #searchChords(node: number, from: number, to: number): void {
    const least = this.#least;
    if (to - from <= LEAF_SIZE) {
      for (let slot = from; slot < to; slot++) {
        if (slot === this.#ignored) continue;
        const chord = chordSquared(this.#vectors, 3 * slot, this.#target);
        if (chord < least[0]) {
          least[1] = least[0];
          least[0] = chord;
          this.#slot = slot;
        } else if (chord < least[1]) {
          least[1] = chord;
        }
      }
      return;
    }
    const middle = from + ((to - from) >> 1);
    const beyond = this.#target[this.#axes[node]] - this.#splits[node];
    if (beyond < 0) this.#searchChords(2 * node, from, middle);
    else this.#searchChords(2 * node + 1, middle, to);
    // The split rules out the other half cheaply for a target among the positions, and its box for one far away.
    const reach = longestGeodesicSquared(least[0]);
    if (beyond * beyond > reach) return;
    const gap = this.#gapSquared(beyond < 0 ? 2 * node + 1 : 2 * node);
    if (gap > reach || gap > least[1]) return;
    if (beyond < 0) this.#searchChords(2 * node + 1, middle, to);
    else this.#searchChords(2 * node, from, middle);
  }

  /** From the target to a node's box. */
  #gapSquared(node: number): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.#boxes[6 * node + axis] - this.#target[axis];
      const above = this.#target[axis] - this.#boxes[6 * node + axis + 3];
      // Twice the positive part of each, with no branch to mispredict.
      const gap = below + Math.abs(below) + (above + Math.abs(above));
      sum += gap * gap;
    }
    return sum / 4;
  }

  /** No geodesic is shorter than its chord, nor than the way to a cluster's centre less the cluster's radius. */
  #searchGeodesics(target: LatLon): number {
    const distanceFrom = (position: LatLon) => bearingBetween(position, target).distance;
    const found = [
      { index: this.#order[this.#slot], distance: distanceFrom(this.#positions[this.#order[this.#slot]]) },
    ];
    let reach = found[0].distance + TIE;
    const visit = (node: number, from: number, to: number): void => {
      if (this.#gapSquared(node) > reach ** 2) return;
      const { centre, radius } = this.#clusters[node];
      if (reach > CHORDS_SUFFICE && distanceFrom(centre) - radius > reach) return;
      if (to - from > LEAF_SIZE) {
        const middle = from + ((to - from) >> 1);
        visit(2 * node, from, middle);
        visit(2 * node + 1, middle, to);
        return;
      }
      for (let slot = from; slot < to; slot++) {
        if (slot === this.#slot || chordSquared(this.#vectors, 3 * slot, this.#target) > reach ** 2) continue;
        const distance = distanceFrom(this.#positions[this.#order[slot]]);
        found.push({ index: this.#order[slot], distance });
        reach = Math.min(reach, distance + TIE);
      }
    };
    visit(1, 0, this.#order.length);
    return Math.min(...found.filter(({ distance }) => distance <= reach).map(({ index }) => index));
  }
}
