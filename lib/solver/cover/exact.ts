import { Blocks } from "./blocks.ts";
import { type Cover, ranToEnd, type SearchOptions, type SearchOutcome, shareOf } from "./cover.ts";
import type { Points } from "./points.ts";
import { sweep } from "./sweep.ts";
import { tallestFirst } from "./tallest-first.ts";

/** Steps for each point. */
const LONG_SEARCH = 16;

/** A least cover by the beam-count method (see `Blocks`). Every shard starts from the sweep's cover. */
export function exact(points: Points, options: SearchOptions = {}): SearchOutcome {
  const { maxOverlap = Infinity, shard, shouldStop = () => false } = options;
  const { size, period } = points;
  const swept = sweep(points, maxOverlap);
  let best: Cover = swept.cover;
  if (best.length === swept.lowerBound) return { cover: best, complete: true };

  // The rounds of `tallestFirst` may show that the best is already least. They cost as much as most whole
  // searches, so they are counted only once this one has proved long.
  let rounds: number | undefined;
  const isLeast = (): boolean => best.length === rounds;
  const blocks = new Blocks(points, (steps) => {
    if (steps >= LONG_SEARCH * size) rounds ??= tallestFirst(points).lowerBound;
    return isLeast() || shouldStop();
  });
  const depth = maxOverlap >= best.length ? Infinity : maxOverlap;

  /** Takes the cover from `cut` if it is better, and says how many points one beam fewer leaves over. */
  const tryCut = (cut: number): number => {
    const last = cut + size - 1;
    const chain = blocks.chain(cut, last, Infinity, depth, best.length - 1);
    if (chain.reach(chain.beams) >= last) best = blocks.beamsOf(chain, last);
    return last - chain.reach(best.length - 1);
  };

  const complete = ranToEnd(() => {
    if (period !== undefined) tryCutsBackwards(points, shard, tryCut);
    else if (!shard?.index) tryCut(0);
  });
  return { cover: best, complete: complete || isLeast() };
}

/**
 * The outermost beam over the tallest point starts at a point that is within its own tolerance of it, so only
 * those are cuts. A cut that falls d points short rules out the d − 1 before it too, since an earlier start
 * never reaches further. Tries are thus spread evenly over the points, and so are the shards.
 */
function tryCutsBackwards(
  { size, x, w }: Points,
  shard: SearchOptions["shard"],
  tryCut: (cut: number) => number,
): void {
  let pin = size;
  for (let point = size; point < 2 * size; point++) if (w[point] < w[pin]) pin = point;
  const isCut = (point: number): boolean => x[pin] - x[point] <= w[point];
  let earliest = pin - size + 1;
  while (!isCut(earliest)) earliest++;

  const [start, end] = shareOf(pin - earliest + 1, shard);
  for (let back = start; back < end; ) back += isCut(pin - back) ? tryCut((pin - back) % size) : 1;
}
