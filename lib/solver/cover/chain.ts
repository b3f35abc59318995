import type { MinTree } from "./min-tree.ts";

/**
 * Blocks laid end to end from one point, covering whatever is tall for `width`. It is a table by beam
 * count, filled one count at a time and only as far as it is asked.
 */
export class Chain {
  /** `next[k]` is the first tall point that k beams leave uncovered. */
  readonly next: number[] = [];
  /** `far[k]` is the furthest end of a block that is known to be reached with k beams... */
  readonly far: number[];
  /** ...and that block starts at `next[from[k]]`. */
  readonly from: number[] = [0];
  /** The table so far is the same for every width from `width` up to this one. */
  sameUpTo = Infinity;
  /** Most beams of this chain over one point. */
  readonly depth: number;
  private readonly width: number;
  private readonly tolerances: MinTree;

  constructor(tolerances: MinTree, first: number, width: number, depth: number) {
    this.tolerances = tolerances;
    this.width = width;
    this.depth = depth;
    this.far = [first - 1];
    this.settle();
  }

  /** The highest count whose entry is final. */
  get beams(): number {
    return this.next.length - 1;
  }

  /** Offers a block that starts at the first uncovered point. */
  offer(blockBeams: number, end: number): void {
    const { far, from, beams } = this;
    const total = beams + blockBeams;
    while (far.length <= total) {
      far.push(-1);
      from.push(0);
    }
    if (end <= far[total]) return;
    far[total] = end;
    from[total] = beams;
  }

  /** Makes the next count final, once every block that could end it has been offered. */
  settle(): void {
    const { tolerances, next } = this;
    next.push(tolerances.firstBelow(this.far[next.length] + 1, this.width));
    if (tolerances.leastPassed < this.sameUpTo) this.sameUpTo = tolerances.leastPassed;
  }

  /** The last point dealt with by `beams` beams, or by as many as were needed. */
  reach(beams: number): number {
    return this.next[Math.min(beams, this.beams)] - 1;
  }
}
