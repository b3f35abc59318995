/** The most worth for a budget: the parts make offers, the money is shared out, and each plans for its share. */

import type { Fractional } from "../bounds/dual.ts";
import { highestRate, worthOf, type Yield, yieldsOf } from "../bounds/yield.ts";
import { solutionOf } from "../core/adopt.ts";
import { bestOf, stairsOf } from "../core/objective.ts";
import type { Group, Problem } from "../core/problem.ts";
import { Solution } from "../core/solution.ts";
import { restricted } from "../core/subproblem.ts";
import { type Servable, Subsets } from "../exact/subsets.ts";
import { sortedBy } from "../order.ts";
import { allot, type Budget, type Offers, surplusOf } from "./allot.ts";
import { type Controls, workFor } from "./controls.ts";
import { buy, type Point, pointOf, sell } from "./greedy.ts";
import { freshGuidance, type Guidance } from "./local-search.ts";
import { PartSearch, roundedFrom } from "./part-search.ts";
import { serveMore, spendLess } from "./stages.ts";
import { topUp } from "./top-up.ts";

/** Once buying has served this share of the worth, selling from the cheapest solution for everyone may do better. */
const NEARLY_ALL = 0.9;
/** With so few clients, one purchase is a large step, and that solution is quickly found. So it is always tried. */
const FEW_CLIENTS = 300;
/** The programme's beams are put up if this much of each is built, for up to this many budgets, and the poorest then sold. */
const FOLLOWED = 0.1;
const OVERSPENT = 1.5;
const FEW_MASTS = 2;
const MASTS_TRIED = 12;

/** What one part can serve for a rising budget, and its solution for a share of it. */
export class PartBudget {
  readonly problem: Problem;
  readonly guidance: Guidance;
  offers: Offers = { spends: [0], served: [0], isExact: false };
  private readonly controls: Controls;
  private exact: { subsets: Subsets; stairs: Servable[] } | undefined;
  /** Solutions to sell from. */
  private readonly bases: Solution[] = [];

  constructor(problem: Problem, controls: Controls) {
    this.problem = problem;
    this.controls = controls;
    this.guidance = freshGuidance(problem);
  }

  /** The offers for a smaller budget are the first of those for a larger. */
  async makeOffers(starts: Group[][], most: number): Promise<this> {
    const { problem } = this;
    const subsets = Subsets.of(problem, this.controls.shouldStop);
    this.exact = subsets && { subsets, stairs: subsets.staircase() };
    const points =
      this.exact?.stairs ??
      stairsOf((await this.pointsBySearch(starts, most)).sort((a, b) => a.cost - b.cost));
    const whole = worthOf(problem);
    this.offers = {
      spends: points.map(({ cost }) => cost),
      served: points.map(({ lost }) => Math.max(0, whole - lost)),
      isExact: subsets !== undefined && !problem.elsewhere.includes(1),
    };
    return this;
  }

  planFor(most: number): Solution {
    const { problem, exact } = this;
    const found = exact?.subsets.solutionFor(
      (exact.stairs.findLast(({ cost }) => cost <= most) as Servable).set,
    );
    if (found) return found;
    const bases = this.bases.length > 0 ? this.bases : [new Solution(problem)];
    return bestOf(
      bases.map((base) => this.cutTo(solutionOf(problem, base.groups()), most)),
      "cost",
    );
  }

  /** The better of the first solution and one that follows the programme, searched further. */
  improve(first: Solution, most: number, fractional: Fractional | undefined): Solution {
    const { problem, controls, guidance } = this;
    if (this.exact) return first;
    const candidates = [first];
    if (fractional)
      candidates.push(this.cutTo(roundedFrom(problem, fractional, FOLLOWED, OVERSPENT * most), most));
    if (first.atMast.filter((beams) => beams[0]?.mast.cost > 0).length <= FEW_MASTS)
      candidates.push(...this.mastByMast(most));
    guidance.favour = fractional?.masts ?? guidance.favour;
    const stage = (name: "first" | "thorough") => ({ guidance, work: workFor(problem, controls, name) });
    for (const candidate of candidates) serveMore(candidate, most, 0, stage("first"));
    const best = bestOf(candidates, "cost");
    serveMore(best, most, 0, stage("thorough"));
    spendLess(best, 0, stage("first"));
    return this.cutTo(best, most);
  }

  /** The best of the solutions that begin with all that one mast can buy. Where the money pays for few, no swap of beams leads from one to another. */
  private mastByMast(most: number): Solution[] {
    const { problem, controls } = this;
    const costly = [...problem.masts.keys()].filter((mast) => problem.masts[mast].cost > 0);
    const work = workFor(problem, controls, "buying");
    const solutions: Solution[] = [];
    for (const mast of sortedBy(costly, (each) => problem.masts[each].cost).slice(0, MASTS_TRIED)) {
      if (work.exhausted) break;
      const alone = restricted(problem, [mast], () => true);
      const own = new Solution(alone.problem);
      buy(own, most, work);
      solutions.push(this.cutTo(solutionOf(problem, alone.outward(own.groups())), most));
    }
    return solutions.sort((a, b) => a.lost - b.lost).slice(0, 2);
  }

  /** Sells what is over the money, spends what is left, and seats whoever fits. */
  private cutTo(solution: Solution, most: number): Solution {
    sell(solution, most, this.controls.shouldStop);
    topUp(solution);
    buy(solution, most, workFor(this.problem, this.controls, "buying"));
    return solution;
  }

  /** It goes one purchase past the budget, which gives the rate at which money runs out. */
  private async pointsBySearch(starts: Group[][], most: number): Promise<Point[]> {
    const { problem, controls } = this;
    const grown = new Solution(problem);
    topUp(grown);
    const points = [pointOf(grown)];
    buy(
      grown,
      Infinity,
      workFor(problem, controls, "buying"),
      (lot) => points.push(...lot) > 0 && grown.cost <= most,
    );
    this.bases.push(grown);
    const isFew = problem.worths.length <= FEW_CLIENTS;
    const from = points.find(({ lost }) => lost <= (1 - NEARLY_ALL) * worthOf(problem))?.cost ?? grown.cost;
    if (from > most && !isFew) return points;

    const search = new PartSearch(problem, starts, { ...controls, onChange: () => {} });
    await search.planQuickly();
    search.prove(false);
    await search.planThoroughly();
    this.bases.push(search.solution);
    const sold = solutionOf(problem, search.solution.groups());
    points.push(pointOf(sold));
    sell(sold, isFew ? 0 : from, controls.shouldStop, () => points.push(pointOf(sold)));
    return points;
  }
}

export interface Spending {
  /** For each part. */
  solutions: Solution[];
  shares: number[];
  yields: Yield[];
  /** No solution within the budget serves more worth. */
  bound: number;
  /** With the budget's rate: none serves more than this plus the rate times its cost. */
  surplus: number | undefined;
}

export function spend(
  parts: PartBudget[],
  budget: Budget,
  controls: Controls,
  onProgress?: (served: number, bound: number) => void,
): Spending {
  const { most } = budget;
  const all = parts.map(({ offers }) => offers);
  const { shares, ...allotment } = allot(all, most);
  const whole = parts.reduce((sum, { problem }) => sum + worthOf(problem), 0);
  const servedBy = (solutions: Solution[]): number =>
    solutions.reduce((rest, { lost }) => rest - lost, whole);

  const first = parts.map((part, index) => part.planFor(shares[index]));
  onProgress?.(servedBy(first), Math.min(whole, allotment.bound));
  const yields = yieldsOf({
    solutions: first,
    most,
    rate: budget.rate ?? allotment.rate,
    isRateFixed: budget.rate !== undefined,
    workFor: (problem) => workFor(problem, controls, "yields"),
  });
  const surplusAt = (rate: number): number =>
    all.reduce(
      (sum, offers, index) => sum + (offers.isExact ? surplusOf(offers, rate) : yields[index].remainder),
      0,
    );
  const rate = highestRate(yields);
  const ceiling = Math.min(whole, allotment.bound, surplusAt(rate) + rate * most);
  const areWhole = parts.every(({ problem }) => problem.worths.every(Number.isInteger));
  const bound = areWhole ? Math.floor(ceiling + 1e-6 + 1e-12 * ceiling) : ceiling;
  onProgress?.(servedBy(first), bound);

  const solutions = parts.map((part, index) =>
    part.improve(first[index], shares[index], yields[index].fractional),
  );
  onProgress?.(servedBy(solutions), bound);
  return {
    solutions,
    shares,
    yields,
    bound,
    surplus: budget.rate === undefined ? undefined : surplusAt(budget.rate),
  };
}
