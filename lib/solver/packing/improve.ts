/** Drops beams one at a time, and finds their clients a place by moving others and re-aiming. */

import type { WorkLimit } from "../work-limit.ts";
import type { Partly } from "./construct.ts";
import {
  binWith,
  capacityWith,
  isDependant,
  isSound,
  keepsLimit,
  type Packing,
  type PackingProblem,
  widestOf,
} from "./problem.ts";
import { reaimed } from "./reaim.ts";
import { trimmed } from "./trim.ts";

/** Returns a packing with as few bins as the work allowed finds, and stops early at `target`. */
export function improve(problem: PackingProblem, start: Packing, target: number, work: WorkLimit): Packing {
  work.spend(10 * problem.items.length);
  if (work.exhausted) return start;
  const search = new Search(problem, work);
  let best = start;
  while (best.length > target && !work.exhausted) {
    const droppable = best.filter(({ sector }) => !sector);
    if (droppable.length === 0) break;
    const lightest = droppable.reduce((least, bin) => (bin.load < least.load ? bin : least));
    const smaller = search.place(
      best.filter((bin) => bin !== lightest),
      lightest.items,
    );
    if (!smaller) break;
    best = smaller.filter(({ sector, items }) => sector || items.length > 0);
  }
  return best;
}

export class Search {
  private readonly problem: PackingProblem;
  private readonly work: WorkLimit;
  /** What it costs to turn an item out. It grows while the item has no place, so hard items get to stay. */
  private readonly weights: Float64Array;
  private seed = 1;

  constructor(problem: PackingProblem, work: WorkLimit) {
    this.problem = problem;
    this.work = work;
    const widths = problem.items.map(widestOf);
    const narrowest = widths.reduce((least, width) => (width > 0 ? Math.min(least, width) : least), 360);
    this.weights = Float64Array.from(widths, (width) => narrowest / Math.max(width, narrowest));
  }

  /**
   * The packing with these items in it too, and no more bins; nothing if the work ends first. With `dropsDependants`,
   * one that is turned out and finds no other place stays out.
   */
  place(start: Packing, items: readonly number[], { dropsDependants = false } = {}): Packing | undefined {
    let [packing, homeless] = [start, [...items]];
    for (;;) {
      ({ packing, unplaced: homeless } = this.squeeze(packing, homeless));
      if (dropsDependants) homeless = homeless.filter((item) => !isDependant(this.problem.items[item]));
      if (homeless.length === 0) return packing;
      if (this.work.exhausted) return undefined;
      for (const item of homeless) this.weights[item] += 1;
      const [item] = homeless.splice(Math.floor(this.random() * homeless.length), 1);
      const forced = this.force(packing, item);
      [packing, homeless] = [forced.packing, homeless.concat(forced.unplaced)];
    }
  }

  /** The packing with those of the items for which a chain of moves makes room. Nobody is turned out. */
  squeeze(start: Packing, items: readonly number[]): Partly {
    const packing = [...start];
    let chains = new Chains(this.problem, packing, this.work);
    let isOver = false;
    const unplaced = items.filter((item) => {
      isOver ||= this.work.exhausted;
      if (isOver || !chains.insert(item)) return true;
      chains = new Chains(this.problem, packing, this.work);
      return false;
    });
    return { packing, unplaced };
  }

  /** The packing within the overlap limit, less the items that cost least to turn out. */
  trim(packing: Packing, spared?: number): Partly | undefined {
    return trimmed(this.problem, packing, this.weights, this.work, spared);
  }

  /** Re-aims the bin that can take the item most cheaply, and trims those in its way. */
  private force(packing: Packing, item: number): Partly {
    const { problem, weights, work } = this;
    let best = { packing, unplaced: [item] };
    let least = Infinity;
    for (const [index, current] of packing.entries()) {
      const noise = 0.75 + this.random() / 2;
      const offer = reaimed(problem, current, item, weights, least / noise, work);
      if (!offer) continue;
      const changed = packing.with(index, offer.bin);
      const cleared = keepsLimit(problem, packing, index, offer.bin)
        ? { packing: changed, unplaced: [] }
        : this.trim(changed, index);
      if (!cleared) break;
      const cost = noise * cleared.unplaced.reduce((sum, other) => sum + weights[other], offer.cost);
      if (cost < least) {
        const kept = new Set(offer.bin.items);
        const evicted = current.items.filter((member) => !kept.has(member));
        [best, least] = [{ packing: cleared.packing, unplaced: evicted.concat(cleared.unplaced) }, cost];
      }
      if (work.exhausted) break;
    }
    work.spend(packing.length + 1);
    return best;
  }

  private random(): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed / 2_147_483_647;
  }
}

/** An item on the move, with the bin that it leaves and the move that takes its place there. */
interface Move {
  item: number;
  from?: number;
  cause?: Move;
}

/**
 * A breadth-first search for a chain of moves, each into the place that the next one leaves, which ends in
 * a bin with room. What a failed search has seen leads nowhere, so it is kept for the next.
 */
class Chains {
  private readonly problem: PackingProblem;
  private readonly packing: Packing;
  private readonly work: WorkLimit;
  private readonly seen = new Set<number>();
  /** For each bin, the least demand that it was offered. A larger one displaces nobody new. */
  private readonly leastOffered: Float64Array;

  constructor(problem: PackingProblem, packing: Packing, work: WorkLimit) {
    this.problem = problem;
    this.packing = packing;
    this.work = work;
    this.leastOffered = new Float64Array(packing.length).fill(Infinity);
  }

  insert(first: number): boolean {
    const { problem, packing, seen, leastOffered } = this;
    const queue: Move[] = [{ item: first }];
    for (const move of queue) {
      if (this.work.exhausted) return false;
      const { demand } = problem.items[move.item];
      this.work.spend(packing.length);
      for (let index = 0; index < packing.length; index++) {
        if (demand >= leastOffered[index]) continue;
        const bin = packing[index];
        const capacity = capacityWith(problem, bin, move.item);
        if (capacity < 0 || passesThrough(move, index)) continue;
        const excess = bin.load + demand - capacity;
        if (excess <= 0) {
          if (this.apply(move, index)) return true;
          continue;
        }
        if (!this.allowed(move.item, index)) continue;
        leastOffered[index] = demand;
        this.work.spend(bin.items.length);
        for (const item of bin.items) {
          if (problem.items[item].demand < excess || seen.has(item)) continue;
          seen.add(item);
          queue.push({ item, from: index, cause: move });
        }
      }
    }
    return false;
  }

  private allowed(item: number, index: number): boolean {
    const { problem, packing } = this;
    if (packing.length <= problem.maxOverlap) return true;
    this.work.spend(packing.length + packing[index].items.length);
    return keepsLimit(problem, packing, index, binWith(problem, packing[index], item));
  }

  /** Makes the chain's moves, or none of them if together they break the overlap limit. */
  private apply(last: Move, into: number): boolean {
    const { problem } = this;
    const trial = [...this.packing];
    let index: number | undefined = into;
    let leaving: number | undefined;
    for (let move: Move | undefined = last; move && index !== undefined; move = move.cause) {
      const bin = binWith(problem, trial[index], move.item, leaving);
      this.work.spend(trial.length + bin.items.length);
      if (!isSound(problem, bin) || !keepsLimit(problem, trial, index, bin)) return false;
      trial[index] = bin;
      index = move.from;
      leaving = move.item;
    }
    Object.assign(this.packing, trial);
    return true;
  }
}

function passesThrough(last: Move, index: number): boolean {
  for (let move: Move | undefined = last; move; move = move.cause) if (move.from === index) return true;
  return false;
}
