/**
 * The search for few windows that cover everyone, with no thought of capacity. It holds one window fewer than the
 * best cover has, and swaps windows until that many will do. Clients gain weight while they are open, so that the
 * hard ones come to steer it.
 */
import type { WorkLimit } from "../work-limit.ts";
import { WindowFinder } from "./best-window.ts";
import { Coverage, type Placed } from "./coverage.ts";
import { type Fixed, linksOf, type Part } from "./part.ts";
import type { Random } from "./random.ts";
import type { Window } from "./windows.ts";

const STEPS_BETWEEN_STOP_CHECKS = 16;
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
      onBetter?.(this.coverage.placed.length);
    }
  }

  /** Looks for covers of at most `most` windows, with ever fewer that are new. It goes on from a whole cover. */
  winBack(most: number, work: WorkLimit): void {
    this.most = most;
    do this.mostNew = this.newCount - 1;
    while (this.mostNew >= 0 && this.findCover(work));
  }

  private findCover(work: WorkLimit): boolean {
    const { coverage, finder } = this;
    const { open, weights, placed } = coverage;
    this.trim(undefined);
    for (let step = 0; !coverage.isWhole(); step++) {
      if (step % STEPS_BETWEEN_STOP_CHECKS === 0 && work.exhausted) return false;
      const client = open[this.random.below(open.length)];
      const kept = this.mostNew < Infinity ? this.keptThrough(client) : undefined;
      this.trim(this.add(kept ?? finder.through(client)));
      for (const other of open) weights[other]++;
      work.spend(WORK_OF_A_STEP + placed.length + open.length + coverage.takeWork() + finder.work);
      finder.work = 0;
    }
    this.best = placed.map(({ window }) => window);
    return true;
  }

  private add(window: Window): Placed {
    if (!window.kept) this.newCount++;
    return this.coverage.add(window);
  }

  /** Drops the windows that are least missed until there are few enough. The one just added goes last. */
  private trim(added: Placed | undefined): void {
    const { placed, losses } = this.coverage;
    while (placed.length > this.most || this.newCount > this.mostNew) {
      const onlyNew = this.newCount > this.mostNew;
      let cheapest = added as Placed;
      let least = Infinity;
      for (const other of placed) {
        if (losses[other.slot] >= least || other === added || (onlyNew && other.window.kept)) continue;
        least = losses[other.slot];
        cheapest = other;
      }
      if (!cheapest.window.kept) this.newCount--;
      this.coverage.drop(cheapest);
    }
  }

  /** Half the time, the previous plan's beam over this client that gains the most. */
  private keptThrough(client: number): Window | undefined {
    if (this.mostNew > 0 && this.random.below(2) === 0) return undefined;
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
