/** The most demand for a budget: the parts make offers, the money is shared out, and each plans for its share. */
import { allot, isMore, surplusOf } from "./allot.ts";
import { type Controls, workFor } from "./controls.ts";
import type { Layout } from "./layout.ts";
import { loadOf } from "./part.ts";
import { PartBudget, servesBetter } from "./part-budget.ts";
import { peel } from "./peel.ts";
import { hasPast, previousLayout } from "./previous.ts";
import type { Budget, Offers } from "./problem.ts";
import { Random } from "./random.ts";
import type { Blueprint } from "./relaxation.ts";
import { noYield, type Yield, YieldSearch } from "./yields.ts";

/** A budget that is not a share tries this many rates. The first moves by this factor, and later ones by less. */
const RATES_TRIED = 4;
const FIRST_MOVE = 1.25;
/** A rate will do when the programme spends the budget to within this share. */
const NEAR_ENOUGH = 0.03;

export interface Spending {
  /** For each part. */
  layouts: Layout[];
  yields: Yield[];
  bound: number;
  surplus: number | undefined;
}

/** For each part. */
interface Priced {
  yields: Yield[];
  blueprints: (Blueprint | undefined)[];
}

export function spend(
  starts: Layout[],
  budget: Budget,
  controls: Controls,
  onProgress?: (served: number, bound: number) => void,
): Spending {
  const { most } = budget;
  const parts = starts.map((start) => new PartBudget(start, most, controls));
  const allotment = allot(
    parts.map(({ offers }) => offers),
    most,
  );
  const shares = parts.map((part, index) => part.inOwnUnit(allotment.shares[index]));
  let bound = Math.min(
    sumOf(parts, ({ part }) => loadOf(part)),
    allotment.bound,
  );
  const tell = (layouts: Layout[]): void =>
    onProgress?.(
      sumOf(layouts, ({ demand }) => demand),
      bound,
    );
  const first = parts.map((part, index) => part.planFor(shares[index]));
  tell(first);

  const rate = budget.rate ?? allotment.rate;
  const { yields, blueprints } = yieldsOf(
    first,
    most,
    rate,
    budget.rate === undefined ? RATES_TRIED : 1,
    controls,
  );
  const surplusAt = (rate: number): number =>
    sumOf(parts, ({ offers }, index) => (offers.isExact ? surplusOf(offers, rate) : yields[index].remainder));
  const highest = highestRate(first, yields);
  bound = Math.min(bound, surplusAt(highest) + highest * most);
  if (parts.every(({ part }) => part.demands.every(Number.isInteger)))
    bound = Math.floor(bound + 1e-6 + 1e-12 * bound);
  tell(first);

  const fresh = parts.map((part, index) => part.replan(first[index], shares[index], blueprints[index]));
  tell(fresh);
  const layouts = fresh.map((layout, index) => fromPrevious(parts[index], layout, shares[index]));
  return { layouts, yields, bound, surplus: budget.rate === undefined ? undefined : surplusAt(rate) };
}

/** The offers of several parts as those of one network. */
export function offersOfParts(starts: Layout[], most: number, controls: Controls): Offers {
  return merged(starts.map((start) => new PartBudget(start, most, controls).offers));
}

/** The previous plan, traded up until it serves as much as the fresh one, if it gets there. */
function fromPrevious(budget: PartBudget, fresh: Layout, most: number): Layout {
  if (!hasPast(fresh.part)) return fresh;
  const layout = previousLayout(fresh.part);
  peel(layout, most);
  layout.freezeCosts();
  for (const client of fresh.part.clients.keys()) if (!layout.binOf[client]) layout.fit(client);
  if (isMore(fresh.demand, layout.demand)) budget.improve(layout, most, "trading", fresh.demand);
  return servesBetter(fresh, layout) ? fresh : layout;
}

/** The best prices at the rates tried. The rate rises while the programme spends over the budget, and falls while it is under. */
function yieldsOf(
  layouts: Layout[],
  most: number,
  firstRate: number,
  tries: number,
  controls: Controls,
): Priced {
  const boundOf = (yields: Yield[]): number =>
    sumOf(yields, ({ remainder }) => remainder) + highestRate(layouts, yields) * most;
  const none = layouts.map(({ part }) => noYield(part));
  if (firstRate === 0) return { yields: none, blueprints: [] };
  const random = new Random();
  const searches = layouts.map((layout) =>
    layout.part.unit > 0 ? new YieldSearch(layout, firstRate * layout.part.unit, random) : undefined,
  );
  let best: Priced | undefined;
  let wasOver: boolean | undefined;
  for (let turn = 0, rate = firstRate, move = FIRST_MOVE; turn < tries; turn++) {
    const yields = layouts.map(
      ({ part }, index) =>
        searches[index]?.at(rate * part.unit, workFor(part, controls, "yields")) ?? none[index],
    );
    if (!best || boundOf(yields) < boundOf(best.yields))
      best = { yields, blueprints: searches.map((search) => search?.blueprint) };
    const spent = sumOf(layouts, ({ part }, index) => (searches[index]?.spent ?? 0) * part.unit);
    if (
      !isMore(
        boundOf(best.yields),
        sumOf(layouts, ({ demand }) => demand),
      )
    )
      break;
    if (Math.abs(spent - most) <= NEAR_ENOUGH * most) break;
    const isOver = spent > most;
    if (wasOver !== undefined && wasOver !== isOver) move = 1 + (move - 1) / 2.5;
    rate = isOver ? rate * move : rate / move;
    wasOver = isOver;
  }
  return best as Priced;
}

/** For a unit of the network's money. */
function highestRate(layouts: Layout[], yields: Yield[]): number {
  return yields.reduce(
    (most, { rate }, index) => (rate > 0 ? Math.max(most, rate / layouts[index].part.unit) : most),
    0,
  );
}

function merged(all: Offers[]): Offers {
  return all.reduce(
    (first, second) => {
      const pairs = first.spends.flatMap((spend, a) =>
        second.spends.map((more, b) => ({ spend: spend + more, served: first.served[a] + second.served[b] })),
      );
      const offers: Offers = { spends: [], served: [], isExact: first.isExact && second.isExact };
      pairs.sort((a, b) => a.spend - b.spend || b.served - a.served);
      for (const [place, { spend, served }] of pairs.entries()) {
        // The dearest may add only clients who have no demand.
        const isWanted =
          place === 0 ||
          place === pairs.length - 1 ||
          isMore(served, offers.served[offers.served.length - 1]);
        if (!isWanted) continue;
        offers.spends.push(spend);
        offers.served.push(served);
      }
      return offers;
    },
    { spends: [0], served: [0], isExact: true },
  );
}

function sumOf<Item>(items: Item[], value: (item: Item, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + value(item, index), 0);
}
