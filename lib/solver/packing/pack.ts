/** Covering with capacities is NP-hard. This closes in from both sides, and stops as soon as they meet. */
import type { WorkLimit } from "../work-limit.ts";
import { quicklyWithinCapacity, withinCapacity, withinLimit, withLatecomers } from "./admission.ts";
import { demandBound, partsBound } from "./bounds.ts";
import { favouringSectors } from "./construct.ts";
import { type Crowded, crowding } from "./crowding.ts";
import { fewestBins } from "./exactly.ts";
import { improve } from "./improve.ts";
import { priceBound } from "./price-bound.ts";
import {
  carried,
  isDependant,
  isValid,
  isWhole,
  type Packing,
  type PackingProblem,
  restricted,
} from "./problem.ts";
import { bestStart, sweepsFromEachCut, swept } from "./starts.ts";
import { type PackingTools, workFor } from "./tools.ts";

/** What a caller already has. */
export interface Known {
  /** A lower bound, such as the optimum without capacities. */
  bound: number;
  /** The outcome has no more bins than this packing, if it keeps the limits and has every item that is admitted. */
  packing?: Packing;
}

/** Counts include the sectors. */
export interface Packed {
  /** It lacks only the dependants for which no room was found. */
  packing: Packing;
  /** Holds for the items of the packing. */
  lowerBound: number;
  /** Absent when the time ran out first. */
  sweepCount?: number;
}

/**
 * A packing with at most `target` bins if one is quickly found, and otherwise the best that was. The dependants whose
 * ids are `waiting` get only the room that is left over.
 */
export function packQuickly(
  whole: PackingProblem,
  target: number,
  waiting: Set<number>,
  tools: PackingTools,
): Packing | undefined {
  const { findCover, shouldStop } = tools;
  const first = waiting.size > 0 ? restricted(whole, (item) => !waiting.has(whole.items[item].id)) : whole;
  const problem = quicklyWithinCapacity(first, tools);
  let best = bestStart(problem, target, findCover, workFor("start", problem, shouldStop));
  if (best && best.length > target && problem.sectors.length + demandBound(problem) <= target) {
    best = improve(problem, best, target, workFor("quickSearch", problem, shouldStop));
  }
  return best && withLatecomers(whole, carried(best, problem, whole));
}

export async function pack(
  whole: PackingProblem,
  known: Known,
  tools: PackingTools,
): Promise<Packed | Crowded> {
  const { findCover, shouldStop } = tools;
  const boundOf = (problem: PackingProblem): number =>
    Math.max(known.bound, problem.sectors.length + demandBound(problem));
  const given = known.packing && isValid(whole, known.packing) ? known.packing : undefined;

  let problem = given && isWhole(whole, given) ? whole : await withinCapacity(whole, tools);
  let bound = boundOf(problem);
  let start = bestStart(problem, bound, findCover, workFor("start", problem, shouldStop));
  const theirs = given && carried(given, whole, problem);
  if (theirs && theirs.length < (start?.length ?? Infinity) && isWhole(problem, theirs)) start = theirs;
  if (!start && problem.items.some(isDependant)) {
    ({ problem, packing: start } = await withinLimit(whole, problem, tools));
    bound = boundOf(problem);
  }
  if (!start) ({ packing: start, bound } = await fewestBins(problem, bound, Infinity, tools));
  if (!start) return crowding(problem, bound === Infinity, tools);

  const { packing, lowerBound } = await closeIn(problem, start, bound, tools);
  const settled = shouldStop() ? packing : favouringSectors(problem, packing);
  return {
    packing: withLatecomers(whole, carried(settled, problem, whole)),
    lowerBound,
    sweepCount: shouldStop() ? undefined : swept(problem).length,
  };
}

/** Lowers the count and raises the bound in turns, the cheapest stage first. */
async function closeIn(
  problem: PackingProblem,
  start: Packing,
  startBound: number,
  tools: PackingTools,
): Promise<Packed> {
  const { sectors, maxOverlap } = problem;
  const work = (stage: Parameters<typeof workFor>[0]): WorkLimit => workFor(stage, problem, tools.shouldStop);
  let [best, bound] = [start, startBound];
  const isOpen = (): boolean => best.length > bound && !tools.shouldStop();

  if (isOpen()) bound = Math.max(bound, sectors.length + partsBound(problem, tools.shouldStop));
  if (isOpen()) {
    const sweeps = sweepsFromEachCut(
      problem,
      best,
      bound,
      work(maxOverlap === 1 ? "longSearch" : "quickSearch"),
    );
    bound = Math.max(bound, sweeps.lowerBound);
    // A search seldom turns all the beams at once, so it starts from several ways round.
    const starts = [best, ...sweeps.packings].sort((a, b) => a.length - b.length);
    best = starts[0];
    const quick = work("quickSearch");
    for (const [tried, other] of starts.entries()) {
      const found = isOpen()
        ? improve(problem, other, bound, quick.share(1 / (starts.length - tried)))
        : best;
      if (found.length < best.length) best = found;
    }
  }
  if (isOpen()) bound = priceBound(problem, bound, best.length, work("prices"));
  if (isOpen()) best = improve(problem, best, bound, work("longSearch"));
  if (isOpen()) {
    const closed = await fewestBins(problem, bound, best.length - 1, tools);
    best = closed.packing ?? best;
    bound = Math.min(closed.bound, best.length);
  }
  return { packing: best, lowerBound: bound };
}
