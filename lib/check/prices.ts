/**
 * Says what a proof by prices carries. A plan collects the price of each client that it serves. If in some piece no
 * new beam and no mast can collect more than R for each unit of its cost, then money spent there collects at most R
 * times itself. Every doubt is settled in favour of the richer beam, and so of the weaker bound.
 */
import { groupBy } from "../model/group-by.ts";
import { mastCostOf } from "../model/money.ts";
import { commonDivisor, sum } from "../model/sum.ts";
import { installedOutlet, newOutlets, type PricedClient, type PricedMast } from "./outlets.ts";
import { piecesOf } from "./pieces.ts";
import { haulOf, type Offer, richestBeam } from "./richest.ts";

/** The share of a quotient that its rounding may have added. */
const ROUNDING = 1e-12;

/** No plan collects more than `free` plus `rate` times its cost. */
export interface Takings {
  free: number;
  rate: number;
}

interface Piece extends Takings {
  prices: number;
  /** What is spent in it is a multiple of this. */
  unit: number;
}

/** No plan that serves the priced clients has fewer beams on these masts, the installed ones included. */
export function provenBeams(masts: PricedMast[], priced: PricedClient[]): number {
  const counted = masts.map(({ site, links }) => ({ site: { ...site, costs: undefined }, links }));
  return sum(masts, ({ site }) => site.installed.length) + provenCost(counted, priced);
}

/** No plan that serves the priced clients costs less. Prices and rents that are not whole prove nothing. */
export function provenCost(masts: PricedMast[], priced: PricedClient[]): number {
  const isWhole = (amount: number): boolean => Number.isInteger(amount) && amount >= 0;
  const isSound =
    priced.every(({ price }) => isWhole(price)) &&
    masts.every(({ links }) => links.every(({ rent = 0 }) => isWhole(rent))) &&
    sum(priced, ({ price }) => price) < 2 ** 50;
  if (!isSound) return 0;
  // What a beam really collects is whole, so a split client's fraction is dropped, after an allowance for its rounding.
  const pieces = appraised(masts, priced, (haul) => Math.floor(haul + 1e-5 + haul * 1e-13));
  return sum(pieces, ({ prices, free, rate, unit }) =>
    prices > free && rate > 0 && rate < Infinity
      ? unit * Math.ceil(((prices - free) / rate / unit) * (1 - ROUNDING))
      : 0,
  );
}

/** What a plan can collect, whomever it serves. */
export function provenTakings(masts: PricedMast[], priced: PricedClient[]): Takings {
  const pieces = appraised(masts, priced, (haul) => haul);
  return {
    free: sum(pieces, ({ free }) => free),
    rate: pieces.reduce((most, { rate }) => Math.max(most, rate), 0),
  };
}

function appraised(masts: PricedMast[], priced: PricedClient[], rounded: (haul: number) => number): Piece[] {
  const installed = masts.flatMap((mast) =>
    mast.site.installed.map((beam) => installedOutlet(mast, beam, priced)),
  );
  const outlets = masts.map((mast) => newOutlets(mast, priced));
  const offersAt = (mast: number): Offer[] => outlets[mast].flatMap(({ offers }) => offers);
  const aimed = outlets.flat().map(({ offers }) => offers);
  const onDearMasts = masts.map(({ site }, mast) => (mastCostOf(site) > 0 ? offersAt(mast) : []));
  const heads = piecesOf(priced.length, aimed, [...installed.map(({ offers }) => offers), ...onDearMasts]);
  const pieces = new Map(
    heads.map((head): [number, Piece] => [head, { prices: 0, free: 0, rate: 0, unit: 0 }]),
  );
  const pieceOf = ({ client }: { client: number }): Piece => pieces.get(heads[client]) as Piece;
  const note = (piece: Piece, collected: number, cost: number): void => {
    if (collected > 0) piece.rate = Math.max(piece.rate, collected / cost);
    piece.unit = commonDivisor(piece.unit, cost);
  };

  for (const [client, { price }] of priced.entries()) pieceOf({ client }).prices += price;
  for (const { offers, capacity } of installed) {
    if (offers.length > 0) pieceOf(offers[0]).free += rounded(haulOf(offers, capacity));
  }
  for (const [mast, { site, links }] of masts.entries()) {
    const offered = offersAt(mast);
    const reached = new Set(offered.map(({ client }) => client));
    const rented = links.filter(({ client, rent }) => rent && reached.has(client));
    const rents = sum(rented, ({ rent = 0 }) => rent);
    if (mastCostOf(site) > 0 && offered.length > 0) note(pieceOf(offered[0]), rents, mastCostOf(site));
    // A free mast can bear no rent.
    else for (const link of rented) pieceOf(link).rate = Infinity;
    for (const { offers, capacity, cost } of outlets[mast]) {
      for (const [piece, own] of groupBy(offers, pieceOf)) {
        const known = cost > 0 ? piece.rate * cost : 0;
        const richest = richestBeam(own, capacity, known);
        note(piece, richest > known ? rounded(richest) : 0, cost);
      }
    }
  }
  return [...pieces.values()];
}
