/** Why no packing keeps the overlap limit. */
import { demandBound, partsBound, roundUp } from "./bounds.ts";
import { fewestBins } from "./exactly.ts";
import { capacityAt, crowdedDirections, type PackingProblem, restricted } from "./problem.ts";
import { swept } from "./starts.ts";
import type { PackingTools } from "./tools.ts";

const MOST_DIRECTIONS_PROBED = 20;

export interface Crowded {
  /** The overlap limit could not be kept in this direction. */
  crowded: number;
  /** No packing keeps it. */
  proven: boolean;
}

/** Names the direction at fault. Where its own items alone cannot keep the limit, no plan can. */
export async function crowding(
  problem: PackingProblem,
  proven: boolean,
  tools: PackingTools,
): Promise<Crowded> {
  const { items, sectors, maxOverlap } = problem;
  const suspects = crowdedDirections(
    swept(problem).map(({ arc }) => arc),
    maxOverlap,
  );
  for (const crowded of suspects.slice(0, MOST_DIRECTIONS_PROBED)) {
    const stack = restricted(problem, (item) => items[item].azimuth === crowded);
    const needed = stack.sectors.some(({ covers }) => covers.size > 0)
      ? demandOverLargest(stack)
      : Math.max(demandBound(stack), partsBound(stack, tools.shouldStop));
    const impossible =
      needed > maxOverlap || (await fewestBins(stack, sectors.length, Infinity, tools)).bound === Infinity;
    if (impossible) return { crowded, proven: true };
    if (tools.shouldStop()) break;
  }
  return { crowded: suspects[0], proven };
}

function demandOverLargest({ items, sectors }: PackingProblem): number {
  const capacities = [
    ...items.map((item) => capacityAt(item, 0)),
    ...sectors.map(({ capacity }) => capacity),
  ];
  const largest = capacities.reduce((most, capacity) => Math.max(most, capacity));
  return roundUp(items.reduce((sum, { demand }) => sum + demand, 0) / largest);
}
