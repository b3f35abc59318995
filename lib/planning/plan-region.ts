/** The road for masts that are planned together: one search chooses all their beams, and each site then aims its own. */

import { describeUnexpected, InputError } from "../model/errors.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import { amountOf } from "../model/money.ts";
import type { SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import type { Offers } from "../solver/search/allot.ts";
import { survey, surveySites } from "../terrain/survey.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { type AssignOptions, assign, offers, SearchFault, withoutGuests } from "./assign/assign.ts";
import { isAlone, type Region } from "./assign/split.ts";
import { type RegionDeadlines, regionDeadlines } from "./deadlines.ts";
import { groupAtHome } from "./group/group.ts";
import type { Grouping } from "./group/grouping.ts";
import type { Allowance } from "./money/allowances.ts";
import { type RegionBounds, regionBounds } from "./network-result.ts";
import { planSite } from "./plan-site.ts";
import { failedSite } from "./site-result.ts";

export interface SearchProgress {
  /** Tells one search from another. */
  region: number;
  masts: number;
  /** What `value` and `bound` are of. Under a budget the bound is from above. */
  sought: "beams" | "cost" | "demand";
  value: number;
  bound: number;
}

export interface RegionOptions {
  /** One for each site. */
  previous: (SiteResult | undefined)[];
  /** Its part of the budget. Default: all of it. */
  allowance?: Allowance;
  deadline?: number;
  terrain?: Terrain;
  /** Of the whole upload, whose sites share the report's room for profiles. */
  siteCount?: number;
  onProgress?(progress: SearchProgress): void;
}

export interface PlannedRegion {
  /** Each with the clients that it was given. */
  sites: Site[];
  results: SiteResult[];
  bounds: RegionBounds;
}

const failsRegion = (error: unknown): boolean => error instanceof SearchFault || error instanceof InputError;

/** A fault in the search, or ground that cannot be read, fails this region's sites, and no others. */
export async function planRegion(
  homes: AntennaSite[],
  region: Region,
  options: RegionOptions,
): Promise<PlannedRegion> {
  const { previous, terrain, siteCount } = options;
  const until = regionDeadlines(homes, options.deadline, options.allowance ? 2 : 1);
  try {
    const search = await searchOptions(homes, region, options, until);
    const assignment = await assign(homes, region, search);
    const sites = await surveySites(assignment.sites, terrain, siteCount);
    const results: SiteResult[] = [];
    for (const [place, site] of sites.entries()) {
      const given = assignment.given[place];
      results.push(await planSite(site, { previous: previous[place], deadline: until.planned, given }));
    }
    return {
      sites,
      results,
      bounds: await regionBounds(region, assignment, results, search.nearestCount, options),
    };
  } catch (error) {
    if (!failsRegion(error)) throw error;
    const cause = error instanceof InputError ? error.message : describeUnexpected("Choosing masts", error);
    const results = homes.map((home) => failedSite(home, cause));
    const bounds = { sites: region.sites, lowerBound: 0, checkedBound: 0, nearestCount: 0, prices: [] };
    return { sites: homes, results, bounds };
  }
}

/** The first round of a budget that is shared. A region that will fail asks for nothing. */
export async function regionOffers(
  homes: AntennaSite[],
  region: Region,
  options: RegionOptions,
): Promise<Offers> {
  const until = regionDeadlines(homes, options.deadline, 2);
  try {
    return await offers(homes, region, await searchOptions(homes, region, options, until));
  } catch (error) {
    if (!failsRegion(error)) throw error;
    return { spends: [0], served: [0], isExact: false };
  }
}

/** The search starts from the nearest masts' plan. */
async function searchOptions(
  homes: AntennaSite[],
  region: Region,
  { previous, allowance, terrain, onProgress }: RegionOptions,
  until: RegionDeadlines,
): Promise<AssignOptions & { nearestCount: number }> {
  const nearest: (Grouping | undefined)[] = [];
  for (const [place, home] of homes.entries()) {
    const site = await survey(withoutGuests(home, region.guests[place]), terrain);
    nearest.push(
      await groupAtHome(site, until.nearest, { isRough: !isAlone(region) }).catch(SearchFault.raise),
    );
  }
  const sought = region.budget !== undefined ? "demand" : (region.minimize ?? "beams");
  const shown = (value: number): number => (sought === "cost" ? amountOf(value) : value);
  return {
    nearest: nearest.map((grouping) => grouping?.groups ?? []),
    nearestCount: sum(nearest, (grouping) => grouping?.groups.length ?? 0),
    previous: previous.map((site) => site?.beams ?? []),
    allowance,
    terrain,
    deadline: until.assigned,
    onProgress: (value, bound) =>
      onProgress?.({
        region: region.sites[0],
        masts: homes.length,
        sought,
        value: shown(value),
        bound: shown(bound),
      }),
  };
}
