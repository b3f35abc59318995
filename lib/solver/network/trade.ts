/** Improves a layout by selling a few beams that lie together, and buying again with the money. */

import type { WorkLimit } from "../work-limit.ts";
import { isMore } from "./allot.ts";
import type { Bin, Layout } from "./layout.ts";
import { linksOf } from "./part.ts";
import type { Random } from "./random.ts";
import { Shop } from "./shop.ts";

const MOST_SOLD = 3;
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
    this.keepTrading(
      work,
      () => isMore(enough, layout.demand),
      () => {
        const { demand, cost } = layout;
        this.trade(
          most,
          () => isMore(layout.demand, demand) || (!isMore(demand, layout.demand) && layout.cost <= cost),
        );
        return isMore(layout.demand, demand) || layout.cost < cost;
      },
    );
  }

  /** Serves the same clients for less, down to a cost of `target`. */
  spendLess(target: number, work: WorkLimit, onBetter?: () => void): void {
    const { layout } = this;
    this.keepTrading(
      work,
      () => layout.cost > target,
      () => {
        const { cost, count } = layout;
        this.trade(
          cost,
          (sold) =>
            sold.every((client) => layout.binOf[client]) && (layout.cost < cost || layout.count <= count),
        );
        return layout.cost < cost;
      },
      onBetter,
    );
  }

  private keepTrading(
    work: WorkLimit,
    isWanted: () => boolean,
    gains: () => boolean,
    onBetter?: () => void,
  ): void {
    const { layout, shop } = this;
    layout.freezeCosts();
    for (let idle = 0; idle < PATIENCE * layout.count && isWanted() && !work.exhausted; idle++) {
      if (gains()) {
        idle = 0;
        onBetter?.();
      }
      work.spend(200 + 10 * layout.count + shop.takeWork());
    }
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
      sold.size < wanted && tries < 12;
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
