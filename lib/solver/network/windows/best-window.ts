/** Finds the window through one open client that gains the most weight for its cost. Only open clients count, and they are few. */

import { type Kind, NEARLY_FREE } from "../costs.ts";
import type { Part } from "../part.ts";
import type { Random } from "../random.ts";
import type { Coverage } from "./coverage.ts";
import { type Window, wrapped } from "./windows.ts";

/** A window this wide cannot meet one client at both its ends. */
const WIDEST = 360 - 1e-9;
/** Of more open clients than this near the one in question, only some set a width to try. */
const MOST_WIDTHS = 24;
/** Later windows may share a mast's cost, so a first one bears a random part of it, from this share up. */

const LEAST_RENT_BORNE = 0.3;
/** A mast of which the programme builds less than `FAVOURED` seems dearer, by up to `SHUNNING` times. */
const FAVOURED = 0.25;
const SHUNNING = 20;

export class WindowFinder {
  /** The weight that the last window found gains. */
  gain = 0;
  work = 0;
  private readonly part: Part;
  private readonly coverage: Coverage;
  private readonly random: Random;
  /** The open clients near the one in question, by rising angle from it. */
  private readonly offsets: Float64Array;
  private readonly tolerances: Float64Array;
  private readonly weights: Float64Array;
  private readonly tried = new Float64Array(MOST_WIDTHS);
  private readonly favour: Map<number, number>;
  private size = 0;
  private ties = 0;
  /** The kind being tried, what a unit of weight scores with it, and the best score so far. */
  private kind: Kind = { width: 0, range: 0, cost: 0 };
  private worth = 1;
  private score = 0;
  private readonly best = { mast: 0, pivot: 0, from: 0, to: 0, width: 0, kind: this.kind };

  constructor(part: Part, coverage: Coverage, random: Random, favour: Map<number, number>) {
    this.favour = favour;
    const most = 2 * part.masts.reduce((size, { first, end }) => Math.max(size, end - first), 0);
    this.part = part;
    this.coverage = coverage;
    this.random = random;
    this.offsets = new Float64Array(most);
    this.tolerances = new Float64Array(most);
    this.weights = new Float64Array(most);
  }

  /**
   * It lies at random within the room that the clients it gains leave it. Given the money that there is `toSpend`, it
   * gains the most for that, and `gain` is 0 if it buys none.
   */
  through(client: number, toSpend = Infinity): Window {
    const { firstOf, byClient, links, masts } = this.part;
    this.gain = this.score = 0;
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      if (links.tolerance[link] === 0) continue;
      const mast = links.mast[link];
      const pivot = Number.isNaN(links.azimuth[link]) ? 360 * this.random.uniform() : links.azimuth[link];

      const rent = this.coverage.rentAt(mast);
      const rentBorne =
        rent > 0 ? rent * (LEAST_RENT_BORNE + (1 - LEAST_RENT_BORNE) * this.random.uniform()) : 0;
      const shunned = rent > 0 ? 1 + SHUNNING * Math.max(0, 1 - (this.favour.get(mast) ?? 1) / FAVOURED) : 1;
      for (const kind of masts[mast].kinds) {
        if (kind.cost + rent > toSpend || kind.range < links.distance[link]) continue;
        this.kind = kind;
        this.worth = toSpend < Infinity ? 1 / shunned : 1 / (kind.cost + rentBorne * shunned || NEARLY_FREE);
        const widest = Math.min(links.tolerance[link], kind.width);
        if (this.gather(mast, pivot, widest) * this.worth >= this.score) this.tryWidths(mast, pivot);
      }
    }
    const { mast, pivot, from, to, width, kind } = this.best;
    const room = Math.min(width, WIDEST) - (to - from);
    const start = wrapped(pivot + from - room * this.random.uniform());
    return { mast, start, width, range: kind.range, cost: kind.cost, kept: undefined };
  }

  /** Lists the open clients that could share a beam with the pivot, and returns their weight. */
  private gather(mast: number, pivot: number, widest: number): number {
    const { links, masts } = this.part;
    const { openLinks, openEnds, weights } = this.coverage;
    const { range } = this.kind;
    let total = 0;
    this.size = 0;
    for (let place = masts[mast].first; place < openEnds[mast]; place++) {
      const link = openLinks[place];
      const tolerance = Math.min(links.tolerance[link], widest);
      if (tolerance === 0 || links.distance[link] > range) continue;
      const weight = weights[links.client[link]];
      const apart = links.azimuth[link] - pivot || 0;
      const ahead = apart < 0 ? apart + 360 : apart;
      const before = this.size;
      if (ahead <= tolerance) this.list(ahead, tolerance, weight);
      if (ahead > 0 && 360 - ahead <= tolerance) this.list(ahead - 360, tolerance, weight);
      if (this.size > before) total += weight;
    }
    this.work += 4 + 3 * (openEnds[mast] - masts[mast].first);
    return total;
  }

  private list(offset: number, tolerance: number, weight: number): void {
    const { offsets, tolerances, weights } = this;
    let place = this.size++;
    for (; place > 0 && offsets[place - 1] > offset; place--) {
      offsets[place] = offsets[place - 1];
      tolerances[place] = tolerances[place - 1];
      weights[place] = weights[place - 1];
    }
    offsets[place] = offset;
    tolerances[place] = tolerance;
    weights[place] = weight;
    this.work += this.size - place;
  }

  private tryWidths(mast: number, pivot: number): void {
    const { tolerances, tried, size } = this;
    let count = 0;
    for (let turn = 0; turn < Math.min(size, MOST_WIDTHS); turn++) {
      const width = tolerances[size > MOST_WIDTHS ? this.random.below(size) : turn];
      let seen = 0;
      while (seen < count && tried[seen] !== width) seen++;
      if (seen < count) continue;
      tried[count++] = width;
      this.slide(mast, pivot, width);
    }
    this.work += 2 * size * count;
  }

  private slide(mast: number, pivot: number, width: number): void {
    const { offsets, tolerances, weights, size, best, worth } = this;
    const reach = Math.min(width, WIDEST);
    let gain = 0;
    for (let first = 0, end = 0, last = -1; first < size && offsets[first] <= 0; first++) {
      if (tolerances[first] < width) continue;
      const before = last;
      for (; end < size && offsets[end] - offsets[first] <= reach; end++) {
        if (tolerances[end] < width) continue;
        gain += weights[end];
        last = end;
      }
      if (last > before && offsets[last] >= 0 && gain * worth >= this.score) {
        this.ties = gain * worth > this.score ? 1 : this.ties + 1;
        this.score = gain * worth;
        if (this.ties === 1 || this.random.below(this.ties) === 0) {
          this.gain = gain;
          best.kind = this.kind;
          best.mast = mast;
          best.pivot = pivot;
          best.from = offsets[first];
          best.to = offsets[last];
          best.width = width;
        }
      }
      gain -= weights[first];
    }
  }
}
