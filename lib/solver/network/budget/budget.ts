/** The most demand for a budget: the parts make offers, the money is shared out, and each plans for its share. */
import type { Yield } from "../bounds/yields.ts";
import type { Controls } from "../controls.ts";
import { isMore, sumOf } from "../demand.ts";
import type { Layout } from "../layout/layout.ts";
import { inUnitsOf, loadOf } from "../part.ts";
import type { Budget, NetworkOptions, Offers } from "../problem.ts";
import { allot, surplusOf } from "./allot.ts";
import { PartBudget } from "./part-budget.ts";
import { pricingOf } from "./rates.ts";

export interface Spending {
  /** For each part. */
  layouts: Layout[];
  yields: Yield[];
  bound: number;
  surplus: number | undefined;
}

export function spend(
  starts: Layout[],
  budget: Budget,
  controls: Controls,
  onProgress: NetworkOptions["onProgress"],
): Spending {
  const { most } = budget;
  const parts = starts.map((start) => new PartBudget(start, most, controls));
  const all = parts.map(({ offers }) => offers);
  const allotment = allot(all, most);
  const shares = parts.map(({ part }, index) => inUnitsOf(part, allotment.shares[index]));
  const servedBy = (layouts: Layout[]): number => sumOf(layouts, ({ demand }) => demand);

  const first = parts.map((part, index) => part.planFor(shares[index]));
  const whole = sumOf(parts, ({ part }) => loadOf(part));
  onProgress?.(servedBy(first), Math.min(whole, allotment.bound));

  const { yields, blueprints, rate } = pricingOf(first, budget, allotment.rate, controls);
  const surplusAt = (rate: number): number =>
    sumOf(all, (offers, index) => (offers.isExact ? surplusOf(offers, rate) : yields[index].remainder));
  const ceiling = Math.min(whole, allotment.bound, surplusAt(rate) + rate * most);
  const areDemandsWhole = parts.every(({ part }) => part.demands.every(Number.isInteger));
  const bound = areDemandsWhole ? Math.floor(ceiling + 1e-6 + 1e-12 * ceiling) : ceiling;
  onProgress?.(servedBy(first), bound);

  const fresh = parts.map((part, index) => part.replan(first[index], shares[index], blueprints[index]));
  onProgress?.(servedBy(fresh), bound);
  const layouts = parts.map((part, index) => part.fromPrevious(fresh[index], shares[index]));
  return { layouts, yields, bound, surplus: budget.rate === undefined ? undefined : surplusAt(budget.rate) };
}

/** The offers of several parts as those of one network. */
export function offersOfParts(starts: Layout[], most: number, controls: Controls): Offers {
  const none: Offers = { spends: [0], served: [0], isExact: true };
  return starts.map((start) => new PartBudget(start, most, controls).offers).reduce(together, none);
}

function together(first: Offers, second: Offers): Offers {
  const pairs = first.spends.flatMap((spend, a) =>
    second.spends.map((more, b) => ({ spend: spend + more, served: first.served[a] + second.served[b] })),
  );
  pairs.sort((a, b) => a.spend - b.spend || b.served - a.served);
  const offers: Offers = { spends: [], served: [], isExact: first.isExact && second.isExact };
  for (const [place, { spend, served }] of pairs.entries()) {
    // The dearest may add only clients who have no demand.
    const isAtAnEnd = place === 0 || place === pairs.length - 1;
    if (!isAtAnEnd && !isMore(served, offers.served[offers.served.length - 1])) continue;
    offers.spends.push(spend);
    offers.served.push(served);
  }
  return offers;
}
