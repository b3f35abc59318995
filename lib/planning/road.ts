/** The road from a site to its plan: group, aim, stay close to the previous plan, and write the result. */
import { describeUnexpected } from "../model/errors.ts";
import type { AntennaSite, Instance, Site } from "../model/instance.ts";
import { RESULT_VERSION, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import { aimGroups } from "./aim/aim.ts";
import { deadlineOf } from "./group/cuts.ts";
import { freshCount, group } from "./group/group.ts";
import { NoPlan } from "./group/grouping.ts";
import { coverPoints } from "./group/rectangles.ts";
import { type Covers, Postponed } from "./group/shard.ts";
import { keepOldBeams } from "./history/keep.ts";
import { nameBeams } from "./history/naming.ts";
import { reachOf } from "./reach.ts";
import { antennaResult, failedSite, rectangleResult } from "./site-result.ts";

/** Raised whenever the same site may get another plan, so that no stored plan is reused across the change. */
export const SOLVER_VERSION = 2;

export interface PlanOptions {
  /** The plan to stay close to. */
  previous?: SiteResult;
  /** A `Date.now()` value at which to stop, if the site's own time limit has not struck before. */
  deadline?: number;
  covers?: Covers;
}

/** Plans every site in turn, on this thread. */
export async function planInstance(instance: Instance, previous?: Result): Promise<Result> {
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const sites: SiteResult[] = [];
  for (const site of instance.sites) sites.push(await planSite(site, { previous: before.get(site.id) }));
  const warnings = instance.warnings.concat(sites.flatMap(siteWarnings));
  return { version: RESULT_VERSION, sites, rejected: instance.rejected, warnings };
}

/** Whatever goes wrong fails this site alone. It rejects only with `Postponed`, where `covers` asks for that. */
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
  { previous, deadline, covers }: PlanOptions & { deadline: number },
): Promise<SiteResult> {
  const oldBeams = previous?.beams ?? [];
  const reach = reachOf(site);
  const grouping = await group(reach, reach.installed, { deadline, covers });
  const fresh = aimGroups(site, grouping.groups);
  const aimed = await keepOldBeams(reach, fresh, oldBeams, deadline);
  const beams = nameBeams(site, aimed.beams, oldBeams);
  return antennaResult(reach, { ...grouping, ...aimed, beams, freshCount: await freshCount(site, deadline) });
}
