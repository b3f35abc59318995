/** First packings, for the search to improve. No one way is the best on all sites. */
import { type Cover, groupsOf } from "../cover/cover.ts";
import { type Points, preparePoints } from "../cover/points.ts";
import type { WorkLimit } from "../work-limit.ts";
import { clockwiseFrom, firstFit, nextFit, type Partly, seeded } from "./construct.ts";
import { Search } from "./improve.ts";
import { crowdedDirections, type Packing, type PackingProblem, widestOf } from "./problem.ts";

const MOST_SECOND_TRIES = 50;

export type CoverFinder = (points: Points) => Cover;

/**
 * The smallest first packing that keeps the overlap limit, or the first that has only `target` bins. Without
 * a limit there always is one.
 */
export function bestStart(
  problem: PackingProblem,
  target: number,
  findCover: CoverFinder,
  work: WorkLimit,
): Packing | undefined {
  const bare = seeded(problem);
  const hasSectors = problem.sectors.length > 0;
  const filled = hasSectors ? firstFit(problem, bare.packing, bare.unplaced, { opening: false, work }) : bare;
  let best: Packing | undefined;
  const suffices = (packing: Packing): boolean => {
    if (packing.length < (best?.length ?? Infinity) && isWhole(problem, packing)) best = packing;
    return best !== undefined && best.length <= target;
  };
  // Full sectors leave less to cover, but their arcs may be in the way.
  for (const base of hasSectors ? [filled, bare] : [bare]) {
    if (suffices(packedCover(problem, base, findCover)) || suffices(swept(problem, base))) return best;
  }
  const farthestFirst = firstFit(problem, filled.packing, filled.unplaced, { work });
  suffices(farthestFirst.packing);
  return best ?? new Search(problem, work).place(farthestFirst.packing, farthestFirst.unplaced);
}

export function isWhole({ items, maxOverlap }: PackingProblem, packing: Packing): boolean {
  const placed = packing.reduce((sum, bin) => sum + bin.items.length, 0);
  return (
    placed === items.length &&
    crowdedDirections(
      packing.map(({ arc }) => arc),
      maxOverlap,
    ).length === 0
  );
}

/**
 * The least cover without capacities, each of its beams packed by next fit. Two bins in a row hold over one
 * capacity between them, so this is within 3 times the optimum; with equal demands all but each beam's last
 * are full, which makes it 2.
 */
function packedCover(problem: PackingProblem, base: Partly, findCover: CoverFinder): Packing {
  const { items } = problem;
  const members = coverable(problem, base);
  const directed = members.filter((item) => items[item].azimuth !== undefined);
  const x = Float64Array.from(directed, (item) => items[item].azimuth as number);
  const points = preparePoints(
    x,
    Float64Array.from(directed, (item) => widestOf(items[item])),
    360,
  );
  const orders = groupsOf(points, findCover(points)).map(({ members: inputs, arc }) =>
    clockwiseFrom(
      problem,
      arc[0],
      inputs.map((input) => directed[input]),
    ),
  );
  const [first = [], ...others] = orders;
  const onMast = members.filter((item) => items[item].azimuth === undefined);
  return base.packing.concat(
    [first.concat(onMast), ...others].flatMap((order) => nextFit(problem, lotsOf(problem, order))),
  );
}

/** The plain sweep from north. It breaks an overlap limit only where one direction needs that many beams. */
export function swept(problem: PackingProblem, base = seeded(problem)): Packing {
  const order = clockwiseFrom(problem, 0, coverable(problem, base));
  return base.packing.concat(nextFit(problem, lotsOf(problem, order)));
}

function coverable({ items }: PackingProblem, { unplaced }: Partly): number[] {
  return unplaced.filter((item) => items[item].shapes.length > 0);
}

/** Under an overlap limit, the items of one direction stay together, so that no more beams meet there than must. */
function lotsOf({ items, maxOverlap }: PackingProblem, order: number[]): number[][] {
  const lots: number[][] = [];
  for (const item of order) {
    const { azimuth } = items[item];
    const lot = lots.at(-1);
    if (lot && maxOverlap < Infinity && azimuth !== undefined && azimuth === items[lot[0]].azimuth)
      lot.push(item);
    else lots.push([item]);
  }
  return lots;
}

/**
 * The least packing of the items off the mast where no beams may overlap, or nothing if the work is too
 * small. The sweep is the best from any given cut, and some least packing has a cut within each of its bins
 * or just after.
 */
export function leastDisjoint(problem: PackingProblem, work: WorkLimit): Partly | undefined {
  const { items } = problem;
  const all = [...items.keys()];
  const lots = lotsOf(
    problem,
    clockwiseFrom(
      problem,
      0,
      all.filter((item) => items[item].azimuth !== undefined),
    ),
  );
  let best = nextFit(problem, lots);
  const firstBin = new Set(best[0]?.items);
  for (let cut = 1; cut < lots.length && firstBin.has(lots[cut - 1][0]); cut++) {
    work.spend(items.length);
    if (work.exhausted) return undefined;
    const bins = nextFit(problem, lots.slice(cut).concat(lots.slice(0, cut)));
    if (bins.length < best.length) best = bins;
  }
  return { packing: best, unplaced: all.filter((item) => items[item].azimuth === undefined) };
}

/**
 * Places the items that only sectors can serve, and gives up those for which it finds no room. The overlap
 * limit plays no part, so that it never costs a client.
 */
export function placeBound(problem: PackingProblem, work: () => WorkLimit): Partly {
  const unlimited = { ...problem, maxOverlap: Infinity };
  const bare = seeded(unlimited);
  const largestFirst = bare.unplaced.toSorted((a, b) => problem.items[b].demand - problem.items[a].demand);
  let { packing, unplaced } = firstFit(unlimited, bare.packing, largestFirst, { opening: false });
  unplaced = unplaced.toReversed().filter((item, tried) => {
    const larger = tried < MOST_SECOND_TRIES && new Search(unlimited, work()).place(packing, [item]);
    if (larger) packing = larger;
    return !larger;
  });
  return { packing, unplaced };
}
