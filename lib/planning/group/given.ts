/** A site whose groups a network's search has chosen. All that is left to find is what its own clients need, as a bound. */
import { isCatalog } from "../../model/antenna.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { beamCostOf } from "../../model/money.ts";
import { sum } from "../../model/sum.ts";
import { ableModels, needOf } from "../need.ts";
import { hasCapacity, type Reach } from "../reach.ts";
import { coverOf, keepsLimits } from "./group.ts";
import { type Group, type Grouping, ownersOf } from "./grouping.ts";

/** The site's clients whom a beam could serve and the plan does not, by what keeps them out. */
export interface LeftOut {
  overBudget: number[];
  overLimit: number[];
}

export interface Given {
  groups: Group[];
  leftOut: LeftOut;
  hasGoal: boolean;
  /** Whether it has a client who must be served and is not, and whether it is proven that no choice of masts mends that. */
  isShort: boolean;
  isHopeless: boolean;
  /** Whether the previous plan served any of its clients here. */
  hasPast: boolean;
  /** Where it shares no client: the fewest beams that the search has proven. */
  lowerBound: number;
}

/** With the reach of just the clients who are served. */
export async function groupsGiven(
  whole: Reach,
  given: Given,
  deadline: number,
): Promise<{ reach: Reach; grouping: Grouping }> {
  const { site } = whole;
  const reach = reachWithin(whole, given.groups);
  const cover = coverOf(reach, deadline);
  const { overlapOf, channels } = site.rules;
  // The exact cover spreads the slack over its beams, where the search leaves it as it falls.
  const isRoomier =
    !given.hasPast &&
    overlapOf !== "widths" &&
    channels === undefined &&
    keepsLimits(site, cover) &&
    costOf(site, cover.groups) <= costOf(site, given.groups);
  const byLoad = hasCapacity(site) ? (await import("./searched.ts")).figuresByLoad(reach, deadline) : cover;
  const grouping = {
    ...cover,
    groups: isRoomier ? cover.groups : given.groups,
    lowerBound: Math.max(cover.lowerBound, byLoad.lowerBound, given.lowerBound),
    sweepCount: overlapOf === "widths" ? undefined : byLoad.sweepCount,
  };
  return { reach, grouping };
}

function reachWithin({ site, tolerances, installed }: Reach, groups: Group[]): Reach {
  const owners = ownersOf(site, groups);
  return {
    site,
    tolerances: tolerances.map((tolerance, client) => (owners[client] < 0 ? 0 : tolerance)),
    installed: installed.map((beam) => ({
      ...beam,
      covers: beam.covers.filter((client) => owners[client] >= 0),
    })),
  };
}

function costOf(site: AntennaSite, groups: Group[]): number {
  const { antenna } = site;
  return sum(groups, ({ clients, arc, fixed }) => {
    if (fixed) return fixed.installed ? 0 : beamCostOf(site, fixed.model);
    return beamCostOf(
      site,
      isCatalog(antenna) ? ableModels(site, antenna.catalog, needOf(site, clients, arc))[0].name : undefined,
    );
  });
}
