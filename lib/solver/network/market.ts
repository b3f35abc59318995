/** What new beams can collect at one set of prices. Under a capacity the last client may be split. */
import { sortedBy } from "../order.ts";
import type { Banding, Haul, Inquiry } from "./inquiry.ts";
import type { Part } from "./part.ts";
import type { Model } from "./problem.ts";

/** Degrees added to every width: more than the checker adds, so that it never finds a richer beam. */
export const ANGLE_ALLOWANCE = 1e-10;

/** Full beams tie, and a ceiling that only its rounding put over the bar would have each of them counted out. */
const OVER_ROUNDING = 1 + 1e-12;

/** The links `first` up to `end` in the market's columns that tolerate `least`, and those on the mast that do. */
interface Stretch {
  first: number;
  end: number;
  least: number;
  width: number;
}

export class Market {
  work = 0;
  private readonly part: Part;
  readonly withCapacities: boolean;
  private readonly areDemandsWhole: boolean;
  /** One model's priced links, for three turns of `size` each, and then those on the mast up to `end`. */
  private readonly azimuths: Float64Array;
  private readonly tolerances: Float64Array;
  private readonly prices: Float64Array;
  private readonly demands: Float64Array;
  private readonly links: Int32Array;
  /** The three turns as a list, from which links are taken out once the widths tried have passed their tolerance. */
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private size = 0;
  private end = 0;
  private capacity = Infinity;
  /** The first turn and those on the mast, by falling price for their demand where that matters. */
  private order: number[] = [];
  /** What a unit of capacity was worth to the last haul. Any such rate gives an upper bound for the next. */
  private rate = 0;

  constructor(part: Part, withCapacities: boolean) {
    const most = 3 * part.masts.reduce((size, { first, end }) => Math.max(size, end - first), 0);
    this.part = part;
    this.withCapacities = withCapacities;
    this.areDemandsWhole = part.demands.every(Number.isInteger);
    this.azimuths = new Float64Array(most);
    this.tolerances = new Float64Array(most);
    this.prices = new Float64Array(most);
    this.demands = new Float64Array(most);
    this.links = new Int32Array(most);
    this.next = new Int32Array(most + 1);
    this.previous = new Int32Array(most + 1);
  }

  /** The haul of the highest ratio in each of so many directions, if that is over `bar`. */
  richest({ mast, links, priceOf, costOf, banding }: Inquiry, bar: number, directions = 1): Haul[] {
    const hauls = new Array<Haul | undefined>(directions).fill(undefined);
    for (const model of this.part.masts[mast].models) {
      const cost = costOf(model);
      if (cost === Infinity || this.stock(links, priceOf, model) <= bar * cost) continue;
      const found: Stretch[] = [];
      this.sweepAll(
        hauls.map((haul) => (haul?.ratio ?? bar) * cost),
        found,
        banding,
      );
      found.forEach((stretch, direction) => {
        hauls[direction] = this.haulOf(mast, model, stretch, cost);
      });
    }
    return hauls.filter((haul) => haul !== undefined);
  }

  /** The most that an installed beam collects from these links. */
  installedHaul(links: number[], prices: Float64Array, capacity: number): number {
    const { client } = this.part.links;
    const { demands } = this.part;
    let room = this.usable(capacity);
    let value = 0;
    for (const link of sortedBy(links, (link) => demands[client[link]] / prices[client[link]])) {
      const demand = demands[client[link]];
      if (demand > room) return value + (prices[client[link]] * room) / demand;
      value += prices[client[link]];
      room -= demand;
    }
    return value;
  }

  usable(capacity: number): number {
    return this.areDemandsWhole ? Math.floor(capacity) : capacity;
  }

  /** Fills the columns, and returns the sum of their prices. */
  private stock(some: ArrayLike<number>, priceOf: (link: number) => number, model: Model): number {
    const { links, demands } = this.part;
    const directed: number[] = [];
    const onMast: number[] = [];
    let total = 0;
    let load = 0;
    for (let index = 0; index < some.length; index++) {
      const link = some[index];
      const client = links.client[link];
      if (links.distance[link] > model.range || demands[client] > model.capacity) continue;
      const price = links.tolerance[link] > 0 ? priceOf(link) : 0;
      if (!(price > 0)) continue;
      (Number.isNaN(links.azimuth[link]) ? onMast : directed).push(link);
      total += price;
      load += demands[client];
    }
    this.size = directed.length;
    this.end = 0;
    this.order = [];
    for (let turn = 0; turn < 4; turn++) {
      for (const link of turn < 3 ? directed : onMast) {
        const client = links.client[link];
        if (turn % 3 === 0) this.order.push(this.end);
        this.azimuths[this.end] = links.azimuth[link] + 360 * turn;
        this.tolerances[this.end] = Math.min(links.tolerance[link], model.width);
        this.prices[this.end] = priceOf(link);
        this.demands[this.end] = demands[client];
        this.links[this.end++] = link;
      }
    }
    this.rate = 0;
    this.capacity = this.withCapacities && load > model.capacity ? this.usable(model.capacity) : Infinity;
    if (this.capacity < Infinity)
      this.order = sortedBy(this.order, (place) => this.demands[place] / this.prices[place]);
    this.work += 30 + 2 * some.length + (this.capacity < Infinity ? 10 : 3) * this.end;
    return total;
  }

  /** A richest beam is as wide as its least tolerant client allows, so each tolerance is tried round those that have it. */
  private sweepAll(bars: number[], found: Stretch[], { mostLinksSwept, bands, isGenerous }: Banding): void {
    const { tolerances, azimuths, size, order, next, previous } = this;
    for (let place = 0; place <= 3 * size; place++) {
      next[place] = place + 1;
      previous[place] = place - 1;
    }
    const isOneWidth = order.every((place) => tolerances[place] === tolerances[order[0]]);
    const leaders = isOneWidth ? order : sortedBy(order, (place) => tolerances[place]);
    // A leader's sweep looks at the more tolerant links within its width.
    const swept = leaders.reduce(
      (sum, place, rank) => sum + (leaders.length - rank) * Math.min(1, tolerances[place] / 180),
      0,
    );
    const band = swept <= mostLinksSwept ? 1 : Math.ceil(leaders.length / bands);
    let head = 0;
    for (let from = 0, to = 0; from < leaders.length; from = to) {
      to = Math.min(from + band, leaders.length);
      const [least, most] = [tolerances[leaders[from]], tolerances[leaders[to - 1]]];
      while (to < leaders.length && tolerances[leaders[to]] === most) to++;
      const width = isGenerous ? most : least;
      let first = head;
      let last = size - 1;
      if (to === from + 1 && leaders[from] < size) {
        last = leaders[from] + size;
        const earliest = azimuths[last] - width - ANGLE_ALLOWANCE;
        for (first = last; previous[first] > last - size && azimuths[previous[first]] >= earliest; )
          first = previous[first];
      }
      this.sweep(first, last, least, width, bars, found);
      for (let leader = from; leader < to && to < leaders.length; leader++) {
        for (let place = leaders[leader]; place < 3 * size; place += size) {
          if (place === head) head = next[place];
          else next[previous[place]] = next[place];
          previous[next[place]] = previous[place];
        }
      }
    }
  }

  /** Slides a window whose first link runs from `from` to `to`. */
  private sweep(
    from: number,
    to: number,
    least: number,
    width: number,
    bars: number[],
    found: Stretch[],
  ): void {
    const { azimuths, next, size } = this;
    const reach = width + ANGLE_ALLOWANCE;
    let ceiling = this.ceilingOf(from, from, least);
    if (this.end > 3 * size && ceiling > bars[0]) {
      ceiling = this.offer({ first: from, end: from, least, width }, ceiling, 0, bars, found);
    }
    let steps = 0;
    for (let first = from, end = from; first <= to; first = next[first]) {
      let last = -1;
      for (; end < first + size && azimuths[end] - azimuths[first] <= reach; end = next[end]) {
        ceiling += this.surplusOf(end);
        last = end;
        steps++;
      }
      if (last >= 0) {
        const direction = ((((azimuths[first] + azimuths[last]) * bars.length) / 720) | 0) % bars.length;
        if (ceiling > bars[direction] * OVER_ROUNDING) {
          ceiling = this.offer({ first, end: last + 1, least, width }, ceiling, direction, bars, found);
        }
      }
      ceiling -= this.surplusOf(first);
    }
    this.work += 30 + 3 * steps;
  }

  /** Notes the stretch if it is the richest in its direction, and returns its ceiling at the rate that it sets. */
  private offer(
    stretch: Stretch,
    ceiling: number,
    direction: number,
    bars: number[],
    found: Stretch[],
  ): number {
    const isLimited = this.capacity < Infinity;
    const value = isLimited ? this.takings(stretch).value : ceiling;
    if (value > bars[direction]) {
      bars[direction] = value;
      found[direction] = stretch;
    }
    return isLimited ? this.ceilingOf(stretch.first, stretch.end, stretch.least) : ceiling;
  }

  private surplusOf(place: number): number {
    return Math.max(0, this.prices[place] - this.rate * this.demands[place]);
  }

  /** No haul from the stretch is worth more than its capacity at the rate, plus what its clients pay over that. */
  private ceilingOf(first: number, end: number, least: number): number {
    let sum = this.rate > 0 ? this.rate * this.capacity : 0;
    for (let place = first; place < end; place++)
      if (this.tolerances[place] >= least) sum += this.surplusOf(place);
    for (let place = 3 * this.size; place < this.end; place++) {
      if (this.tolerances[place] >= least) sum += this.surplusOf(place);
    }
    this.work += end - first;
    return sum;
  }

  private haulOf(mast: number, model: Model, stretch: Stretch, cost: number): Haul {
    const { size, azimuths } = this;
    const { first, end, width } = stretch;
    const start = first < end ? azimuths[first % size] : 0;
    const span = first < end ? azimuths[end - 1] - azimuths[first] : 0;
    const range = this.part.masts[mast].kinds.length > 1 ? model.range : Infinity;
    const { value, links, lastShare } = this.takings(stretch);
    const window = { mast, start, width, range, cost: model.cost, kept: undefined };
    return {
      value,
      ratio: value / cost,
      links,
      lastShare,
      window,
      room: Math.max(0, Math.min(width, 360) - span),
    };
  }

  private takings({ first, end, least }: Stretch): Pick<Haul, "value" | "links" | "lastShare"> {
    const { size, prices, demands } = this;
    const haul = { value: 0, links: [] as number[], lastShare: 1 };
    let room = this.capacity;
    this.rate = 0;
    for (const place of this.order) {
      const isWithin = place >= 3 * size || (place - (first % size) + size) % size < end - first;
      this.work += 2;
      if (!isWithin || this.tolerances[place] < least) continue;
      if (demands[place] > room) {
        this.rate = prices[place] / demands[place];
        if (room === 0) break;
        haul.lastShare = room / demands[place];
      }
      haul.links.push(this.links[place]);
      haul.value += prices[place] * haul.lastShare;
      room -= demands[place];
      if (room < 0) break;
    }
    return haul;
  }
}
