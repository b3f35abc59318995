import type { BoundedCover, Cover } from "./cover.ts";
import { horizon, type Points, positionOf } from "./points.ts";

/**
 * The paper's VSRC2, in O(n): each beam runs from the first uncovered point as far as it can. No two overlap,
 * so the cover keeps any overlap limit. A circle is cut at its widest gap.
 */
export function sweep(points: Points, maxOverlap = Infinity): BoundedCover {
  const { size, w } = points;
  const toleranceOf = (point: number): number => w[point < size ? point : point - size];
  const start = afterWidestGap(points);
  const end = horizon(points, start);
  const cover: Cover = [];
  for (let first = start; first <= end; ) {
    let last = first;
    const from = positionOf(points, first);
    for (let least = toleranceOf(first); last < end; last++) {
      least = Math.min(least, toleranceOf(last + 1));
      if (positionOf(points, last + 1) - from > least) break;
    }
    cover.push([first, last]);
    first = last + 1;
  }
  return { cover, lowerBound: boundFromSweep(cover.length, points, maxOverlap) };
}

/**
 * On a line the sweep is the least cover with no overlap, and k nested beams flatten into at most 2k − 1
 * disjoint ones. Cutting a circle splits at most one of those.
 */
function boundFromSweep(count: number, { period }: Points, maxOverlap: number): number {
  // One beam, if it could do, would leave out the widest gap, and the sweep would have found it.
  if (count <= 2) return count;
  const disjoint = period === undefined ? count : count - 1;
  return maxOverlap === 1 ? disjoint : Math.ceil((disjoint + 1) / 2);
}

function afterWidestGap({ size, period, x }: Points): number {
  if (period === undefined || size === 0) return 0;
  let start = 0;
  let widest = x[0] + period - x[size - 1];
  for (let point = 1; point < size; point++) {
    if (x[point] - x[point - 1] > widest) [start, widest] = [point, x[point] - x[point - 1]];
  }
  return start;
}
