import { separation } from "./angles.ts";
import type { Beam } from "./result.ts";

/** Degrees. Crews aim by compass, so a beam with less to spare may well lose a client. */
export const SAFE_MARGIN = 1;

/** From a beam's edge to the client nearest it. Infinite for a full circle, or when no client has an azimuth. */
export function marginOf({ azimuth, width, arc }: Pick<Beam, "azimuth" | "width" | "arc">): number {
  if (!arc || isOmni({ width })) return Infinity;
  return width / 2 - Math.max(separation(arc[0], azimuth), separation(arc[1], azimuth));
}

/** An antenna that covers the full circle has no direction to be set to, whatever its `azimuth` says. */
export function isOmni({ width }: Pick<Beam, "width">): boolean {
  return width >= 360;
}
