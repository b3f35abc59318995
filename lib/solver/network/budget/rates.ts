/** Prices all parts at one rate, and where the budget is theirs alone, seeks the rate that gives the lowest bound. */
import type { Blueprint } from "../bounds/relaxation.ts";
import { noYield, type Yield, YieldSearch } from "../bounds/yields.ts";
import { type Controls, workFor } from "../controls.ts";
import { isMore, sumOf } from "../demand.ts";
import type { Layout } from "../layout/layout.ts";
import type { Budget } from "../problem.ts";
import { Random } from "../random.ts";

const RATES_TRIED = 4;
/** The share by which the rate first moves. Each time that it turns back, the move shrinks. */
const FIRST_MOVE = 0.25;
const SHRINKING = 0.4;
/** A rate will do when the programme spends the budget to within this share. */
const NEAR_ENOUGH = 0.03;

export interface Pricing {
  /** For each part. */
  yields: Yield[];
  blueprints: (Blueprint | undefined)[];
  /** The highest of the yields' rates, for a unit of the network's money. */
  rate: number;
}

/** The rate rises while the programme spends over the budget, and falls while it is under. `guess` is the first. */
export function pricingOf(plans: Layout[], budget: Budget, guess: number, controls: Controls): Pricing {
  const { most } = budget;
  const parts = plans.map(({ part }) => part);
  let rate = budget.rate ?? guess;
  if (rate === 0) return { yields: parts.map(noYield), blueprints: [], rate };
  const random = new Random();
  const searches = plans.map((plan) =>
    plan.part.unit > 0 ? new YieldSearch(plan, rate * plan.part.unit, random) : undefined,
  );
  const priced = (): Pricing => {
    const yields = parts.map(
      (part, index) =>
        searches[index]?.at(rate * part.unit, workFor(part, controls, "yields")) ?? noYield(part),
    );
    const highest = yields.reduce(
      (most, own, index) => Math.max(most, own.rate / (parts[index].unit || 1)),
      0,
    );
    return { yields, blueprints: searches.map((search) => search?.blueprint), rate: highest };
  };
  const boundOf = (pricing: Pricing): number =>
    sumOf(pricing.yields, ({ remainder }) => remainder) + pricing.rate * most;
  const served = sumOf(plans, ({ demand }) => demand);

  let best = priced();
  if (budget.rate !== undefined) return best;
  for (let tried = 1, move = 0; tried < RATES_TRIED && isMore(boundOf(best), served); tried++) {
    const over = sumOf(parts, ({ unit }, index) => (searches[index]?.spent ?? 0) * unit) - most;
    if (Math.abs(over) <= NEAR_ENOUGH * most || controls.shouldStop()) break;
    if (move === 0) move = Math.sign(over) * FIRST_MOVE;
    else if (move * over < 0) move *= -SHRINKING;
    rate = move > 0 ? rate * (1 + move) : rate / (1 - move);
    const next = priced();
    if (boundOf(next) < boundOf(best)) best = next;
  }
  return best;
}
