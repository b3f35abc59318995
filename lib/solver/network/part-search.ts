/** One part's plan and bounds, closed in on from both sides in stages. Each stage leaves a whole plan. */
import type { StopRule } from "../cover/cover.ts";
import { WorkLimit } from "../work-limit.ts";
import { CoverSearch } from "./cover-search.ts";
import type { Layout } from "./layout.ts";
import { Mender } from "./mend.ts";
import { hasCapacities, installedIn, type Part } from "./part.ts";
import { closestTo, servedIn, servesAllOf } from "./previous.ts";
import { better, pricesByLoad, pricesByPlace } from "./prices.ts";
import type { Priced } from "./proof.ts";
import { Random } from "./random.ts";
import { coverOf, settle, wantedIn, windowsOf } from "./settle.ts";
import { leastBySubsets, MOST_CLIENTS_FOR_SUBSETS } from "./subsets.ts";

/** A part's work at effort 1, in steps of a few nanoseconds. It grows with the clients, and past `knee` only slowly. */
const WORK = { perClient: 300_000, knee: 3000, perFurtherClient: 5000 };
/** Each search's share of it. */
const SHARES = { serving: 0.05, firstCover: 0.1, prices: 0.25, cover: 0.65, mending: 0.5, keeping: 0.1 };
/** The exact method's own limit, which only a contrived part comes near. */
const SUBSETS_WORK = 2_000_000_000;

export interface Controls {
  effort: number;
  shouldStop: StopRule;
  onChange: () => void;
}

export class PartSearch {
  readonly part: Part;
  layout: Layout;
  /** The beams of the best plan, which may not be laid out yet. */
  count: number;
  proof: Priced;
  readonly installed: number;
  /** What the exact methods have shown. */
  private exactBound = 0;
  private isLeast = false;
  private readonly controls: Controls;
  private readonly random = new Random();
  private readonly hasCapacities: boolean;
  /** Whether a cover may fail to be a plan. */
  private readonly hasLimits: boolean;
  private cover: CoverSearch | undefined;

  /** It takes the start over, and serves whom that leaves out. */
  constructor(start: Layout, controls: Controls) {
    this.part = start.part;
    this.layout = start;
    this.controls = controls;
    this.installed = installedIn(this.part).length;
    this.hasCapacities = hasCapacities(this.part);
    this.hasLimits = this.hasCapacities || this.part.masts.some(({ maxOverlap }) => maxOverlap < Infinity);
    this.proof = { prices: new Float64Array(this.part.clients.length), newBeams: 0 };
    new Mender(start, this.random, this.work("serving")).serve([...this.part.clients.keys()]);
    this.count = start.count;
  }

  get bound(): number {
    return Math.max(this.exactBound, this.installed + this.proof.newBeams);
  }

  /** Exact where the part has few clients or one mast, and else a short search. */
  planQuickly(): void {
    if (this.part.clients.length <= MOST_CLIENTS_FOR_SUBSETS) this.solveBySubsets();
    else if (this.part.masts.length === 1) this.solveOneMast();
    if (!this.isLeast) this.searchCover("firstCover");
  }

  prove(): void {
    const { layout, random } = this;
    const goal = (this.isLeast ? this.exactBound : this.count) - this.installed;
    if (goal === 0) return;
    this.proof = pricesByPlace(
      layout,
      this.cover?.coverage.active.clients ?? [],
      goal,
      random,
      this.work("prices"),
    );
    if (this.hasCapacities && this.proof.newBeams < goal) {
      this.proof = better(this.proof, pricesByLoad(layout, goal, random, this.work("prices")));
    }
    this.controls.onChange();
  }

  planThoroughly(): void {
    if (this.isLeast || this.count <= this.bound) return;
    const isCoverTelling = this.count <= 1.1 * (this.installed + (this.cover?.best?.length ?? 0)) + 1;
    if (isCoverTelling) this.searchCover("cover");
    this.cover = undefined;
    if (!this.hasLimits) return;
    new Mender(this.layout, this.random, this.work("mending")).shrink(this.bound, (count) =>
      this.report(count),
    );
  }

  keepPrevious(): void {
    const { random, controls } = this;
    this.layout = closestTo(this.layout, {
      random,
      work: () => this.work("keeping"),
      shouldStop: controls.shouldStop,
    });
  }

  private solveBySubsets(): void {
    const least = leastBySubsets(this.layout, new WorkLimit(SUBSETS_WORK, this.controls.shouldStop));
    if (!least) return;
    this.layout = least.layout;
    this.exactBound = least.bound;
    this.isLeast = true;
    this.report(least.layout.count);
  }

  /** The paper's problem, for the clients that no installed beam covers. It is a bound under any limits. */
  private solveOneMast(): void {
    const { part, controls } = this;
    const { client } = part.links;
    const covered = new Set(installedIn(part).flatMap(({ covers }) => [...covers]));
    const needy = [...client.keys()].filter((link) => !covered.has(link) && this.layout.binOf[client[link]]);
    const own = needy.filter((link) => !part.elsewhere[client[link]]);
    const { groups, complete } = coverOf(part, 0, own, controls.shouldStop);
    if (complete) this.exactBound = this.installed + groups.length;
    this.offer(settle(this.layout, windowsOf(this.layout), controls.shouldStop));
    this.isLeast = complete && (!this.hasLimits || this.count === this.exactBound);
  }

  private searchCover(share: keyof typeof SHARES): void {
    const { part, layout, installed } = this;
    if (this.count <= this.bound) return;
    this.cover ??= new CoverSearch(part, wantedIn(layout), windowsOf(layout), this.random);
    const before = this.cover.best;
    this.cover.shrink(this.bound - installed, this.work(share), (count) => {
      if (!this.hasLimits && installed + count < this.count) this.report(installed + count);
    });
    const { best } = this.cover;
    if (best && best !== before) this.offer(settle(layout, best, this.controls.shouldStop));
  }

  /** Takes a layout that is better once it has been made whole. */
  private offer(layout: Layout): void {
    const served = servedIn(this.layout);
    if (!servesAllOf(layout, this.layout))
      new Mender(layout, this.random, this.work("serving")).serve(served);
    if (layout.count < this.layout.count && servesAllOf(layout, this.layout)) this.layout = layout;
    this.report(this.layout.count);
  }

  private report(count: number): void {
    this.count = count;
    this.controls.onChange();
  }

  private work(share: keyof typeof SHARES): WorkLimit {
    const clients = this.part.clients.length;
    const whole = WORK.perClient * Math.min(clients, WORK.knee) + WORK.perFurtherClient * clients;
    return new WorkLimit(this.controls.effort * SHARES[share] * whole, this.controls.shouldStop);
  }
}
