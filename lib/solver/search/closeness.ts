/** Stays close to today's beams, wherever that costs nothing against a solution that was found without them. */
import { solutionOf } from "../core/adopt.ts";
import { bestOf, compare, scoreOf } from "../core/objective.ts";
import type { Group, Problem } from "../core/problem.ts";
import type { Solution } from "../core/solution.ts";
import { coverOf, needyAt } from "../exact/one-mast.ts";
import { Subsets } from "../exact/subsets.ts";
import { type Controls, workFor } from "./controls.ts";
import { sell } from "./greedy.ts";
import { freshGuidance, type Guidance } from "./local-search.ts";
import { complete } from "./next-fit.ts";
import { restoreOldBeams } from "./polish.ts";
import { changeLess, type Stage, serveMore, spendLess } from "./stages.ts";
import { topUp } from "./top-up.ts";

export function hasPast({ masts, formerMasts }: Problem): boolean {
  return (
    formerMasts.some((mast) => mast >= 0) || masts.some(({ today }) => today.some((aim) => !aim.isInstalled))
  );
}

/** The same problem with no past, so that a plan's figures never depend on the one before, and an unchanged network keeps its plan. */
export function withoutPast(problem: Problem): Problem {
  if (!hasPast(problem)) return problem;
  const none = problem.formerMasts.map(() => -1);
  const masts = problem.masts.map((mast) => ({
    ...mast,
    today: mast.today.filter((aim) => aim.isInstalled),
  }));
  return { ...problem, masts, formerMasts: none, formerBeams: none };
}

/** The previous plan's beams as they stand, within `most`, with whoever fits on them. */
export function asTheyStand(problem: Problem, previous: Group[], most: number, controls: Controls): Solution {
  const solution = solutionOf(problem, previous);
  topUp(solution);
  sell(solution, most, controls.shouldStop);
  return solution;
}

/** A solution that is no worse than the fresh one or the previous plan, with as few changes as were found to do. */
export function closestTo(
  problem: Problem,
  found: Solution,
  previous: Group[],
  most: number,
  controls: Controls,
  guidance: Guidance = freshGuidance(problem),
): Solution {
  if (found.problem === problem) return found;
  const stage = (): Stage => ({ guidance, work: workFor(problem, controls, "keeping") });
  const fresh = solutionOf(problem, found.groups());
  const target = scoreOf(fresh);
  const old = asTheyStand(problem, previous, most, controls);
  if (compare(scoreOf(old), target, "cost") <= 0 && (old.out === 0 || old.out === fresh.out)) return old;

  const subsets = Subsets.of(problem, controls.shouldStop);
  const step = subsets?.staircase().findLast(({ cost }) => cost <= most);
  const exact = step && subsets?.solutionFor(step.set);
  if (exact) return bestOf([old, exact, fresh], "moved");

  restoreOldBeams(fresh);
  const candidates = [old, ...keptCover(fresh, controls), fresh];
  const isSettled =
    problem.masts.length === 1 &&
    compare(scoreOf(candidates[1]), target, "cost") <= 0 &&
    candidates.length > 2;
  if (!isSettled) {
    if (most === Infinity) complete(old);
    serveMore(old, most, target.lost, stage());
    if (compare(scoreOf(old), target, "isPartial") === 0) spendLess(old, target.cost, stage());
  }
  const best = bestOf(candidates, "moved");
  if (!isSettled) changeLess(best, stage());
  return best;
}

/** For a lone mast, the exact method's least cover with the most old beams. Other limits may leave it short. */
function keptCover({ problem, beamOf }: Solution, { shouldStop }: Controls): Solution[] {
  const [mast, other] = problem.masts;
  if (other || !mast.hasHardEdges || shouldStop()) return [];
  const links = needyAt(mast, (client) => beamOf[client] !== undefined);
  const solution = solutionOf(problem, coverOf(mast, links, true, shouldStop).groups);
  topUp(solution);
  return [solution];
}
