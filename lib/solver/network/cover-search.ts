/**
 * The search for few windows that cover everyone, with no thought of capacity. It holds one window fewer than the
 * best cover has, and swaps windows until that many will do. Clients gain weight while they are open, so that the
 * hard ones come to steer it.
 */
import { turn } from "../packing/problem.ts";
import type { WorkLimit } from "../work-limit.ts";
import { WindowFinder } from "./best-window.ts";
import { Coverage } from "./coverage.ts";
import { type Fixed, linksOf, type Part } from "./part.ts";
import type { Random } from "./random.ts";
import type { Window } from "./windows.ts";

const STEPS_BETWEEN_STOP_CHECKS = 16;
/** The share of steps that first try to aim a nearby window anew. The others move windows from afar. */
const REAIMING = 0.9;
/** A window is near a client that it misses by less than about this share of its width. */
const NEAR = 0.3;
/** The window to drop is the best of a run of this many. */
const WINDOWS_COMPARED = 600;
const WORK_OF_A_STEP = 100;

export class CoverSearch {
  /** The last whole cover. */
  best: Window[] | undefined;
  readonly coverage: Coverage;
  private readonly part: Part;
  private readonly random: Random;
  private readonly finder: WindowFinder;
  private most = Infinity;
  /** Finite only while the previous plan's beams are being won back: the most windows that are not among them. */
  private mostNew = Infinity;
  private newCount = 0;

  /** The start need not cover everyone. */
  constructor(part: Part, isWanted: Uint8Array, start: Window[], random: Random) {
    this.part = part;
    this.random = random;
    this.coverage = new Coverage(part, isWanted);
    this.finder = new WindowFinder(part, this.coverage, random);
    for (const window of start) this.add(window);
  }

  /** Looks for ever smaller covers, down to `target`. */
  shrink(target: number, work: WorkLimit, onBetter?: (count: number) => void): void {
    while ((this.best?.length ?? Infinity) > target) {
      this.most = (this.best?.length ?? Infinity) - 1;
      if (!this.findCover(work)) return;
      onBetter?.(this.coverage.windows.length);
    }
  }

  /** Looks for covers of at most `most` windows, with ever fewer that are new. It goes on from a whole cover. */
  winBack(most: number, work: WorkLimit): void {
    this.most = most;
    do this.mostNew = this.newCount - 1;
    while (this.mostNew >= 0 && this.findCover(work));
  }

  private findCover(work: WorkLimit): boolean {
    const { coverage, finder, random } = this;
    const { open, weights, windows } = coverage;
    this.trim(false);
    for (let step = 0; !coverage.isWhole(); step++) {
      if (step % STEPS_BETWEEN_STOP_CHECKS === 0 && work.exhausted) return false;
      const client = open[random.below(open.length)];
      const isFull = windows.length >= this.most;
      if (!(isFull && random.uniform() < REAIMING && this.reaim(client))) {
        this.add(this.keptThrough(client) ?? finder.through(client));
        this.trim(true);
      }
      for (const other of open) weights[other]++;
      work.spend(WORK_OF_A_STEP + open.length + coverage.takeWork() + finder.work);
      finder.work = 0;
    }
    this.best = [...windows];
    return true;
  }

  /** Replaces a window that just misses the client by the best one through it, unless that loses weight. */
  private reaim(client: number): boolean {
    const { coverage, finder } = this;
    const near = this.nearTo(client);
    if (near < 0 || (coverage.windows[near].kept && this.newCount >= this.mostNew)) return false;
    const loss = coverage.losses[near];
    const old = this.drop(near);
    const window = finder.through(client);
    this.add(finder.gain >= loss ? window : old);
    return finder.gain >= loss;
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

  /** Drops the windows that are least missed until there are few enough. One just added goes only if no other can. */
  private trim(sparesLast: boolean): void {
    const { windows, losses } = this.coverage;
    while (windows.length > this.most || this.newCount > this.mostNew) {
      const onlyNew = this.newCount > this.mostNew;
      const size = windows.length - (sparesLast ? 1 : 0);
      const compared = onlyNew ? size : Math.min(size, WINDOWS_COMPARED);
      let cheapest = windows.length - 1;
      let least = Infinity;
      for (
        let seen = 0, slot = this.random.below(size);
        seen < compared;
        seen++, slot = slot + 1 < size ? slot + 1 : 0
      ) {
        if (losses[slot] >= least || (onlyNew && windows[slot].kept)) continue;
        least = losses[slot];
        cheapest = slot;
      }
      this.finder.work += compared >> 1;
      this.drop(cheapest);
    }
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
    return best && { mast: best.mast, start: 0, width: 0, kept: best };
  }
}
