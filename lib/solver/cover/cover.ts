import type { Points } from "./points.ts";

/** A beam over the points `first..last`. On a circle, an index of `size` or more is in the second turn. */
export type Stretch = [first: number, last: number];

/**
 * Beams that are pairwise disjoint or nested, no two with the same first point. Each point is served by the
 * innermost beam over it. Some least cover always has this form.
 */
export type Cover = Stretch[];

export interface BoundedCover {
  cover: Cover;
  /** No cover has fewer beams. */
  lowerBound: number;
}

/** Asked now and then during a search; `true` ends it with the best cover so far. */
export type StopRule = () => boolean;

/** Unwinds a search whose stop rule has fired. Never leaves the solver. */
export class SearchStopped extends Error {}

export interface SearchOptions {
  /** Most beams over one position. Default: no limit. */
  maxOverlap?: number;
  /** Which of how many ranges of cuts to try. Default: all cuts. */
  shard?: { index: number; of: number };
  shouldStop?: StopRule;
}

export interface SearchOutcome {
  /** Always valid. The shortest over all shards, the earliest in a tie, does not depend on their number. */
  cover: Cover;
  /** Every cut of the shard was settled. When all shards are complete, their shortest cover is a minimum. */
  complete: boolean;
}

/** Runs a search that keeps its best cover up to date, and says whether it ran to its end. */
export function ranToEnd(search: () => void): boolean {
  try {
    search();
    return true;
  } catch (error) {
    if (error instanceof SearchStopped) return false;
    throw error;
  }
}

/** Room for indices into the cover, or -1. The narrowest, so that scattered writes to it stay in cache. */
function beamColumn(length: number, cover: Cover): Int8Array | Int32Array {
  return cover.length < 128 ? new Int8Array(length) : new Int32Array(length);
}

/** For each point, the index in `cover` of the beam that serves it. */
function servingBeams({ size }: Points, cover: Cover): Int8Array | Int32Array {
  const length = (beam: number): number => cover[beam][1] - cover[beam][0] + 1;
  const serving = beamColumn(size, cover).fill(-1);
  for (const beam of [...cover.keys()].sort((a, b) => length(a) - length(b))) {
    const [first, last] = cover[beam];
    for (let index = first; index <= last; ) {
      const point = index < size ? index : index - size;
      // Inner beams came first, and one is always met at its own first point.
      if (serving[point] >= 0) index += length(serving[point]);
      else {
        serving[point] = beam;
        index++;
      }
    }
  }
  return serving;
}

/** The most beams over any one point. */
export function overlapOf({ size }: Points, cover: Cover): number {
  const steps = new Int32Array(2 * size + 1);
  for (const [first, last] of cover) {
    steps[first]++;
    steps[last + 1]--;
  }
  for (let index = 1; index < steps.length; index++) steps[index] += steps[index - 1];
  let most = 0;
  for (let point = 0; point < size; point++) most = Math.max(most, steps[point] + steps[point + size]);
  return most;
}

export interface Served {
  /** Indices into the input, rising. */
  members: number[];
  /** The positions of the first and last point served. */
  arc: [start: number, end: number];
}

/** Who each beam of the cover serves. */
export function groupsOf(points: Points, cover: Cover): Served[] {
  const { size, x, inputs } = points;
  const serving = servingBeams(points, cover);
  const beamOf = beamColumn(inputs.length, cover);
  const counts = new Int32Array(cover.length);
  for (let rank = 0, point = -1; rank < inputs.length; rank++) {
    const input = inputs[rank];
    if (input >= 0) point++;
    beamOf[input >= 0 ? input : ~input] = serving[point];
    counts[serving[point]]++;
  }
  // Made at their full length, since growing them would cost a large site as much as its search.
  const members = cover.map((_, beam) => new Array<number>(counts[beam]));
  for (let input = beamOf.length - 1; input >= 0; input--)
    members[beamOf[input]][--counts[beamOf[input]]] = input;
  return cover.map(([first, last], beam): Served => {
    let end = last;
    // An inner beam may end where this one does.
    while (serving[end % size] !== beam) end--;
    return { members: members[beam], arc: [x[first % size], x[end % size]] };
  });
}
