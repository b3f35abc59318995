/** Where beams compete for room, a mast holds the most only if all its beams turn at once. This lays them out anew, by next fit. */
import { aimedAt } from "../../core/adopt.ts";
import { clientsOn } from "../../core/solution.ts";
import { clockwiseFrom, nextFit, waitingAt } from "../next-fit.ts";
import type { MoveContext } from "./context.ts";
import { trim } from "./relocate.ts";

/** On a mast with more beams, a new layout would undo more of the search's work than it could gain. */
const MOST_BEAMS = 16;

/** The mast is one of the pivot's. It may also take over from another, whose beams come down. */
export function resweep(context: MoveContext, pivot: number): void {
  const { problem, solution, state, random } = context;
  const { firstOf, linkMasts } = problem;
  const index = linkMasts[firstOf[pivot] + random.below(firstOf[pivot + 1] - firstOf[pivot])];
  const other = random.below(2) === 0 ? context.beamNear(pivot)?.aim.mast : undefined;
  const beams = [...new Set([index, other ?? index])].flatMap((each) => solution.atMast[each]);
  if (beams.length > MOST_BEAMS) return;
  const displaced = beams.flatMap(clientsOn);
  for (const beam of beams) if (!beam.aim.isInstalled) state.close(beam);
  const links = waitingAt(solution, index, state.out);
  const groups = nextFit(
    problem,
    index,
    clockwiseFrom(problem.masts[index], 360 * random.uniform(), links),
    1,
  );
  state.work += 200 * links.length + 1000 * groups.length;
  if (groups.length <= MOST_BEAMS)
    for (const { aim } of aimedAt(solution, index, groups).aimed) context.open(aim);
  context.reseat([...new Set(displaced.concat(state.out))]);
  trim(context);
}
