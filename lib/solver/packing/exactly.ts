/** The questions that the integer programme answers, on sites that are small enough for it. */
import { WorkLimit } from "../work-limit.ts";
import { roundUp } from "./bounds.ts";
import { type Goal, integerModel } from "./integer-model.ts";
import { isValid, isWhole, type Packing, type PackingProblem } from "./problem.ts";
import type { PackingTools } from "./tools.ts";

const MOST_ITEMS = 120;
const MOST_TERMS = 150_000;

/** The best packing of `least..most` bins that is found, and a bound on all of that size. */
export async function fewestBins(
  problem: PackingProblem,
  least: number,
  most: number,
  tools: PackingTools,
): Promise<{ packing?: Packing; bound: number }> {
  const free = problem.sectors.length;
  const { packing, bound } = await solved(problem, { least: least - free, most: most - free }, tools);
  return {
    packing: packing && isWhole(problem, packing) ? packing : undefined,
    bound: Math.max(least, free + roundUp(bound - 1e-4)),
  };
}

/** The packing found that leaves out the fewest dependants, and nobody else. */
export async function mostDependants(
  problem: PackingProblem,
  tools: PackingTools,
): Promise<Packing | undefined> {
  return (await solved(problem, "dependants", tools)).packing;
}

async function solved(
  problem: PackingProblem,
  goal: Goal,
  { solveBinary, shouldStop }: PackingTools,
): Promise<{ packing?: Packing; bound: number }> {
  const model =
    problem.items.length <= MOST_ITEMS && integerModel(problem, goal, new WorkLimit(MOST_TERMS, shouldStop));
  if (!model) return { bound: 0 };
  const { chosen, bound } = await solveBinary(model);
  const packing = chosen && model.packingOf(chosen);
  // The solver's tolerances are looser than ours. That keeps its bound true, but its plan has to be checked.
  return { packing: packing && isValid(problem, packing) ? packing : undefined, bound };
}
