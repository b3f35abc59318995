/** What one part can serve for a rising budget, and its plan for a share of it. Money is in the network's unit here. */
import { sortedBy } from "../../order.ts";
import { WorkLimit } from "../../work-limit.ts";
import type { Blueprint } from "../bounds/relaxation.ts";
import { type Controls, workFor } from "../controls.ts";
import { isMore } from "../demand.ts";
import { MOST_CLIENTS_FOR_SUBSETS, SUBSETS_WORK, Subsets } from "../exact/subsets.ts";
import { Layout } from "../layout/layout.ts";
import { Mender } from "../layout/mend.ts";
import { peel } from "../layout/peel.ts";
import { Shop } from "../layout/shop.ts";
import { Trader } from "../layout/trade.ts";
import { inUnitsOf, loadOf, type Part } from "../part.ts";
import { PartSearch } from "../part-search.ts";
import { hasPast, previousLayout, unservedIn } from "../previous.ts";
import type { Offers } from "../problem.ts";
import { Random } from "../random.ts";

/** Once buying has served this share of the demand, taking beams from the cheapest plan for everyone may do better. */
const NEARLY_ALL = 0.9;
/** With so few clients, one purchase is a large step, and that plan is quickly found. So it is always tried. */
const FEW_CLIENTS = 300;
/** A blueprint's beams are put up if this much of each is built, for up to this many budgets, and the poorest then taken down. */
const FOLLOWED = 0.1;
const OVERSPENT = 1.5;

/** A plan's cost in the part's unit, its demand and its number of clients. */
type Point = Pick<Layout, "cost" | "demand" | "served">;

export class PartBudget {
  readonly part: Part;
  readonly offers: Offers;
  private readonly controls: Controls;
  private readonly random = new Random();
  /** The exact method's plan for a cost. */
  private exactly: ((most: number) => Layout | undefined) | undefined;
  /** Plans to take beams from. The first has only the installed ones. */
  private readonly bases: Layout[];

  /** The offers for a smaller budget are the first of those for a larger. */
  constructor(start: Layout, most: number, controls: Controls) {
    const { part } = start;
    this.part = part;
    this.controls = controls;
    this.bases = [this.topUp(new Layout(part))];
    const exact = part.clients.length <= MOST_CLIENTS_FOR_SUBSETS ? this.pointsBySubsets() : undefined;
    const points = exact ?? staircaseOf(part, this.pointsBySearch(start, inUnitsOf(part, most)));
    this.offers = {
      spends: points.map(({ cost }) => cost * part.unit),
      served: points.map(({ demand }) => demand),
      isExact: exact !== undefined && !part.elsewhere.includes(1),
    };
    // Where all is free, the best plan costs nothing.
    if (part.unit === 0)
      for (const column of [this.offers.spends, this.offers.served]) column.splice(0, points.length - 1);
  }

  /** A first plan for at most `most`. */
  planFor(most: number): Layout {
    const exact = this.exactly?.(most);
    if (exact) return exact;
    const peeled = this.bases.map((base) => {
      const layout = base.copy();
      peel(layout, most, this.controls.shouldStop);
      return layout;
    });
    const layout = peeled.reduce((best, next) => (servesBetter(next, best) ? next : best));
    this.improve(layout, most, "firstTrading");
    return layout;
  }

  /** The better of the first plan and one that follows the blueprint, traded further. */
  replan(first: Layout, most: number, blueprint: Blueprint | undefined): Layout {
    if (this.exactly) return first;
    let best = first;
    if (blueprint) {
      const layout = this.bases[0].copy();
      const shop = new Shop(layout, this.part.demands);
      for (const { window, built } of blueprint.beams) {
        if (built >= FOLLOWED && layout.cost + window.cost + layout.rentAt(window.mast) <= OVERSPENT * most)
          shop.buildWithin(window);
      }
      peel(layout, most, this.controls.shouldStop);
      this.improve(layout, most, "firstTrading");
      if (servesBetter(layout, first)) best = layout;
    }
    this.improve(best, most, "trading");
    return best;
  }

  /** The previous plan, traded up until it serves as much as the fresh one, if it gets there. */
  fromPrevious(fresh: Layout, most: number): Layout {
    if (!hasPast(this.part)) return fresh;
    const layout = previousLayout(this.part);
    peel(layout, most, this.controls.shouldStop);
    this.topUp(layout);
    if (isMore(fresh.demand, layout.demand)) this.improve(layout, most, "trading", fresh.demand);
    return servesBetter(fresh, layout) ? fresh : layout;
  }

  /** Spends what the layout leaves of `most`, and trades its beams until it serves `enough`. */
  private improve(
    layout: Layout,
    most: number,
    share: "firstTrading" | "trading",
    enough = loadOf(this.part),
  ): void {
    const { part, controls, random } = this;
    new Trader(layout, part.demands, random).serveMore(most, enough, workFor(part, controls, share));
    this.topUp(layout);
  }

  /** Serves whoever fits at no cost, if need be after a chain of moves. The hardest to serve come first. */
  private topUp(layout: Layout): Layout {
    const { part } = this;
    const work = workFor(part, this.controls, "serving");
    const mender = new Mender(layout, this.random, work);
    layout.freezeCosts();
    for (const client of sortedBy(unservedIn(layout), (client) => part.ease[client])) mender.admit(client);
    return layout;
  }

  private pointsBySubsets(): Point[] | undefined {
    const work = new WorkLimit(SUBSETS_WORK, this.controls.shouldStop);
    const subsets = new Subsets(this.part, work);
    if (work.exhausted) return undefined;
    const points = staircaseOf(
      this.part,
      subsets.servable().map((set) => {
        const demands = this.part.demands.filter((_, client) => (set >> client) & 1);
        return {
          set,
          cost: subsets.costOf(set),
          demand: demands.reduce((sum, each) => sum + each, 0),
          served: demands.length,
        };
      }),
    );
    this.exactly = (most) =>
      subsets.layoutOf((points.findLast(({ cost }) => cost <= most) as (typeof points)[0]).set);
    return points;
  }

  /** It goes one purchase past the budget, which gives the rate at which money runs out. */
  private pointsBySearch(start: Layout, most: number): Point[] {
    const { part, controls } = this;
    const grown = this.bases[0].copy();
    const points = [pointOf(grown)];
    const shop = new Shop(grown, part.demands);
    const work = workFor(part, controls, "buying");
    while (grown.cost <= most && !work.exhausted && shop.buy(Infinity, () => points.push(pointOf(grown)))) {
      work.spend(shop.takeWork());
    }
    this.bases.push(grown);
    const from = points.find(({ demand }) => demand >= NEARLY_ALL * loadOf(part))?.cost ?? grown.cost;
    if (from > most && part.clients.length > FEW_CLIENTS) return points;

    const search = new PartSearch(start, { ...controls, onChange: () => {} });
    search.planQuickly();
    search.prove();
    search.planThoroughly();
    this.bases.push(search.layout);
    const peeled = search.layout.copy();
    points.push(pointOf(peeled));
    const least = part.clients.length > FEW_CLIENTS ? from : 0;
    peel(peeled, least, controls.shouldStop, () => peeled.cost >= least && points.push(pointOf(peeled)));
    return points;
  }
}

function pointOf({ cost, demand, served }: Layout): Point {
  return { cost, demand, served };
}

/** The points that serve more than any cheaper one, and at the end one for everyone, which may add only clients without a demand. */
function staircaseOf<Step extends Point>({ clients }: Part, points: Step[]): Step[] {
  const stairs: Step[] = [];
  for (const point of points.toSorted((a, b) => a.cost - b.cost)) {
    const last = stairs.at(-1);
    const isBetter =
      !last ||
      isMore(point.demand, last.demand) ||
      (!isMore(last.demand, point.demand) && point.served === clients.length && last.served < clients.length);
    if (isBetter) stairs[last?.cost === point.cost ? stairs.length - 1 : stairs.length] = point;
  }
  return stairs;
}

/** By demand, then by serving everyone, and then by cost. */
export function servesBetter(layout: Layout, other: Layout): boolean {
  if (isMore(layout.demand, other.demand) || isMore(other.demand, layout.demand))
    return layout.demand > other.demand;
  const isWhole = ({ served, part }: Layout): number => Number(served === part.clients.length);
  return (isWhole(layout) - isWhole(other) || other.cost - layout.cost) > 0;
}
