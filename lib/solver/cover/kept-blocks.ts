import type { WorkLimit } from "../core/work-limit.ts";
import { type Cover, SearchStopped } from "./cover.ts";
import { MinTree } from "./min-tree.ts";
import { horizon, lastWithin, loneReaches, type Unrolled } from "./points.ts";

/** Lists wait for one another on the call stack, so the search stops where they nest this deep. */
const MOST_WAITING = 500;

/** A beam that cannot be turned. It covers those of its points that are not tall for `width`. */
export interface OldBeam {
  /** In the first turn. */
  first: number;
  /** Infinite on a full-circle beam, which may start anywhere. */
  last: number;
  /** At least its span. */
  width: number;
}

export interface Kept {
  cover: Cover;
  /** For each beam of the cover, the index of the old beam that it is, if it is one. */
  old: (number | undefined)[];
}

/** One way to cover everything before `next` with `beams` beams, `kept` of them old. */
interface Progress {
  beams: number;
  kept: number;
  next: number;
}

/** An outer beam, with the chain inside it. Its indices are as seen from the first turn. */
interface Block extends Progress {
  old?: number;
  inner?: Link;
}

/** The end of a chain. All but the empty chain have a last block, which starts where the link before ends. */
interface Link extends Progress {
  before?: Link;
  block?: Block;
}

/**
 * The beam-count method of `Blocks`, with a second aim: for each count it holds every trade between getting
 * further and keeping more. Those are few, as a way that lags a whole beam behind the best is of no use.
 */
export class KeptBlocks {
  /** Whether some list lacks blocks because only so many widths are tried. */
  leftOutWidths = false;
  private readonly points: Unrolled;
  private readonly tolerances: MinTree;
  private readonly loneReach: Int32Array;
  /** The old beams and those of the known cover, whose widths are always tried. */
  private readonly beams: (OldBeam & { old?: number })[];
  private readonly widthsTried: number;
  private readonly work: WorkLimit;
  private readonly lists = new Map<number, Block[]>();
  private waiting = 0;

  constructor(points: Unrolled, known: Cover, old: OldBeam[], widthsTried: number, work: WorkLimit) {
    const { x, w } = points;
    this.points = points;
    this.tolerances = new MinTree(w);
    this.loneReach = loneReaches(points);
    this.widthsTried = widthsTried;
    this.work = work;
    this.beams = [
      ...old.map((beam, index) => ({ ...beam, old: index })),
      ...known.map(([first, last]) => ({ first, last, width: x[last] - x[first] })),
    ];
  }

  /** The least cover that starts at `cut`, with the most old beams; nothing if it needs over `most`. */
  from(cut: number, maxOverlap: number, most: number): Kept | undefined {
    const last = horizon(this.points, cut);
    const depth = maxOverlap >= most ? Infinity : maxOverlap;
    const whole = this.chain(cut, Infinity, depth, () => last, most).findLast(({ next }) => next > last);
    if (!whole) return undefined;
    const found: Kept = { cover: [], old: [] };
    const used = new Set<number | undefined>();
    const chains: [end: Link, turn: number, enclosureEnd: number][] = [[whole, 0, last]];
    for (const [end, turn, enclosureEnd] of chains) {
      for (let link = end; link.before && link.block; link = link.before) {
        const first = link.before.next + turn;
        if (first > enclosureEnd) continue;
        const shift = first - (first % this.points.size);
        const { next, old, inner } = link.block;
        const blockEnd = Math.min(next - 1 + shift, enclosureEnd);
        found.cover.push([first, blockEnd]);
        // An overlap limit can split an old beam in two. Then one part is a new beam.
        found.old.push(used.has(old) ? undefined : old);
        used.add(old);
        if (inner) chains.push([inner, shift, blockEnd]);
      }
    }
    return found;
  }

  /**
   * The useful ways to cover what is tall for `width` from `first` on, by rising count. It ends once it is past
   * `lastFor(sameUpTo)`, where `sameUpTo` is the greatest width for which it would be the same.
   */
  private chain(
    first: number,
    width: number,
    depth: number,
    lastFor: (sameUpTo: number) => number,
    most = Infinity,
  ): Link[] {
    const { tolerances, work } = this;
    if (work.exhausted) throw new SearchStopped();
    const offers: Link[][] = [[{ beams: 0, kept: 0, next: first }]];
    const links: Link[] = [];
    let sameUpTo = Infinity;
    for (let beams = 0, furthest = -1; beams < offers.length; beams++) {
      const offered = usefulOf(offers[beams] ?? [], furthest);
      for (const link of offered) {
        link.next = tolerances.firstBelow(link.next, width);
        sameUpTo = Math.min(sameUpTo, tolerances.leastPassed);
      }
      const useful = usefulOf(offered, furthest);
      links.push(...useful);
      furthest = useful[0]?.next ?? furthest;
      if (furthest > lastFor(sameUpTo) || depth === 0 || beams === most) break;
      for (const before of useful) {
        const point = before.next % this.points.size;
        const list = this.listOf(point, depth);
        work.spend(list.length + 4);
        for (const block of list) {
          const total = beams + block.beams;
          const kept = before.kept + block.kept;
          const next = before.next + block.next - point;
          offers[total] ??= [];
          if (offers[total].some((other) => other.next >= next && other.kept >= kept)) continue;
          offers[total].push({ beams: total, kept, next, before, block });
        }
      }
    }
    return links;
  }

  private listOf(point: number, depth: number): Block[] {
    const key = depth === Infinity ? point : depth * this.points.size + point;
    let list = this.lists.get(key);
    if (!list) {
      if (++this.waiting > MOST_WAITING) throw new SearchStopped();
      list = this.build(point, depth);
      this.waiting--;
      this.lists.set(key, list);
    }
    return list;
  }

  private build(first: number, depth: number): Block[] {
    const { size, x, w } = this.points;
    const widest = lastWithin(x, first, horizon(this.points, first), w[first]);
    let tried = first + this.loneReach[first];
    const byCount: Block[][] = [[], [{ beams: 1, kept: 0, next: tried + 1 }]];

    /** Adds the blocks of one outer beam, and returns its last point. */
    const enclose = (width: number, lastFor: (sameUpTo: number) => number, old?: number): number => {
      let last = first;
      const links = this.chain(first + 1, width, depth - 1, (sameUpTo) => {
        last = lastFor(sameUpTo);
        return last;
      });
      for (const inner of links) {
        const beams = inner.beams + 1;
        const kept = inner.kept + (old === undefined ? 0 : 1);
        byCount[beams] ??= [];
        byCount[beams].push({ beams, kept, next: Math.min(inner.next, last + 1), old, inner });
      }
      return last;
    };
    const asFarAsFits = (sameUpTo: number): number => lastWithin(x, first, widest, sameUpTo);

    if (depth === 1) tried = widest;
    for (let widths = 0; tried < widest && widths < this.widthsTried; widths++)
      tried = enclose(x[tried + 1] - x[first], asFarAsFits);
    this.leftOutWidths ||= tried < widest;
    for (const beam of this.beams) {
      const ahead = beam.last - (first < beam.first ? first + size : first);
      if (ahead < 0 || w[first] < beam.width) continue;
      if (beam.old !== undefined) enclose(beam.width, () => first + Math.min(ahead, size - 1), beam.old);
      if (asFarAsFits(beam.width) > tried) enclose(beam.width, asFarAsFits);
    }

    let furthest = first;
    return byCount.flatMap((blocks) => {
      const useful = usefulOf(blocks, furthest);
      furthest = useful[0]?.next ?? furthest;
      return useful;
    });
  }
}

/** Of ways with one count, those that pass `furthest` and that no other matches in both respects, furthest first. */
function usefulOf<Way extends Progress>(ways: Way[], furthest: number): Way[] {
  if (ways.length > 1) ways.sort((a, b) => b.next - a.next || b.kept - a.kept);
  const useful: Way[] = [];
  for (const way of ways) {
    if (way.next > furthest && (useful.length === 0 || way.kept > useful[useful.length - 1].kept))
      useful.push(way);
  }
  return useful;
}
