/** The road for one site: group its clients, aim the beams, name them and give them channels. */

import { describeUnexpected } from "../model/errors.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { evenLoads } from "./aim/loads.ts";
import { nameBeams } from "./aim/naming.ts";
import { aimWithinLimits } from "./aim/within-limits.ts";
import { withChannels } from "./channels/mast.ts";
import { deadlineOf } from "./deadlines.ts";
import { type Given, groupsGiven } from "./group/given.ts";
import { freshCount, group } from "./group/group.ts";
import { type Grouping, NoPlan } from "./group/grouping.ts";
import { installedFault } from "./group/installed.ts";
import { whyNoPlan } from "./group/no-plan.ts";
import { coverPoints } from "./group/rectangles.ts";
import { type Covers, Postponed } from "./group/shard.ts";
import { withAccounts } from "./money/accounts.ts";
import { type Reach, reachOf } from "./reach.ts";
import { antennaResult, failedSite, rectangleResult } from "./site-result.ts";

export interface PlanOptions {
  /** The plan to stay close to. */
  previous?: SiteResult;
  /** A `Date.now()` value at which to stop, if the site's own time limit has not struck before. */
  deadline?: number;
  covers?: Covers;
  /** In a network: what its search has decided for this site. */
  given?: Given;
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
  options: PlanOptions & { deadline: number },
): Promise<SiteResult> {
  const { deadline, covers, given } = options;
  const previous = options.previous?.beams ?? [];
  const fault = installedFault(site);
  if (fault) throw new NoPlan(fault);
  const whole = reachOf(site);
  const { reach, grouping } =
    given && !given.isShort
      ? await groupsGiven(whole, given, deadline)
      : { reach: whole, grouping: await group(whole, { deadline, covers, previous }) };
  if (grouping.missing.length > 0) {
    const why = await whyNoPlan(site, grouping, deadline, given?.isHopeless);
    throw new NoPlan(`${why}. Or add --partial, to serve the most that the limits allow.`);
  }

  const decided = {
    ...grouping,
    ...(await built(reach, grouping, previous, deadline)),
    leftOut: given?.leftOut,
  };
  if (given?.hasGoal) return withAccounts(site, antennaResult(site, decided), decided.beams);
  return antennaResult(site, { ...decided, freshCount: await freshCount(site, deadline) });
}

async function built(reach: Reach, { groups }: Grouping, previous: Beam[], deadline: number) {
  const { site } = reach;
  const aimed = await aimWithinLimits(reach, groups, previous, deadline);
  const { beams, crowding } = evenLoads(site, aimed, previous, deadline);
  return { beams: withChannels(site, nameBeams(site, beams, previous), previous), crowding };
}
