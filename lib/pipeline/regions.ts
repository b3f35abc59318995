/** A network in a run: each region is planned within one task, and aggregation adds up their bounds. */
import { regionAsPlanned } from "../model/as-planned.ts";
import type { AntennaSite } from "../model/instance.ts";
import type { RegionBounds } from "../planning/network-result.ts";
import { planRegion } from "../planning/road.ts";
import { surveySites } from "../terrain/survey.ts";
import type { Context } from "./ports.ts";
import { decodeFrame } from "./records.ts";
import { reusableRegion, watchClock } from "./reuse.ts";
import type { Ending } from "./rounds.ts";
import { assigned, checkAndRender, type OutputHeader, type RenderedSite, type Share } from "./share.ts";

/** Plans and renders a share's regions, each by the deadline of its turn. */
export async function planRegions(
  { onProgress }: Context,
  share: Share,
  deadlines: (number | undefined)[],
): Promise<{ sites: RenderedSite[]; bounds: RegionBounds[]; hurried: boolean }> {
  const positionOf = new Map(share.jobs.map(({ index }, position) => [index, position]));
  const {
    terrain,
    totals: { sites: siteCount },
  } = share;
  const sites: RenderedSite[] = [];
  const bounds: RegionBounds[] = [];
  let hurried = false;
  for (const [turn, region] of (share.regions ?? []).entries()) {
    const positions = region.sites.map((index) => positionOf.get(index) as number);
    const homes = positions.map((position) => share.sites[position] as AntennaSite);
    const jobs = positions.map((position) => share.jobs[position]);
    const deadline = deadlines[turn];
    const wasInTime = watchClock(homes, deadline);
    const reused = reusableRegion(jobs);
    const previous = jobs.map((job) => job.previous?.result);
    const planned = reused
      ? { ...reused, sites: await surveySites(regionAsPlanned(homes, reused.results), terrain, siteCount) }
      : await planRegion(homes, region, { previous, deadline, terrain, siteCount, onProgress });
    const settled = Boolean(reused) || wasInTime() || undefined;
    const own = assigned({ ...share, sites: homes, jobs }, planned.sites);
    for (const [place, result] of planned.results.entries()) {
      sites.push(
        checkAndRender(own, place, result, { settled, bounds: place === 0 ? planned.bounds : undefined }),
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
