import { sortWithOrder } from "../order.ts";
import { type BoundedCover, type Cover, overlapOf } from "./cover.ts";
import { type Points, positionOf } from "./points.ts";
import { sweep } from "./sweep.ts";

/**
 * The paper's VSRC1, in O(n log n). Each round takes the tallest uncovered point and lays a beam of its
 * tolerance to either side. No beam can serve the points of two rounds, so the rounds are a lower bound.
 * That needs later beams to pass over earlier ones; where this breaks `maxOverlap`, the sweep's cover, which
 * is also within twice the optimum, stands in.
 */
export function tallestFirst(points: Points, maxOverlap = Infinity): BoundedCover {
  const { size, period, x, w } = points;
  const uncovered = new UncoveredRing(size);
  const cover: Cover = [];
  let rounds = 0;

  /** How far `to` lies beyond `from`, going forwards. */
  const gap = (from: number, to: number): number =>
    to >= from
      ? x[to] - x[from]
      : period === undefined
        ? Number.NaN
        : positionOf(points, to + size) - x[from];
  const lay = (first: number, last: number): number => cover.push([first, last < first ? last + size : last]);

  for (const tallest of sortWithOrder(w.subarray(0, size)).order) {
    if (uncovered.taken[tallest]) continue;
    rounds++;
    const before = uncovered.previous[tallest];
    const right = uncovered.takeWhile(tallest, uncovered.next, (point) => gap(tallest, point) <= w[tallest]);
    const left = uncovered.takeWhile(
      tallest,
      uncovered.previous,
      (point) => gap(point, tallest) <= w[tallest],
    );
    uncovered.take(tallest);
    // A beam that would cover nothing new is dropped.
    if (left === tallest || right === tallest) lay(left, right);
    else {
      lay(left, before);
      lay(tallest, right);
    }
  }
  if (overlapOf(points, cover) <= maxOverlap) return { cover, lowerBound: rounds };
  const flat = sweep(points, maxOverlap);
  return { cover: flat.cover, lowerBound: Math.max(rounds, flat.lowerBound) };
}

/** The points not yet covered, as a doubly linked ring. */
class UncoveredRing {
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly taken: Uint8Array;

  constructor(size: number) {
    this.next = new Int32Array(size).map((_, point) => (point + 1) % size);
    this.previous = new Int32Array(size).map((_, point) => (point + size - 1) % size);
    this.taken = new Uint8Array(size);
  }

  take(point: number): void {
    this.taken[point] = 1;
    this.next[this.previous[point]] = this.next[point];
    this.previous[this.next[point]] = this.previous[point];
  }

  /** Takes the neighbours of `origin` on one side, and returns the last taken, or `origin` if none was. */
  takeWhile(origin: number, side: Int32Array, fits: (point: number) => boolean): number {
    let last = origin;
    while (side[origin] !== origin && fits(side[origin])) {
      last = side[origin];
      this.take(last);
    }
    return last;
  }
}
