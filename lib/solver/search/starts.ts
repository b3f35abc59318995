/** First solutions for a part, for the search to improve. No one way is the best on all. */
import { adopt, solutionOf } from "../core/adopt.ts";
import { hardnessOf } from "../core/hardness.ts";
import { bestOf } from "../core/objective.ts";
import { type Group, installedOn, type Problem } from "../core/problem.ts";
import { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { clockwiseFrom, complete, nextFit, waitingAt } from "./next-fit.ts";
import { fillWithDependants, topUp } from "./top-up.ts";

const MOST_CUTS = 64;

/** The best of the given starts once each is completed, and for a lone mast, of sweeps. It ends early at a cost of `enough`. */
export function bestStart(problem: Problem, given: Group[][], enough: number, work: WorkLimit): Solution {
  let best: Solution | undefined;
  for (const solution of problem.masts.length === 1
    ? forOneMast(problem, given, work)
    : completed(problem, given)) {
    best = best ? bestOf([best, solution], "cost") : solution;
    if (best.out === 0 && (best.cost <= enough || work.isStopped)) break;
  }
  return best as Solution;
}

function* completed(problem: Problem, given: Group[][]): Generator<Solution> {
  for (const groups of given.length > 0 ? given : [[]]) {
    const solution = solutionOf(problem, groups);
    complete(solution);
    yield solution;
  }
}

/**
 * Next fit packs the beams of a least cover within 3 times the optimum, since two bins in a row hold over one capacity
 * between them. With equal loads all but each beam's last are full, which makes it 2.
 */
function* forOneMast(problem: Problem, given: Group[][], work: WorkLimit): Generator<Solution> {
  const [mast] = problem.masts;
  const { arcs } = mast.limits;
  const { ease } = hardnessOf(problem);
  const everyone = Array.from(mast.clients);
  const hasStacks =
    arcs < Infinity && mast.bearings.some((bearing, link) => bearing === mast.bearings[link - 1]);
  // Installed antennas and nested beams use up some of the limit.
  const meetings = hasStacks ? [...new Set([arcs, Math.max(1, arcs - 1), 1])] : [1];
  const finished = (solution: Solution, runs: (base: Solution) => number[][], meeting: number): Solution => {
    adopt(
      solution,
      runs(solution).flatMap((run) => nextFit(problem, 0, run, meeting)),
    );
    complete(solution);
    work.spend(60 * everyone.length);
    return solution;
  };
  const sweepFrom = (cut: number) => (base: Solution) => [
    clockwiseFrom(mast, cut, waitingAt(base, 0, everyone)),
  ];
  const split = (groups: Group[]) => (base: Solution) =>
    groups.flatMap(({ aim, arc, clients }) =>
      aim ? [] : [clockwiseFrom(mast, arc?.[0] ?? 0, waitingAt(base, 0, clients))],
    );
  // Full antennas leave less to cover, but their arcs may be in the way.
  const fillings = installedOn(mast).length > 0 && arcs < Infinity ? ["all", "dependants", "none"] : ["all"];
  const base = (filling: string): Solution => {
    const solution = new Solution(problem);
    if (filling === "none") return solution;
    topUp(solution, (client) => ease[client] < 0);
    fillWithDependants(solution);
    if (filling === "all") topUp(solution);
    return solution;
  };

  const isOverloaded = (groups: Group[]): boolean =>
    groups.some(({ aim }) => !aim) && solutionOf(problem, groups).out > 0;
  for (const groups of given) {
    if (!isOverloaded(groups)) yield* completed(problem, [groups]);
    else for (const meeting of meetings) yield finished(base("all"), split(groups), meeting);
  }
  for (const filling of fillings)
    for (const meeting of meetings) yield finished(base(filling), sweepFrom(0), meeting);
  // A search seldom turns all the beams at once, so other cuts are tried too. The golden ratio spreads them evenly.
  const { length } = everyone;
  for (let turn = 1; turn < Math.min(MOST_CUTS, length) && !work.exhausted; turn++) {
    const link = Math.floor(length * ((turn * 0.618_034) % 1));
    yield finished(base("all"), sweepFrom(mast.bearings[link] || 0), meetings[0]);
  }
}

/** The count of the plain sweep from north, installed antennas included, to set a plan beside. */
export function sweepCountOf(problem: Problem): number {
  const solution = new Solution(problem);
  topUp(solution);
  const links = waitingAt(solution, 0, Array.from(problem.masts[0].clients));
  return solution.beams.length + nextFit(problem, 0, links, 1).length;
}
