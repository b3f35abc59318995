/** The road from an upload to its plan: assign, group, aim, stay close to the previous plan, share channels, and write the result. */

import { describeUnexpected } from "../model/errors.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import { RESULT_VERSION, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { type InstanceOnTerrain, survey, surveySites } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { aimGroups } from "./aim/aim.ts";
import { evenLoads } from "./aim/loads.ts";
import { assign, type Proposal, withoutGuests } from "./assign/assign.ts";
import { regionDeadlines } from "./assign/deadlines.ts";
import type { RegionLimits } from "./assign/regions.ts";
import { type Region, splitUpload } from "./assign/split.ts";
import { fitToChannels, withChannels } from "./channels/mast.ts";
import { hasChannels, shareChannels } from "./channels/network.ts";
import { deadlineOf } from "./group/cuts.ts";
import { freshCount, group, groupAtHome } from "./group/group.ts";
import { NoPlan } from "./group/grouping.ts";
import { coverPoints } from "./group/rectangles.ts";
import { type Covers, Postponed } from "./group/shard.ts";
import { keepOldBeams } from "./history/keep.ts";
import { nameBeams } from "./history/naming.ts";
import { networkResult, type RegionBounds, regionBounds } from "./network-result.ts";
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
  /** How the assign step would group its clients. The plan has no more beams. */
  proposal?: Proposal;
}

export interface SearchProgress {
  masts: number;
  count: number;
  bound: number;
}

interface UploadOptions {
  previous?: Result;
  onProgress?(progress: SearchProgress): void;
  regionLimits?: RegionLimits;
}

interface RegionOptions extends Pick<UploadOptions, "onProgress"> {
  /** One for each site. */
  previous: (SiteResult | undefined)[];
  deadline?: number;
  terrain?: Terrain;
  /** Of the whole upload, whose sites share the report's room for profiles. */
  siteCount?: number;
}

export interface PlannedRegion {
  /** Each with the clients that it was given. */
  sites: Site[];
  results: SiteResult[];
  bounds: RegionBounds;
}

/** Plans every region and every other site in turn, on this thread. Each site comes back with the clients that it was given. */
export async function planInstance(
  instance: InstanceOnTerrain,
  { previous, onProgress, regionLimits }: UploadOptions = {},
): Promise<{ instance: InstanceOnTerrain; result: Result }> {
  const { terrain } = instance;
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const split = await splitUpload(instance, regionLimits);
  const [sites, regions] = [[...split.sites], split.regions];
  const results = new Array<SiteResult>(sites.length);
  const bounds: RegionBounds[] = [];
  for (const region of regions) {
    const homes = region.sites.map((index) => sites[index] as AntennaSite);
    const planned = await planRegion(homes, region, {
      previous: homes.map(({ id }) => before.get(id)),
      onProgress,
      terrain,
      siteCount: sites.length,
    });
    for (const [place, index] of region.sites.entries()) {
      [sites[index], results[index]] = [planned.sites[place], planned.results[place]];
    }
    bounds.push(planned.bounds);
  }
  const alone = [...sites.keys()].filter((index) => !results[index]);
  const surveyed = await surveySites(
    alone.map((index) => sites[index]),
    terrain,
    sites.length,
  );
  for (const [place, site] of surveyed.entries()) {
    sites[alone[place]] = site;
    results[alone[place]] = await planSite(site, { previous: before.get(site.id) });
  }
  const planned = sites.map((site, index) => ({
    site,
    result: results[index],
    previous: before.get(site.id),
  }));
  const shared = sites.some(hasChannels) ? await shareChannels(planned, { terrain }) : undefined;
  const result: Result = {
    version: RESULT_VERSION,
    ...(instance.network && { network: networkResult(results, bounds) }),
    ...(shared && { channels: shared.channels }),
    sites: shared?.results ?? results,
    rejected: instance.rejected,
    warnings: instance.warnings.concat(results.flatMap(siteWarnings)),
  };
  return { instance: { ...instance, sites }, result };
}

/** Chooses each client's mast, starting from the nearest masts' plan, and then plans each site. */
export async function planRegion(
  homes: AntennaSite[],
  region: Region,
  options: RegionOptions,
): Promise<PlannedRegion> {
  const { previous, onProgress, terrain, siteCount } = options;
  const until = regionDeadlines(homes, options.deadline);
  const nearest: (Proposal | undefined)[] = [];
  for (const [place, home] of homes.entries()) {
    const site = await survey(withoutGuests(home, region.guests[place]), terrain);
    nearest.push(await groupAtHome(site, until.nearest));
  }
  const assignment = await assign(homes, region, {
    nearest,
    previous: previous.map((site) => site?.beams ?? []),
    terrain,
    deadline: until.assigned,
    onProgress: (count, bound) => onProgress?.({ masts: homes.length, count, bound }),
  });
  const sites = await surveySites(assignment.sites, terrain, siteCount);
  const results: SiteResult[] = [];
  for (const [place, site] of sites.entries()) {
    results.push(
      await planSite(site, {
        previous: previous[place],
        deadline: until.planned,
        proposal: assignment.proposals[place],
      }),
    );
  }
  const nearestCount = sum(nearest, (groups) => groups?.length ?? 0);
  return { sites, results, bounds: await regionBounds(region, assignment, results, nearestCount, terrain) };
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
  { previous, deadline, covers, proposal }: PlanOptions & { deadline: number },
): Promise<SiteResult> {
  const oldBeams = previous?.beams ?? [];
  const reach = reachOf(site);
  const known = proposal?.map((proposed, place) => ({ ...proposed, fixed: reach.installed[place] }));
  const grouping = await group(reach, reach.installed, { deadline, covers, known });
  const fresh = aimGroups(site, grouping.groups);
  const close = await keepOldBeams(reach, fresh, oldBeams, deadline);
  const aimed = evenLoads(site, fitToChannels(reach, [close, fresh], deadline));
  const beams = withChannels(site, nameBeams(site, aimed.beams, oldBeams), oldBeams);
  return antennaResult(reach, { ...grouping, ...aimed, beams, freshCount: await freshCount(site, deadline) });
}
