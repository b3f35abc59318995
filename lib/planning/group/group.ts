/** The group step: decides who shares a beam, by the exact cover where that will do and else by packing. */

import type { AntennaSite } from "../../model/instance.ts";
import { sum } from "../../model/sum.ts";
import { withMargins } from "../../solver/cover/margins.ts";
import { sweep } from "../../solver/cover/sweep.ts";
import { crowdedDirections } from "../../solver/packing/problem.ts";
import { type FixedBeam, hasCapacity, type Reach, reachOf } from "../reach.ts";
import { plainGroups, remainderOf } from "./covered.ts";
import { forFurtherSolves } from "./cuts.ts";
import { type Group, type Grouping, isStanding, NoPlan } from "./grouping.ts";
import { packedGrouping, quickGroups } from "./packed.ts";
import { type Covers, leastCover } from "./shard.ts";
import { keepingWidths, overlappingLeast } from "./widths/widths.ts";

export interface GroupLimits {
  /** A `Date.now()` value. */
  deadline: number;
  /** Makes it a quick trial, which asks only whether this many beams will do. */
  target?: number;
  /** For a trial: the clients that the plan which it would replace leaves out. It makes no room for them. */
  unserved?: number[];
  covers?: Covers;
  /** A grouping with these fixed beams to fall back on, where the search finds none as good that keeps the limits. */
  known?: Group[];
}

/** The fewest groups found with these fixed beams. Throws `NoPlan` when none keep the site's limits. */
export async function group(reach: Reach, fixed: FixedBeam[], limits: GroupLimits): Promise<Grouping> {
  const { maxOverlap, overlapOf } = reach.site.rules;
  const { deadline, target } = limits;
  const grouping = await groupByArcs(reach, fixed, limits);
  if (maxOverlap === undefined) return grouping;
  if (overlapOf === "widths") return keepingWidths(reach, grouping, deadline, target);
  if (target !== undefined) return grouping;
  return { ...grouping, groups: overlappingLeast(reach, grouping.groups, maxOverlap, deadline) };
}

async function groupByArcs(
  reach: Reach,
  fixed: FixedBeam[],
  { deadline, target, unserved, covers, known }: GroupLimits,
): Promise<Grouping> {
  const isTrial = target !== undefined;
  const site = isTrial ? forFurtherSolves(reach.site) : reach.site;
  const { algorithm, maxOverlap } = site.rules;
  const remainder = remainderOf(reach, fixed);
  const { shards, ...found } = leastCover(site, remainder.points, deadline, covers);
  const mayBeFinal = !isTrial && !hasCapacity(site) && Date.now() < deadline;
  const addsMargins = mayBeFinal && algorithm === "exact" && found.cover.length === found.lowerBound;
  const cover = addsMargins ? withMargins(remainder.points, found.cover, maxOverlap) : found.cover;
  const groups = plainGroups(site, fixed, remainder, cover);
  // The beams that are there besides the cover's, fixed or for clients on the mast, are there in any plan.
  const besides = groups.length - cover.length;
  const lowerBound = besides + found.lowerBound;

  if (keepLimits(site, groups)) {
    if (isTrial) return { groups, lowerBound };
    // A search that was cut short, or that only approximates, may do worse than what is known.
    const isKnownBetter = known && known.length < groups.length && servedBy(known) === servedBy(groups);
    return {
      groups: isKnownBetter ? known : groups,
      lowerBound,
      shards,
      sweepCount: besides + sweep(remainder.points).cover.length,
    };
  }
  if (!isTrial) return { ...(await packedGrouping(reach, fixed, lowerBound, deadline, known)), shards };
  if (known && keepLimits(site, known)) return { groups: known, lowerBound };
  // Capacities and limits only add beams.
  const packed =
    groups.filter(isStanding).length <= target && quickGroups(reach, fixed, target, deadline, unserved);
  if (!packed) throw new NoPlan(`No plan of ${target} beams was found.`);
  return { groups: packed, lowerBound };
}

/** The same, for a caller that can do without. */
export async function groupIfPossible(...given: Parameters<typeof group>): Promise<Group[] | undefined> {
  try {
    return (await group(...given)).groups;
  } catch (error) {
    if (error instanceof NoPlan) return undefined;
    throw error;
  }
}

/** A site's groups as it stands, if it has any, for comparison with another plan. */
export function groupAtHome(site: AntennaSite, deadline: number): Promise<Group[] | undefined> {
  const reach = reachOf(forFurtherSolves(site));
  return groupIfPossible(reach, reach.installed, { deadline });
}

/** What a site with installed antennas would need without them, if it would have a plan and time is left. */
export async function freshCount(site: AntennaSite, deadline: number): Promise<number | undefined> {
  if (site.installed.length === 0 || Date.now() >= deadline) return undefined;
  return (await groupAtHome({ ...site, installed: [] }, deadline))?.length;
}

const servedBy = (groups: Group[]): number => sum(groups, ({ clients }) => clients.length);

/** Whether groups that were made with no thought of capacity, or of the fixed beams' arcs, will do. */
function keepLimits(site: AntennaSite, groups: Group[]): boolean {
  const arcs = groups.map(({ arc }) => arc);
  return !hasCapacity(site) && crowdedDirections(arcs, site.rules.maxOverlap ?? Infinity).length === 0;
}
