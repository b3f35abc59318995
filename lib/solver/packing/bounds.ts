/** Lower bounds on the number of new beams that need no search. */

import type { StopRule } from "../cover/cover.ts";
import { exact } from "../cover/exact.ts";
import { preparePoints } from "../cover/points.ts";
import { sortedBy } from "../order.ts";
import { capacityAt, type Item, isDependant, type PackingProblem, widestOf } from "./problem.ts";

/** A sum of fractions counts as above a whole number only when rounding cannot explain it. */
export function roundUp(bound: number): number {
  return Math.max(0, Math.ceil(bound - 1e-7));
}

/** The least part of a new beam that each item takes up, so that no beam's items add up to over 1. */
export function sharesOf(items: Item[]): number[] {
  const equalDemands = items.every(({ demand }) => demand === items[0].demand);
  return items.map((item) => {
    if (isDependant(item) || item.demand === 0) return 0;
    const perBeam = capacityAt(item, 0) / item.demand;
    return 1 / (equalDemands ? Math.floor(perBeam) : perBeam);
  });
}

/** The most demand that the sectors can take besides the dependants, which must all be served: each, and all together. */
export function roomsOf({ items, sectors }: PackingProblem): { each: number[]; total: number } {
  const own = sectors.map(({ capacity }) => capacity);
  // Sectors that share a dependant are pooled, since it takes up room in one or the other.
  const pooled = [...own];
  let poolOf = [...sectors.keys()];
  const hosts = new Int32Array(items.length).fill(-1);
  const isShared = new Uint8Array(items.length);
  sectors.forEach(({ covers }, sector) => {
    for (const item of covers) {
      if (!isDependant(items[item])) continue;
      if (hosts[item] < 0) {
        hosts[item] = sector;
        pooled[poolOf[sector]] -= items[item].demand;
        continue;
      }
      isShared[item] = 1;
      const [mine, theirs] = [poolOf[sector], poolOf[hosts[item]]];
      if (mine === theirs) continue;
      pooled[mine] += pooled[theirs];
      pooled[theirs] = 0;
      poolOf = poolOf.map((pool) => (pool === theirs ? mine : pool));
    }
  });
  hosts.forEach((sector, item) => {
    if (sector >= 0 && !isShared[item]) own[sector] -= items[item].demand;
  });
  return {
    each: own.map((room, sector) => Math.min(room, pooled[poolOf[sector]])),
    total: pooled.reduce((sum, room) => sum + room, 0),
  };
}

/** Total demand over capacity, less all that the sectors have room for. */
export function demandBound(problem: PackingProblem): number {
  const { items, sectors } = problem;
  const shares = sharesOf(items);
  const sumOf = (some: number[]): number => some.reduce((sum, share) => sum + share, 0);
  const rooms = roomsOf(problem);
  let densestOfAll = 0;
  const reliefs = sectors.map(({ covers }, sector) => {
    const served = [...covers].filter((item) => shares[item] > 0);
    if (served.length === 0) return 0;
    const densest = served.reduce((most, item) => Math.max(most, shares[item] / items[item].demand), 0);
    densestOfAll = Math.max(densestOfAll, densest);
    return Math.min(rooms.each[sector] * densest, sumOf(served.map((item) => shares[item])));
  });
  const relief = densestOfAll > 0 ? Math.min(sumOf(reliefs), rooms.total * densestOfAll) : 0;
  return roundUp(sumOf(shares) - relief);
}

/**
 * Where no beam can bridge a gap, the site falls into parts, and their bounds add up. Near clients bridge
 * every gap, so it is tried again with ever more of them left out, which can only lower the optimum.
 */
export function partsBound({ items, sectors, maxOverlap }: PackingProblem, shouldStop: StopRule): number {
  const isCovered = new Uint8Array(items.length);
  for (const { covers } of sectors) for (const item of covers) isCovered[item] = 1;
  const own = [...items.keys()].filter((item) => items[item].azimuth !== undefined && !isCovered[item]);
  let directed = sortedBy(own, (item) => items[item].azimuth as number).map(
    (item): Directed => ({ item: items[item], x: items[item].azimuth as number, w: widestOf(items[item]) }),
  );
  let best = 0;
  while (directed.length > best && !shouldStop()) {
    const parts = partsOf(directed);
    const bounds = parts.map((part) => boundOfPart(part, maxOverlap, parts.length === 1, shouldStop));
    best = Math.max(
      best,
      bounds.reduce((sum, bound) => sum + bound, 0),
    );
    const widest = directed.reduce((most, { w }) => Math.max(most, w), 0);
    directed = directed.filter(({ w }) => w < widest / 1.5);
  }
  return best;
}

interface Directed {
  item: Item;
  x: number;
  w: number;
}

/** A beam across a gap needs an item on each side whose tolerance spans it. */
function partsOf(sorted: Directed[]): Directed[][] {
  const size = sorted.length;
  const x = (index: number): number => sorted[index % size].x + 360 * Math.floor(index / size);
  const bridgedFromBefore = new Uint8Array(size);
  const bridgedFromAfter = new Uint8Array(size);
  // Gap g lies just before item g. Two turns, so that every item has had its say on every gap.
  for (let index = 0, reach = -Infinity; index < 2 * size; index++) {
    if (reach >= x(index) - 1e-9) bridgedFromBefore[index % size] = 1;
    reach = Math.max(reach, x(index) + sorted[index % size].w);
  }
  for (let index = 2 * size, reach = Infinity; index > 0; index--) {
    reach = Math.min(reach, x(index) - sorted[index % size].w);
    if (reach <= x(index - 1) + 1e-9) bridgedFromAfter[index % size] = 1;
  }
  const gaps = [...sorted.keys()].filter((gap) => !bridgedFromBefore[gap] || !bridgedFromAfter[gap]);
  if (gaps.length === 0) return [sorted];
  return gaps.map((gap, index) =>
    index + 1 < gaps.length
      ? sorted.slice(gap, gaps[index + 1])
      : sorted.slice(gap).concat(sorted.slice(0, gaps[0])),
  );
}

function boundOfPart(part: Directed[], maxOverlap: number, isRing: boolean, shouldStop: StopRule): number {
  if (part.length === 1 || shouldStop()) return 1;
  const shares = sharesOf(part.map(({ item }) => item));
  const points = preparePoints(
    Float64Array.from(part, ({ x }) => x),
    Float64Array.from(part, ({ w }) => w),
    360,
  );
  const { cover, complete } = exact(points, { shouldStop });
  return Math.max(
    complete ? cover.length : 1,
    roundUp(shares.reduce((sum, share) => sum + share, 0)),
    shares.filter((share) => share > 0.5).length,
    maxOverlap < Infinity ? stackBound(part, shares, maxOverlap, isRing) : 0,
  );
}

/** Any number of turns gives a bound, and more give a closer one. */
const TURNS = 16;

/**
 * Counts the capacity that an overlap limit wastes, with widths ignored and items split at will. Beams are filled one
 * after another, but where a direction needs as many as the limit allows, the one that is open must close as it is.
 * A ring is unrolled several times, and no more beams than the limit are cut in two by that.
 */
function stackBound(part: Directed[], shares: number[], maxOverlap: number, isRing: boolean): number {
  const stacks: number[] = [];
  part.forEach(({ x }, index) => {
    if (index > 0 && x === part[index - 1].x) stacks[stacks.length - 1] += shares[index];
    else stacks.push(shares[index]);
  });
  const turns = isRing ? TURNS : 1;
  let [closed, filled] = [0, 0];
  for (let turn = 0; turn < turns; turn++) {
    for (const stack of stacks) {
      if (roundUp(filled + stack) > maxOverlap) [closed, filled] = [closed + roundUp(filled), 0];
      const full = Math.floor(filled + stack + 1e-7);
      closed += full;
      filled += stack - full;
    }
  }
  return Math.ceil((closed + roundUp(filled) - (isRing ? maxOverlap : 0)) / turns);
}
