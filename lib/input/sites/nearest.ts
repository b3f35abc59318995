/**
 * The nearest of many positions along the WGS 84 geodesic. A k-d tree finds the shortest straight chord through
 * the Earth. A geodesic is hardly longer than its chord, so only rivals within that margin need true geodesics.
 */
import { bearingBetween } from "../../model/geodesy.ts";
import type { LatLon } from "../../model/instance.ts";

const EQUATORIAL_RADIUS = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const POLAR_RADIUS = EQUATORIAL_RADIUS * (1 - FLATTENING);
const SQUASH = (1 - FLATTENING) ** 2;
/** No geodesic bends more tightly than a meridian does at the equator. */
const TIGHTEST_RADIUS = EQUATORIAL_RADIUS * SQUASH;
/** Metres. Geodesics are computed to about this, so a smaller difference is a tie. */
const TIE = 2e-8;
const LEAF_SIZE = 8;

type Vector = Float64Array;

function toVector(lat: number, lon: number, into: Vector = new Float64Array(3)): Vector {
  const sinLat = Math.sin((lat * Math.PI) / 180);
  const cosLat = Math.cos((lat * Math.PI) / 180);
  const normal = EQUATORIAL_RADIUS / Math.sqrt(1 - (1 - SQUASH) * sinLat * sinLat);
  into[0] = normal * cosLat * Math.cos((lon * Math.PI) / 180);
  into[1] = normal * cosLat * Math.sin((lon * Math.PI) / 180);
  into[2] = normal * SQUASH * sinLat;
  return into;
}

/** Metres in a straight line. */
export function chordBetween(from: LatLon, to: LatLon): number {
  const [a, b] = [toVector(from.lat, from.lon), toVector(to.lat, to.lon)];
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/**
 * At least the square of the geodesic over a chord c. An arc of radius r is (asin x) / x times its chord, with
 * x = c / 2r, and that factor's square is below 1 + 2x². The last terms cover rounding.
 */
function longestGeodesicSquared(chordSquared: number): number {
  return chordSquared * (1 + chordSquared / (2 * TIGHTEST_RADIUS ** 2) + 1e-7) + 1e-6;
}

/** At most the geodesic: the ellipsoid lies outside the sphere of its polar radius. */
function shortestGeodesic(a: Vector, b: Vector): number {
  const cross = Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
  return POLAR_RADIUS * Math.atan2(cross, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
}

export class NearestIndex {
  readonly #positions: readonly LatLon[];
  /** Indices into `positions`, in the tree's order, and their vectors end to end. */
  readonly #order: number[];
  readonly #vectors: Float64Array;
  /** Each node's least x, y, z and greatest x, y, z. The children of node n are 2n and 2n + 1. */
  readonly #boxes: Float64Array;
  /** Each inner node's axis, and where on it the second child starts. */
  readonly #axes: Uint8Array;
  readonly #splits: Float64Array;

  // The state of one search, kept here so that a search allocates nothing.
  readonly #target = new Float64Array(3);
  readonly #rivals: Int32Array;
  #rivalCount = 0;
  /** The squared chord within which a position may still be the nearest. */
  readonly #reach = new Float64Array(1);

  constructor(positions: readonly LatLon[]) {
    this.#positions = positions;
    // Of masts in one place only the first can win, and the others would make a tie of every search.
    const firsts = new Map<string, number>();
    for (const [index, { lat, lon }] of positions.entries()) {
      if (!firsts.has(`${lat} ${lon}`)) firsts.set(`${lat} ${lon}`, index);
    }
    const vectors = positions.map(({ lat, lon }) => toVector(lat, lon));
    this.#order = [];
    const nodes = 2 + Math.ceil((4 * firsts.size) / LEAF_SIZE);
    this.#boxes = new Float64Array(6 * nodes);
    this.#axes = new Uint8Array(nodes);
    this.#splits = new Float64Array(nodes);
    this.#build(1, [...firsts.values()], vectors);
    this.#vectors = Float64Array.from(this.#order.flatMap((index) => [...vectors[index]]));
    this.#rivals = new Int32Array(firsts.size);
  }

  #build(node: number, members: number[], vectors: Vector[]): void {
    const extents = [0, 1, 2].map((axis) => {
      const least = members.reduce((low, member) => Math.min(low, vectors[member][axis]), Infinity);
      const greatest = members.reduce((high, member) => Math.max(high, vectors[member][axis]), -Infinity);
      this.#boxes[6 * node + axis] = least;
      this.#boxes[6 * node + axis + 3] = greatest;
      return greatest - least;
    });
    if (members.length <= LEAF_SIZE) return void this.#order.push(...members);
    const axis = extents.indexOf(Math.max(...extents));
    members.sort((a, b) => vectors[a][axis] - vectors[b][axis]);
    this.#axes[node] = axis;
    this.#splits[node] = vectors[members[members.length >> 1]][axis];
    this.#build(2 * node, members.slice(0, members.length >> 1), vectors);
    this.#build(2 * node + 1, members.slice(members.length >> 1), vectors);
  }

  /** The index of the nearest position, and of the first in a tie. There must be at least one. */
  find(lat: number, lon: number): number {
    if (this.#order.length === 1) return this.#order[0];
    toVector(lat, lon, this.#target);
    this.#reach[0] = Number.POSITIVE_INFINITY;
    this.#rivalCount = 0;
    this.#search(1, 0, this.#order.length);
    let kept = 0;
    for (let rival = 0; rival < this.#rivalCount; rival++) {
      const slot = this.#rivals[rival];
      if (this.#chordSquared(slot) <= this.#reach[0]) this.#rivals[kept++] = slot;
    }
    return kept === 1 ? this.#order[this.#rivals[0]] : this.#settle({ lat, lon }, kept);
  }

  #search(node: number, from: number, to: number): void {
    const reach = this.#reach;
    if (to - from <= LEAF_SIZE) {
      for (let slot = from; slot < to; slot++) {
        const chordSquared = this.#chordSquared(slot);
        if (chordSquared > reach[0]) continue;
        this.#rivals[this.#rivalCount++] = slot;
        reach[0] = Math.min(reach[0], longestGeodesicSquared(chordSquared));
      }
      return;
    }
    const middle = from + ((to - from) >> 1);
    const beyond = this.#target[this.#axes[node]] - this.#splits[node];
    if (beyond < 0) this.#search(2 * node, from, middle);
    else this.#search(2 * node + 1, middle, to);
    // The split rules out the other half cheaply for a target among the positions, and its box for one far away.
    if (beyond * beyond > reach[0] || this.#gapSquared(beyond < 0 ? 2 * node + 1 : 2 * node) > reach[0])
      return;
    if (beyond < 0) this.#search(2 * node + 1, middle, to);
    else this.#search(2 * node, from, middle);
  }

  #chordSquared(slot: number): number {
    const x = this.#vectors[3 * slot] - this.#target[0];
    const y = this.#vectors[3 * slot + 1] - this.#target[1];
    const z = this.#vectors[3 * slot + 2] - this.#target[2];
    return x * x + y * y + z * z;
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

  #settle(target: LatLon, count: number): number {
    const rivals = Array.from(this.#rivals.subarray(0, count), (slot) => ({
      index: this.#order[slot],
      bound: shortestGeodesic(this.#target, this.#vectors.subarray(3 * slot, 3 * slot + 3)),
      distance: Number.POSITIVE_INFINITY,
    }));
    let least = Number.POSITIVE_INFINITY;
    for (const rival of rivals.sort((a, b) => a.bound - b.bound)) {
      if (rival.bound > least + TIE) break;
      rival.distance = bearingBetween(this.#positions[rival.index], target).distance;
      least = Math.min(least, rival.distance);
    }
    return Math.min(...rivals.filter(({ distance }) => distance <= least + TIE).map(({ index }) => index));
  }
}
