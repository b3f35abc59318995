/** A k-d tree of masts in space, where neither the poles nor the antimeridian are special. */
import type { Vector } from "./chords.ts";

const LEAF_SIZE = 6;

interface Disc {
  mast: number;
  centre: Vector;
  reach: number;
}

/** It has the box round its discs' centres, and their longest reach. */
export type Node = { low: number[]; high: number[]; reach: number } & (
  | { discs: Disc[] }
  | { discs?: undefined; axis: number; split: number; below: Node; above: Node }
);

export function gapSquared({ low, high }: Node, target: Vector): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = Math.max(0, low[axis] - target[axis], target[axis] - high[axis]);
    square += gap * gap;
  }
  return square;
}

/** Visits the discs of every node that `enters` accepts. Of two halves, the one on the target's side is the first. */
export function walk(
  node: Node,
  target: Vector,
  enters: (node: Node, isFirst: boolean) => boolean,
  visit: (disc: Disc) => void,
  isFirst = true,
): void {
  if (!enters(node, isFirst)) return;
  if (node.discs) for (const disc of node.discs) visit(disc);
  else {
    const isBelow = target[node.axis] < node.split;
    walk(isBelow ? node.below : node.above, target, enters, visit, true);
    walk(isBelow ? node.above : node.below, target, enters, visit, false);
  }
}

export function treeOf(discs: Disc[]): Node {
  const along = (pick: typeof Math.min, start: number): number[] =>
    [0, 1, 2].map((axis) => discs.reduce((most, { centre }) => pick(most, centre[axis]), start));
  const [low, high] = [along(Math.min, Infinity), along(Math.max, -Infinity)];
  const reach = discs.reduce((most, disc) => Math.max(most, disc.reach), 0);
  if (discs.length <= LEAF_SIZE) return { low, high, reach, discs };

  const extents = low.map((least, axis) => high[axis] - least);
  const axis = extents.indexOf(Math.max(...extents));
  const sorted = discs.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const half = sorted.length >> 1;
  const [below, above] = [treeOf(sorted.slice(0, half)), treeOf(sorted.slice(half))];
  return { low, high, reach, axis, split: sorted[half].centre[axis], below, above };
}
