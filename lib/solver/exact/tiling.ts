/**
 * Covers a circle with beams that serve one run of points each, and whose full widths keep an overlap limit.
 * Under a limit of 1 every plan has this form.
 */

import { firstTurn } from "../core/angles.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { TOUCH } from "../limits/widths.ts";
import { sortWithOrder } from "../order.ts";
import { QUICK_BREADTH, Rows, type Tile, type TilingProblem } from "./rows.ts";

const QUICK = { breadth: QUICK_BREADTH, cuts: 8 };
/** The second pass follows all rows under a limit of 1, and else this many at each count. */
const THOROUGH_BREADTH = 48;

export interface Tiling {
  /** The fewest found, if at most `most`. */
  tiles?: Tile[];
  /** No valid beams, in runs or not, are fewer than these tiles, or than `most + 1` if there are none. */
  proven: boolean;
}

/** Ends early at `least`. `accepts` has the last word on each tiling. */
export function tile(
  problem: TilingProblem,
  { least, most }: { least: number; most: number },
  accepts: (tiles: Tile[]) => boolean,
  work: WorkLimit,
): Tiling {
  const rows = new Rows(problem, work);
  const cuts = cutsOf(problem);
  const passes = [QUICK, { breadth: problem.limit === 1 ? Infinity : THOROUGH_BREADTH, cuts: Infinity }];
  let tiles: Tile[] | undefined;
  let proven = problem.limit === 1;
  for (const pass of passes) {
    for (const cut of cuts.slice(0, pass.cuts)) {
      const found = rows.from(cut, tiles ? tiles.length - 1 : most, pass.breadth);
      if (found && accepts(found)) tiles = found;
      else if (found) proven = false;
      if (work.exhausted || (tiles && tiles.length <= least)) return { tiles, proven: false };
    }
  }
  return { tiles, proven };
}

/**
 * The points at which a row may begin, those after the widest gaps first. Under a limit of 1, turn any plan's
 * beams anticlockwise as far as they go. Then one ends a margin after its last point, or a standing beam parts them.
 */
function cutsOf({ points: { size, x }, margin, standing, limit }: TilingProblem): Int32Array {
  if (limit === 1 && standing.length > 0) {
    const middle = firstTurn((standing[0].start + standing[0].end) / 2);
    return Int32Array.of(
      Math.max(
        0,
        x.subarray(0, size).findIndex((position) => position >= middle),
      ),
    );
  }
  const gaps = x.subarray(size).map((position, point) => x[size + point - 1] - position);
  const { order } = sortWithOrder(gaps);
  return limit === 1 ? order.filter((point) => -gaps[point] >= 2 * margin - TOUCH) : order;
}
