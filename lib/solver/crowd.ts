/**
 * A budget on a mast with too many clients to price them all. A sample is solved, and its beams then take whoever else
 * fits. Without a budget only the hard clients are priced or followed, so no sample is needed.
 */
import { priceableIn } from "./bounds/prices.ts";
import { FOR_BOUNDS, Pricer } from "./bounds/pricing.ts";
import { solutionOf } from "./core/adopt.ts";
import { firstTurn } from "./core/angles.ts";
import { Beam } from "./core/beam.ts";
import { aimWithin, Fit } from "./core/fit.ts";
import { hardnessOf } from "./core/hardness.ts";
import { linksNear, linksServed } from "./core/link-set.ts";
import { bestOf } from "./core/objective.ts";
import { type Aim, type Group, type Problem, spreadOf } from "./core/problem.ts";
import { Random } from "./core/random.ts";
import { Solution } from "./core/solution.ts";
import { isLinked, restricted } from "./core/subproblem.ts";
import { bindsBeams } from "./limits/limits.ts";
import type { Outcome } from "./outcome.ts";
import type { Budget, Offers } from "./search/allot.ts";
import { withoutPast } from "./search/closeness.ts";
import { sell } from "./search/greedy.ts";
import { topUp } from "./search/top-up.ts";
import { offersOf, type SolveOptions, solve } from "./solve.ts";

const NO_PROOF = { clients: [], prices: [], rents: [] };

/** As `solve`, for a problem of one mast, of which it searches about `size` clients. */
export async function solveCrowd(
  problem: Problem,
  size: number,
  budget: Budget,
  options: SolveOptions,
): Promise<Outcome> {
  const { starts = [], previous, effort, shouldStop = () => false } = options;
  const found = await solve(sampleOf(problem, size), { budget, effort, shouldStop });
  const given = [...(previous?.length ? [previous] : []), ...starts].map((groups) => {
    const solution = solutionOf(problem, groups);
    sell(solution, budget.most, shouldStop);
    return solution;
  });
  const { ease } = hardnessOf(problem);
  const sampled = new Solution(problem);
  for (const { aim } of found.groups)
    if (!aim.isInstalled) sampled.open(new Beam(problem.masts[0], aim as Aim));
  for (const solution of [...given, sampled]) {
    topUp(solution, (client) => ease[client] < 0);
    fillBeams(solution);
  }
  return {
    groups: bestOf([...given, sampled, grown(sampled)], "cost").groups(),
    ...{ fewest: 0, beamsProof: NO_PROOF, proof: NO_PROOF, hopeless: [], leastLost: 0 },
    ...ceilingOf(problem, size, budget),
  };
}

/** As `offersOf`. The last is the start, since a plan for all of a sample may leave out a few of the others. */
export async function offersOfCrowd(
  problem: Problem,
  size: number,
  most: number,
  options: SolveOptions,
): Promise<Offers> {
  const { starts = [], previous = [], effort, shouldStop } = options;
  const { spends, served } = await offersOf(sampleOf(problem, size), most, { effort, shouldStop });
  const [start, before] = [starts[0] ?? [], previous].map((groups) => {
    const { cost, beamOf } = solutionOf(problem, groups);
    return {
      spend: cost,
      served: problem.worths.reduce((sum, worth, client) => (beamOf[client] ? sum + worth : sum), 0),
    };
  });
  if (start.spend > spends[spends.length - 1]) {
    spends.push(start.spend);
    served.push(Math.max(start.served, served[served.length - 1]));
  }
  return { spends, served, isExact: false, ...(previous.length > 0 && { previous: before }) };
}

/** Draws clients in proportion to their worth, and gives each the worth and load that it stands for, so far as every model can carry that. */
function sampleOf(whole: Problem, size: number): Problem {
  const { worths } = whole;
  const share =
    worths.reduce((sum, worth, client) => (isLinked(whole, client) ? sum + worth : sum), 0) / size;
  const random = new Random();
  const isDrawn = new Uint8Array(worths.length).map((_, client) =>
    Number(random.uniform() * share < worths[client]),
  );
  const problem = withoutPast(restricted(whole, [0], (client) => isDrawn[client] === 1).problem);
  const [mast] = problem.masts;
  const standsFor = Math.min(share, ...mast.models.map(({ capacity }) => capacity));
  const raised = (column: Float64Array): Float64Array => column.map((value) => Math.max(value, standsFor));
  const models = mast.models.map((model) => ({ ...model, loads: raised(model.loads) }));
  return { ...problem, worths: raised(problem.worths), masts: [{ ...mast, models }] };
}

/** Beam by beam, since asking each of millions of clients about every beam would take far longer. */
function fillBeams(solution: Solution): void {
  for (const beam of [...solution.beams]) {
    const { mast, aim } = beam;
    for (const link of linksServed(mast, aim))
      if (!solution.beamOf[mast.clients[link]] && solution.admitsLink(beam, link)) solution.seat(beam, link);
    if (beam.links.length === 0 && !aim.isInstalled) solution.close(beam);
  }
}

/** Each new beam turns and widens to take whoever else it can, since the sample only showed roughly where it belongs. */
function grown(solution: Solution): Solution {
  const { problem, beamOf } = solution;
  const isTaken = new Uint8Array(beamOf.length);
  const groups = solution.beams.map((beam): Group => {
    const { mast, aim, model } = beam;
    const [group] = solution.groups([beam]);
    if (aim.isInstalled || aim.width >= 360) return group;
    const fit = Fit.of(mast, beam.links, firstTurn(aim.azimuth + 180));
    const near = linksNear(mast, aim.azimuth, spreadOf(mast, aim) + aim.width);
    const added: number[] = [];
    for (const link of near) {
      const client = mast.clients[link];
      if (!beamOf[client] && !isTaken[client] && fit.tryToAdd(link)) added.push(client);
    }
    const [play] = fit.plays(bindsBeams(mast.limits));
    if (!play || play.cost > model.cost) return group;
    for (const client of added) isTaken[client] = 1;
    return { mast: 0, clients: group.clients.concat(added), aim: aimWithin(problem.masts, 0, play) };
  });
  return solutionOf(problem, groups);
}

/** No plan serves more than the worth that may need no new beam here, and what the richest beam would for all the money. */
function ceilingOf(
  problem: Problem,
  size: number,
  { most, rate }: Budget,
): Pick<Outcome, "bound" | "surplus"> {
  const { worths, elsewhere } = problem;
  const isPriceable = priceableIn(problem, false);
  const prices = worths.map((worth, client) => worth * isPriceable[client]);
  const priced = prices.reduce((sum, price) => sum + price, 0);
  const isServable = (client: number): boolean => elsewhere[client] === 1 || isLinked(problem, client);
  const free = worths.reduce(
    (sum, worth, client) => (isServable(client) ? sum + worth - prices[client] : sum),
    0,
  );
  const richest = richestRate(problem, prices, size);
  const bought = richest === Infinity ? priced : Math.min(priced, richest * most);
  const surplus =
    rate === undefined ? undefined : free + (richest > rate ? priced * (1 - rate / richest) : 0);
  return { bound: free + (worths.every(Number.isInteger) ? Math.floor(bought + 1e-6) : bought), surplus };
}

/**
 * No beam collects more for a unit of money. The links are dealt into hands of `size`, and a beam collects no more from all
 * than the richest beams do from each.
 */
function richestRate({ masts: [mast] }: Problem, prices: Float64Array, size: number): number {
  const models = mast.offered.map((model) => mast.models[model]);
  if (models.some(({ cost }) => cost === 0)) return Infinity;
  const pricer = new Pricer(false);
  const hands = Math.ceil(mast.clients.length / size);
  const priceOf = (link: number): number => prices[mast.clients[link]];
  let rate = 0;
  for (let hand = 0; hand < hands; hand++) {
    const links = new Int32Array(Math.ceil((mast.clients.length - hand) / hands)).map(
      (_, place) => hand + place * hands,
    );
    rate +=
      pricer.richest({ mast, links, priceOf, costOf: ({ cost }) => cost, precision: FOR_BOUNDS }, 0)[0]
        ?.ratio ?? 0;
  }
  const byCapacity = models.map(({ capacity, cost, loads }) =>
    loads.reduce((most, load, link) => Math.max(most, (priceOf(link) / load) * (capacity / cost) || 0), 0),
  );
  return Math.min(rate, Math.max(0, ...byCapacity));
}
