/** Improves a layout by selling a few beams that lie together, and buying again with the money. */

import type { WorkLimit } from "../../work-limit.ts";
import { isMore } from "../demand.ts";
import { linksOf } from "../part.ts";
import type { Random } from "../random.ts";
import type { Bin, Layout } from "./layout.ts";
import { Shop } from "./shop.ts";

const MOST_SOLD = 3;
const MOST_TRIES = 12;
/** The shares of trades that also sell a poor beam from anywhere, and that force their first purchase. */
const FROM_ANYWHERE = 0.3;
const FORCED = 0.5;
const DIRECTIONS_OFFERED = 6;
/** It gives up after this many trades for each beam that gain nothing. */
const PATIENCE = 60;

export class Trader {
  private readonly layout: Layout;
  private readonly shop: Shop;
  private readonly random: Random;
  /** The trades since the last that gained. */
  private idle = 0;

  /** `values` has what it is worth to serve each client. */
  constructor(layout: Layout, values: Float64Array, random: Random) {
    this.layout = layout;
    this.shop = new Shop(layout, values);
    this.random = random;
  }

  /** Serves more demand for at most `most`, or as much for less, until it serves `enough`. */
  serveMore(most: number, enough: number, work: WorkLimit): void {
    const { layout, shop } = this;
    while (!work.exhausted && shop.buy(most)) work.spend(shop.takeWork());
    layout.freezeCosts();
    while (isMore(enough, layout.demand) && this.goesOn(work)) {
      const { demand, cost } = layout;
      this.trade(
        most,
        () => isMore(layout.demand, demand) || (!isMore(demand, layout.demand) && layout.cost <= cost),
      );
      if (isMore(layout.demand, demand) || layout.cost < cost) this.idle = 0;
    }
  }

  /** Serves the same clients for less, down to a cost of `target`. */
  spendLess(target: number, work: WorkLimit, onBetter: () => void): void {
    const { layout } = this;
    layout.freezeCosts();
    while (layout.cost > target && this.goesOn(work)) {
      const { cost, count } = layout;
      const isNoWorse = (): boolean => layout.cost < cost || layout.count <= count;
      this.trade(cost, (sold) => sold.every((client) => layout.binOf[client]) && isNoWorse());
      if (layout.cost === cost) continue;
      this.idle = 0;
      onBetter();
    }
  }

  private goesOn(work: WorkLimit): boolean {
    const { count } = this.layout;
    work.spend(200 + 10 * count + this.shop.takeWork());
    return this.idle++ < PATIENCE * count && !work.exhausted;
  }

  private trade(most: number, isKept: (sold: number[]) => boolean): void {
    const { layout, shop, random } = this;
    const { client, mast } = layout.part.links;
    const bins = this.toSell();
    const sold = bins.flatMap(({ links }) => links.map((link) => client[link]));
    if (bins.length === 0) return;
    shop.overhead = random.below(2) * random.uniform() * bins[0].cost;
    shop.attempt(() => {
      shop.sell(bins);
      const open = sold.filter((client) => !layout.binOf[client]);
      // The best purchases often are just what was sold, so the first is at times any good one nearby.
      if (open.length > 0 && random.uniform() < FORCED) {
        const near = mast[random.pick(linksOf(layout.part, random.pick(open)))];
        const hauls = shop.offersAt(near, most - layout.cost - layout.rentAt(near), DIRECTIONS_OFFERED);
        if (hauls.length > 0) shop.build(this.betterOfTwo(hauls, ({ ratio }) => ratio));
      }
      while (shop.buy(most));
      return isKept(sold);
    });
  }

  /** A bin and some of its neighbours or its whole mast, and at times a poor one from anywhere. */
  private toSell(): Bin[] {
    const { layout, random } = this;
    const { links, masts } = layout.part;
    const isNew = ({ fixed }: Bin): boolean => !fixed?.installed;
    const all = layout.bins.filter(isNew);
    if (all.length === 0) return [];
    const first = random.pick(all);
    const sold = new Set(
      masts[first.mast].cost > 0 && random.below(3) === 0 ? layout.atMast[first.mast] : [first],
    );
    for (
      let wanted = sold.size + random.below(MOST_SOLD), tries = 0;
      sold.size < wanted && tries < MOST_TRIES;
      tries++
    ) {
      // A neighbour serves a client that lies close to one of these, as some mast sees them.
      const seen = random.pick(linksOf(layout.part, links.client[random.pick(random.pick([...sold]).links)]));
      const { first: from, end } = masts[links.mast[seen]];
      const aside = random.below(2 * first.links.length + 3) - first.links.length - 1;
      const size = end - from;
      const neighbour = layout.binOf[links.client[from + ((((seen - from + aside) % size) + size) % size)]];
      if (neighbour && isNew(neighbour)) sold.add(neighbour);
    }
    if (random.uniform() < FROM_ANYWHERE) sold.add(this.poorIn(all));
    return [...sold];
  }

  private poorIn(bins: Bin[]): Bin {
    const draws = Array.from({ length: 1 + (bins.length >> 2) }, () => this.random.pick(bins));
    return draws.reduce((poor, bin) => (bin.load * poor.cost < poor.load * bin.cost ? bin : poor));
  }

  private betterOfTwo<Item>(items: Item[], scoreOf: (item: Item) => number): Item {
    const [a, b] = [this.random.pick(items), this.random.pick(items)];
    return scoreOf(a) >= scoreOf(b) ? a : b;
  }
}
