/** The cheapest plan for all of one part's clients, and its bound, closed in on from both sides in stages. Each stage leaves a whole plan. */
import { WorkLimit } from "../work-limit.ts";
import { proveCost } from "./bounds/prices.ts";
import { type CostProof, noProof } from "./bounds/proof.ts";
import type { Blueprint } from "./bounds/relaxation.ts";
import { type Controls, workFor } from "./controls.ts";
import { hasRents } from "./costs.ts";
import { MOST_CLIENTS_FOR_SUBSETS, SUBSETS_WORK, Subsets } from "./exact/subsets.ts";
import type { Layout } from "./layout/layout.ts";
import { Mender } from "./layout/mend.ts";
import { Trader } from "./layout/trade.ts";
import { hasCapacities, installedIn, type Part } from "./part.ts";
import { servedIn, servesAllOf, unservedIn } from "./previous.ts";
import { Random } from "./random.ts";
import { CoverSearch } from "./windows/cover-search.ts";
import { improveByDistricts, MASTS_IN_A_DISTRICT } from "./windows/districts.ts";
import { coverOf, settle, wantedIn, windowsOf } from "./windows/settle.ts";

/** Covers are worth seeking while limits make a plan no more than this much dearer than the best of them. */
const TELLING = 1.1;
/** A beam of the blueprint is followed when this much of it is built. */
const FOLLOWED = 0.4;

const DISTRICTS_IN_A_LARGE_PART = 3;
/** The share of a large part's work that goes to a search over all its masts. */
const SHARE_BEFORE_DISTRICTS = 0.15;

export class PartSearch {
  readonly part: Part;
  layout: Layout;
  /** That of the best plan, which may not be laid out yet. */
  cost: number;
  proof: CostProof;
  /** The clients that the search has found hard. */
  hard: number[] = [];
  /** What the exact methods have shown. */
  private exactBound = 0;
  private isLeast = false;
  private readonly controls: Controls;
  private readonly random = new Random();
  /** Whether a cover may fail to be a plan. */
  private readonly hasLimits: boolean;
  private cover: CoverSearch | undefined;
  private blueprint: Blueprint | undefined;

  /** It takes the start over, and serves whom that leaves out. */
  constructor(start: Layout, controls: Controls) {
    this.part = start.part;
    this.layout = start;
    this.controls = controls;
    this.hasLimits =
      hasCapacities(this.part) || this.part.masts.some(({ maxOverlap }) => maxOverlap < Infinity);
    this.proof = noProof(this.part);
    this.mender(start, "serving").serve(unservedIn(start));
    this.cost = start.cost;
  }

  get bound(): number {
    return Math.max(this.exactBound, this.proof.cost);
  }

  /** Exact where the part has few clients, or one mast with one price for its beams, and else a short search. */
  planQuickly(): void {
    const { clients, masts } = this.part;
    if (clients.length <= MOST_CLIENTS_FOR_SUBSETS) this.solveBySubsets();
    else if (masts.length === 1 && masts[0].kinds.length === 1) this.solveOneMast();
    if (!this.isLeast) this.searchCover("firstCover");
  }

  prove(): void {
    const { part, layout, hard, random, controls } = this;
    const goal = this.isLeast ? this.exactBound : this.cost;
    this.proof = proveCost({
      part,
      layout,
      hard,
      goal,
      random,
      work: () => workFor(part, controls, "prices"),
      onSolved: (blueprint) => {
        this.blueprint = blueprint;
      },
    });
    controls.onChange();
  }

  planThoroughly(): void {
    const { part, controls } = this;
    if (this.isLeast || this.cost <= this.bound) return;
    const isTelling = this.cost <= TELLING * (this.cover?.bestCost ?? 0) + 1;
    if (this.blueprint && hasRents(part)) {
      // A swap of windows seldom finds a better choice of masts, so the search starts anew from the programme's.
      const { beams, masts } = this.blueprint;
      const start = beams.filter(({ built }) => built >= FOLLOWED).map(({ window }) => window);
      this.cover = new CoverSearch(part, wantedIn(this.layout), start, this.random, masts);
    }
    if (isTelling || hasRents(part)) this.searchCover("cover");
    this.cover = undefined;
    if (!this.hasLimits) return;
    const { layout } = this;
    // Emptying bins cannot move a beam, change its model, or open a cheaper mast.
    const trader = new Trader(layout, burdensIn(layout), this.random);
    trader.spendLess(this.bound, workFor(part, controls, "trading"), () => this.report(layout.cost));
    this.mender(layout, "mending").shrink(this.bound, (cost) => this.report(cost));
    this.report(layout.cost);
  }

  /** It serves the most clients, and among them all that the start does. Its bound counts only on those that are not served elsewhere. */
  private solveBySubsets(): void {
    const work = new WorkLimit(SUBSETS_WORK, this.controls.shouldStop);
    const subsets = new Subsets(this.part, work);
    const required = subsets.setOf((client) => this.layout.binOf[client] !== undefined);
    const served = subsets.servable().find((set) => (set & required) === required);
    const layout = served === undefined || work.exhausted ? undefined : subsets.layoutOf(served);
    if (served === undefined || !layout) return;
    this.layout = layout;
    this.exactBound = subsets.costOf(served & subsets.setOf((client) => !this.part.elsewhere[client]));
    this.isLeast = true;
    this.report(layout.cost);
  }

  /** The paper's problem, for the clients that no installed beam covers. It is a bound under any limits. */
  private solveOneMast(): void {
    const { part, controls } = this;
    const { client } = part.links;
    const covered = new Set(installedIn(part).flatMap(({ covers }) => [...covers]));
    const needy = [...client.keys()].filter((link) => !covered.has(link) && this.layout.binOf[client[link]]);
    const own = needy.filter((link) => !part.elsewhere[client[link]]);
    const { groups, complete } = coverOf(part, 0, own, controls.shouldStop);
    const [{ cost: rent, kinds }] = part.masts;
    if (complete && groups.length > 0) this.exactBound = rent + groups.length * kinds[0].cost;
    this.offer(settle(this.layout, windowsOf(this.layout), controls.shouldStop));
    this.isLeast = complete && (!this.hasLimits || this.cost === this.exactBound);
  }

  private searchCover(share: "firstCover" | "cover"): void {
    const { part, layout, controls } = this;
    if (this.cost <= this.bound) return;
    this.cover ??= new CoverSearch(part, wantedIn(layout), windowsOf(layout), this.random);
    this.hard = this.cover.coverage.active.clients;
    const { cover, random } = this;
    const before = cover.best;
    const work = workFor(part, controls, share);
    const isLarge =
      share === "cover" &&
      hasRents(part) &&
      part.masts.length > DISTRICTS_IN_A_LARGE_PART * MASTS_IN_A_DISTRICT;
    const tell = (cost: number): void => {
      if (!this.hasLimits && cost < this.cost) this.report(cost);
    };
    cover.shrink(this.bound, isLarge ? work.share(SHARE_BEFORE_DISTRICTS) : work, tell);
    let { best, bestCost } = cover;
    if (best && isLarge && bestCost > this.bound) {
      const onSaved = (saved: number): void => {
        bestCost -= saved;
        tell(bestCost);
      };
      best = improveByDistricts(part, best, {
        isWanted: wantedIn(layout),
        favour: cover.favour,
        random,
        work,
        onSaved,
      });
    }
    if (best && best !== before) this.offer(settle(layout, best, controls.shouldStop));
  }

  /** Takes a layout that is better once it has been made whole. */
  private offer(layout: Layout): void {
    if (!servesAllOf(layout, this.layout)) this.mender(layout, "serving").serve(servedIn(this.layout));
    const isBetter = (layout.cost - this.layout.cost || layout.count - this.layout.count) < 0;
    if (isBetter && servesAllOf(layout, this.layout)) this.layout = layout;
    this.report(this.layout.cost);
  }

  private report(cost: number): void {
    this.cost = cost;
    this.controls.onChange();
  }

  private mender(layout: Layout, share: "serving" | "mending"): Mender {
    return new Mender(layout, this.random, workFor(this.part, this.controls, share));
  }
}

/** What it is worth to find each served client a new beam: 1, and its demand against the mean on its beam. */
function burdensIn({ part, binOf }: Layout): Float64Array {
  return Float64Array.from(binOf, (bin, client) =>
    bin ? 1 + (part.demands[client] * bin.links.length) / (bin.load || 1) : 0,
  );
}
