/** Which new beams serve a growing set of one mast's links, and where each of them may point. */
import { firstTurn, turn } from "./angles.ts";
import { type Aim, type Mast, newAim, widthOf } from "./problem.ts";

/** Degrees kept from each end of an interval, so that rounding cannot put an azimuth outside it. */
const INSET = 1e-11;

/** A model, and the interval of its azimuths. That is unrolled, and may lie outside the first turn. */
export interface Play {
  model: number;
  cost: number;
  width: number;
  half: number;
  from: number;
  to: number;
}

export class Fit {
  private readonly mast: Mast;
  /** The set's arc runs clockwise from here, or else from its first link with a bearing. */
  private origin: number;
  private first = Infinity;
  private last = -Infinity;
  /** For each model on offer: the intersection of the intervals, and the load. A free model's `to` is its widest half. */
  private from: number[];
  private to: number[];
  private loads: number[];

  constructor(mast: Mast, origin = Number.NaN) {
    this.mast = mast;
    this.origin = origin;
    this.from = mast.offered.map(() => -Infinity);
    this.to = mast.offered.map(() => Infinity);
    this.loads = mast.offered.map(() => 0);
  }

  static of(mast: Mast, links: number[], origin?: number): Fit {
    const fit = new Fit(mast, origin);
    for (const link of links) fit.add(link);
    return fit;
  }

  /** A copy with these links too, if some model serves them all. */
  with(links: number[]): Fit | undefined {
    const fit = new Fit(this.mast, this.origin);
    [fit.first, fit.last] = [this.first, this.last];
    [fit.from, fit.to, fit.loads] = [[...this.from], [...this.to], [...this.loads]];
    return links.every((link) => fit.tryToAdd(link)) ? fit : undefined;
  }

  tryToAdd(link: number): boolean {
    if (!this.takes(link)) return false;
    this.add(link);
    return true;
  }

  /** Whether some model would serve the set with this link in it. */
  private takes(link: number): boolean {
    const { models, offered } = this.mast;
    const bearing = this.unrolled(link);
    for (let place = 0; place < offered.length; place++) {
      const { before, after, loads, capacity, margin } = models[offered[place]];
      if (after[link] < 0 || !(this.loads[place] + loads[link] <= capacity)) continue;
      const [from, to] = [this.from[place], this.to[place]];
      const isMissed =
        margin === undefined
          ? from > to || bearing - before[link] > to || bearing + after[link] < from
          : Math.max(this.last - this.first, this.last - bearing || 0, bearing - this.first || 0) >
            2 * Math.min(to, after[link]);
      if (!isMissed) return true;
    }
    return false;
  }

  private add(link: number): void {
    const { models, offered, bearings } = this.mast;
    if (Number.isNaN(this.origin)) this.origin = bearings[link];
    const bearing = this.unrolled(link);
    if (bearing < this.first) this.first = bearing;
    if (bearing > this.last) this.last = bearing;
    for (let place = 0; place < offered.length; place++) {
      const { before, after, loads, margin } = models[offered[place]];
      this.loads[place] += after[link] < 0 ? Number.NaN : loads[link];
      if (margin !== undefined) this.to[place] = Math.min(this.to[place], after[link]);
      else if (!Number.isNaN(bearing)) {
        this.from[place] = Math.max(this.from[place], bearing - before[link]);
        this.to[place] = Math.min(this.to[place], bearing + after[link]);
      }
    }
  }

  /** The cheapest first, and then the narrowest. A free model is as narrow as it can be, or else as wide. */
  plays(isNarrow: boolean): Play[] {
    const { mast, first, last } = this;
    const hasArc = first <= last;
    const plays = mast.offered.flatMap((index, place): Play[] => {
      const model = mast.models[index];
      let [from, to, half] = [this.from[place], this.to[place], 0];
      if (model.margin !== undefined) {
        const least = hasArc ? Math.max((last - first) / 2 + 2 * INSET, model.width / 2 - model.margin) : -1;
        half = isNarrow ? Math.min(to, least) : to;
        [from, to] = [last - half, first + half];
      }
      if (!(this.loads[place] <= model.capacity) || from > to) return [];
      const inset = Math.min(INSET, (to - from) / 2);
      const [lowest, highest] = hasArc ? [from + inset, to - inset] : [0, 360];
      return [
        { model: index, cost: model.cost, width: widthOf(model, half), half, from: lowest, to: highest },
      ];
    });
    return plays.sort((a, b) => a.cost - b.cost || a.width - b.width);
  }

  /** NaN on the mast. */
  private unrolled(link: number): number {
    const bearing = this.mast.bearings[link];
    return Number.isNaN(this.origin) ? bearing : this.origin + turn(this.origin, bearing);
  }
}

export function aimWithin(masts: Mast[], mast: number, play: Play, azimuth = (play.from + play.to) / 2): Aim {
  return newAim(masts, mast, play.model, firstTurn(azimuth), play.half);
}
