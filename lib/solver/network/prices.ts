/** Seeks the prices that prove the most. Any prices prove something, so nothing here has to be trusted. */
import type { WorkLimit } from "../work-limit.ts";
import type { Layout } from "./layout.ts";
import { Market } from "./market.ts";
import { installedIn, isOverbooked, type Part } from "./part.ts";
import { type Priced, proofOf } from "./proof.ts";
import type { Random } from "./random.ts";
import { Relaxation } from "./relaxation.ts";

const UPDATES_IN_A_ROUND = 3;
const ROUNDS_BETWEEN_NEW_ROWS = 4;
/** How far a price moves for each beam that its client lacks, against a typical price. */
const STIFFNESS = 0.3;
const CAPACITY_STIFFNESS = 0.1;
/** The programme counts as solved when the prices add up to this share of the beams that are built. */
const CLOSE_ENOUGH = 0.999;
const FIRST_ROWS = 5;
const MOST_REPAIRS = 6;
const DIRECTIONS_REPAIRED = 24;
/** Prices are scaled to this mean before they are made whole. */
const MEAN_PRICE = 2000;

/** Prices that count on where the clients are. `hard` are the clients to begin with. */
export function pricesByPlace(
  layout: Layout,
  hard: number[],
  goal: number,
  random: Random,
  work: WorkLimit,
): Priced {
  const { part } = layout;
  const isPriceable = priceableIn(layout, false);
  const market = new Market(part, false);
  const typical = Math.min(1, Math.max(1, goal) / Math.max(1, Math.min(hard.length, FIRST_ROWS * goal)));
  const stiffness = new Float64Array(isPriceable.length).fill(STIFFNESS * typical);
  const relaxation = new Relaxation(part, market, random, isPriceable, stiffness);
  relaxation.addRows(hard.slice(0, FIRST_ROWS * goal));
  return converge(part, relaxation, market, goal, work);
}

/** Prices that count on capacities too. They start from each client's share of the largest beam that could carry it. */
export function pricesByLoad(layout: Layout, goal: number, random: Random, work: WorkLimit): Priced {
  const { part } = layout;
  const { links, masts, demands } = part;
  const isPriceable = priceableIn(layout, true);
  const market = new Market(part, true);
  const largest = new Float64Array(demands.length);
  links.client.forEach((client, link) => {
    for (const { range, capacity } of masts[links.mast[link]].models) {
      if (range >= links.distance[link]) largest[client] = Math.max(largest[client], market.usable(capacity));
    }
  });
  const shares = demands.map((demand, client) =>
    isPriceable[client] && largest[client] > 0 ? demand / largest[client] : 0,
  );
  const stiffness = Float64Array.from(layout.binOf, (bin) => CAPACITY_STIFFNESS / (bin?.links.length ?? 1));
  const relaxation = new Relaxation(part, market, random, isPriceable, stiffness);
  relaxation.prices.set(shares);
  for (const { links: served, fixed } of layout.bins) {
    if (!fixed?.installed) relaxation.addBuilt(served.map((link) => links.client[link]));
  }
  const plain = proofOf(part, madeWhole(shares));
  return plain.newBeams >= goal ? plain : better(plain, converge(part, relaxation, market, goal, work));
}

export function better(known: Priced, found: Priced): Priced {
  return found.newBeams > known.newBeams ? found : known;
}

/** The served clients that no other network could serve, and that no installed beam makes free. */
function priceableIn({ part, binOf }: Layout, withCapacities: boolean): Uint8Array {
  const { ease } = part;
  const isPriceable = Uint8Array.from(binOf, (bin, client) =>
    bin && !part.elsewhere[client] && (withCapacities || ease[client] > 0) ? 1 : 0,
  );
  for (const beam of installedIn(part)) {
    if (withCapacities && isOverbooked(part, beam)) continue;
    for (const link of beam.covers) isPriceable[part.links.client[link]] = 0;
  }
  return isPriceable;
}

function converge(part: Part, relaxation: Relaxation, market: Market, goal: number, work: WorkLimit): Priced {
  let best: Priced = { prices: new Float64Array(part.clients.length), newBeams: 0 };
  let newRows = 0;
  for (let round = 0, nextProof = 4; ; round++) {
    if (!market.withCapacities && round % ROUNDS_BETWEEN_NEW_ROWS === 0) newRows = relaxation.addNeglected();
    for (let update = 0; update < UPDATES_IN_A_ROUND; update++) relaxation.improve();
    const isLast = work.exhausted;
    if (isLast || round >= nextProof) {
      nextProof = 1.4 * round + 4;
      const prices = repaired(part, relaxation, market);
      best = better(best, proofOf(part, madeWhole(prices)));
      const sum = prices.reduce((total, price) => total + price, 0);
      const isSolved = newRows === 0 && Math.abs(sum - relaxation.built) <= (1 - CLOSE_ENOUGH) * sum;
      if (isLast || isSolved || best.newBeams >= goal) return best;
    }
    relaxation.addRichest();
    work.spend(200 + relaxation.work + market.work);
    relaxation.work = market.work = 0;
  }
}

/** Cuts the prices in every beam that collects over 1, since one rich beam would lower the whole piece's bound. */
function repaired(part: Part, relaxation: Relaxation, market: Market): Float64Array {
  const prices = relaxation.prices.map((price) => Math.max(0, price));
  for (let mast = 0; mast < part.masts.length; mast++) {
    for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
      const links = relaxation.rows.linksAt(mast);
      const hauls = market
        .richest(mast, links, prices, 1.0002, DIRECTIONS_REPAIRED)
        .sort((a, b) => b.value - a.value);
      if (hauls.length === 0) break;
      if (repair === MOST_REPAIRS) {
        for (const link of links) prices[part.links.client[link]] /= hauls[0].value;
        break;
      }
      for (const { clients, lastShare } of hauls) {
        const whole = clients.reduce((sum, client) => sum + prices[client], 0);
        const value = whole - (1 - lastShare) * prices[clients[clients.length - 1]];
        if (value > 1) for (const client of clients) prices[client] /= value;
      }
    }
  }
  return prices;
}

function madeWhole(prices: Float64Array): Float64Array {
  const priced = prices.filter((price) => price > 0);
  const scale = (MEAN_PRICE * priced.length) / priced.reduce((sum, price) => sum + price, 0);
  return prices.map((price) => (price > 0 ? Math.round(price * scale) : 0));
}
