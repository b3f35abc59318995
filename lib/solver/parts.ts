/** A problem is solved in parts that share no client. */
import { counted, type Group, type Problem, unitOf } from "./core/problem.ts";
import { partsOf, type Subproblem } from "./core/subproblem.ts";
import { withoutPast } from "./search/closeness.ts";

/** A part, and the same with no past, in which the search for the best figures is made. */
export interface Part extends Subproblem {
  blank: Problem;
  starts: Group[][];
  previous: Group[];
  /** Nothing in it costs anything, so its beams are counted in place of that. */
  isFree: boolean;
}

export function partsFor(
  whole: Problem,
  { starts = [], previous = [] }: { starts?: Group[][]; previous?: Group[] },
  countsIfFree: boolean,
): Part[] {
  const byMast = (groups: Group[]): ((masts: number[]) => Group[]) => {
    const lists = whole.masts.map((): Group[] => []);
    for (const group of groups) lists[group.mast].push(group);
    return (masts) => masts.flatMap((mast) => lists[mast]);
  };
  const [before, ...others] = [previous, ...starts].map(byMast);
  return partsOf(whole).map((part) => {
    const isFree = countsIfFree && unitOf(part.problem) === 0;
    const problem = isFree ? counted(part.problem) : part.problem;
    const own = others.map((groupsAt) => part.inward(groupsAt(part.masts)));
    return {
      ...part,
      problem,
      blank: withoutPast(problem),
      starts: own,
      previous: part.inward(before(part.masts)),
      isFree,
    };
  });
}
