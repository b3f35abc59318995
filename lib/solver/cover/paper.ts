/** The paper's dynamic programme as written, with a solve at every cut: the readable reference for `exact`. */
import {
  type Cover,
  ranToEnd,
  type SearchOptions,
  type SearchOutcome,
  SearchStopped,
  type StopRule,
} from "./cover.ts";
import { type Points, unrolled } from "./points.ts";
import { sweep } from "./sweep.ts";

/**
 * The most distinct positions that `paper` takes. Recurrence (1) needs O(n³) memory and O(n⁴) time, once for
 * each depth of an overlap limit; recurrence (2) needs O(n²) and O(n³); a circle multiplies the time by n.
 */
export function paperSizeLimit(onCircle: boolean, maxOverlap = Infinity): number {
  if (maxOverlap === 1) return onCircle ? 20_000 : Infinity;
  if (maxOverlap === 2) return onCircle ? 500 : 1500;
  const unlimited = onCircle ? 200 : 500;
  if (maxOverlap >= unlimited) return unlimited;
  return Math.max(maxOverlap, Math.floor(unlimited / Math.cbrt(maxOverlap - 2)));
}

export function paper(points: Points, options: SearchOptions = {}): SearchOutcome {
  const { maxOverlap = Infinity, shard = { index: 0, of: 1 }, shouldStop = () => false } = options;
  const { size, period, x, w } = unrolled(points);
  const depth = maxOverlap >= size ? Infinity : maxOverlap;
  const cuts = period === undefined ? 1 : size;
  const [start, end] = [0, 1].map((side) => Math.ceil((cuts * (shard.index + side)) / shard.of));
  let best: Cover | undefined;
  const complete = ranToEnd(() => {
    for (let cut = start; cut < end; cut++) {
      if (shouldStop()) throw new SearchStopped();
      const line = new Recurrence(x.subarray(cut, cut + size), w.subarray(cut, cut + size), shouldStop);
      const cover = line.cover(0, size - 1, Infinity, depth);
      if (!best || cover.length < best.length) best = cover.map(([first, last]) => [cut + first, cut + last]);
    }
  });
  const swept = sweep(points).cover;
  return { cover: best && best.length < swept.length ? best : swept, complete };
}

/** N for one height and depth. */
interface Layer {
  /** The paper's height h, as the width of a beam that high. Only points tall for it need covering. */
  width: number;
  depth: number;
  /** N(i, j) at `j(j + 1)/2 + i`, or 0 until it is known. */
  counts: Uint16Array;
}

/**
 * Recurrence (1), with the depth left to nest in as a fourth index. At depth 1 the count is VSRC2's, so a
 * depth of 2 is recurrence (2). The paper leaves out the empty case, and as written it calls itself forever
 * at k = j and whenever h′ ≤ h: shrinking i..j to the points above h first mends all three.
 */
class Recurrence {
  private readonly x: Float64Array;
  private readonly w: Float64Array;
  private readonly shouldStop: StopRule;
  private readonly layers = new Map<number, Layer>();
  private readonly ascending: Float64Array;

  constructor(x: Float64Array, w: Float64Array, shouldStop: StopRule) {
    this.x = x;
    this.w = w;
    this.shouldStop = shouldStop;
    this.ascending = w.toSorted();
  }

  /** The beams behind N(from, to, h). */
  cover(from: number, to: number, width: number, depth: number): Cover {
    if (depth === 1) return this.disjointCover(from, to, width);
    const { x, w } = this;
    let [i, j] = [from, to];
    while (i <= j && w[i] >= width) i++;
    while (i <= j && w[j] >= width) j--;
    if (i > j) return [];
    const layer = this.layer(width, depth);
    const least = this.count(i, j, layer);
    for (let k = i; k < j; k++) {
      if (this.count(i, k, layer) + this.count(k + 1, j, layer) > least) continue;
      return [...this.cover(i, k, width, depth), ...this.cover(k + 1, j, width, depth)];
    }
    return [[i, j], ...this.cover(i + 1, j - 1, x[j] - x[i], depth - 1)];
  }

  private count(i: number, j: number, layer: Layer): number {
    const { x, w } = this;
    if (i > j) return 0;
    const cell = ((j * (j + 1)) >> 1) + i;
    if (layer.counts[cell] > 0) return layer.counts[cell];
    let least = Infinity;
    if (w[i] >= layer.width) least = this.count(i + 1, j, layer);
    else if (w[j] >= layer.width) least = this.count(i, j - 1, layer);
    else {
      if (cell % 256 === 0 && this.shouldStop()) throw new SearchStopped();
      const span = x[j] - x[i];
      if (span <= w[i] && span <= w[j]) least = 1 + this.nestedCount(i + 1, j - 1, span, layer.depth - 1);
      for (let k = i; k < j; k++)
        least = Math.min(least, this.count(i, k, layer) + this.count(k + 1, j, layer));
    }
    layer.counts[cell] = least;
    return least;
  }

  private nestedCount(i: number, j: number, width: number, depth: number): number {
    return depth === 1 ? this.disjointCover(i, j, width).length : this.count(i, j, this.layer(width, depth));
  }

  /** The paper's N¹: VSRC2 over the points of `from..to` that are tall for `width`. */
  private disjointCover(from: number, to: number, width: number): Cover {
    const { x, w } = this;
    const cover: Cover = [];
    let least = 0;
    for (let point = from; point <= to; point++) {
      if (w[point] >= width) continue;
      const open = cover.at(-1);
      least = Math.min(least, w[point]);
      if (open && x[point] - x[open[0]] <= least) open[1] = point;
      else {
        cover.push([point, point]);
        least = w[point];
      }
    }
    return cover;
  }

  /** Widths with the same tall points share a layer, so there are at most n + 1 for each depth. */
  private layer(width: number, depth: number): Layer {
    const size = this.x.length;
    const tallPoints = this.ascending.findLastIndex((tolerance) => tolerance < width) + 1;
    const key = (depth === Infinity ? 0 : depth) * (size + 1) + tallPoints;
    let layer = this.layers.get(key);
    if (!layer) {
      layer = { width, depth, counts: new Uint16Array((size * (size + 1)) / 2) };
      this.layers.set(key, layer);
    }
    return layer;
  }
}
