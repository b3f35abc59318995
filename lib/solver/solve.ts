/** The solver's one entry: chooses masts and beams together, and bounds what any plan could do. docs/network-method.md has the method. */
import { type CostProof, proveCost } from "./bounds/cost.ts";
import { loadBound } from "./bounds/load.ts";
import { worthOf } from "./bounds/yield.ts";
import { counted, type Group, type Problem } from "./core/problem.ts";
import { Random } from "./core/random.ts";
import type { Solution } from "./core/solution.ts";
import type { StopRule } from "./cover/cover.ts";
import type { BinarySolver } from "./exact/integer-programme.ts";
import { type Outcome, plannedIn, proofOf, unlinkedIn } from "./outcome.ts";
import { type Part, partsFor } from "./parts.ts";
import { type Budget, type Offers, together } from "./search/allot.ts";
import { PartBudget, spend } from "./search/budget.ts";
import { asTheyStand, closestTo, hasPast } from "./search/closeness.ts";
import { type Controls, workFor } from "./search/controls.ts";
import { PartSearch, servesAllOf } from "./search/part-search.ts";
import { polish } from "./search/polish.ts";
import { topUp } from "./search/top-up.ts";

export interface SolveOptions {
  budget?: Budget;
  /** Lists of groups to start from. They need not keep the limits. But for a budget, the outcome is no worse than any that does. */
  starts?: Group[][];
  /** The previous plan, on the beams of today. The outcome is never worse. */
  previous?: Group[];
  /** For a lone mast whose least cover the caller has found: its count of new beams. No prices are then sought for their own sake. */
  fewest?: number;
  /** Scales the work of every search. Default 1. */
  effort?: number;
  shouldStop?: StopRule;
  solveBinary?: BinarySolver;
  /** Told whenever what is sought, or its bound, gets better: the cost, or under a budget the worth served. */
  onProgress?: (value: number, bound: number) => void;
}

export function solve(problem: Problem, options: SolveOptions = {}): Promise<Outcome> {
  return options.budget ? withinBudget(problem, options.budget, options) : forEveryone(problem, options);
}

/** The first round for a problem that shares a budget of `most` with others. */
export async function offersOf(problem: Problem, most: number, options: SolveOptions = {}): Promise<Offers> {
  const budgets = await budgetsFor(partsFor(problem, options, false), most, controlsOf(options));
  return budgets.map(({ offers }) => offers).reduce(together, { spends: [0], served: [0], isExact: true });
}

async function forEveryone(problem: Problem, options: SolveOptions): Promise<Outcome> {
  const parts = partsFor(problem, options, true);
  const searches: PartSearch[] = [];
  const total = (figure: (search: PartSearch) => number): number =>
    searches.reduce((sum, search, part) => sum + (parts[part].isFree ? 0 : figure(search)), 0);
  const tell = unlessRepeated(options.onProgress);
  const controls = controlsOf(options, () =>
    tell?.(
      total(({ solution }) => solution.cost),
      total(({ bound }) => bound),
    ),
  );
  for (const { blank, starts } of parts)
    searches.push(new PartSearch(blank, starts, controls, options.fewest));
  controls.onChange();
  // Stage by stage, so that a stop finds every part about as far along.
  for (const search of searches) await search.planQuickly();
  for (const search of searches) search.prove(options.fewest === undefined);
  for (const search of searches) await search.planThoroughly();

  const ends = searches.map((search, index) => {
    const part = parts[index];
    const solution = finished(
      part,
      closestTo(part.problem, search.solution, part.previous, Infinity, controls, search.guidance),
      controls,
    );
    // The previous plan may serve other clients, of no less worth, and the bounds speak of those that are served.
    const { bound, proof } = servesAllOf(solution, search.solution)
      ? search
      : boundsFor(part.problem, solution, controls);
    const count = isCounted(part.problem)
      ? { bound, proof }
      : boundsFor(counted(part.problem), solution, controls, search.guidance.hard);
    return { solution, bound, proof, count };
  });
  const paid = ends.filter((_, part) => !parts[part].isFree);
  const bound = paid.reduce((sum, end) => sum + end.bound, 0);
  tell?.(
    paid.reduce((sum, { solution }) => sum + solution.cost, 0),
    bound,
  );
  return {
    ...plannedIn(parts, ends),
    bound,
    proof: proofOf(
      parts,
      ends.map(({ proof }, part) => (parts[part].isFree ? undefined : proof)),
    ),
    hopeless: ends.flatMap(({ solution }, part) =>
      searches[part].isHopeless ? solution.outClients().map((client) => parts[part].clients[client]) : [],
    ),
    leastLost: searches.reduce(
      (sum, { servesMost, solution }) => sum + (servesMost && solution.out > 0 ? solution.lost : 0),
      unlinkedIn(problem, false).reduce((sum, client) => sum + problem.worths[client], 0),
    ),
  };
}

async function withinBudget(problem: Problem, budget: Budget, options: SolveOptions): Promise<Outcome> {
  const controls = controlsOf(options);
  const parts = partsFor(problem, options, false);
  const budgets = await budgetsFor(parts, budget.most, controls);
  const { solutions, shares, yields, bound, surplus } = spend(
    budgets,
    budget,
    controls,
    unlessRepeated(options.onProgress),
  );
  const ends = parts.map((part, index) => {
    const closest = closestTo(
      part.problem,
      solutions[index],
      part.previous,
      shares[index],
      controls,
      budgets[index].guidance,
    );
    const solution = finished(part, closest, controls);
    return { solution, count: boundsFor(counted(part.problem), solution, controls) };
  });
  // A client with no link is priced at its worth, which no beam collects. One that may be served elsewhere has no price.
  const unlinked = unlinkedIn(problem, false).map((client): [number, number] => [
    client,
    problem.worths[client],
  ]);
  const unpriced = unlinkedIn(problem, true).reduce((sum, client) => sum + problem.worths[client], 0);
  return {
    ...plannedIn(parts, ends),
    bound: bound + unpriced,
    surplus: surplus === undefined ? undefined : surplus + unpriced,
    proof: proofOf(parts, yields, unlinked),
    hopeless: [],
    leastLost: 0,
  };
}

function controlsOf(options: SolveOptions, onChange = (): void => {}): Controls {
  const { effort = 1, shouldStop = () => false, solveBinary } = options;
  return { effort, shouldStop, solveBinary, onChange };
}

async function budgetsFor(parts: Part[], most: number, controls: Controls): Promise<PartBudget[]> {
  const budgets: PartBudget[] = [];
  for (const { problem, blank, starts, previous } of parts) {
    const budget = await new PartBudget(blank, controls).makeOffers(starts, most);
    budgets.push(budget);
    if (!hasPast(problem)) continue;
    const { cost, lost } = asTheyStand(problem, previous, most, controls);
    budget.offers.previous = { spend: cost, served: Math.max(0, worthOf(problem) - lost) };
  }
  return budgets;
}

function finished({ problem }: Part, solution: Solution, controls: Controls): Solution {
  polish(solution, workFor(problem, controls, "shortening"));
  topUp(solution);
  for (const beam of [...solution.beams])
    if (beam.links.length === 0 && !beam.aim.isInstalled) solution.close(beam);
  return solution;
}

function isCounted({ masts }: Problem): boolean {
  return masts.every(
    ({ cost, models, offered }) => cost === 0 && offered.every((model) => models[model].cost === 1),
  );
}

/** A short search for the least that the solution's clients cost in this problem. */
function boundsFor(
  problem: Problem,
  solution: Solution,
  controls: Controls,
  hard: number[] = [],
): { bound: number; proof: CostProof } {
  const goal = solution.beams.reduce(
    (sum, { aim }) => sum + problem.masts[aim.mast].models[aim.model].cost,
    problem.masts.reduce((sum, { cost }, mast) => sum + (solution.atMast[mast].length > 0 ? cost : 0), 0),
  );
  const proof = proveCost({
    problem,
    solution,
    hard,
    goal,
    random: new Random(),
    work: workFor(problem, controls, "counting"),
  });
  const byLoad = loadBound(
    problem,
    (client) => solution.beamOf[client] !== undefined && !problem.elsewhere[client],
  );
  return { bound: Math.max(proof.cost, byLoad), proof };
}

function unlessRepeated(onProgress: SolveOptions["onProgress"]): SolveOptions["onProgress"] {
  let told = "";
  return (
    onProgress &&
    ((value, bound) => {
      if (told !== `${value} ${bound}`) onProgress(value, bound);
      told = `${value} ${bound}`;
    })
  );
}
