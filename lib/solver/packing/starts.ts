/** First packings, for the search to improve. No one way is the best on all sites. */
import { type Cover, groupsOf } from "../cover.ts";
import { type Points, preparePoints } from "../points.ts";
import type { Budget } from "./budget.ts";
import { clockwiseFrom, firstFit, nextFit, type Partly, seeded } from "./construct.ts";
import { Search } from "./improve.ts";
import { type Bin, crowdedDirections, type Packing, type PackingProblem, widestOf } from "./problem.ts";

const MOST_SECOND_TRIES = 50;

export type CoverFinder = (points: Points) => Cover;

export interface Starts {
  /** The smallest that keeps the overlap limit. Without a limit there always is one. */
  best: Packing | undefined;
  /** The plain sweep's, which may break the limit. */
  swept: Packing;
}

export function startsOf(problem: PackingProblem, findCover: CoverFinder, budget: Budget): Starts {
  const bare = seeded(problem);
  const filled = firstFit(problem, bare.packing, bare.unplaced, { opening: false, budget });
  const packings = (problem.sectors.length > 0 ? [filled, bare] : [bare]).flatMap(({ packing, unplaced }) => {
    const free = unplaced.filter((item) => problem.items[item].shapes.length > 0);
    return [packedCover(problem, free, findCover), swept(problem, free)].map((bins) => packing.concat(bins));
  });
  const farthestFirst = firstFit(problem, filled.packing, filled.unplaced, { budget });
  const best = [...packings, farthestFirst.packing]
    .filter((packing) => isWhole(problem, packing))
    .sort((a, b) => a.length - b.length)
    .at(0);
  return {
    best: best ?? new Search(problem, budget).place(farthestFirst.packing, farthestFirst.unplaced),
    swept: packings[packings.length - 1],
  };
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
function packedCover(problem: PackingProblem, members: number[], findCover: CoverFinder): Bin[] {
  const { items } = problem;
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
  return [first.concat(onMast), ...others].flatMap((order) => nextFit(problem, lotsOf(problem, order)));
}

function swept(problem: PackingProblem, members: number[]): Bin[] {
  return nextFit(problem, lotsOf(problem, clockwiseFrom(problem, 0, members)));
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
 * The least packing of the items off the mast where no beams may overlap, or nothing if the budget is too
 * small. The sweep is the best from any given cut, and some least packing has a cut within each of its bins
 * or just after.
 */
export function leastDisjoint(problem: PackingProblem, budget: Budget): Partly | undefined {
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
    budget.spend(items.length);
    if (budget.exhausted) return undefined;
    const bins = nextFit(problem, lots.slice(cut).concat(lots.slice(0, cut)));
    if (bins.length < best.length) best = bins;
  }
  return { packing: best, unplaced: all.filter((item) => items[item].azimuth === undefined) };
}

/**
 * Places the items that only sectors can serve, and gives up those for which it finds no room. The overlap
 * limit plays no part, so that it never costs a client.
 */
export function placeBound(problem: PackingProblem, budget: () => Budget): Partly {
  const unlimited = { ...problem, maxOverlap: Infinity };
  const bare = seeded(unlimited);
  const largestFirst = bare.unplaced.toSorted((a, b) => problem.items[b].demand - problem.items[a].demand);
  let { packing, unplaced } = firstFit(unlimited, bare.packing, largestFirst, { opening: false });
  unplaced = unplaced.toReversed().filter((item, tried) => {
    const larger = tried < MOST_SECOND_TRIES && new Search(unlimited, budget()).place(packing, [item]);
    if (larger) packing = larger;
    return !larger;
  });
  return { packing, unplaced };
}
