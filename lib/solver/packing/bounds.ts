/** Lower bounds on the number of new beams that need no search. */
import type { StopRule } from "../cover/cover.ts";
import { exact } from "../cover/exact.ts";
import { preparePoints } from "../cover/points.ts";
import { capacityAt, type Item, type PackingProblem, widestOf } from "./problem.ts";

/** A sum of fractions counts as above a whole number only when rounding cannot explain it. */
export function roundUp(bound: number): number {
  return Math.max(0, Math.ceil(bound - 1e-7));
}

/** The least part of a new beam that each item takes up, so that no beam's items add up to over 1. */
export function sharesOf(items: Item[]): number[] {
  const equalDemands = items.every(({ demand }) => demand === items[0].demand);
  return items.map((item) => {
    if (item.shapes.length === 0 || item.demand === 0) return 0;
    const perBeam = capacityAt(item, 0) / item.demand;
    return 1 / (equalDemands ? Math.floor(perBeam) : perBeam);
  });
}

/** Total demand over capacity, less all that the sectors could take. */
export function demandBound({ items, sectors }: PackingProblem): number {
  const shares = sharesOf(items);
  let total = shares.reduce((sum, share) => sum + share, 0);
  for (const { covers, capacity } of sectors) {
    const served = [...covers].filter((item) => shares[item] > 0);
    const densest = served.reduce((most, item) => Math.max(most, shares[item] / items[item].demand), 0);
    if (served.length > 0)
      total -= Math.min(
        capacity * densest,
        served.reduce((sum, item) => sum + shares[item], 0),
      );
  }
  return roundUp(total);
}

/**
 * Where no beam can bridge a gap, the site falls into parts, and their bounds add up. Near clients bridge
 * every gap, so it is tried again with ever more of them left out, which can only lower the optimum.
 */
export function partsBound({ items, sectors }: PackingProblem, shouldStop: StopRule): number {
  let directed = items
    .filter(({ azimuth }, item) => azimuth !== undefined && !sectors.some(({ covers }) => covers.has(item)))
    .map((item): Directed => ({ item, x: item.azimuth as number, w: widestOf(item) }))
    .sort((a, b) => a.x - b.x);
  let best = 0;
  while (directed.length > best && !shouldStop()) {
    const bounds = partsOf(directed).map((part) => boundOfPart(part, shouldStop));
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

function boundOfPart(part: Directed[], shouldStop: StopRule): number {
  if (part.length === 1) return 1;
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
  );
}
