/** What a budget can serve on a crowded mast, at most. */
import { priceableIn } from "../bounds/prices.ts";
import { FOR_BOUNDS } from "../inquiry.ts";
import { Market } from "../market.ts";
import type { Part } from "../part.ts";
import type { Budget, MoneyBounds, Network } from "../problem.ts";

/** No plan serves more than the demand that may need no new beam here, and what the richest beam would for all the money. */
export function ceilingOf(
  network: Network,
  part: Part,
  size: number,
  { most, rate }: Budget,
): Omit<MoneyBounds, "proof"> {
  const isPriceable = priceableIn(part, false);
  const prices = part.demands.map((demand, client) => demand * isPriceable[client]);
  const priced = prices.reduce((sum, price) => sum + price, 0);
  const free =
    network.demands.reduce((sum, demand, client) => sum + demand * (network.elsewhere?.[client] ?? 0), 0) +
    part.demands.reduce(
      (sum, demand, client) => sum + (part.elsewhere[client] ? 0 : demand - prices[client]),
      0,
    );
  const richest = richestRate(part, prices, size);
  const bought = richest === Infinity ? priced : Math.min(priced, richest * most);
  const bound =
    part.demands.every(Number.isInteger) && Number.isInteger(free) ? Math.floor(bought + 1e-6) : bought;
  const surplus =
    rate === undefined ? undefined : free + (richest > rate ? priced * (1 - rate / richest) : 0);
  return { bound: free + bound, surplus };
}

/**
 * No beam collects more for a unit of the network's money. The clients are dealt into hands of `size`, which is what
 * the market can hold, and a beam collects no more from all than the richest beams do from each.
 */
function richestRate(part: Part, prices: Float64Array, size: number): number {
  const [{ models }] = part.masts;
  if (part.unit === 0 || models.some(({ cost }) => cost === 0)) return Infinity;
  const { client } = part.links;
  const market = new Market(part, false);
  const hands = Math.ceil(client.length / size);
  const inquiry = { mast: 0, priceOf: (link: number) => prices[client[link]], banding: FOR_BOUNDS };
  let rate = 0;
  for (let hand = 0; hand < hands; hand++) {
    const length = Math.ceil((client.length - hand) / hands);
    const links = new Int32Array(length).map((_, place) => hand + place * hands);
    rate += market.richest({ ...inquiry, links, costOf: ({ cost }) => cost }, 0)[0]?.ratio ?? 0;
  }
  return Math.min(rate, Math.max(...models.map(({ capacity, cost }) => capacity / cost))) / part.unit;
}
