/** The road for one site whose clients are settled: group, aim, stay close to the previous plan, and give channels. */

import { describeUnexpected } from "../model/errors.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import type { SiteResult } from "../model/result.ts";
import { aimGroups } from "./aim/aim.ts";
import { evenLoads } from "./aim/loads.ts";
import type { Proposal } from "./assign/assign.ts";
import { fitToChannels, withChannels } from "./channels/mast.ts";
import { deadlineOf } from "./deadlines.ts";
import { freshCount, group } from "./group/group.ts";
import { NoPlan } from "./group/grouping.ts";
import { coverPoints } from "./group/rectangles.ts";
import { type Covers, Postponed } from "./group/shard.ts";
import { keepOldBeams } from "./history/keep.ts";
import { nameBeams } from "./history/naming.ts";
import { withAccounts } from "./money/accounts.ts";
import { noDearer, reachWithin } from "./money/purchase.ts";
import { reachOf } from "./reach.ts";
import { antennaResult, failedSite, rectangleResult } from "./site-result.ts";

export interface PlanOptions {
  /** The plan to stay close to. */
  previous?: SiteResult;
  /** A `Date.now()` value at which to stop, if the site's own time limit has not struck before. */
  deadline?: number;
  covers?: Covers;
  /** How the assign step would group its clients. The plan has no more beams or, with a goal, no more cost. */
  proposal?: Proposal;
  /** With a goal: the clients that the budget leaves out. The plan serves just those that the proposal does. */
  goal?: { overBudget: number[] };
}

/**
 * On terrain, the site must have been surveyed. Whatever goes wrong fails this site alone. It rejects only with
 * `Postponed`, where `covers` asks for that.
 */
export async function planSite(site: Site, options: PlanOptions = {}): Promise<SiteResult> {
  if (site.kind === "invalid") return failedSite(site, site.error);
  const deadline = deadlineOf(site.rules, options.deadline);
  try {
    if (site.kind === "antenna") return await planBeams(site, { ...options, deadline });
    return rectangleResult(site, coverPoints(site, deadline, options.covers));
  } catch (error) {
    if (error instanceof Postponed) throw error;
    return failedSite(site, error instanceof NoPlan ? error.message : describeUnexpected("Planning", error));
  }
}

async function planBeams(
  site: AntennaSite,
  { previous, deadline, covers, proposal, goal }: PlanOptions & { deadline: number },
): Promise<SiteResult> {
  const oldBeams = previous?.beams ?? [];
  const bought = goal && proposal;
  const whole = reachOf(site);
  const reach = bought ? reachWithin(whole, bought) : whole;
  const known = proposal?.map(({ clients, arc }, place) => ({ clients, arc, fixed: reach.installed[place] }));
  const grouping = await group(reach, reach.installed, { deadline, covers, known });
  const fresh = aimGroups(site, grouping.groups);
  const plans = [await keepOldBeams(reach, fresh, oldBeams, deadline), fresh];
  const fitted = fitToChannels(reach, bought ? noDearer(site, bought, plans, oldBeams) : plans, deadline);
  const aimed = evenLoads(site, fitted, deadline);
  const beams = withChannels(site, nameBeams(site, aimed.beams, oldBeams), oldBeams);
  const decided = { ...grouping, ...aimed, beams };
  if (goal) return withAccounts(site, antennaResult(whole, { ...decided, ...goal }), beams);
  return antennaResult(reach, { ...decided, freshCount: await freshCount(site, deadline) });
}
