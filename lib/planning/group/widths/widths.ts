/** A beam is wider than its arc. These exact methods for one mast take groups whose arcs keep an overlap limit on to beams that do. */

import { polarOf } from "../../../model/geodesy.ts";
import type { AntennaSite } from "../../../model/instance.ts";
import { holds } from "../../../solver/core/angles.ts";
import { WorkLimit } from "../../../solver/core/work-limit.ts";
import { stopAt } from "../../deadlines.ts";
import { needOf } from "../../need.ts";
import { hasCapacity, type Reach } from "../../reach.ts";
import type { Group, Grouping } from "../grouping.ts";
import { playOf, seated } from "./seated.ts";
import { type Found, type Goal, tiled } from "./tiled.ts";

/** For each stage, in steps of some 25 ns. A search that only spares a warning gets a part of it. */
const WORK = { seat: 400_000, tile: 12_000_000 };
const QUICK_PART = 0.05;
/** Under `arcs`, how many limits are tried on the widths, from the site's own up. */
const MOST_LIMITS_TRIED = 4;

interface Effort {
  part: number;
  deadline: number;
}

/** The fewest groups found whose full widths keep a limit, from a least cover. The bound is infinite where it is proven that none do. */
export function keepingWidths(
  reach: Reach,
  { groups: cover, lowerBound }: Grouping,
  limit: number,
  deadline: number,
): { groups?: Group[]; lowerBound: number } {
  const { groups, proven } = search(
    reach,
    cover,
    { limit, least: lowerBound, most: Infinity },
    { part: 1, deadline },
  );
  return { groups, lowerBound: proven ? (groups?.length ?? Infinity) : lowerBound };
}

/** As many groups for the same clients, whose full widths overlap as little as is quickly found, from `limit` up. */
export function overlappingLeast(reach: Reach, groups: Group[], limit: number, deadline: number): Group[] {
  const count = groups.length;
  for (let tried = limit; tried < Math.min(count, limit + MOST_LIMITS_TRIED); tried++) {
    const found = search(
      reach,
      groups,
      { limit: tried, least: count, most: count },
      { part: QUICK_PART, deadline },
    );
    if (found.groups?.length === count) return found.groups;
  }
  return groups;
}

function search(reach: Reach, given: Group[], goal: Goal, { part, deadline }: Effort): Found {
  const { site } = reach;
  const tileWork = (): WorkLimit => new WorkLimit(part * WORK.tile, stopAt(deadline));
  const unseated = given.map(({ edge: _, ...group }) => group);
  const asGiven = seated(site, unseated, goal.limit, new WorkLimit(WORK.seat, stopAt(deadline)));
  if (asGiven) return { groups: asGiven, proven: false };

  const fixed = unseated.filter((group) => group.fixed);
  const inRuns = tiled(reach, fixed, goal, tileWork());
  // With a capacity, the fixed beams might do better with other clients.
  const proven = inRuns.proven && (fixed.length === 0 || !hasCapacity(site));
  const count = inRuns.groups?.length ?? goal.most + 1;
  const enclosing = goal.limit > 1 && !proven && count > goal.least ? enclosingOf(site, unseated) : [];
  if (enclosing.length === 0) return { groups: inRuns.groups, proven };
  const nested = tiled(reach, [...fixed, ...enclosing], { ...goal, most: count - 1 }, tileWork());
  return { groups: nested.groups ?? inRuns.groups, proven: false };
}

/** The new beams that pass over others, which beams in runs never do. Each is centred, and takes whom it can. */
function enclosingOf(site: AntennaSite, groups: Group[]): Group[] {
  const { azimuths, distances } = polarOf(site);
  const loose = groups.filter(({ fixed }) => !fixed);
  const encloses = (outer: Group, { arc }: Group): boolean =>
    arc !== undefined && arc !== outer.arc && arc.every((azimuth) => holds(outer.arc, azimuth));
  const outer = loose.filter((group) => loose.some((other) => encloses(group, other)));
  let others = hasCapacity(site)
    ? []
    : loose.flatMap((group) => (outer.includes(group) ? [] : group.clients));
  return outer.map((group) => {
    const { farthest } = needOf(site, group.clients);
    const takes = (client: number): boolean =>
      distances[client] <= farthest && holds(group.arc, azimuths[client]);
    const clients = group.clients.concat(others.filter(takes)).sort((a, b) => a - b);
    others = others.filter((client) => !takes(client));
    const play = playOf(site, group);
    return { ...group, clients, edge: play && (play.earliest + play.latest) / 2 };
  });
}
