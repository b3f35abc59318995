/**
 * What prices prove. A plan collects the price of each client that it serves. If installed antennas collect at most F,
 * and nothing new collects over R for each unit of its cost, then a plan that costs C collects at most F + R × C. Any
 * prices prove something, so nothing that finds them has to be trusted.
 */
import { hardnessOf } from "../core/hardness.ts";
import { linksServed } from "../core/link-set.ts";
import { installedOn, type Problem } from "../core/problem.ts";
import type { LagrangianDual } from "./dual.ts";
import { FOR_BOUNDS, Pricer } from "./pricing.ts";

const MOST_REPAIRS = 6;
const DIRECTIONS_REPAIRED = 24;
/** A beam is cut back a little further than it must be, so that rounding cannot put it over again. */
const CUT_TO = 1 - 1e-4;
const TOLERATED = 1 - 1e-5;

export interface Prices {
  /** For each client. */
  prices: Float64Array;
  /** For some masts, by link: the part of its client's price that goes toward the mast. Beams collect the rest. */
  rents: Map<number, Float64Array>;
}

export function noPrices({ worths }: Problem): Prices {
  return { prices: new Float64Array(worths.length), rents: new Map() };
}

/** The clients that no other problem could serve, and that no installed antenna serves for nothing. */
export function priceableIn(problem: Problem, withCapacities: boolean): Uint8Array {
  const { ease } = hardnessOf(problem);
  const isPriceable = problem.elsewhere.map((isElsewhere, client) =>
    Number(!isElsewhere && (withCapacities || ease[client] >= 0)),
  );
  for (const mast of problem.masts) {
    for (const aim of installedOn(mast)) {
      const { loads, capacity } = mast.models[aim.model];
      const links = linksServed(mast, aim);
      if (withCapacities && links.reduce((sum, link) => sum + loads[link], 0) > capacity) continue;
      for (const link of links) isPriceable[mast.clients[link]] = 0;
    }
  }
  return isPriceable;
}

/** F and R. `rounded` may take a beam's value down to what it can really collect. */
export function takingsOf(
  { masts }: Problem,
  { prices, rents }: Prices,
  rounded = (value: number): number => value,
): { free: number; rate: number } {
  const pricer = new Pricer(true);
  let [free, rate] = [0, 0];
  for (const [index, mast] of masts.entries()) {
    const whole = (link: number): number => prices[mast.clients[link]];
    for (const aim of installedOn(mast))
      free += rounded(pricer.collected(mast.models[aim.model], linksServed(mast, aim), whole));
    const own = rents.get(index);
    if (own) rate = Math.max(rate, own.reduce((sum, rent) => sum + rent, 0) / mast.cost);
    const links = mast.clients.map((_, link) => link);
    const priceOf = (link: number): number => whole(link) - (own?.[link] ?? 0);
    for (const price of new Set(mast.offered.map((model) => mast.models[model].cost))) {
      const costOf = ({ cost }: { cost: number }): number => (cost === price ? 1 : Infinity);
      const bar = price > 0 ? rate * price : 0;
      const [beam] = pricer.richest({ mast, links, priceOf, costOf, precision: FOR_BOUNDS }, bar);
      if (beam) rate = Math.max(rate, price > 0 ? rounded(beam.value) / price : Infinity);
    }
  }
  return { free, rate };
}

/** The dual's prices, lowered until no reduced cost is negative, since one beam that collects too much weakens the whole bound. */
export function feasiblePrices(dual: LagrangianDual): Prices {
  const { problem, rows, linksAt, caps } = dual;
  const all = rows.prices.map((price) => Math.max(0, price));
  const prices = all.subarray(0, problem.worths.length);
  if (caps) for (const [client, cap] of caps.entries()) prices[client] = Math.min(prices[client], cap);
  const rented = problem.masts.flatMap(({ cost }, mast) => (cost > 0 ? [mast] : []));
  const priceOf = (mast: number, link: number): number => prices[problem.masts[mast].clients[link]];
  // What a client's price is over its link's share in a beam must go toward the mast.
  const rentOf = (mast: number, link: number): number =>
    Math.max(0, priceOf(mast, link) - all[rows.beamRow(mast, link)]);

  for (const mast of rented) {
    for (const link of linksAt[mast])
      all[rows.beamRow(mast, link)] = Math.min(all[rows.beamRow(mast, link)], priceOf(mast, link));
  }
  for (const mast of problem.masts.keys()) cutBeams(dual, mast, all);
  for (const mast of rented) {
    const { cost, clients } = problem.masts[mast];
    const excess = 1 - (CUT_TO * cost) / linksAt[mast].reduce((sum, link) => sum + rentOf(mast, link), 0);
    if (excess > 0) for (const link of linksAt[mast]) prices[clients[link]] -= excess * rentOf(mast, link);
  }
  const rentsAt = (mast: number): Float64Array => {
    const rents = new Float64Array(problem.masts[mast].clients.length);
    for (const link of linksAt[mast]) rents[link] = rentOf(mast, link);
    return rents;
  };
  return { prices, rents: new Map(rented.map((mast) => [mast, rentsAt(mast)])) };
}

function cutBeams(dual: LagrangianDual, mast: number, prices: Float64Array): void {
  const { rows, pricer, linksAt } = dual;
  const query = dual.query(mast, prices, FOR_BOUNDS);
  for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
    const beams = pricer.richest(query, TOLERATED, DIRECTIONS_REPAIRED).sort((a, b) => b.ratio - a.ratio);
    if (beams.length === 0) return;
    if (repair === MOST_REPAIRS) {
      for (const link of linksAt[mast]) prices[rows.beamRow(mast, link)] *= CUT_TO / beams[0].ratio;
      return;
    }
    for (const { links, lastShare, play } of beams) {
      const own = links.map((link) => rows.beamRow(mast, link));
      const whole = own.reduce((sum, row) => sum + prices[row], 0);
      const value = whole - (1 - lastShare) * prices[own[own.length - 1]];
      if (value > TOLERATED * play.cost) for (const row of own) prices[row] *= (CUT_TO * play.cost) / value;
    }
  }
}

export function scaled(
  { masts }: Problem,
  { prices, rents }: Prices,
  scale: (price: number, client: number) => number,
): Prices {
  const rentsAt = (mast: number, own: Float64Array): Float64Array =>
    own.map((rent, link) => (rent > 0 ? scale(rent, masts[mast].clients[link]) : 0));
  return {
    prices: prices.map((price, client) => (price > 0 ? scale(price, client) : 0)),
    rents: new Map(Array.from(rents, ([mast, own]) => [mast, rentsAt(mast, own)])),
  };
}
