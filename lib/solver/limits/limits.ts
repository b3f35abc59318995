/** All the limits together. Every move asks here, so that no later step has a plan to reject. */
import type { Beam } from "../core/beam.ts";
import type { Aim, Limits, Mast } from "../core/problem.ts";
import { keepsArcs } from "./arcs.ts";
import { hasRoom, isLoadLimited } from "./capacity.ts";
import { keepsChannels } from "./channels.ts";
import { keepsWidths, roomAround, type Sector, sectorOf, sectorsNear } from "./widths.ts";

/** Whether one of a mast's beams may take a link that it serves. */
export function admitsLink(beams: Beam[], beam: Beam, link: number): boolean {
  return hasRoom(beam, link) && keepsArcs(beams, beam, link);
}

/** Whether a mast with these beams may have one more. */
export function admitsBeam({ limits }: Mast, beams: Beam[], aim: Aim): boolean {
  if (!bindsBeams(limits)) return true;
  const others = beams.map((beam) => beam.aim);
  return keepsWidths(others, aim, limits.widths) && keepsChannels(others, aim, limits);
}

/** Whether beams may be refused, whoever is on them. */
export function bindsBeams({ widths, channels }: Limits): boolean {
  return widths < Infinity || channels < Infinity;
}

/** Whether a beam may refuse a link that it serves. */
export function bindsLinks(mast: Mast): boolean {
  return mast.limits.arcs < Infinity || isLoadLimited(mast);
}

/** The directions round a bearing that one more beam could cover. It guides a search, and `admitsBeam` has the last word. */
export function roomAt({ widths, channels, guard }: Limits, others: Aim[], bearing: number): Sector {
  const within = (aims: Aim[], limit: number, pad: number): Sector => {
    if (aims.length < limit) return { start: -Infinity, end: Infinity };
    const sectors = aims.map(({ azimuth, width }) => sectorOf({ azimuth, width: width + 2 * pad }));
    const near = sectorsNear(sectors, { start: bearing - 360, end: bearing + 360 });
    return roomAround({ start: bearing, end: bearing }, near, limit);
  };
  const byWidths = within(others, widths, 0);
  const byChannels = within(
    others.filter(({ channel }) => channel <= channels),
    channels,
    guard,
  );
  return { start: Math.max(byWidths.start, byChannels.start), end: Math.min(byWidths.end, byChannels.end) };
}
