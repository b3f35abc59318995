import type { Cover } from "./cover.ts";
import { exact } from "./exact.ts";
import type { Points } from "./points.ts";

/** The shares of every tolerance that a cover might do without, rising. */
const MARGINS = [0.003, 0.01, 0.02, 0.04, 0.07, 0.12, 0.2];
/** These bound the effort, which buys comfort and not beams. */
const MOST_POINTS = 20_000;
const MOST_STOP_CHECKS = 100;

/**
 * A search stretches each beam to its limit and leaves all the slack to the last. This finds a cover with no
 * more beams whose tightest has more to spare, by solving again with every tolerance cut.
 */
export function withMargins(points: Points, cover: Cover, maxOverlap?: number): Cover {
  if (cover.length < 2 || points.size > MOST_POINTS) return cover;
  let best = cover;
  for (let low = 0, high = MARGINS.length - 1; low <= high; ) {
    const middle = (low + high) >> 1;
    const stricter = { ...points, w: points.w.map((tolerance) => tolerance * (1 - MARGINS[middle])) };
    let checks = 0;
    const found = exact(stricter, { maxOverlap, shouldStop: () => ++checks > MOST_STOP_CHECKS }).cover;
    if (found.length <= best.length) [best, low] = [found, middle + 1];
    else high = middle - 1;
  }
  return best;
}
