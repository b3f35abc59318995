/** Lowers the programme's prices until no beam and no mast collects over its cost, since one that did would weaken the whole bound. */
import { FOR_BOUNDS } from "../inquiry.ts";
import type { Prices } from "./proof.ts";
import type { Relaxation } from "./relaxation.ts";

const MOST_REPAIRS = 6;
const DIRECTIONS_REPAIRED = 24;
/** A beam is cut back a little further than it must be, so that rounding cannot put it over again. */
const CUT_TO = 1 - 1e-4;
const TOLERATED = 1 - 1e-5;

export function repaired(relaxation: Relaxation): Prices {
  const { part, rows, roster, penalties } = relaxation;
  const { client, tolerance } = part.links;
  const all = rows.prices.map((price) => Math.max(0, price));
  const prices = all.subarray(0, part.clients.length);
  if (penalties)
    for (const [each, penalty] of penalties.entries()) prices[each] = Math.min(prices[each], penalty);
  const rented = part.masts.flatMap(({ cost }, mast) => (cost > 0 ? [mast] : []));
  const linksAt = (mast: number): Int32Array => roster.linksAt(mast).filter((link) => tolerance[link] > 0);
  // What a client's price is over its link's share in a beam must go toward the mast.
  const rentOf = (link: number): number => Math.max(0, prices[client[link]] - all[rows.beamRow(link)]);

  for (const mast of rented) {
    for (const link of linksAt(mast))
      all[rows.beamRow(link)] = Math.min(all[rows.beamRow(link)], prices[client[link]]);
  }
  for (const mast of part.masts.keys()) repairBeams(relaxation, mast, all);
  for (const mast of rented) {
    const links = linksAt(mast);
    const excess = 1 - (CUT_TO * part.masts[mast].cost) / links.reduce((sum, link) => sum + rentOf(link), 0);
    if (excess > 0) for (const link of links) prices[client[link]] -= excess * rentOf(link);
  }
  const rents = new Map<number, number>();
  for (const mast of rented)
    for (const link of linksAt(mast)) if (rentOf(link) > 0) rents.set(link, rentOf(link));
  return { prices, rents };
}

function repairBeams(relaxation: Relaxation, mast: number, prices: Float64Array): void {
  const { rows, roster, market } = relaxation;
  const inquiry = relaxation.inquiry(mast, prices, FOR_BOUNDS);
  for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
    const hauls = market.richest(inquiry, TOLERATED, DIRECTIONS_REPAIRED).sort((a, b) => b.ratio - a.ratio);
    if (hauls.length === 0) return;
    if (repair === MOST_REPAIRS) {
      for (const link of roster.linksAt(mast)) prices[rows.beamRow(link)] *= CUT_TO / hauls[0].ratio;
      return;
    }
    for (const { links, lastShare, window } of hauls) {
      const own = links.map((link) => rows.beamRow(link));
      const whole = own.reduce((sum, row) => sum + prices[row], 0);
      const value = whole - (1 - lastShare) * prices[own[own.length - 1]];
      if (value > TOLERATED * window.cost)
        for (const row of own) prices[row] *= (CUT_TO * window.cost) / value;
    }
  }
}
