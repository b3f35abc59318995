/**
 * The road from an upload to its plan: cut it into regions, share out the budget, plan each region and each site that
 * is in none, and then settle what spans them all: the channels, the order of building and the bounds.
 */

import { billOf } from "../model/bill.ts";
import { type AntennaSite, hasChannels, type Site } from "../model/instance.ts";
import { budgetOf, hasGoal } from "../model/money.ts";
import { RESULT_VERSION, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import type { Offers } from "../solver/network/problem.ts";
import { type InstanceOnTerrain, surveySites } from "../terrain/survey.ts";
import type { RegionLimits } from "./assign/regions.ts";
import { type Region, type Split, splitUpload } from "./assign/split.ts";
import { type PlannedSite, shareChannels } from "./channels/network.ts";
import { type Allowance, allowancesFor, sharesBudget } from "./money/allowances.ts";
import { withOrder } from "./money/order.ts";
import { briefOf, networkResult, type RegionBounds } from "./network-result.ts";
import { planRegion, type RegionOptions, regionOffers } from "./plan-region.ts";
import { planSite } from "./plan-site.ts";

/** Raised whenever the same site may get another plan, so that no stored plan is reused across the change. */
export const SOLVER_VERSION = 3;

interface UploadOptions extends Pick<RegionOptions, "onProgress"> {
  previous?: Result;
  regionLimits?: RegionLimits;
}

/** An upload as `splitUpload` cut it, with what its regions and sites need. */
interface Work extends Split, Pick<RegionOptions, "terrain" | "onProgress"> {
  previousOf(site: Site): SiteResult | undefined;
}

/** Plans everything in turn, on this thread. Each site comes back with the clients that it was given. */
export async function planInstance(
  instance: InstanceOnTerrain,
  { previous, onProgress, regionLimits }: UploadOptions = {},
): Promise<{ instance: InstanceOnTerrain; result: Result }> {
  const { terrain } = instance;
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const split = await splitUpload(instance, regionLimits);
  const work: Work = { ...split, terrain, onProgress, previousOf: ({ id }) => before.get(id) };

  const allowances = await shareBudget(work);
  const { inRegions, bounds } = await planRegions(work, allowances);
  const planned = await planTheRest(work, inRegions);
  const result = await settle(instance, planned, bounds);
  return { instance: { ...instance, sites: planned.map(({ site }) => site) }, result };
}

/** One for each region, where several share a budget. */
async function shareBudget(work: Work): Promise<Allowance[]> {
  const { regions } = work;
  if (!sharesBudget(regions)) return [];
  const offers: Offers[] = [];
  for (const region of regions) {
    const { homes, options } = regionIn(work, region);
    offers.push(await regionOffers(homes, region, options));
  }
  return allowancesFor(offers, budgetOf(regions[0]) as number);
}

/** `inRegions` goes by a site's index in the upload. */
async function planRegions(
  work: Work,
  allowances: Allowance[],
): Promise<{ inRegions: Map<number, PlannedSite>; bounds: RegionBounds[] }> {
  const inRegions = new Map<number, PlannedSite>();
  const bounds: RegionBounds[] = [];
  for (const [turn, region] of work.regions.entries()) {
    const { homes, options } = regionIn(work, region);
    const plan = await planRegion(homes, region, { ...options, allowance: allowances[turn] });
    for (const [place, site] of plan.sites.entries())
      inRegions.set(region.sites[place], {
        site,
        result: plan.results[place],
        previous: options.previous[place],
      });
    bounds.push(plan.bounds);
  }
  return { inRegions, bounds };
}

/** Plans each site that is in no region, and gives all sites in the upload's order. */
async function planTheRest(
  { sites, terrain, previousOf }: Work,
  inRegions: Map<number, PlannedSite>,
): Promise<PlannedSite[]> {
  const planned = new Map(inRegions);
  const alone = [...sites.keys()].filter((index) => !inRegions.has(index));
  const surveyed = await surveySites(
    alone.map((index) => sites[index]),
    terrain,
    sites.length,
  );
  for (const [place, site] of surveyed.entries()) {
    const previous = previousOf(site);
    planned.set(alone[place], { site, result: await planSite(site, { previous }), previous });
  }
  return sites.map((_, index) => planned.get(index) as PlannedSite);
}

async function settle(
  instance: InstanceOnTerrain,
  planned: PlannedSite[],
  bounds: RegionBounds[],
): Promise<Result> {
  const { terrain, network, rejected, warnings } = instance;
  const shared = planned.some(({ site }) => hasChannels(site))
    ? await shareChannels(planned, { terrain })
    : undefined;
  const results = shared?.results ?? planned.map(({ result }) => result);
  const billed = results.map((result) => ({ ...result, bill: billOf(result) }));
  const brief = briefOf(instance);
  return {
    version: RESULT_VERSION,
    ...(brief && { network: networkResult(billed, bounds, brief) }),
    ...(shared && { channels: shared.channels }),
    sites: hasGoal(network) ? withOrder(results) : results,
    rejected,
    warnings: warnings.concat(results.flatMap(siteWarnings)),
  };
}

function regionIn(
  { sites, terrain, onProgress, previousOf }: Work,
  region: Region,
): { homes: AntennaSite[]; options: RegionOptions } {
  const homes = region.sites.map((index) => sites[index] as AntennaSite);
  return {
    homes,
    options: { previous: homes.map(previousOf), onProgress, terrain, siteCount: sites.length },
  };
}
