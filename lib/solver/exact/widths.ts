/**
 * Beams for one mast whose full widths keep an overlap limit: for its groups as they are, or else by *tiling* the circle
 * with beams that serve one run of points each. Under a limit of 1 every plan has that form.
 */
import { adopt, aimedAt } from "../core/adopt.ts";
import { firstTurn } from "../core/angles.ts";
import type { AimedGroup, Group, Problem } from "../core/problem.ts";
import { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { groupsOf } from "../cover/cover.ts";
import { unrolled } from "../cover/points.ts";
import { sectorOf, TOUCH } from "../limits/widths.ts";
import { sortWithOrder } from "../order.ts";
import { nextFit, waitingAt } from "../search/next-fit.ts";
import { pointsOf } from "./one-mast.ts";
import { QUICK_BREADTH, Rows, type TilingProblem } from "./rows.ts";

const QUICK = { breadth: QUICK_BREADTH, cuts: 8 };
/** The second pass follows all rows under a limit of 1, and else this many at each count. */
const THOROUGH_BREADTH = 48;

export interface Goal extends Pick<TilingProblem, "limit" | "margin"> {
  /** The limit on arcs. These two stand in for the mast's own limits. */
  arcs: number;
  /** Counts of all beams. The search ends early at `least`. */
  least: number;
  most: number;
}

/**
 * For a problem of one mast with hard edges. The groups that have an aim stay as they are. If it is `proven`, no plan
 * with those has fewer beams, in runs or not, than the groups found, or than `most + 1` if there are none.
 */
export function fitWidths(
  whole: Problem,
  given: Group[],
  { limit, arcs, margin, least, most }: Goal,
  work: WorkLimit,
): { groups?: AimedGroup[]; proven: boolean } {
  const mast = { ...whole.masts[0], limits: { arcs, widths: limit, channels: Infinity, guard: 0 } };
  const problem = { ...whole, masts: [mast] };
  const staying = given.filter(({ aim }) => aim);
  const clients = given.flatMap((group) => (group.aim ? [] : group.clients));
  let groups = built(problem, given, clients);
  if (groups) return { groups, proven: false };

  const links = waitingAt(new Solution(problem), 0, clients).filter((link) => mast.bearings[link] >= 0);
  if (links.length === 0) return { groups: built(problem, staying, clients), proven: false };
  const points = unrolled(pointsOf(mast, links));
  const standing = staying.flatMap(({ aim }) => (aim ? sectorOf(aim) : []));
  const tiling = { mast, links, points, margin, standing, limit };
  const rows = new Rows(tiling, work);
  const cuts = cutsOf(tiling);
  let proven = limit === 1;
  let fewest = most + 1;
  for (const pass of [QUICK, { breadth: limit === 1 ? Infinity : THOROUGH_BREADTH, cuts: Infinity }]) {
    for (const cut of cuts.slice(0, pass.cuts)) {
      const tiles = rows.from(cut, fewest - 1 - staying.length, pass.breadth);
      if (tiles) {
        const runs = groupsOf(
          points,
          tiles.map(({ first, last }) => [first, last]),
        ).map(({ members, arc }, run) => ({
          mast: 0,
          clients: members.map((input) => mast.clients[links[input]]),
          arc,
          edge: tiles[run].start,
        }));
        const found = built(problem, [...staying, ...runs], clients);
        if (found && found.length <= (groups?.length ?? most))
          [groups, fewest] = [found, staying.length + runs.length];
        else proven = false;
      }
      if (work.exhausted || fewest <= least) return { groups, proven: false };
    }
  }
  return { groups, proven: proven && (!groups || groups.length === fewest) };
}

/** The groups with their beams placed, if those then serve the `clients`. Any on the mast take spare seats, or beams of their own. */
function built(problem: Problem, groups: Group[], clients: number[]): AimedGroup[] | undefined {
  const solution = new Solution(problem);
  const { aimed, arePlaced } = aimedAt(solution, 0, groups);
  if (!arePlaced || aimed.length < groups.length) return undefined;
  adopt(solution, aimed, clients);
  const waiting = waitingAt(solution, 0, clients);
  if (waiting.some((link) => problem.masts[0].bearings[link] >= 0)) return undefined;
  adopt(solution, nextFit(problem, 0, waiting, 1));
  return clients.every((client) => solution.beamOf[client]) ? solution.groups() : undefined;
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
