/**
 * Interval stabbing: turns one model through a range of azimuths, and stops at each maximal set of links that it serves.
 * Pricing and the search both choose their beams from these sets.
 */
import type { Mast, Model } from "./problem.ts";

export class Stabbing {
  /** At every azimuth from `from` to `to` the model serves the same set, of this value and load. */
  from = 0;
  to = 0;
  value = 0;
  load = 0;
  /** The sum over the set of max(0, value − rate × load). */
  surplus = 0;
  /** The intervals. A link has one in each turn that meets the range, and an endless one if every azimuth serves it. */
  size = 0;
  private values = new Float64Array(64);
  private loads = new Float64Array(64);
  private starts = new Float64Array(64);
  private ends = new Float64Array(64);
  /** The intervals that have ends, by rising start and by rising end. */
  private byStart = new Int32Array(64);
  private byEnd = new Int32Array(64);
  private bounded = 0;
  private started = 0;
  private ended = 0;
  private rate = 0;
  private low = 0;
  private high = 0;
  private isFresh = false;

  /**
   * Takes the first `count` of some links, which are rising, with a value for each. A free model serves `half` degrees
   * on each side, and only links that allow a half of `least`. Every interval is widened by `slack`.
   */
  start(
    { bearings }: Mast,
    { before, after, loads, margin, widest }: Model,
    { links, values, count }: Valued,
    { low, high, half, least, slack }: Turning,
  ): void {
    if (this.values.length < 2 * count) this.grow(4 * count);
    const isFree = margin !== undefined;
    const spread = (isFree ? half : widest) + slack;
    this.size = this.bounded = this.started = this.ended = 0;
    this.value = this.load = this.surplus = this.rate = 0;
    [this.low, this.high, this.isFresh] = [low, high, true];
    for (let shift = low - spread < 0 ? -360 : 0; shift <= (high + spread >= 360 ? 360 : 0); shift += 360) {
      for (let place = 0; place < count; place++) {
        const link = links[place];
        if (after[link] < (isFree ? least : 0) || !(values[place] > 0)) continue;
        const start = bearings[link] + shift - (isFree ? half : before[link]) - slack;
        const end = bearings[link] + shift + (isFree ? half : after[link]) + slack;
        if (end - start < 360) {
          if (end >= low && start <= high) this.insert(this.list(values[place], loads[link], start, end));
        } else if (shift === 0) this.count(this.list(values[place], loads[link], -Infinity, Infinity), 1);
      }
    }
  }

  /** Goes on to the next maximal set, and says whether there is one. */
  next(): boolean {
    const { starts, ends, byStart, byEnd, bounded, isFresh } = this;
    this.isFresh = false;
    if (this.started === bounded) {
      if (isFresh) [this.from, this.to] = [this.low, this.high];
      return isFresh && this.size > 0;
    }
    while (ends[byEnd[this.ended]] < starts[byStart[this.started]]) this.count(byEnd[this.ended++], -1);
    const end = ends[byEnd[this.ended]];
    while (this.started < bounded && starts[byStart[this.started]] <= end)
      this.count(byStart[this.started++], 1);
    this.from = Math.max(this.low, starts[byStart[this.started - 1]]);
    this.to = Math.min(this.high, end);
    return true;
  }

  /** Goes on with another rate, at which the set has this surplus. */
  rerate(rate: number, surplus: number): void {
    [this.rate, this.surplus] = [rate, surplus];
  }

  private count(interval: number, sign: number): void {
    const [value, load] = [this.values[interval], this.loads[interval]];
    this.value += sign * value;
    this.load += sign * load;
    this.surplus += sign * Math.max(0, value - this.rate * load);
  }

  private list(value: number, load: number, start: number, end: number): number {
    const interval = this.size++;
    this.values[interval] = value;
    this.loads[interval] = load;
    this.starts[interval] = start;
    this.ends[interval] = end;
    return interval;
  }

  /** An insertion sort, since links come by bearing, and their intervals nearly or quite in the same order. */
  private insert(interval: number): void {
    const { starts, ends, byStart, byEnd } = this;
    let place = this.bounded;
    for (; place > 0 && starts[byStart[place - 1]] > starts[interval]; place--)
      byStart[place] = byStart[place - 1];
    byStart[place] = interval;
    for (place = this.bounded++; place > 0 && ends[byEnd[place - 1]] > ends[interval]; place--)
      byEnd[place] = byEnd[place - 1];
    byEnd[place] = interval;
  }

  private grow(size: number): void {
    [this.byStart, this.byEnd] = [0, 1].map(() => new Int32Array(size));
    [this.values, this.loads, this.starts, this.ends] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }
}

export interface Valued {
  links: ArrayLike<number>;
  values: ArrayLike<number>;
  count: number;
}

/** The range is at most a full turn long, and lies within half a turn of the first. */
export interface Turning {
  low: number;
  high: number;
  half: number;
  least: number;
  slack: number;
}
