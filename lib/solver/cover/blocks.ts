import { Chain } from "./chain.ts";
import { type Cover, SearchStopped } from "./cover.ts";
import { MinTree } from "./min-tree.ts";
import { horizon, lastWithin, loneReaches, type Unrolled } from "./points.ts";

const STEPS_BETWEEN_STOP_CHECKS = 4096;
/** The search stops, as at a time limit, when it holds this many numbers: roughly 400 MB. */
const MOST_NUMBERS_HELD = 32_000_000;
const NUMBERS_PER_LIST = 8;
const NUMBERS_PER_COUNT = 8;
/** A step takes as long as offering the pairs in this many numbers of a list. */
const NUMBERS_PER_STEP = 20;

/** A list being built. It yields the builds that it has to wait for, so nesting never deepens the call stack. */
type Build = Generator<Build, void, void>;

/**
 * The beam-count method. A *block* is an outer beam with all that nests in it. The list of a point holds
 * pairs (c, length): with c beams, the outermost starting at that point, all of the next `length` points can
 * be covered too. A list does not depend on what encloses it, so it is built once, when first needed.
 */
export class Blocks {
  private readonly points: Unrolled;
  private readonly tolerances: MinTree;
  /** The pair for c = 1, which every point has, is kept apart from the lists. */
  private readonly loneReach: Int32Array;
  private readonly lists = new Map<number, number[]>();
  private readonly shouldStop: (steps: number) => boolean;
  private steps = 0;
  private numbersOffered = 0;
  private numbersHeld = 0;

  constructor(points: Unrolled, shouldStop: (steps: number) => boolean) {
    this.points = points;
    this.tolerances = new MinTree(points.w);
    this.loneReach = loneReaches(points);
    this.shouldStop = shouldStop;
  }

  /** The effort so far, in steps. It grows as the time does, but is the same on every machine. */
  get work(): number {
    return this.steps + this.numbersOffered / NUMBERS_PER_STEP;
  }

  has(point: number, depth: number): boolean {
    return this.lists.has(this.keyOf(point, depth));
  }

  /** The lists so far, for another search of the same points to `adopt`: each one's key, length and numbers. */
  built(): Int32Array {
    let length = 0;
    for (const list of this.lists.values()) length += 3 + list.length;
    const packed = new Int32Array(length);
    let at = 0;
    for (const [key, list] of this.lists) {
      // A key may pass 32 bits, so it is kept as its depth and its point.
      packed.set([Math.floor(key / this.points.size), key % this.points.size, list.length], at);
      packed.set(list, at + 3);
      at += 3 + list.length;
    }
    return packed;
  }

  adopt(packed: Int32Array): void {
    for (let at = 0; at < packed.length; at += 3 + packed[at + 2]) {
      const list = Array.from(packed.subarray(at + 3, at + 3 + packed[at + 2]));
      this.lists.set(packed[at] * this.points.size + packed[at + 1], list);
      this.numbersHeld += NUMBERS_PER_LIST + list.length;
    }
  }

  /** The chain from `first`, filled until it passes `last` or has used `beams` beams. */
  chain(first: number, last: number, width: number, depth: number, beams = Infinity): Chain {
    const chain = new Chain(this.tolerances, first, width, depth);
    const waiting = [this.filling(chain, beams, last)];
    while (waiting.length > 0) {
      const step = waiting[waiting.length - 1].next();
      if (step.done) waiting.pop();
      else waiting.push(step.value);
    }
    return chain;
  }

  /** The beams of a chain that has just passed `last`. Blocks that run past their enclosure are trimmed. */
  beamsOf(outermost: Chain, last: number): Cover {
    const { size, x } = this.points;
    const cover: Cover = [];
    const chains: [chain: Chain, last: number][] = [[outermost, last]];
    for (let top = chains.pop(); top; top = chains.pop()) {
      const [{ beams, next, far, from, depth }, enclosureEnd] = top;
      for (let count = beams; count > 0; count = from[count]) {
        const first = next[from[count]];
        const end = Math.min(far[count], enclosureEnd);
        cover.push([first, end]);
        if (count - from[count] === 1) continue;
        // Measured in the first turn, as when the block was built, so that it rounds the same way.
        const turn = first < size ? 0 : size;
        const width = x[far[count] - turn] - x[first - turn];
        chains.push([this.chain(first + 1, end, width, depth - 1), end]);
      }
    }
    return cover;
  }

  private *filling(chain: Chain, beams: number, last: number): Build {
    for (let missing = this.fill(chain, beams, last); missing; missing = this.fill(chain, beams, last)) {
      yield missing;
    }
  }

  /** The hot loop. Where it meets a point with no list yet, it returns that build, and resumes when called again. */
  private fill(chain: Chain, beams: number, last: number): Build | undefined {
    const { size } = this.points;
    while (chain.beams < beams && chain.next[chain.beams] <= last) {
      if (this.steps++ % STEPS_BETWEEN_STOP_CHECKS === 0) this.stopIfDue();
      const first = chain.next[chain.beams];
      const point = first < size ? first : first - size;
      if (chain.depth > 1) {
        const list = this.lists.get(this.keyOf(point, chain.depth));
        if (!list) return this.build(point, chain.depth);
        this.numbersOffered += list.length;
        for (let pair = 0; pair < list.length; pair += 2) chain.offer(list[pair], first + list[pair + 1]);
      }
      chain.offer(1, first + this.loneReach[point]);
      chain.settle();
    }
    return undefined;
  }

  /**
   * Finds, for c = 2, 3, …, the furthest end of a block of c beams from `first`. An end is feasible when c − 1
   * beams cover what is tall for the width up to it. A wider beam has more tall points, so one chain bounds
   * the answer from both sides: no later end gets further than it does, and no earlier end less far.
   */
  private *build(first: number, depth: number): Build {
    const { size, x, w } = this.points;
    const last = lastWithin(x, first, horizon(this.points, first), w[first]);
    const list: number[] = [];
    /** A chain for a width that no end still in question is under: an upper bound for them all. */
    let narrowest: Chain | undefined;
    let covered = first + this.loneReach[first];
    let beams = 1;
    while (covered < last) {
      // A block is kept only if it beats the best with a beam fewer, followed by a lone beam. Few do, and
      // `narrowest` rules most of them out in one step.
      const endToEnd = covered + 1 + this.loneReach[(covered + 1) % size];
      beams++;
      this.numbersHeld += NUMBERS_PER_COUNT;
      let low = endToEnd;
      let high = last;
      for (let probe = narrowest ? 0 : 1; low < high; probe++) {
        const end = probe <= 1 ? low + 1 : (low + high + 1) >> 1;
        const chain =
          probe === 0 && narrowest
            ? narrowest
            : new Chain(this.tolerances, first + 1, x[end] - x[first], depth - 1);
        yield* this.filling(chain, beams - 1, last);
        const reached = chain.reach(beams - 1);
        high = Math.min(high, Math.max(reached, end - 1));
        if (reached > low) low = Math.max(low, lastWithin(x, first, Math.min(reached, high), chain.sameUpTo));
        if (end <= low + 1) narrowest = chain;
      }
      if (low > endToEnd) list.push(beams, low - first);
      covered = low;
    }
    this.numbersHeld += NUMBERS_PER_LIST + list.length - (beams - 1) * NUMBERS_PER_COUNT;
    this.lists.set(this.keyOf(first, depth), list);
  }

  private keyOf(point: number, depth: number): number {
    return depth === Infinity ? point : depth * this.points.size + point;
  }

  private stopIfDue(): void {
    if (this.numbersHeld > MOST_NUMBERS_HELD || this.shouldStop(this.steps)) throw new SearchStopped();
  }
}
