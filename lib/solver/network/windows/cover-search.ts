/**
 * The search for cheap windows that cover everyone, with no thought of capacity. It holds windows that cost less than
 * the best cover does, and swaps them until they will do. Clients gain weight while they are open, so that the
 * hard ones come to steer it.
 */
import { turn } from "../../packing/problem.ts";
import type { WorkLimit } from "../../work-limit.ts";
import { hasRents, NEARLY_FREE } from "../costs.ts";
import { type Fixed, linksOf, type Part } from "../part.ts";
import type { Random } from "../random.ts";
import { WindowFinder } from "./best-window.ts";
import { Coverage } from "./coverage.ts";
import { type Window, windowOn } from "./windows.ts";

const STEPS_BETWEEN_STOP_CHECKS = 16;
/** The share of steps that first try to aim a nearby window anew. The others move windows from afar. */
const REAIMING = 0.9;
/** A window is near a client that it misses by less than about this share of its width. */
const NEAR = 0.3;
/** The window to drop is the best of a run of this many. */
const WINDOWS_COMPARED = 600;
const SHARE_OF_A_DEPARTURE = 0.15;
/** How much more a mast is missed when the programme builds all of it. */
const LOYALTY = 2;
const WORK_OF_A_STEP = 100;

export class CoverSearch {
  /** The last whole cover. */
  best: Window[] | undefined;
  bestCost = Infinity;
  readonly coverage: Coverage;
  private readonly part: Part;
  private readonly random: Random;
  private readonly finder: WindowFinder;
  private readonly cheapest: number;
  readonly favour: Map<number, number>;
  private readonly hasRents: boolean;
  /** What the windows may cost. */
  private most = Infinity;
  /** Finite only while the previous plan's beams are being won back: the most windows that are not among them. */
  private mostNew = Infinity;
  private newCount = 0;

  /** The start need not cover everyone. `favour` has how much of each mast the covering programme builds, where that is known. */
  constructor(
    part: Part,
    isWanted: Uint8Array,
    start: Window[],
    random: Random,
    favour = new Map<number, number>(),
  ) {
    this.favour = favour;
    this.part = part;
    this.random = random;
    this.cheapest = part.masts
      .flatMap(({ kinds }) => kinds)
      .reduce((least, { cost }) => Math.min(least, cost || 1), Infinity);
    this.hasRents = hasRents(part);
    this.coverage = new Coverage(part, isWanted, start.length);
    this.finder = new WindowFinder(part, this.coverage, random, favour);
    for (const window of start) this.add(window);
  }

  /** Looks for ever cheaper covers, down to `target`. */
  shrink(target: number, work: WorkLimit, onBetter?: (cost: number) => void): void {
    while (this.bestCost > target) {
      this.most = this.bestCost - 1;
      if (!this.findCover(work)) return;
      onBetter?.(this.bestCost);
    }
  }

  /** From the previous plan's windows, looks for a cover that costs at most `most`, and allows ever more that are new. */
  depart(most: number, work: WorkLimit): void {
    const whole = this.coverage.windows.length;
    this.most = most;
    for (this.mostNew = 1; !this.findCover(work.share(SHARE_OF_A_DEPARTURE)) && this.mostNew < whole; ) {
      this.mostNew += 1 + (this.mostNew >> 1);
    }
    this.mostNew = Infinity;
  }

  /** Looks for covers that cost at most `most`, with ever fewer windows that are new. It goes on from a whole cover. */
  winBack(most: number, work: WorkLimit): void {
    this.most = most;
    do this.mostNew = this.newCount - 1;
    while (this.mostNew >= 0 && this.findCover(work));
  }

  private findCover(work: WorkLimit): boolean {
    const { coverage, finder, random } = this;
    const { open, weights, windows } = coverage;
    this.trim();
    for (let step = 0; !coverage.isWhole(); step++) {
      if (step % STEPS_BETWEEN_STOP_CHECKS === 0 && work.exhausted) return false;
      const client = open[random.below(open.length)];
      const isFull = coverage.cost + this.cheapest > this.most;
      if (!(isFull && random.uniform() < REAIMING && this.reaim(client))) {
        const window = this.keptThrough(client) ?? finder.through(client);
        this.add(window);
        this.trim(window);
      }
      for (const other of open) weights[other]++;
      work.spend(WORK_OF_A_STEP + open.length + coverage.takeWork() + finder.work);
      finder.work = 0;
    }
    this.best = [...windows];
    this.bestCost = coverage.cost;
    return true;
  }

  /** Replaces a window that just misses the client by the best one through it, unless that loses weight. */
  private reaim(client: number): boolean {
    const { coverage, finder } = this;
    const near = this.nearTo(client);
    if (near < 0 || (coverage.windows[near].kept && this.newCount >= this.mostNew)) return false;
    const loss = coverage.losses[near];
    const old = this.drop(near);
    const window = finder.through(client, this.most - coverage.cost);
    const isNoWorse = finder.gain > 0 && finder.gain >= loss;
    this.add(isNoWorse ? window : old);
    return isNoWorse;
  }

  /** One of the windows that come nearest to covering the client, or -1. */
  private nearTo(client: number): number {
    const { firstOf, byClient, links } = this.part;
    const { atMast, starts, widths } = this.coverage;
    let nearest = -1;
    let least = NEAR;
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      for (const slot of atMast[links.mast[link]]) {
        const width = widths[slot];
        const ahead = turn(starts[slot], links.azimuth[link]);
        const aside = ahead > width ? Math.min(ahead - width, 360 - ahead) : 0;
        const miss = (aside + Math.max(0, width - links.tolerance[link])) / width;
        if (!(miss < least)) continue;
        const blurred = miss / (0.1 + 0.9 * this.random.uniform());
        if (blurred >= least) continue;
        least = blurred;
        nearest = slot;
      }
      this.finder.work += 4 + 3 * atMast[links.mast[link]].length;
    }
    return nearest;
  }

  private add(window: Window): void {
    if (!window.kept) this.newCount++;
    this.coverage.add(window);
  }

  private drop(slot: number): Window {
    const window = this.coverage.drop(slot);
    if (!window.kept) this.newCount--;
    return window;
  }

  /** Drops what is least missed for its cost, until the rest is cheap enough. One just added goes only if no other can. */
  private trim(spared?: Window): void {
    const { coverage } = this;
    const { windows, losses, atMast } = coverage;
    while (coverage.cost > this.most || this.newCount > this.mostNew || windows.length === losses.length) {
      const onlyNew = this.newCount > this.mostNew;
      const size = windows.length;
      const compared = onlyNew ? size : Math.min(size, WINDOWS_COMPARED);
      let choice = -1;
      let isWholeMast = false;
      let least = Infinity;
      for (
        let seen = 0, slot = this.random.below(size);
        seen < compared;
        seen++, slot = slot + 1 < size ? slot + 1 : 0
      ) {
        const window = windows[slot];
        if (window === spared || (onlyNew && window.kept)) continue;
        const alone = losses[slot] / (window.cost || NEARLY_FREE);
        const withMast =
          this.hasRents && !onlyNew && window.mast !== spared?.mast ? this.closingLoss(slot) : Infinity;
        if (alone >= least && withMast >= least) continue;
        least = Math.min(alone, withMast);
        choice = slot;
        isWholeMast = withMast < alone;
      }
      this.finder.work += this.hasRents ? 2 * compared : compared;
      const beside = atMast[this.drop(choice < 0 ? windows.indexOf(spared as Window) : choice).mast];
      while (isWholeMast && beside.length > 0) this.drop(beside[0]);
    }
  }

  /** The weight that is lost for the money that is saved, if the window's mast is given up. Its first window speaks for it. */
  private closingLoss(slot: number): number {
    const { windows, losses, atMast } = this.coverage;
    const { mast } = windows[slot];
    let saved = this.part.masts[mast].cost;
    if (saved === 0 || atMast[mast][0] !== slot) return Infinity;
    let loss = 0;
    for (const other of atMast[mast]) {
      loss += losses[other];
      saved += windows[other].cost;
    }
    return (loss / saved) * (1 + LOYALTY * (this.favour.get(mast) ?? 0));
  }

  /** While beams are won back, half the time, the previous plan's beam over this client that gains the most. */
  private keptThrough(client: number): Window | undefined {
    if (this.mostNew === Infinity || (this.mostNew > 0 && this.random.below(2) === 0)) return undefined;
    const { links, masts } = this.part;
    const { openLinks, openEnds, weights } = this.coverage;
    let best: Fixed | undefined;
    let most = 0;
    for (const link of linksOf(this.part, client)) {
      const mast = links.mast[link];
      for (const beam of masts[mast].fixed) {
        if (beam.installed || !beam.covers.has(link)) continue;
        let gain = 0;
        for (let place = masts[mast].first; place < openEnds[mast]; place++) {
          if (beam.covers.has(openLinks[place])) gain += weights[links.client[openLinks[place]]];
        }
        if (gain > most) [best, most] = [beam, gain];
      }
    }
    return best && windowOn(best);
  }
}
