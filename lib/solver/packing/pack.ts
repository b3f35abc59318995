/** Covering with capacities is NP-hard. This closes in from both sides, and stops as soon as they meet. */
import type { StopRule } from "../cover/cover.ts";
import { WorkLimit } from "../work-limit.ts";
import { demandBound, partsBound, roundUp } from "./bounds.ts";
import { favouringSectors, firstFit } from "./construct.ts";
import { improve } from "./improve.ts";
import { type BinarySolver, integerModel } from "./integer-model.ts";
import { priceBound } from "./price-bound.ts";
import {
  capacityAt,
  crowdedDirections,
  isSound,
  type Packing,
  type PackingProblem,
  restricted,
} from "./problem.ts";
import { bestStart, type CoverFinder, isWhole, leastDisjoint, swept } from "./starts.ts";

/** The work of each stage, in steps of some 10 ns. Those for a search grow with the site, up to a cap. */
const WORK = {
  start: { perItem: 20_000, most: 100_000_000 },
  quickSearch: { perItem: 4000, most: 20_000_000 },
  prices: { perItem: 300_000, most: 150_000_000 },
  longSearch: { perItem: 100_000, most: 60_000_000 },
};
/** A site is small enough for the integer programme when it has at most this many items and coefficients. */
const MOST_MODEL_ITEMS = 120;
const MOST_MODEL_TERMS = 150_000;
const MOST_DIRECTIONS_PROBED = 20;

export interface PackingTools {
  findCover: CoverFinder;
  solveBinary: BinarySolver;
  shouldStop: StopRule;
}

/** Counts include the sectors. */
export type PackingOutcome =
  | { packing: Packing; lowerBound: number; sweepCount: number }
  /** The overlap limit could not be kept here. When `proven`, it cannot be. */
  | { packing?: undefined; crowded: number; proven: boolean };

export function workFor(
  stage: keyof typeof WORK,
  { items }: PackingProblem,
  shouldStop: StopRule,
): WorkLimit {
  return new WorkLimit(Math.min(WORK[stage].perItem * items.length, WORK[stage].most), shouldStop);
}

/** A packing with at most `target` bins if one is quickly found, and otherwise the best that was. */
export function packQuickly(
  problem: PackingProblem,
  target: number,
  { findCover, shouldStop }: PackingTools,
): Packing | undefined {
  const best = bestStart(problem, target, findCover, workFor("start", problem, shouldStop));
  if (!best || problem.sectors.length + demandBound(problem) > target) return best;
  return improve(problem, best, target, workFor("quickSearch", problem, shouldStop));
}

/** What a caller already has. */
export interface Known {
  /** A lower bound, such as the optimum without capacities. */
  bound: number;
  /** The outcome has no more bins than this packing, unless it breaks a limit and so is ignored. */
  packing?: Packing;
}

export async function pack(
  problem: PackingProblem,
  known: Known,
  tools: PackingTools,
): Promise<PackingOutcome> {
  const { sectors, maxOverlap } = problem;
  const work = (stage: keyof typeof WORK): WorkLimit => workFor(stage, problem, tools.shouldStop);

  let bound = Math.max(known.bound, sectors.length + demandBound(problem));
  let best = bestStart(problem, bound, tools.findCover, work("start"));
  const given = known.packing;
  if (given && given.length < (best?.length ?? Infinity) && isWhole(problem, given)) {
    if (given.every((bin) => isSound(problem, bin))) best = given;
  }
  if (!best) ({ packing: best, bound } = await solveExactly(problem, bound, Infinity, tools));
  if (!best) return crowding(problem, bound === Infinity, tools);

  if (best.length > bound && maxOverlap === 1 && sectors.length === 0) {
    const disjoint = leastDisjoint(problem, work("start"));
    if (disjoint) {
      bound = Math.max(bound, disjoint.packing.length);
      const { packing } = firstFit(problem, disjoint.packing, disjoint.unplaced);
      if (packing.length < best.length) best = packing;
    }
  }
  if (best.length > bound) bound = Math.max(bound, sectors.length + partsBound(problem, tools.shouldStop));
  if (best.length > bound) best = improve(problem, best, bound, work("quickSearch"));
  if (best.length > bound) bound = priceBound(problem, bound, best.length, work("prices"));
  if (best.length > bound) best = improve(problem, best, bound, work("longSearch"));
  if (best.length > bound) {
    const closed = await solveExactly(problem, bound, best.length - 1, tools);
    bound = Math.min(closed.bound, best.length);
    best = closed.packing ?? best;
  }
  return { packing: favouringSectors(problem, best), lowerBound: bound, sweepCount: swept(problem).length };
}

/** The best packing of `least..most` bins that the integer programme finds, and a bound on all of that size. */
async function solveExactly(
  problem: PackingProblem,
  least: number,
  most: number,
  { solveBinary, shouldStop }: PackingTools,
): Promise<{ packing?: Packing; bound: number }> {
  const free = problem.sectors.length;
  const model =
    problem.items.length <= MOST_MODEL_ITEMS &&
    integerModel(problem, least - free, most - free, new WorkLimit(MOST_MODEL_TERMS, shouldStop));
  if (!model) return { bound: least };
  const { chosen, bound } = await solveBinary(model);
  const packing = chosen && model.packingOf(chosen);
  // The solver's tolerances are looser than ours. That keeps its bound true, but its plan has to be checked.
  const sound = packing && isWhole(problem, packing) && packing.every((bin) => isSound(problem, bin));
  return { packing: sound ? packing : undefined, bound: Math.max(least, free + roundUp(bound - 1e-4)) };
}

/** Names the direction at fault. Where its own items alone cannot keep the limit, no plan can. */
async function crowding(
  problem: PackingProblem,

  proven: boolean,
  tools: PackingTools,
): Promise<PackingOutcome> {
  const { items, sectors, maxOverlap } = problem;
  const attempt = swept(problem);
  const placed = new Set(attempt.flatMap((bin) => bin.items));
  const suspects = crowdedDirections(
    attempt.map(({ arc }) => arc),
    maxOverlap,
  ).concat(items.flatMap(({ azimuth }, item) => (placed.has(item) ? [] : (azimuth ?? []))));
  for (const crowded of suspects.slice(0, MOST_DIRECTIONS_PROBED)) {
    const stack = restricted(
      problem,
      [...items.keys()].filter((item) => items[item].azimuth === crowded),
    );
    const needed = sectors.some((_, index) => stack.sectors[index].covers.size > 0)
      ? demandOverLargest(stack)
      : Math.max(demandBound(stack), partsBound(stack, tools.shouldStop));
    const impossible =
      needed > maxOverlap || (await solveExactly(stack, sectors.length, Infinity, tools)).bound === Infinity;
    if (impossible) return { crowded, proven: true };
  }
  return { crowded: suspects[0], proven };
}

function demandOverLargest({ items, sectors }: PackingProblem): number {
  const capacities = [
    ...items.map((item) => capacityAt(item, 0)),
    ...sectors.map(({ capacity }) => capacity),
  ];
  const largest = capacities.reduce((most, capacity) => Math.max(most, capacity));
  return roundUp(items.reduce((sum, { demand }) => sum + demand, 0) / largest);
}
