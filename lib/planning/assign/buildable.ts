/** Assigns again where full widths or channels, which only a site's own plan knows of, spoil what the search found. */
import type { Site } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import type { Assignment } from "./assign.ts";

/** After this many, every mast counts as troubled, which leads back to the nearest masts' plan. */
const MOST_ROUNDS = 8;

export interface Built {
  assignment: Assignment;
  sites: Site[];
  results: SiteResult[];
}

const hasFailed = ({ status }: SiteResult): boolean => status === "failed";
const countOf = ({ results }: Built): number => sum(results, ({ count }) => count);
const lostIn = ({ results }: Built): number =>
  sum(results.filter(hasFailed), ({ unreachable }) => unreachable.length);

/** The one whose failed sites lose the fewest clients, and then the one with the fewest beams. */
export async function bestBuilt(
  first: Built,
  build: (assignment: Assignment) => Promise<Built>,
  mostBeams: number,
): Promise<Built> {
  let best = first;
  for (let latest = first, round = 1; ; round++) {
    const troubled = troubledIn(latest, mostBeams);
    if (troubled.length === 0) return best;
    const next = latest.assignment.relieving(round > MOST_ROUNDS ? [...latest.sites.keys()] : troubled);
    if (!next) return best;
    latest = await build(next);
    if ((lostIn(latest) - lostIn(best) || countOf(latest) - countOf(best)) < 0) best = latest;
  }
}

/** The sites that failed. With too many beams in all, also those that need more than the search gave them. */
function troubledIn(built: Built, mostBeams: number): number[] {
  const { sites, results, assignment } = built;
  const isDear = countOf(built) > mostBeams;
  return [...sites.keys()].filter((place) => {
    const [site, result] = [sites[place], results[place]];
    const hasLimits =
      site.kind === "antenna" && (site.rules.overlapOf === "widths" || site.rules.channels !== undefined);
    return hasLimits && (hasFailed(result) || (isDear && result.count > assignment.proposals[place].length));
  });
}
