/** Finds the next value under a threshold, in time logarithmic in the distance to it. */
export class MinTree {
  /** The least value that the latest search passed over. Any threshold up to it finds the same index. */
  leastPassed = Infinity;
  private readonly length: number;
  private readonly leaves: number;
  private readonly nodes: Float64Array;

  constructor(values: Float64Array) {
    let leaves = 1;
    while (leaves <= values.length) leaves *= 2;
    // The leaves past the end are under every threshold, so each search stops there at the latest.
    const nodes = new Float64Array(2 * leaves).fill(-Infinity, leaves + values.length);
    nodes.set(values, leaves);
    for (let node = leaves - 1; node > 0; node--)
      nodes[node] = Math.min(nodes[2 * node], nodes[2 * node + 1]);
    this.length = values.length;
    this.leaves = leaves;
    this.nodes = nodes;
  }

  /** The first index from `start` on whose value is under `threshold`; the length when there is none. */
  firstBelow(start: number, threshold: number): number {
    const { leaves, nodes } = this;
    let least = Infinity;
    let node = leaves + Math.min(start, this.length);
    for (; nodes[node] >= threshold; node = node & 1 ? (node + 1) >> 1 : node + 1) {
      if (nodes[node] < least) least = nodes[node];
    }
    while (node < leaves) {
      node *= 2;
      if (nodes[node] < threshold) continue;
      if (nodes[node] < least) least = nodes[node];
      node++;
    }
    this.leastPassed = least;
    return node - leaves;
  }
}
