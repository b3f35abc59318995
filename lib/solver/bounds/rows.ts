/**
 * The rows of the covering programme, with their Lagrange multipliers, which are the prices. A client's row asks that it
 * be served once. On a mast that costs something, a link has two rows of its own, which ask for as much of a beam over
 * it, and as much of the mast, as its client is served through it.
 *
 * The method of multipliers keeps each price at λ + ρ × (needed − supplied), where λ is the multiplier and ρ the penalty.
 */
import { NEARLY_FREE, type Problem } from "../core/problem.ts";

const BISECTIONS = 24;

/** Something that can be built in part, and the rows that it supplies. */
export interface Column {
  rows: number[];
  /** How much it supplies of the last. */
  lastShare: number;
  cost: number;
  built: number;
  /** The prices of its rows, when it was last rebuilt. */
  collected: number;
}

/** An installed antenna that covers more than it can carry, and how much of each of its clients it takes. */
export interface Overbooked {
  clients: number[];
  loads: number[];
  shares: Float64Array;
  capacity: number;
}

export class Rows {
  /** A price, or where it is under 0, how far the row is from having one. */
  readonly prices: Float64Array;
  /** ρ. It is 0 for a client that may have no price. */
  readonly penalties: Float64Array;
  readonly supplied: Float64Array;
  work = 0;
  private readonly problem: Problem;
  /** For each mast that costs something, its first link's first row. Otherwise -1. */
  private readonly firstRows: number[];
  /** How much of a client is served through a link, at the link's first row. */
  private readonly routed: Float64Array;

  constructor(problem: Problem, penalties: Float64Array) {
    let size = penalties.length;
    this.problem = problem;
    this.firstRows = problem.masts.map(({ cost, clients }) => {
      if (cost > 0) size += 2 * clients.length;
      return cost > 0 ? size - 2 * clients.length : -1;
    });
    [this.prices, this.penalties, this.supplied, this.routed] = [0, 1, 2, 3].map(
      () => new Float64Array(size),
    );
    this.penalties.set(penalties);
    for (const [mast, first] of this.firstRows.entries()) {
      if (first < 0) continue;
      for (const [link, client] of problem.masts[mast].clients.entries())
        this.penalties[first + 2 * link] = this.penalties[first + 2 * link + 1] = penalties[client];
    }
  }

  /** The row that a beam over the link supplies. Where the mast costs something, it supplies the next. */
  beamRow(mast: number, link: number): number {
    const first = this.firstRows[mast];
    return first < 0 ? this.problem.masts[mast].clients[link] : first + 2 * link;
  }

  supply(row: number, more: number): void {
    this.supplied[row] += more;
    this.prices[row] -= more * this.penalties[row];
  }

  /** The multiplier's update: λ becomes the price, or 0. */
  reprice(row: number, needed: number): void {
    this.prices[row] = Math.max(0, this.prices[row]) + this.penalties[row] * (needed - this.supplied[row]);
  }

  /** A step of coordinate descent: builds the column up, or cuts it back, until its reduced cost is 0. */
  rebuild(column: Column): void {
    const { prices, penalties } = this;
    const { rows, lastShare, built } = column;
    const cost = column.cost || NEARLY_FREE;
    const last = rows.length - 1;
    let collected = 0;
    let slope = 0;
    for (let place = 0; place <= last; place++) {
      const row = rows[place];
      if (prices[row] <= 0) continue;
      collected += place < last ? prices[row] : prices[row] * lastShare;
      slope += penalties[row];
    }
    column.collected = collected;
    this.work += 8 + last;
    if (collected <= cost && built === 0) return;
    let change = Math.max(-built, (collected - cost) / slope);
    if (change < 0) {
      // Cutting it back gives a price to some that have none, and they too slow the step.
      for (const row of rows)
        if (prices[row] <= 0 && prices[row] > change * penalties[row]) slope += penalties[row];
      change = Math.max(-built, (collected - cost) / slope);
    }
    column.built += change;
    for (let place = 0; place <= last; place++)
      this.supply(rows[place], place < last ? change : change * lastShare);
    this.work += 2 * last;
  }

  /** Serves more or less of a client through a link with rows of its own, until its price is the sum of theirs. */
  reroute(client: number, row: number): void {
    const { prices, penalties } = this;
    if (penalties[client] === 0) return;
    const gap = Math.max(0, prices[client]) - Math.max(0, prices[row]) - Math.max(0, prices[row + 1]);
    const more = Math.max(-this.routed[row], gap / (3 * penalties[client]));
    this.routed[row] += more;
    this.supply(client, more);
    this.supply(row, -more);
    this.supply(row + 1, -more);
  }

  /** Serves a client wholly through such a link, and leaves the prices as they are. */
  route(client: number, row: number): void {
    this.routed[row]++;
    this.supplied[client]++;
    this.supplied[row]--;
    this.supplied[row + 1]--;
  }

  /** The antenna takes as much of each client as brings its price down to one rate for its load, at which it is just full. */
  reshare({ clients, loads, shares, capacity }: Overbooked): void {
    const shareAt = (rate: number, place: number): number => {
      const more = (this.prices[clients[place]] - rate * loads[place]) / this.penalties[clients[place]];
      return Math.min(1, Math.max(0, shares[place] + more));
    };
    const fits = (rate: number): boolean =>
      loads.reduce((total, load, place) => total + shareAt(rate, place) * load, 0) <= capacity;
    let [low, high] = [0, 1 / Math.max(capacity, 1e-9)];
    for (let doubling = 0; doubling < 96 && !fits(high); doubling++) high *= 2;
    for (let step = 0; step < BISECTIONS; step++) {
      if (fits((low + high) / 2)) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    for (const [place, client] of clients.entries()) {
      const more = shareAt(high, place) - shares[place];
      shares[place] += more;
      this.supply(client, more);
    }
    this.work += 3 * BISECTIONS * clients.length;
  }
}
