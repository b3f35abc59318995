/**
 * Seeks the prices that bound what a budget can serve. None is over its client's worth. A plan then serves no more than
 * the worth that is not priced, and the prices that its money can collect.
 */
import { isMore } from "../core/objective.ts";
import { type Problem, unitOf } from "../core/problem.ts";
import { Random } from "../core/random.ts";
import type { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { hasCapacities } from "../limits/capacity.ts";
import { type Fractional, LagrangianDual } from "./dual.ts";
import { feasiblePrices, noPrices, type Prices, priceableIn, scaled, takingsOf } from "./prices.ts";

/** The penalty ρ against a client's highest price. */
const PENALTY = 0.3;
const MOST_ROUNDS = 150;
/** A price that is not its client's worth is written with this many digits. */
const DIGITS = 6;
const RATES_TRIED = 4;
/** The share by which the rate first moves. Each time that it turns back, the move shrinks. */
const FIRST_MOVE = 0.25;
const SHRINKING = 0.4;
/** A rate will do when the programme spends the budget to within this share. */
const NEAR_ENOUGH = 0.03;

/** By its prices, which are in units of worth, no plan serves more than `remainder` plus `rate` times its cost. */
export interface Yield extends Prices {
  remainder: number;
  rate: number;
  fractional?: Fractional;
}

export interface YieldSearch {
  /** One for each part. */
  solutions: Solution[];
  most: number;
  /** The budget's Lagrange multiplier: the worth that a last unit of money buys. */
  rate: number;
  /** Whether the rate is given by others who share the budget. If not, it is only the first that is tried. */
  isRateFixed: boolean;
  workFor: (problem: Problem) => WorkLimit;
}

export function worthOf({ worths }: Problem): number {
  return worths.reduce((sum, worth) => sum + worth, 0);
}

export function highestRate(yields: Yield[]): number {
  return yields.reduce((most, { rate }) => Math.max(most, rate), 0);
}

/** Prices all parts at one rate. That rises while the programme spends over the budget, and falls while it is under. */
export function yieldsOf({ solutions, most, rate: first, isRateFixed, workFor }: YieldSearch): Yield[] {
  let rate = first;
  const random = new Random();
  const duals = solutions.map((solution) =>
    rate > 0 && unitOf(solution.problem) > 0 ? dualFrom(solution, rate, random) : undefined,
  );
  const priced = (): Yield[] =>
    solutions.map(({ problem }, part) => {
      const dual = duals[part];
      return dual ? yieldAt(dual, rate, workFor(problem)) : noYield(problem);
    });
  const boundOf = (yields: Yield[]): number =>
    yields.reduce((sum, { remainder }) => sum + remainder, highestRate(yields) * most);
  const served = solutions.reduce((sum, { problem, lost }) => sum + worthOf(problem) - lost, 0);

  let best = priced();
  if (isRateFixed || rate === 0) return best;
  for (let tried = 1, move = 0; tried < RATES_TRIED && isMore(boundOf(best), served); tried++) {
    const over = duals.reduce((sum, dual) => sum + (dual?.spent ?? 0), -most);
    if (Math.abs(over) <= NEAR_ENOUGH * most || workFor(solutions[0].problem).isStopped) break;
    if (move === 0) move = Math.sign(over) * FIRST_MOVE;
    else if (move * over < 0) move *= -SHRINKING;
    rate = move > 0 ? rate * (1 + move) : rate / (1 - move);
    const next = priced();
    if (boundOf(next) < boundOf(best)) best = next;
  }
  return best;
}

function noYield(problem: Problem): Yield {
  return { ...noPrices(problem), remainder: worthOf(problem), rate: 0 };
}

function dualFrom(solution: Solution, rate: number, random: Random): LagrangianDual {
  const { problem, beamOf } = solution;
  const withCapacities = hasCapacities(problem);
  const isPriceable = priceableIn(problem, withCapacities);
  const caps = problem.worths.map((worth, client) => (isPriceable[client] ? worth / rate : 0));
  const penalties = caps.map((cap) => PENALTY * cap);
  const dual = new LagrangianDual(problem, penalties, withCapacities, random);
  dual.caps = caps;
  dual.startFrom(solution);
  caps.forEach((cap, client) => {
    const beam = beamOf[client];
    const share = beam && beam.load > 0 ? beam.model.loads[solution.linkOf(client)] / beam.load : undefined;
    dual.rows.prices[client] = beam && share !== undefined ? Math.min(cap, beam.model.cost * share) : cap;
  });
  return dual;
}

/** Goes on from where the dual was, toward the least remainder that this rate allows. */
function yieldAt(dual: LagrangianDual, rate: number, work: WorkLimit): Yield {
  const { problem, rows } = dual;
  const { worths } = problem;
  const caps = worths.map((worth, client) => (rows.penalties[client] > 0 ? worth / rate : 0));
  dual.caps = caps;
  for (let round = 0; round < MOST_ROUNDS && !work.exhausted; round++) {
    dual.addColumns();
    dual.improve();
    work.spend(200 + dual.takeWork());
  }
  dual.leaveOut(caps);
  const inWorth = scaled(problem, feasiblePrices(dual), (price, client) =>
    price >= caps[client] * (1 - 1e-12)
      ? worths[client]
      : Math.min(worths[client], Number((price * rate).toPrecision(DIGITS))),
  );
  const { free, rate: proven } = takingsOf(problem, inWorth);
  const remainder = inWorth.prices.reduce((rest, price) => rest - price, worthOf(problem) + free);
  // Feasible prices keep to the rate, but for a rounding that a free beam collects.
  return {
    ...(proven <= rate ? { ...inWorth, remainder, rate: proven } : noYield(problem)),
    fractional: dual.fractional,
  };
}
