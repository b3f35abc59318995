/** Whether groups can have beams whose full widths keep an overlap limit. */
import type { AntennaSite } from "../../../model/instance.ts";
import { firstTurn } from "../../../solver/core/angles.ts";
import type { WorkLimit } from "../../../solver/core/work-limit.ts";
import { crowdedDirections } from "../../../solver/limits/arcs.ts";
import { place } from "../../../solver/limits/placement.ts";
import { sectorOf } from "../../../solver/limits/widths.ts";
import { leastWidthFor, needOf } from "../../need.ts";
import type { Group } from "../grouping.ts";

/** A beam of a set width, and the range in which its anticlockwise edge may lie. */
interface Play {
  width: number;
  earliest: number;
  latest: number;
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
  if (plays.length < groups.length) return undefined;
  const beams = plays.map(({ width, earliest, latest }) => ({
    width,
    from: earliest + width / 2,
    to: latest + width / 2,
  }));
  const azimuths = place(beams, { widths: limit, channels: Infinity, guard: 0 }, work);
  return (
    azimuths && groups.map((group, index) => ({ ...group, edge: azimuths[index] - beams[index].width / 2 }))
  );
}
