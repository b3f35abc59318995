/**
 * The constraints of the covering programme, with their prices. A client's row asks that it be served once. On a mast
 * that costs something, a link has two rows of its own, which ask for as much of a beam over it, and as much of the
 * mast, as its client is served through it.
 */
import { hasRents, NEARLY_FREE } from "../costs.ts";
import type { Part } from "../part.ts";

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

export class Rows {
  /** A price, or where it is under 0, how far the row is from having one. */
  readonly prices: Float64Array;
  /** How far a price moves for each unit that its row lacks. It is 0 for a client that may have no price. */
  readonly stiffness: Float64Array;
  readonly supplied: Float64Array;
  work = 0;
  private readonly part: Part;
  /** How much of its client is served through each link. */
  private readonly routed: Float64Array;

  constructor(part: Part, stiffness: Float64Array) {
    const rented = hasRents(part) ? part.links.client : [];
    const size = stiffness.length + 2 * rented.length;
    this.part = part;
    this.routed = new Float64Array(rented.length);
    this.prices = new Float64Array(size);
    this.supplied = new Float64Array(size);
    this.stiffness = new Float64Array(size);
    this.stiffness.set(stiffness);
    for (let link = 0; link < rented.length; link++) {
      this.stiffness[this.mastRow(link) - 1] = this.stiffness[this.mastRow(link)] = stiffness[rented[link]];
    }
  }

  /** The row that a beam over the link supplies. */
  beamRow(link: number): number {
    const { links, masts } = this.part;
    return masts[links.mast[link]].cost > 0 ? this.mastRow(link) - 1 : links.client[link];
  }

  mastRow(link: number): number {
    return this.part.clients.length + 2 * link + 1;
  }

  supply(row: number, more: number): void {
    this.supplied[row] += more;
    this.prices[row] -= more * this.stiffness[row];
  }

  /** One update of the row's multiplier. */
  reprice(row: number, needed: number): void {
    this.prices[row] = Math.max(0, this.prices[row]) + this.stiffness[row] * (needed - this.supplied[row]);
  }

  /** Builds the column up, or cuts it back, until it collects just its cost. */
  rebuild(column: Column): void {
    const { prices, stiffness } = this;
    const { rows, lastShare, built } = column;
    const cost = column.cost || NEARLY_FREE;
    const last = rows.length - 1;
    let collected = 0;
    let slope = 0;
    for (let place = 0; place <= last; place++) {
      const row = rows[place];
      if (prices[row] <= 0) continue;
      collected += place < last ? prices[row] : prices[row] * lastShare;
      slope += stiffness[row];
    }
    column.collected = collected;
    this.work += 8 + last;
    if (collected <= cost && built === 0) return;
    let change = Math.max(-built, (collected - cost) / slope);
    if (change < 0) {
      // Cutting it back gives a price to some that have none, and they too slow the step.
      for (const row of rows)
        if (prices[row] <= 0 && prices[row] > change * stiffness[row]) slope += stiffness[row];
      change = Math.max(-built, (collected - cost) / slope);
    }
    column.built += change;
    for (let place = 0; place <= last; place++)
      this.supply(rows[place], place < last ? change : change * lastShare);
    this.work += 2 * last;
  }

  /** Serves more or less of a client through its link to a mast that costs something, until its price is that of the link's rows. */
  reroute(link: number): void {
    const { prices, stiffness } = this;
    const [client, mastRow] = [this.part.links.client[link], this.mastRow(link)];
    if (stiffness[client] === 0 || this.part.links.tolerance[link] === 0) return;
    const gap = Math.max(0, prices[client]) - Math.max(0, prices[mastRow - 1]) - Math.max(0, prices[mastRow]);
    const more = Math.max(-this.routed[link], gap / (stiffness[client] + 2 * stiffness[mastRow]));
    this.routed[link] += more;
    this.supply(client, more);
    this.supply(mastRow - 1, -more);
    this.supply(mastRow, -more);
  }

  /** Serves a client wholly through such a link, and leaves the prices as they are. */
  route(link: number): void {
    this.routed[link]++;
    this.supplied[this.part.links.client[link]]++;
    this.supplied[this.mastRow(link) - 1]--;
    this.supplied[this.mastRow(link)]--;
  }
}
