/**
 * Pricing: given a price for each link, finds the beams that collect the most for their cost. A beam's reduced cost is
 * its cost less what it collects. Under a capacity it collects a fractional knapsack, in which the last client may be split.
 */
import { firstTurn, offset } from "../core/angles.ts";
import type { Play } from "../core/fit.ts";
import { type Mast, type Model, widthOf } from "../core/problem.ts";
import { Stabbing, type Turning, type Valued } from "../core/stabbing.ts";
import { sortedBy } from "../order.ts";

/** A free model is tried at every link's own widest beam, or where there are more than `exactUpTo` links, at `bands` widths. */
export interface Precision {
  exactUpTo: number;
  bands: number;
  /** Whether doubts are settled in favour of the richer beam, so that none collects more than the one found. */
  isGenerous: boolean;
}
export const FOR_BOUNDS: Precision = { exactUpTo: 2000, bands: 256, isGenerous: true };
export const FOR_COLUMNS: Precision = { exactUpTo: 400, bands: 32, isGenerous: false };
export const FOR_PLANS: Precision = { exactUpTo: 60, bands: 12, isGenerous: false };

/** Degrees added to a generous interval: more than the verifier adds, so that it never finds a richer beam. */
const SLACK = 1e-10;
/** A ceiling must beat the best value by more than its rounding, or every one of many tied beams would be filled in turn. */
const OVER_ROUNDING = 1 + 1e-12;

export interface Query {
  mast: Mast;
  /** Rising. */
  links: ArrayLike<number>;
  priceOf: (link: number) => number;
  /** Above 0, and infinite for a model that is not wanted. */
  costOf: (model: Model) => number;
  precision: Precision;
}

export interface Knapsack {
  value: number;
  links: number[];
  /** How much of the last client it takes. */
  lastShare: number;
  /** That client's price for its load, if the beam is full, and else 0. */
  rate: number;
}

export interface PricedBeam extends Knapsack {
  play: Play;
  /** Its value over its cost. */
  ratio: number;
}

type Pose = Turning & { from: number; to: number };

export class Pricer {
  /** Steps taken, for the caller to count and reset. */
  work = 0;
  readonly withCapacities: boolean;
  private readonly stabbing = new Stabbing();

  constructor(withCapacities: boolean) {
    this.withCapacities = withCapacities;
  }

  /** The beam of the highest ratio in each of so many directions, if that is over `bar`. */
  richest({ mast, links, priceOf, costOf, precision }: Query, bar: number, directions = 1): PricedBeam[] {
    const best = new Array<PricedBeam | undefined>(directions).fill(undefined);
    for (const index of mast.offered) {
      const model = mast.models[index];
      const cost = costOf(model);
      if (cost === Infinity) continue;
      const stock = new Stock(model, links, priceOf, this.withCapacities);
      this.work += 30 + 3 * links.length;
      if (stock.ceiling <= bar * cost * OVER_ROUNDING) continue;
      const bars = best.map((beam) => (beam?.ratio ?? bar) * cost);
      const poses: Pose[] = [];
      for (const turning of turningsOf(mast, model, stock, precision))
        this.sweep(mast, stock, turning, bars, poses);
      poses.forEach((pose, direction) => {
        const { from, to, half } = pose;
        const knapsack = this.knapsackAt(mast, stock, pose);
        const play = { model: index, cost: model.cost, width: widthOf(model, half), half, from, to };
        best[direction] = { ...knapsack, play, ratio: knapsack.value / cost };
      });
    }
    return best.filter((beam) => beam !== undefined);
  }

  /** What a beam that serves just these links collects. */
  collected(model: Model, links: number[], priceOf: (link: number) => number): number {
    return new Stock(model, links, priceOf, this.withCapacities).filled(() => true).value;
  }

  /**
   * Raises the bars to the richest beams of one width. For any rate μ ≥ 0, a knapsack holds at most
   * μ × capacity + Σ max(0, price − μ × load). At the last knapsack's own rate, that rules out most of the next.
   */
  private sweep(mast: Mast, stock: Stock, turning: Turning, bars: number[], poses: Pose[]): void {
    const { stabbing } = this;
    const { capacity } = stock;
    stabbing.start(mast, stock.model, stock, turning);
    this.work += 30 + 2 * stock.count + 8 * stabbing.size;
    for (let rate = 0; stabbing.next(); ) {
      const { from, to } = stabbing;
      const direction = Math.floor((firstTurn((from + to) / 2) * bars.length) / 360);
      let { value } = stabbing;
      if (value <= bars[direction]) continue;
      if (stabbing.load > capacity) {
        if (rate * capacity + stabbing.surplus <= bars[direction] * OVER_ROUNDING) continue;
        ({ value, rate } = this.knapsackAt(mast, stock, { ...turning, from, to }));
        stabbing.rerate(rate, value - rate * capacity);
        if (value <= bars[direction]) continue;
      }
      bars[direction] = value;
      poses[direction] = { ...turning, from, to };
    }
  }

  private knapsackAt({ bearings }: Mast, stock: Stock, { from, to, half, least, slack }: Pose): Knapsack {
    const { before, after, margin } = stock.model;
    const azimuth = firstTurn((from + to) / 2);
    const allowance = slack + 1e-12;
    return stock.filled((link) => {
      this.work += 2;
      const aside = offset(azimuth, bearings[link]);
      return margin === undefined
        ? !(aside > after[link] + allowance || aside < -before[link] - allowance)
        : after[link] >= least && !(Math.abs(aside) > half + allowance);
    });
  }
}

/** The priced links that one model can serve. */
class Stock implements Valued {
  readonly model: Model;
  readonly links: number[] = [];
  readonly values: number[] = [];
  readonly count: number;
  /** Infinite unless it binds. */
  readonly capacity: number;
  /** No beam collects more. */
  readonly ceiling: number;
  /** The places by falling price for their load, where that matters. */
  private order: number[] | undefined;

  constructor(
    model: Model,
    some: ArrayLike<number>,
    priceOf: (link: number) => number,
    withCapacities: boolean,
  ) {
    let [total, load, dearest] = [0, 0, 0];
    for (let place = 0; place < some.length; place++) {
      const link = some[place];
      const price = model.after[link] < 0 ? 0 : priceOf(link);
      if (!(price > 0)) continue;
      this.links.push(link);
      this.values.push(price);
      total += price;
      load += model.loads[link];
      dearest = Math.max(dearest, price / model.loads[link]);
    }
    this.model = model;
    this.count = this.links.length;
    this.capacity = withCapacities && load > model.capacity ? model.capacity : Infinity;
    this.ceiling =
      this.capacity < Infinity && dearest < Infinity ? Math.min(total, dearest * this.capacity) : total;
  }

  filled(isServed: (link: number) => boolean): Knapsack {
    const { links, values, capacity } = this;
    const { loads } = this.model;
    const places = (): number[] => links.map((_, place) => place);
    this.order ??=
      capacity < Infinity ? sortedBy(places(), (place) => loads[links[place]] / values[place]) : places();
    const knapsack: Knapsack = { value: 0, links: [], lastShare: 1, rate: 0 };
    let room = capacity;
    for (const place of this.order) {
      const link = links[place];
      if (!isServed(link)) continue;
      if (loads[link] > room) {
        knapsack.rate = values[place] / loads[link];
        if (room === 0) break;
        knapsack.lastShare = room / loads[link];
      }
      knapsack.links.push(link);
      knapsack.value += values[place] * knapsack.lastShare;
      room -= loads[link];
      if (room < 0) break;
    }
    return knapsack;
  }
}

/** A richest free beam is as wide as its least tolerant link allows, so each width is tried round the links that have it. */
function turningsOf(
  { bearings }: Mast,
  { after, margin }: Model,
  { links }: Stock,
  precision: Precision,
): Turning[] {
  const { exactUpTo, bands, isGenerous } = precision;
  const whole = { low: 0, high: 360, half: 0, least: 0, slack: isGenerous ? SLACK : 0 };
  if (margin === undefined) return [whole];
  const leaders = sortedBy(links, (link) => after[link]);
  const band = links.length <= exactUpTo ? 1 : Math.ceil(links.length / bands);
  const turnings: Turning[] = [];
  for (let first = 0, end = 0; first < leaders.length; first = end) {
    end = Math.min(first + band, leaders.length);
    const [least, most] = [after[leaders[first]], after[leaders[end - 1]]];
    while (end < leaders.length && after[leaders[end]] === most) end++;
    const half = isGenerous ? most : least;
    const bearing = bearings[leaders[first]];
    const isAlone = end === first + 1 && half < 90 && !Number.isNaN(bearing);
    const range = isAlone && { low: bearing - half - SLACK, high: bearing + half + SLACK };
    turnings.push({ ...whole, half, least, ...range });
  }
  return turnings;
}
