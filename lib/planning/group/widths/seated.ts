/** Whether groups can have beams whose full widths keep an overlap limit. */
import type { AntennaSite } from "../../../model/instance.ts";
import { crowdedDirections } from "../../../solver/packing/problem.ts";
import { type Play, seat } from "../../../solver/seating/seat.ts";
import { firstTurn, type Sector } from "../../../solver/seating/sectors.ts";
import type { WorkLimit } from "../../../solver/work-limit.ts";
import { leastWidthFor, needOf } from "../../need.ts";
import type { Group } from "../grouping.ts";

export function sectorOf({ azimuth, width }: { azimuth: number; width: number }): Sector {
  return { start: azimuth - width / 2, end: azimuth + width / 2 };
}

/** Where the group's narrowest beam may stand, from its `edge` on if it has one. Nothing when no beam serves it. */
export function playOf(site: AntennaSite, { clients, arc, fixed, edge }: Group): Play | undefined {
  if (fixed) return { width: fixed.width, earliest: sectorOf(fixed).start, latest: sectorOf(fixed).start };
  const need = needOf(site, clients, arc);
  const width = leastWidthFor(site, need);
  if (width === undefined) return undefined;
  if (!arc) return { width, earliest: edge ?? 0, latest: (edge ?? 0) + 360 };
  const slack = Math.max(0, width - need.span);
  const lead = edge === undefined ? slack : Math.min(slack, leadOver(edge, need.start));
  return { width, earliest: need.start - lead, latest: need.start };
}

/** How far an edge lies before a start. Rounding may have put it a hair after. */
function leadOver(edge: number, start: number): number {
  const hair = 1e-6;
  return Math.max(0, firstTurn(start - edge + hair) - hair);
}

/** The groups, each with an edge at which it keeps the limit. Their arcs must keep the site's own. */
export function seated(
  site: AntennaSite,
  groups: Group[],
  limit: number,
  work: WorkLimit,
): Group[] | undefined {
  const arcs = groups.map(({ arc }) => arc);
  if (crowdedDirections(arcs, site.rules.maxOverlap ?? Infinity).length > 0) return undefined;
  const plays = groups.flatMap((group) => playOf(site, group) ?? []);
  const edges = plays.length === groups.length ? seat(plays, limit, work) : undefined;
  return edges && groups.map((group, index) => ({ ...group, edge: edges[index] }));
}
