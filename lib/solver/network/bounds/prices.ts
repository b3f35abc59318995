/** Seeks the prices that prove the highest cost. Any prices prove something, so nothing here has to be trusted. */
import type { WorkLimit } from "../../work-limit.ts";
import type { Layout } from "../layout/layout.ts";
import { hasCapacities, installedIn, isOverbooked, type Part } from "../part.ts";
import type { Random } from "../random.ts";
import { type CostProof, costProofOf, noProof, type Prices } from "./proof.ts";
import { type Blueprint, Relaxation } from "./relaxation.ts";
import { repaired } from "./repair.ts";

/** How far a price moves for each beam that its client lacks, against a typical price. */
const STIFFNESS = 0.2;
const CAPACITY_STIFFNESS = 0.1;
/** The programme counts as solved when its prices differ from what is built, and its rows grow, by only this share. */
const CLOSE_ENOUGH = 0.002;
const NEAR_THE_END = 0.01;
/** For each beam of the plan. */
const FIRST_ROWS = 5;
/** Prices are scaled to this mean before they are made whole. */
const MEAN_PRICE = 2000;

export interface PriceSearch {
  /** The layout's part, or the same with other costs. */
  part: Part;
  /** Only its clients are priced. */
  layout: Layout;
  /** The clients to begin with. */
  hard: number[];
  /** The cost that it would be enough to prove. */
  goal: number;
  random: Random;
  /** A new allowance for each search. */
  work: () => WorkLimit;
  onSolved?: (blueprint: Blueprint) => void;
}

export function proveCost(search: PriceSearch): CostProof {
  if (search.goal === 0) return noProof(search.part);
  const byPlace = pricesByPlace(search);
  return byPlace.cost < search.goal && hasCapacities(search.part)
    ? better(byPlace, pricesByLoad(search))
    : byPlace;
}

/** The clients that no other network could serve, and that no installed beam makes free. */
export function priceableIn(part: Part, withCapacities: boolean): Uint8Array {
  const isPriceable = part.elsewhere.map((isElsewhere, client) =>
    !isElsewhere && (withCapacities || part.ease[client] > 0) ? 1 : 0,
  );
  for (const beam of installedIn(part)) {
    if (withCapacities && isOverbooked(part, beam)) continue;
    for (const link of beam.covers) isPriceable[part.links.client[link]] = 0;
  }
  return isPriceable;
}

/** Prices that count on where the clients are. */
function pricesByPlace(search: PriceSearch): CostProof {
  const { part, layout, hard, goal, random } = search;
  const beams = newBeamsIn(layout);
  const first = hard.slice(0, FIRST_ROWS * beams);
  const typical = goal / Math.max(beams, first.length);
  const stiffness = Float64Array.from(priceableIn(part, false), (isPriceable, client) =>
    isPriceable && layout.binOf[client] ? STIFFNESS * typical : 0,
  );
  const relaxation = new Relaxation(part, { stiffness, withCapacities: false, isDense: false }, random);
  relaxation.addRows(first);
  const proof = converge(relaxation, goal, search.work());
  search.onSolved?.(relaxation.blueprint);
  return proof;
}

/** Prices that count on capacities too. They start from each client's share of the beam that would carry it cheapest. */
function pricesByLoad(search: PriceSearch): CostProof {
  const { part, layout, goal, random } = search;
  const { links, masts, demands } = part;
  const beamCost = goal / newBeamsIn(layout);
  const stiffness = Float64Array.from(priceableIn(part, true), (isPriceable, client) => {
    const bin = layout.binOf[client];
    return isPriceable && bin ? (CAPACITY_STIFFNESS * beamCost) / bin.links.length : 0;
  });
  const relaxation = new Relaxation(part, { stiffness, withCapacities: true, isDense: true }, random);
  const rates = new Float64Array(demands.length).fill(Infinity);
  links.client.forEach((client, link) => {
    for (const { range, capacity, cost } of masts[links.mast[link]].models) {
      const rate = cost / relaxation.market.usable(capacity);
      if (range >= links.distance[link] && rate < rates[client]) rates[client] = rate;
    }
  });
  const shares = demands.map((demand, client) =>
    stiffness[client] > 0 && rates[client] < Infinity ? demand * rates[client] : 0,
  );
  relaxation.rows.prices.set(shares);
  relaxation.build(layout);
  const plain = costProofOf(part, madeWhole({ prices: shares, rents: new Map() }));
  return plain.cost >= goal ? plain : better(plain, converge(relaxation, goal, search.work()));
}

function newBeamsIn({ part, count }: Layout): number {
  return Math.max(1, count - installedIn(part).length);
}

function better(known: CostProof, found: CostProof): CostProof {
  return found.cost > known.cost ? found : known;
}

function converge(relaxation: Relaxation, goal: number, work: WorkLimit): CostProof {
  const { part } = relaxation;
  let best = noProof(part);
  for (let round = 0, nextProof = 4; ; round++) {
    const newRows = relaxation.addNeglected();
    relaxation.improve();
    const isLast = work.exhausted;
    if (isLast || round >= nextProof) {
      nextProof = 1.4 * round + 4;
      const found = repaired(relaxation);
      best = better(best, costProofOf(part, madeWhole(found)));
      const sum = found.prices.reduce((total, price) => total + price, 0);
      const { spent, roster } = relaxation;
      // Near the end, it is enough that what is built could not prove the next whole unit of cost.
      const slack = spent * (1 + NEAR_THE_END / 4) < best.cost ? NEAR_THE_END : CLOSE_ENOUGH;
      const isSolved = newRows <= slack * roster.clients.length && Math.abs(sum - spent) <= slack * sum;
      if (isLast || isSolved || best.cost >= goal) return best;
    }
    relaxation.addRichest();
    work.spend(200 + relaxation.takeWork());
  }
}

function madeWhole({ prices, rents }: Prices): Prices {
  const priced = prices.filter((price) => price > 0);
  const scale = (MEAN_PRICE * priced.length) / priced.reduce((sum, price) => sum + price, 0);
  return {
    prices: prices.map((price) => (price > 0 ? Math.round(price * scale) : 0)),
    rents: new Map(Array.from(rents, ([link, rent]) => [link, Math.round(rent * scale)])),
  };
}
