/** Greedy ways to fill bins. */
import { sortedBy } from "../order.ts";
import type { WorkLimit } from "../work-limit.ts";
import {
  type Arc,
  arcWith,
  type Bin,
  binOf,
  capacityAt,
  capacityWith,
  keepsLimit,
  type Packing,
  type PackingProblem,
  spanOf,
} from "./problem.ts";

/** A packing in the making, and the items that it lacks. */
export interface Partly {
  packing: Packing;
  unplaced: number[];
}

/**
 * The bin with one item more and this arc, if it can carry that. So that this takes no time for the items
 * already there, it shares their list, to which `commit` adds the new ones.
 */
function grown(
  { items }: PackingProblem,
  bin: Bin,
  item: number,
  arc: Arc | undefined,
  capacity: number,
): Bin | undefined {
  const load = bin.load + items[item].demand;
  if (load > capacity) return undefined;
  return { items: bin.items, load, leader: Math.min(bin.leader, item), arc, sector: bin.sector };
}

/** A new beam's bin with its arc run on clockwise over a lot, even where the other way round is shorter. */
function runOn(problem: PackingProblem, start: Bin, lot: readonly number[]): Bin | undefined {
  return lot.reduce((bin: Bin | undefined, item) => {
    if (!bin) return undefined;
    const { azimuth } = problem.items[item];
    const arc: Arc | undefined = azimuth === undefined ? bin.arc : [bin.arc?.[0] ?? azimuth, azimuth];
    return grown(problem, bin, item, arc, capacityAt(problem.items[Math.min(bin.leader, item)], spanOf(arc)));
  }, start);
}

function commit(bin: Bin, added: readonly number[]): Bin {
  for (const item of added) (bin.items as number[]).push(item);
  return bin;
}

/** Items on the mast come last, and those in one direction by falling demand. */
export function clockwiseFrom(
  { items }: PackingProblem,
  origin: number,
  members: readonly number[],
): number[] {
  const largestFirst = sortedBy(members, (item) => -items[item].demand);
  const fromNorth = sortedBy(largestFirst, (item) => items[item].azimuth ?? 360);
  return sortedBy(fromNorth, (item) => {
    const { azimuth } = items[item];
    return azimuth === undefined ? 2 : azimuth < origin ? 1 : 0;
  });
}

/**
 * Fills one new beam after another with these lots, which are in clockwise order. A lot stays together, or
 * if no one beam takes it, is spread over as few of its own as first fit finds.
 */
export function nextFit(problem: PackingProblem, lots: readonly (readonly number[])[]): Bin[] {
  const bins: Bin[] = [];
  for (const lot of lots) {
    const open = bins.at(-1);
    const larger = open && runOn(problem, open, lot);
    if (larger) bins[bins.length - 1] = commit(larger, lot);
    else for (const bin of firstFit({ ...problem, maxOverlap: Infinity }, [], lot).packing) bins.push(bin);
  }
  return bins;
}

/** Puts each item in the first bin that takes it, or else, if `opening`, in a new beam. Keeps the overlap limit. */
export function firstFit(
  problem: PackingProblem,
  start: Packing,
  order: readonly number[],
  { opening = true, work }: { opening?: boolean; work?: WorkLimit } = {},
): Partly {
  const packing = copyOf(start);
  const unplaced = order.filter((item) => {
    work?.spend(packing.length);
    if (work?.exhausted) return true;
    if (packing.some((bin, index) => place(problem, packing, index, bin, item, work))) return false;
    return !(opening && place(problem, packing, packing.length, binOf(problem, []), item));
  });
  return { packing, unplaced };
}

/** The sectors with their seeds, as far as those fit. */
export function seeded(problem: PackingProblem): Partly {
  const packing = problem.sectors.map((sector) => binOf(problem, [], 0, sector));
  const placed = new Set<number>();
  const isBound = (item: number): boolean => problem.items[item].shapes.length === 0;
  // Items that nothing else can serve go first.
  for (const bound of [true, false]) {
    problem.sectors.forEach(({ seeds }, index) => {
      for (const item of seeds) {
        if (isBound(item) !== bound || placed.has(item)) continue;
        if (place(problem, packing, index, packing[index], item)) placed.add(item);
      }
    });
  }
  return { packing, unplaced: [...problem.items.keys()].filter((item) => !placed.has(item)) };
}

/** Moves to the sectors whomever they still have room for, so that none stands idle while it could serve. */
export function favouringSectors(problem: PackingProblem, start: Packing): Packing {
  const { sectors } = problem;
  if (sectors.length === 0) return start;
  const packing = copyOf(start);
  const moves = (item: number): boolean =>
    sectors.some((_, index) => place(problem, packing, index, packing[index], item));
  for (let index = sectors.length; index < packing.length; index++) {
    const { items, arc } = packing[index];
    packing[index] = binOf(
      problem,
      items.filter((item) => !moves(item)),
      arc?.[0],
    );
  }
  return packing.filter(({ sector, items }) => sector || items.length > 0);
}

function copyOf(packing: Packing): Packing {
  return packing.map((bin) => ({ ...bin, items: [...bin.items] }));
}

function place(
  problem: PackingProblem,
  packing: Packing,
  index: number,
  bin: Bin,
  item: number,
  work?: WorkLimit,
): boolean {
  const arc = arcWith(bin, problem.items[item].azimuth);
  const larger = grown(problem, bin, item, arc, capacityWith(problem, bin, item));
  if (!larger) return false;
  if (larger.arc !== bin.arc && packing.length >= problem.maxOverlap) {
    work?.spend(2 * packing.length);
    if (!keepsLimit(problem, packing, index, larger)) return false;
  }
  packing[index] = commit(larger, [item]);
  return true;
}
