import { separation } from "./angles.ts";
import type { Site } from "./instance.ts";
import type { Beam, SiteResult } from "./result.ts";

/** Degrees. Crews aim by compass, so a beam with less to spare may well lose a client. */
export const SAFE_MARGIN = 1;

/** From a beam's edge to the client nearest it. Infinite for a full circle, or when no client has an azimuth. */
export function marginOf({ azimuth, width, arc }: Pick<Beam, "azimuth" | "width" | "arc">): number {
  if (!arc || width >= 360) return Infinity;
  return width / 2 - Math.max(separation(arc[0], azimuth), separation(arc[1], azimuth));
}

/** A beam that has yet to be aimed, and that would lose a client if it were aimed `SAFE_MARGIN` off. */
export function isTight(beam: Beam): boolean {
  return !beam.installed && marginOf(beam) < SAFE_MARGIN - 1e-6;
}

/** Where a margin is set, the planner has chosen how much room is enough. */
export function countTight(site: Site, { beams }: SiteResult): number {
  return site.kind === "antenna" && site.rules.margin === undefined ? beams.filter(isTight).length : 0;
}
