/**
 * The road from an upload to its plan: cut it into regions, share out the budget, plan each region and each site that
 * is in none, and then settle what spans them all: the channels, the order of building and the bounds.
 */

import { billOf } from "../model/bill.ts";
import type { AntennaSite, Site } from "../model/instance.ts";
import { budgetOf, hasGoal } from "../model/money.ts";
import { RESULT_VERSION, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import type { Offers } from "../solver/network/problem.ts";
import { type InstanceOnTerrain, surveySites } from "../terrain/survey.ts";
import type { RegionLimits } from "./assign/regions.ts";
import { type Region, splitUpload } from "./assign/split.ts";
import { hasChannels, shareChannels } from "./channels/network.ts";
import { allowancesFor, sharesBudget } from "./money/allowances.ts";
import { withOrder } from "./money/order.ts";
import { briefOf, networkResult, type RegionBounds } from "./network-result.ts";
import { planRegion, type RegionOptions, regionOffers } from "./plan-region.ts";
import { planSite } from "./plan-site.ts";

/** Raised whenever the same site may get another plan, so that no stored plan is reused across the change. */
export const SOLVER_VERSION = 2;

interface UploadOptions extends Pick<RegionOptions, "onProgress"> {
  previous?: Result;
  regionLimits?: RegionLimits;
}

/** Plans everything in turn, on this thread. Each site comes back with the clients that it was given. */
export async function planInstance(
  instance: InstanceOnTerrain,
  { previous, onProgress, regionLimits }: UploadOptions = {},
): Promise<{ instance: InstanceOnTerrain; result: Result }> {
  const { terrain, network } = instance;
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const { sites: homes, regions } = await splitUpload(instance, regionLimits);
  const homesIn = (region: Region): AntennaSite[] => region.sites.map((index) => homes[index] as AntennaSite);
  const optionsFor = (region: Region): RegionOptions => ({
    previous: homesIn(region).map(({ id }) => before.get(id)),
    onProgress,
    terrain,
    siteCount: homes.length,
  });

  const offers: Offers[] = [];
  for (const region of sharesBudget(regions) ? regions : [])
    offers.push(await regionOffers(homesIn(region), region, optionsFor(region)));
  const allowances = offers.length > 0 ? allowancesFor(offers, budgetOf(regions[0]) as number) : [];

  const planned = new Array<{ site: Site; result: SiteResult; previous?: SiteResult }>(homes.length);
  const keep = (index: number, site: Site, result: SiteResult): void => {
    planned[index] = { site, result, previous: before.get(site.id) };
  };
  const bounds: RegionBounds[] = [];
  for (const [turn, region] of regions.entries()) {
    const plan = await planRegion(homesIn(region), region, {
      ...optionsFor(region),
      allowance: allowances[turn],
    });
    for (const [place, index] of region.sites.entries()) keep(index, plan.sites[place], plan.results[place]);
    bounds.push(plan.bounds);
  }
  const alone = [...homes.keys()].filter((index) => !planned[index]);
  const surveyed = await surveySites(
    alone.map((index) => homes[index]),
    terrain,
    homes.length,
  );
  for (const [place, site] of surveyed.entries())
    keep(alone[place], site, await planSite(site, { previous: before.get(site.id) }));

  const sites = planned.map(({ site }) => site);
  const shared = sites.some(hasChannels) ? await shareChannels(planned, { terrain }) : undefined;
  const results = shared?.results ?? planned.map(({ result }) => result);
  const billed = results.map((result) => ({ ...result, bill: billOf(result) }));
  const brief = briefOf(instance);
  const result: Result = {
    version: RESULT_VERSION,
    ...(brief && { network: networkResult(billed, bounds, brief) }),
    ...(shared && { channels: shared.channels }),
    sites: hasGoal(network) ? withOrder(results) : results,
    rejected: instance.rejected,
    warnings: instance.warnings.concat(results.flatMap(siteWarnings)),
  };
  return { instance: { ...instance, sites }, result };
}
