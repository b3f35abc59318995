/** Values are scanned in runs of this many, which keeps the tree over them small enough to stay in cache. */
const RUN = 8;

/** Finds the next value under a threshold, in time logarithmic in the distance to it. */
export class MinTree {
  /** The least value that the latest search passed over. Any threshold up to it finds the same index. */
  leastPassed = Infinity;
  private readonly values: Float64Array;
  private readonly leaves: number;
  private readonly nodes: Float64Array;

  constructor(values: Float64Array) {
    const wholeRuns = Math.floor(values.length / RUN);
    let leaves = 2;
    while (leaves <= wholeRuns + 1) leaves *= 2;
    // The leaves from the last, partial run on are under every threshold, so each search stops there at the latest.
    const nodes = new Float64Array(2 * leaves).fill(-Infinity, leaves + wholeRuns);
    for (let run = 0; run < wholeRuns; run++) {
      let least = Infinity;
      for (let index = run * RUN; index < (run + 1) * RUN; index++) least = Math.min(least, values[index]);
      nodes[leaves + run] = least;
    }
    for (let node = leaves - 1; node > 0; node--)
      nodes[node] = Math.min(nodes[2 * node], nodes[2 * node + 1]);
    this.values = values;
    this.leaves = leaves;
    this.nodes = nodes;
  }

  /** The first index from `start` on whose value is under `threshold`; the length when there is none. */
  firstBelow(start: number, threshold: number): number {
    const { values } = this;
    this.leastPassed = Infinity;
    let index = start;
    while (index < values.length && values[index] >= threshold) {
      this.pass(values[index]);
      if (++index % RUN === 0) index = this.firstRunBelow(index / RUN, threshold) * RUN;
    }
    return Math.min(index, values.length);
  }

  private firstRunBelow(start: number, threshold: number): number {
    const { leaves, nodes } = this;
    let node = leaves + start;
    for (; nodes[node] >= threshold; node = node & 1 ? (node + 1) >> 1 : node + 1) this.pass(nodes[node]);
    while (node < leaves) {
      node *= 2;
      if (nodes[node] >= threshold) this.pass(nodes[node++]);
    }
    return node - leaves;
  }

  private pass(value: number): void {
    if (value < this.leastPassed) this.leastPassed = value;
  }
}
