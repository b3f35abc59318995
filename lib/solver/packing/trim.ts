/** Brings a packing within the overlap limit by turning items out. */
import type { WorkLimit } from "../work-limit.ts";
import type { Partly } from "./construct.ts";
import {
  type Arc,
  type Bin,
  binOf,
  crowdedDirections,
  holds,
  isBefore,
  type Packing,
  type PackingProblem,
} from "./problem.ts";

interface Trim {
  index: number;
  evicted: number[];
  weight: number;
}

/**
 * Wherever too many arcs run together, the bin that loses the least weight by it keeps to one side of that stretch.
 * The bin at `spared` stays whole. Gives nothing if the work ends first.
 */
export function trimmed(
  problem: PackingProblem,
  start: Packing,
  weights: Float64Array,
  work: WorkLimit,
  spared?: number,
): Partly | undefined {
  const packing = [...start];
  const unplaced: number[] = [];
  for (;;) {
    work.spend(20 * packing.length);
    const crowded = crowdedDirections(
      packing.map(({ arc }) => arc),
      problem.maxOverlap,
    );
    if (crowded.length === 0) return { packing, unplaced };
    for (const direction of crowded) {
      if (work.exhausted) return undefined;
      work.spend(packing.length);
      const over = [...packing.keys()].filter((index) => holds(packing[index].arc, direction));
      if (over.length <= problem.maxOverlap) continue;
      const ends = over.map((index) => (packing[index].arc as Arc)[1]);
      const stretch: Arc = [
        direction,
        ends.reduce((first, end) => (isBefore(direction, end, first) ? end : first)),
      ];
      const { index, evicted } = over
        .filter((index) => index !== spared)
        .flatMap((index): Trim[] => {
          work.spend(8 * packing[index].items.length);
          return evictions(problem, packing[index], stretch).map((evicted) => ({
            index,
            evicted,
            weight: evicted.reduce((sum, item) => sum + weights[item], 0),
          }));
        })
        .reduce((least, trim) => (trim.weight < least.weight ? trim : least));
      const { items, arc, sector } = packing[index];
      const gone = new Set(evicted);
      packing[index] = binOf(
        problem,
        items.filter((item) => !gone.has(item)),
        arc?.[0],
        sector,
      );
      for (const item of evicted) unplaced.push(item);
    }
  }
}

/** Whom the bin loses if it ends before the stretch, and whom if it starts after it. */
function evictions({ items }: PackingProblem, bin: Bin, [from, to]: Arc): number[][] {
  const [start, end] = bin.arc as Arc;
  const within = (arc: Arc): number[] =>
    bin.items.filter((item) => {
      const { azimuth } = items[item];
      return azimuth !== undefined && holds(arc, azimuth);
    });
  return [within([from, end]), within([start, to])];
}
