/** The three things that the local search is asked for, one for each of the objective's main terms. */
import type { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { visitDistricts } from "./districts.ts";
import type { Guidance } from "./local-search.ts";

export interface Stage {
  guidance: Guidance;
  work: WorkLimit;
  onBetter?(): void;
}

/** Leaves out less worth for a cost of at most `most`, and ends at `enough`. */
export function serveMore(solution: Solution, most: number, enough: number, stage: Stage): void {
  visitDistricts(solution, {
    ...stage,
    withOut: true,
    isDone: () => solution.out === 0 || (enough > 0 && solution.lost <= enough),
    search: (local, rest, work) =>
      local.serveMore(most - rest.cost, enough > 0 ? enough - rest.lost : 0, work),
  });
}

/** Serves the same clients for less, and ends at `floor`. */
export function spendLess(solution: Solution, floor: number, stage: Stage): void {
  visitDistricts(solution, {
    ...stage,
    withOut: false,
    isDone: () => solution.cost <= floor,
    search: (local, rest, work) => local.spendLess(Math.max(0, floor - rest.cost), work),
  });
}

/** Serves the same clients for no more, with fewer beams that are not of today. */
export function changeLess(solution: Solution, stage: Stage): void {
  visitDistricts(solution, {
    ...stage,
    withOut: false,
    isDone: () => solution.newBeams === 0,
    isCentre: ({ aim }) => aim.today < 0,
    search: (local, _, work) => local.changeLess(work),
  });
}
