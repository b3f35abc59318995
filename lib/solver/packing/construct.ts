/** Greedy ways to fill bins. */
import { sortedBy, sortWithOrder } from "../order.ts";
import type { WorkLimit } from "../work-limit.ts";
import {
  type Arc,
  arcWith,
  type Bin,
  binOf,
  capacityAt,
  capacityWith,
  isDependant,
  keepsLimit,
  type Packing,
  type PackingProblem,
  spanOf,
  unplacedIn,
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
  const keys = new Float64Array(members.length);
  for (let place = 0; place < keys.length; place++) keys[place] = items[members[place]].azimuth ?? 360;
  const { sorted, order } = sortWithOrder(keys);
  const fromNorth = members.map((_, rank) => members[order[rank]]);
  for (let first = 0, end = 1; first < keys.length; first = end++) {
    while (sorted[end] === sorted[first]) end++;
    if (end - first === 1) continue;
    sortedBy(fromNorth.slice(first, end), (item) => -items[item].demand).forEach((item, rank) => {
      fromNorth[first + rank] = item;
    });
  }
  const [cut, mast] = [origin, 360].map((limit) => sorted.findLastIndex((azimuth) => azimuth < limit) + 1);
  return fromNorth.slice(cut, mast).concat(fromNorth.slice(0, cut), fromNorth.slice(mast));
}

/**
 * Fills one new beam after another with these lots, which are in clockwise order. A lot that the open beam cannot
 * take whole fills it up, if no more than `meeting` beams then share the lot, and otherwise starts afresh.
 */
export function nextFit(problem: PackingProblem, lots: Iterable<readonly number[]>, meeting = 1): Bin[] {
  const bins: Bin[] = [];
  for (const lot of lots) {
    const open = bins.at(-1);
    const larger = open && runOn(problem, open, lot);
    if (larger) {
      bins[bins.length - 1] = commit(larger, lot);
      continue;
    }
    const shared = open && meeting > 1 && lot.length > 1 ? sharedOut(problem, open, lot, meeting) : undefined;
    if (shared) bins.pop();
    for (const bin of shared ?? spread(problem, lot)) bins.push(bin);
  }
  return bins;
}

/** The open beam filled up from the lot, and beams for the rest; nothing if those are more than `most`. */
function sharedOut(
  problem: PackingProblem,
  open: Bin,
  lot: readonly number[],
  most: number,
): Bin[] | undefined {
  let fuller = open;
  const taken: number[] = [];
  const rest = lot.filter((item) => {
    const larger = runOn(problem, fuller, [item]);
    if (larger) taken.push(item);
    fuller = larger ?? fuller;
    return !larger;
  });
  const others = spread(problem, rest);
  return others.length < most ? [commit(fuller, taken), ...others] : undefined;
}

/** First fit looks no further back than this, so that a lot of thousands of beams is not quadratic. */
const MOST_OPEN = 64;

/** Beams of its own for one lot, by first fit. */
function spread(problem: PackingProblem, lot: readonly number[]): Bin[] {
  const bins: Bin[] = [];
  const unlimited = { ...problem, maxOverlap: Infinity };
  for (const item of lot) {
    let index = Math.max(0, bins.length - MOST_OPEN);
    while (index < bins.length && !place(unlimited, bins, index, bins[index], item)) index++;
    if (index === bins.length) place(unlimited, bins, index, binOf(problem, []), item);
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
    const hosts = isDependant(problem.items[item]) ? problem.sectors.length : packing.length;
    work?.spend(hosts);
    if (work?.exhausted) return true;
    for (let index = 0; index < hosts; index++) {
      if (place(problem, packing, index, packing[index], item, work)) return false;
    }
    return !(opening && place(problem, packing, packing.length, binOf(problem, []), item));
  });
  return { packing, unplaced };
}

/** The sectors with their seeds, as far as those fit. Dependants go first. */
export function seeded(problem: PackingProblem): Partly {
  const packing = problem.sectors.map((sector) => binOf(problem, [], 0, sector));
  const placed = new Uint8Array(problem.items.length);
  for (const dependants of [true, false]) {
    problem.sectors.forEach(({ seeds }, index) => {
      for (const item of seeds) {
        if (isDependant(problem.items[item]) !== dependants || placed[item]) continue;
        if (place(problem, packing, index, packing[index], item)) placed[item] = 1;
      }
    });
  }
  return { packing, unplaced: unplacedIn(problem, packing) };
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
  const { azimuth, demand } = problem.items[item];
  if (bin.sector && bin.load + demand > bin.sector.capacity) return false;
  const arc = arcWith(bin, azimuth);
  const larger = grown(problem, bin, item, arc, capacityWith(problem, bin, item));
  if (!larger) return false;
  if (larger.arc !== bin.arc && packing.length >= problem.maxOverlap) {
    work?.spend(2 * packing.length);
    if (!keepsLimit(problem, packing, index, larger)) return false;
  }
  packing[index] = commit(larger, [item]);
  return true;
}
