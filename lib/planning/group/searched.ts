/** A mast as a network of one. */
import { indicesWhere } from "../../model/list.ts";
import type { Beam } from "../../model/result.ts";
import { fewestBeams } from "../../solver/bounds/load.ts";
import { sweepCountOf } from "../../solver/search/starts.ts";
import { solve } from "../../solver/solve.ts";
import { stopAt } from "../deadlines.ts";
import { binarySolver } from "../highs.ts";
import { type Linked, linkedMast, linkedProblem } from "../links.ts";
import { hasCapacity, type Reach } from "../reach.ts";
import { type Group, type Grouping, type GroupOptions, ownersOf } from "./grouping.ts";
import { asGroups, asStart } from "./solved.ts";

const same = (client: number): number => client;

export async function searched(
  reach: Reach,
  starts: Group[][],
  lowerBound: number,
  { deadline, previous = [], effort, isRough }: GroupOptions,
): Promise<Grouping> {
  const { site, tolerances, installed } = reach;
  const { problem, masts, ...linked } = alone(reach, previous);
  const shouldStop = stopAt(deadline);
  const outcome = await solve(problem, {
    starts: starts.map((groups) => asStart(masts[0], 0, groups, same)),
    previous: linked.previous,
    fewest: lowerBound - installed.length,
    effort,
    shouldStop,
    solveBinary: isRough ? undefined : binarySolver(deadline),
  });
  const groups = asGroups(site, masts[0], outcome.groups, same);
  const owners = ownersOf(site, groups);
  return {
    groups,
    lowerBound: installed.length + outcome.fewest,
    sweepCount: hasCapacity(site) && !shouldStop() ? sweepCountOf(problem) : undefined,
    missing: indicesWhere(owners.length, (client) => owners[client] < 0 && tolerances[client] > 0),
    isHopeless: outcome.hopeless.length > 0,
  };
}

/** What capacities prove of a site that is to serve all its clients, and what the sweep would need. */
export function figuresByLoad(reach: Reach, deadline: number): Pick<Grouping, "lowerBound" | "sweepCount"> {
  const { problem } = alone(reach, []);
  const shouldStop = stopAt(deadline);
  return {
    lowerBound: reach.installed.length + fewestBeams(problem, shouldStop),
    sweepCount: shouldStop() ? undefined : sweepCountOf(problem),
  };
}

/** Its beams are counted, whatever they cost. */
function alone(reach: Reach, previous: Beam[]): Linked {
  const counted = { ...reach, site: { ...reach.site, costs: undefined } };
  return linkedProblem(
    [linkedMast(counted, { index: 0, numberOf: same, previous })],
    new Uint8Array(reach.tolerances.length),
  );
}
