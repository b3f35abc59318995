/** Few clients decide a cover. The search and the dual both start from those, and add the others as they prove to matter. */
import { sortedBy } from "../order.ts";
import { type Problem, toleranceOf } from "./problem.ts";

const MOST_SLICES = 512;

interface Hardness {
  /** Each client's tolerances added up. The less that is, the harder it is to serve. At -1 no new beam can. */
  ease: Float64Array;
  /** Clients have the same cell when their most tolerant links are to one mast, and within about a beam of each other. */
  cells: Int32Array;
}

const known = new WeakMap<Int32Array, Hardness>();

export function hardnessOf({ masts, worths, firstOf }: Problem): Hardness {
  if (known.has(firstOf)) return known.get(firstOf) as Hardness;
  const ease = new Float64Array(worths.length).fill(-1);
  const widest = ease.slice();
  const cells = new Int32Array(worths.length);
  for (const [index, mast] of masts.entries()) {
    for (let link = 0; link < mast.clients.length; link++) {
      const [client, tolerance] = [mast.clients[link], toleranceOf(mast, link)];
      if (tolerance >= 0) ease[client] = Math.max(0, ease[client]) + tolerance;
      if (tolerance <= widest[client]) continue;
      widest[client] = tolerance;
      let slices = 1;
      while (slices < MOST_SLICES && 2 * slices * tolerance <= 360) slices *= 2;
      cells[client] =
        2 * MOST_SLICES * index + slices + Math.floor(((mast.bearings[link] || 0) / 360) * slices);
    }
  }
  known.set(firstOf, { ease, cells });
  return { ease, cells };
}

/** Of these clients, the one with the least key in each cell, so that those picked lie apart. */
export function leastInEachCell(
  problem: Problem,
  clients: number[],
  keyOf: (client: number) => number,
): number[] {
  const { cells } = hardnessOf(problem);
  const taken = new Set<number>();
  return sortedBy(clients, keyOf).filter((client) => !taken.has(cells[client]) && taken.add(cells[client]));
}
