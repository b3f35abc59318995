/** A network in a run: each region is planned within one task, and aggregation adds up their bounds. */

import { regionAsPlanned } from "../../model/as-planned.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Region } from "../../planning/assign/split.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import { planRegion } from "../../planning/plan-region.ts";
import { surveySites } from "../../terrain/survey.ts";
import type { Ending } from "../aggregate/rounds.ts";
import { reusableRegion, watchClock } from "../nights/reuse.ts";
import type { Context } from "../ports.ts";
import { checkAndRender, type OutputHeader, type RenderedSite } from "../stored/output.ts";
import { decodeFrame } from "../stored/records.ts";
import { assigned, type Job, type Share } from "../stored/share.ts";
import type { Allowances } from "./budget.ts";

export function regionsOf({
  regions = [],
  sites,
  jobs,
}: Share): { region: Region; homes: AntennaSite[]; jobs: Job[] }[] {
  const positionOf = new Map(jobs.map(({ index }, position) => [index, position]));
  return regions.map((region) => {
    const positions = region.sites.map((index) => positionOf.get(index) as number);
    return {
      region,
      homes: positions.map((position) => sites[position] as AntennaSite),
      jobs: positions.map((position) => jobs[position]),
    };
  });
}

/** Plans and renders a share's regions, each by the deadline of its turn. */
export async function planRegions(
  { onProgress }: Context,
  share: Share,
  deadlines: (number | undefined)[],
  allowances: Allowances,
): Promise<{ sites: RenderedSite[]; bounds: RegionBounds[]; hurried: boolean }> {
  const {
    terrain,
    totals: { sites: siteCount },
  } = share;
  const sites: RenderedSite[] = [];
  const bounds: RegionBounds[] = [];
  let hurried = false;
  for (const [turn, { region, homes, jobs }] of regionsOf(share).entries()) {
    const allowance = allowances[region.sites[0]];
    const deadline = deadlines[turn];
    const wasInTime = watchClock(homes, deadline);
    const reused = allowance ? undefined : reusableRegion(jobs);
    const previous = jobs.map((job) => job.previous?.result);
    const planned = reused
      ? { ...reused, sites: await surveySites(regionAsPlanned(homes, reused.results), terrain, siteCount) }
      : await planRegion(homes, region, { previous, allowance, deadline, terrain, siteCount, onProgress });
    const settled = Boolean(reused) || wasInTime() || undefined;
    const own = assigned({ ...share, sites: homes, jobs }, planned.sites);
    // Without its bounds a later night cannot reuse it, as it must not where the budget is shared.
    for (const [place, result] of planned.results.entries()) {
      sites.push(
        checkAndRender(own, place, result, {
          settled,
          bounds: place === 0 && !allowance ? planned.bounds : undefined,
        }),
      );
    }
    bounds.push(planned.bounds);
    hurried ||= !settled;
  }
  return { sites, bounds, hurried };
}

export function boundsIn(endings: Ending[]): RegionBounds[] {
  return endings.flatMap(({ output }) => (output && decodeFrame<OutputHeader>(output).header.bounds) ?? []);
}
