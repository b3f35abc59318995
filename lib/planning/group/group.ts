/** Decides who shares a beam on one mast: by the paper's exact cover where that keeps every limit, and else by the search. */

import type { AntennaSite } from "../../model/instance.ts";
import { withMargins } from "../../solver/cover/margins.ts";
import { sweep } from "../../solver/cover/sweep.ts";
import { crowdedDirections } from "../../solver/limits/arcs.ts";
import { stopAt } from "../deadlines.ts";
import { hasCapacity, type Reach, reachOf } from "../reach.ts";
import { plainGroups, remainderOf } from "./covered.ts";
import { forFurtherSolves } from "./cuts.ts";
import type { Grouping, GroupOptions } from "./grouping.ts";
import { installedFault } from "./installed.ts";
import { type Covers, leastCover } from "./shard.ts";

/** The best groups found. They keep every limit, and may leave clients out. */
export async function group(reach: Reach, options: GroupOptions & { covers?: Covers }): Promise<Grouping> {
  const { site } = reach;
  const { deadline, covers, previous = [] } = options;
  const cover = coverOf(reach, deadline, covers);
  const { maxOverlap, overlapOf, channels } = site.rules;
  const mayBeFinal = keepsLimits(site, cover) && channels === undefined && previous.length === 0;
  if (mayBeFinal && overlapOf !== "widths") return cover;

  // Most sites need no search, and start sooner without loading it.
  const { keepingWidths } = await import("./widths.ts");
  const widths =
    overlapOf === "widths" ? keepingWidths(reach, cover, maxOverlap as number, deadline) : undefined;
  if (mayBeFinal && widths?.groups?.length === widths?.lowerBound)
    return { ...cover, ...widths, sweepCount: undefined };

  const { searched } = await import("./searched.ts");
  const tiles =
    channels === undefined
      ? undefined
      : keepingWidths(reach, cover, Math.min(channels, maxOverlap ?? channels), deadline);
  const starts = [widths?.groups, cover.groups, tiles?.groups].filter((groups) => groups !== undefined);
  const lowerBound = widths?.lowerBound ?? cover.lowerBound;
  // With no plan for everyone, a count for everyone says nothing.
  const found = await searched(reach, starts, lowerBound < Infinity ? lowerBound : cover.lowerBound, options);
  return {
    ...found,
    isHopeless: found.isHopeless || lowerBound === Infinity,
    shards: cover.shards,
    sweepCount: widths ? undefined : hasCapacity(site) ? found.sweepCount : cover.sweepCount,
  };
}

/** The least cover of the clients whom no installed antenna covers. It takes no thought of capacity, widths or channels. */
export function coverOf(reach: Reach, deadline: number, covers?: Covers): Grouping {
  const { site, installed } = reach;
  const { algorithm, maxOverlap } = site.rules;
  const remainder = remainderOf(reach, installed);
  const { shards, ...found } = leastCover(site, remainder.points, deadline, covers);
  const mayBeFinal = !hasCapacity(site) && !stopAt(deadline)();
  const addsMargins = mayBeFinal && algorithm === "exact" && found.cover.length === found.lowerBound;
  const cover = addsMargins ? withMargins(remainder.points, found.cover, maxOverlap) : found.cover;
  const groups = plainGroups(site, installed, remainder, cover);
  // The beams that are there besides the cover's, installed or for clients on the mast, are there in any plan.
  const besides = groups.length - cover.length;
  return {
    groups,
    lowerBound: besides + found.lowerBound,
    shards,
    sweepCount: besides + sweep(remainder.points).cover.length,
    missing: [],
  };
}

/** Whether a cover keeps the limits on capacity and arcs. */
export function keepsLimits(site: AntennaSite, { groups }: Grouping): boolean {
  const arcs = groups.map(({ arc }) => arc);
  return !hasCapacity(site) && crowdedDirections(arcs, site.rules.maxOverlap ?? Infinity).length === 0;
}

/** A site's groups as it stands, for comparison with another plan. There are none if its installed antennas break a limit. */
export async function groupAtHome(
  site: AntennaSite,
  deadline: number,
  options?: Pick<GroupOptions, "effort" | "isRough">,
): Promise<Grouping | undefined> {
  return installedFault(site) ? undefined : group(reachOf(forFurtherSolves(site)), { deadline, ...options });
}

/** Nothing unless they serve all whom a new beam reaches. */
export function countOf(grouping: Grouping | undefined): number | undefined {
  return grouping?.missing.length === 0 ? grouping.groups.length : undefined;
}

/** What a site with installed antennas would need without them, if it would have a plan and time is left. */
export async function freshCount(site: AntennaSite, deadline: number): Promise<number | undefined> {
  if (site.installed.length === 0 || stopAt(deadline)()) return undefined;
  return countOf(await groupAtHome({ ...site, installed: [] }, deadline));
}
