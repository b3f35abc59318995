/**
 * A lower bound by prices. Give every item a price. Each new beam has its own leader, so k beams collect no
 * more than the k richest beams with distinct leaders do. If that, with what the sectors collect, falls short
 * of the total, then k beams cannot serve everyone. Any prices prove something: the search only seeks good ones.
 */

import type { WorkLimit } from "../work-limit.ts";
import { sharesOf } from "./bounds.ts";
import { type Arc, holds, type PackingProblem, widestOf } from "./problem.ts";
import { type Window, windowsOf } from "./windows.ts";

/** Each round prices O(n²) windows. */
const MOST_ITEMS = 1500;
const MOST_ROUNDS = 300;

interface Haul {
  value: number;
  items: number[];
}

/** Raises `bound` on the bins of any packing towards `count`, the bins of a known one. */
export function priceBound(problem: PackingProblem, bound: number, count: number, work: WorkLimit): number {
  const { items, sectors } = problem;
  if (items.length > MOST_ITEMS) return bound;
  const windows = items.map((_, leader) => windowsOf(problem, leader, work));
  const widths = items.map((item) => widestOf(item) || 360);
  const narrowest = Math.min(...widths);
  const prices = sharesOf(items).map((share, item) => share + (0.2 * narrowest) / widths[item]);
  /** How often each item is served by the recent rounds' beams. */
  const served = new Float64Array(items.length).fill(1);
  let beams = bound - sectors.length;

  for (let round = 0; round < MOST_ROUNDS && beams + sectors.length < count && !work.exhausted; round++) {
    const market = new Market(problem, prices, work);
    const hauls = windows.map((own, leader) => market.richest(leader, own)).sort((a, b) => b.value - a.value);
    const free = sectors.map(({ covers, capacity }) => market.within(covers, capacity));
    const owed = prices.reduce((sum, price) => sum + price, 0) * (1 - 1e-7) - totalOf(free);
    while (beams + sectors.length < count && totalOf(hauls.slice(0, beams)) < owed) beams++;

    // Items that the richest beams leave out become dearer, and those that they crowd become cheaper.
    // "Richest" starts soft and sharpens, as the steps shrink.
    const sharpness = 10 + 0.3 * round;
    const appeal = hauls.map(({ value }) => Math.exp(sharpness * (value / (hauls[0].value || 1) - 1)));
    const scale = beams / appeal.reduce((sum, share) => sum + share, 0);
    hauls.forEach((haul, rank) => {
      for (const item of haul.items) served[item] += appeal[rank] * scale;
    });
    for (const haul of free) for (const item of haul.items) served[item]++;
    for (let item = 0; item < items.length; item++) {
      served[item] /= 2;
      prices[item] *= Math.exp((2 / sharpness) * Math.max(-1, 1 - served[item]));
    }
  }
  return beams + sectors.length;
}

function totalOf(hauls: Haul[]): number {
  return hauls.reduce((sum, { value }) => sum + value, 0);
}

/** What beams can collect at one set of prices. The last item may be split, so a value is never too low. */
class Market {
  private readonly items: PackingProblem["items"];
  private readonly prices: number[];
  private readonly work: WorkLimit;
  /** The items by falling price for their demand. */
  private readonly order: number[];

  constructor({ items }: PackingProblem, prices: number[], work: WorkLimit) {
    const worth = items.map(({ demand }, item) => (demand > 0 ? prices[item] / demand : Number.MAX_VALUE));
    this.order = [...worth.keys()].sort((a, b) => worth[b] - worth[a]);
    this.items = items;
    this.prices = prices;
    this.work = work;
  }

  within(covers: Set<number>, capacity: number): Haul {
    const items: number[] = [];
    const candidates = this.order.filter((item) => covers.has(item));
    return { value: this.fill(candidates, capacity, undefined, items), items };
  }

  richest(leader: number, windows: Window[]): Haul {
    if (windows.length === 0) return { value: 0, items: [] };
    const { azimuth = 0, demand } = this.items[leader];
    const width = widestOf(this.items[leader]) + 1e-9;
    const followers = this.order.filter((item) => {
      if (item <= leader) return false;
      const apart = Math.abs((this.items[item].azimuth ?? azimuth) - azimuth);
      return apart <= width || 360 - apart <= width;
    });
    this.work.spend(this.order.length);
    const values = windows.map(({ arc, capacity }) => this.fill(followers, capacity - demand, arc));
    const { arc, capacity } = windows[values.indexOf(Math.max(...values))];
    const items = [leader];
    return { value: this.prices[leader] + this.fill(followers, capacity - demand, arc, items), items };
  }

  private fill(candidates: number[], capacity: number, arc: Arc | undefined, taken?: number[]): number {
    let value = 0;
    let room = capacity;
    let index = 0;
    for (; index < candidates.length; index++) {
      const item = candidates[index];
      const { azimuth, demand } = this.items[item];
      if (arc && azimuth !== undefined && !holds(arc, azimuth)) continue;
      if (demand > room) {
        value += (this.prices[item] * room) / demand;
        break;
      }
      room -= demand;
      value += this.prices[item];
      taken?.push(item);
    }
    this.work.spend(index);
    return value;
  }
}
