/**
 * Seeks the prices that bound what a budget can serve. None is over its client's demand. A plan then serves no more
 * than the demand that is not priced, and the prices that its money can collect.
 */
import type { WorkLimit } from "../../work-limit.ts";
import type { Layout } from "../layout/layout.ts";
import { hasCapacities, loadOf, type Part } from "../part.ts";
import type { Random } from "../random.ts";
import { priceableIn } from "./prices.ts";
import { noProof, type Prices, piecesOf } from "./proof.ts";
import { type Blueprint, Relaxation } from "./relaxation.ts";
import { repaired } from "./repair.ts";

const STIFFNESS = 0.3;
const MOST_ROUNDS = 150;
/** A price that is not its client's demand is written with this many digits. */
const DIGITS = 6;

/** By its prices, which are in units of demand, no plan serves more than `remainder` plus `rate` times its cost. */
export interface Yield extends Prices {
  remainder: number;
  rate: number;
}

export function noYield(part: Part): Yield {
  return { ...noProof(part), remainder: loadOf(part), rate: 0 };
}

export class YieldSearch {
  private readonly relaxation: Relaxation;

  /** It starts from a plan, and from the demand that a last unit of its money buys. */
  constructor(layout: Layout, rate: number, random: Random) {
    const { part, binOf } = layout;
    const withCapacities = hasCapacities(part);
    const isPriceable = priceableIn(part, withCapacities);
    const penalties = part.demands.map((demand, client) => (isPriceable[client] ? demand / rate : 0));
    const stiffness = penalties.map((penalty) => STIFFNESS * penalty);
    this.relaxation = new Relaxation(part, { stiffness, withCapacities, isDense: true }, random);
    this.relaxation.penalties = penalties;
    this.relaxation.build(layout);
    penalties.forEach((penalty, client) => {
      const bin = binOf[client];
      const share = bin && penalty > 0 ? (bin.cost * part.demands[client]) / bin.load : Infinity;
      this.relaxation.rows.prices[client] = Math.min(penalty, share);
    });
  }

  /** What the programme spends at the last rate. */
  get spent(): number {
    return this.relaxation.spent;
  }

  get blueprint(): Blueprint {
    return this.relaxation.blueprint;
  }

  /** Goes on from where it was, toward the least remainder that this rate allows. */
  at(rate: number, work: WorkLimit): Yield {
    const { relaxation } = this;
    const { part, rows } = relaxation;
    const { demands, links } = part;
    const penalties = demands.map((demand, client) => (rows.stiffness[client] > 0 ? demand / rate : 0));
    relaxation.penalties = penalties;
    for (let round = 0; round < MOST_ROUNDS && !work.exhausted; round++) {
      relaxation.addRichest();
      relaxation.improve();
      work.spend(200 + relaxation.takeWork());
    }
    relaxation.leaveOut(penalties);
    const found = repaired(relaxation);
    const inDemand = (price: number, client: number): number =>
      price > 0 && price >= penalties[client] * (1 - 1e-12)
        ? demands[client]
        : Math.min(demands[client], Number((price * rate).toPrecision(DIGITS)));
    const prices = found.prices.map(inDemand);
    const rents = new Map(
      Array.from(found.rents, ([link, rent]) => [link, inDemand(rent, links.client[link])]),
    );
    const proven = { ...noYield(part), prices, rents };
    for (const piece of piecesOf(part, proven)) {
      proven.remainder -= piece.free.reduce((owed, haul) => owed - haul, piece.total);
      proven.rate = Math.max(proven.rate, piece.rate);
    }
    // Repaired prices keep to the rate, but for a rounding that a free beam collects.
    return proven.rate <= rate ? proven : noYield(part);
  }
}
