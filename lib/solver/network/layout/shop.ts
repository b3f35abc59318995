/** Buys a layout the beams that serve the most for their cost, and takes beams back. */

import { sortedBy } from "../../order.ts";
import { NEARLY_FREE } from "../costs.ts";
import { FOR_PLANS, type Haul } from "../inquiry.ts";
import { Market } from "../market.ts";
import { hasCapacities } from "../part.ts";
import type { Model } from "../problem.ts";
import { Roster, type Window } from "../windows/windows.ts";
import { type Bin, emptyBin, type Layout } from "./layout.ts";

/** A purchase asks no more masts than this for a price, once one has named one. */
const MOST_QUOTES = 8;
/** When models are compared for a mast that is yet to be paid for, its cost is shared among this many. */
const BEAMS_TO_A_MAST = 3;
const WORK_OF_A_TRIAL = 6;

/** One beam, or on a mast that is yet to be paid for, as many as make it most worth opening. */
interface Quote {
  mast: number;
  hauls: Haul[];
  ratio: number;
}

export class Shop {
  readonly layout: Layout;
  /** Added to each beam's cost when quotes are compared, to favour the larger. */
  overhead = 0;
  private readonly market: Market;
  private readonly values: Float64Array;
  /** For each mast, about the best ratio that it could quote now, and seldom less. */
  private readonly hopes: Float64Array;
  private readonly cheapest: number[];
  private readonly isTaken: Uint8Array;
  private everyone: Roster | undefined;
  private ownWork = 0;

  /** `values` has what it is worth to serve each client. */
  constructor(layout: Layout, values: Float64Array) {
    const { part } = layout;
    this.layout = layout;
    this.values = values;
    this.market = new Market(part, hasCapacities(part));
    this.hopes = new Float64Array(part.masts.length).fill(Infinity);
    this.cheapest = part.masts.map(({ models }) => Math.min(...models.map(({ cost }) => cost)));
    this.isTaken = new Uint8Array(values.length);
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    const work = this.ownWork + this.market.work;
    this.ownWork = this.market.work = 0;
    return work;
  }

  /** Makes the best purchase that leaves the layout's cost at most `most`, and says whether there was one. */
  buy(most: number, onBeam?: () => void): boolean {
    for (let quote = this.bestQuote(most); quote; quote = this.bestQuote(most)) {
      if (quote.hauls.filter((haul) => this.build(haul, onBeam)).length > 0) return true;
      // An overlap limit is in the way.
      this.hopes[quote.mast] = 0;
    }
    return false;
  }

  /** The best beams that the mast offers for this money, one in each of so many directions. */
  offersAt(mast: number, money: number, directions = 1): Haul[] {
    const { binOf, part } = this.layout;
    const { client, azimuth } = part.links;
    const { first, end, maxOverlap } = part.masts[mast];
    const isBlocked = (link: number): boolean =>
      this.layout.crowding(emptyBin(mast), [azimuth[link], azimuth[link]]) !== undefined;
    const links: number[] = [];
    for (let link = first; link < end; link++) {
      if (
        !binOf[client[link]] &&
        !this.isTaken[client[link]] &&
        (maxOverlap === Infinity || !isBlocked(link))
      )
        links.push(link);
    }
    this.ownWork += (end - first) * (maxOverlap === Infinity ? 1 : 30);
    const overhead = this.overhead + this.layout.rentAt(mast) / BEAMS_TO_A_MAST || NEARLY_FREE;
    const costOf = ({ cost }: Model): number => (cost > money ? Infinity : cost + overhead);
    return this.market.richest(
      { mast, links, priceOf: (link) => this.values[client[link]], costOf, banding: FOR_PLANS },
      0,
      directions,
    );
  }

  /** Puts up the haul's beam, for its clients and for whoever else fits. Says whether it serves anyone. */
  build(
    { window, links, lastShare }: Pick<Haul, "window" | "links" | "lastShare">,
    onBeam?: () => void,
  ): boolean {
    const { layout } = this;
    const { client } = layout.part.links;
    const { first, end } = layout.part.masts[window.mast];
    const bin = emptyBin(window.mast, undefined, window.cost);
    const whole = lastShare < 1 ? links.slice(0, -1) : links;
    layout.fill(
      bin,
      whole.filter((link) => !layout.binOf[client[link]]),
      window.start,
    );
    if (bin.links.length === 0) return false;
    for (let link = first; link < end; link++) if (!layout.binOf[client[link]]) layout.put(bin, link);
    this.ownWork += 100 + WORK_OF_A_TRIAL * (end - first);
    onBeam?.();
    return true;
  }

  buildWithin(window: Window): void {
    const { part } = this.layout;
    this.everyone ??= new Roster(part, true);
    const links = sortedBy(this.everyone.linksWithin(window), (link) => part.ease[part.links.client[link]]);
    this.build({ window, links, lastShare: 1 });
  }

  /** Empties the bins, and passes their clients to others that have room. */
  sell(bins: Bin[]): void {
    const { layout } = this;
    for (const client of bins.flatMap((bin) => layout.empty(bin)))
      if (!this.fit(client)) this.raiseHopes(client);
  }

  /** Makes a change as `Layout.attempt` does. */
  attempt(change: () => boolean): boolean {
    const hopes = this.hopes.slice();
    this.ownWork += hopes.length;
    const wentWell = this.layout.attempt(change);
    if (!wentWell) this.hopes.set(hopes);
    return wentWell;
  }

  private fit(client: number): boolean {
    const trials = this.layout.fit(client);
    this.ownWork += 20 + WORK_OF_A_TRIAL * trials;
    return this.layout.binOf[client] !== undefined;
  }

  private raiseHopes(client: number): void {
    const { firstOf, byClient, links } = this.layout.part;
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const mast = links.mast[byClient[index]];
      this.hopes[mast] +=
        this.values[client] / (this.cheapest[mast] + this.layout.rentAt(mast) || NEARLY_FREE);
    }
  }

  /** Asks the most hopeful masts in turn, until none could beat the best quote. */
  private bestQuote(most: number): Quote | undefined {
    const { hopes, layout, cheapest } = this;
    const money = most - layout.cost;
    const asked = new Set<number>();
    let best: Quote | undefined;
    for (let quotes = 0; ; ) {
      let next = -1;
      let hope = best?.ratio ?? 0;
      for (let mast = 0; mast < hopes.length; mast++) {
        if (hopes[mast] > hope && cheapest[mast] + layout.rentAt(mast) <= money && !asked.has(mast))
          [next, hope] = [mast, hopes[mast]];
      }
      this.ownWork += hopes.length;
      if (next < 0 || (best && hope < Infinity && quotes++ >= MOST_QUOTES)) return best;
      asked.add(next);
      const quote = this.quote(next, money);
      hopes[next] = quote.ratio;
      if (quote.ratio > (best?.ratio ?? 0)) best = quote;
    }
  }

  private quote(mast: number, money: number): Quote {
    const { client } = this.layout.part.links;
    const rent = this.layout.rentAt(mast);
    const quote: Quote = { mast, hauls: [], ratio: 0 };
    for (let value = 0, cost = rent; quote.hauls.length === 0 || rent > 0; ) {
      const [haul] = this.offersAt(mast, money - cost);
      if (!haul) break;
      value += haul.value;
      cost += haul.window.cost;
      const ratio = value / (cost + this.overhead * (quote.hauls.length + 1) || NEARLY_FREE);
      if (ratio <= quote.ratio) break;
      quote.ratio = ratio;
      quote.hauls.push(haul);
      for (const link of haul.links) this.isTaken[client[link]] = 1;
    }
    for (const { links } of quote.hauls) for (const link of links) this.isTaken[client[link]] = 0;
    return quote;
  }
}
