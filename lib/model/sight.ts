/** What the ground does to a path between two antennas. Lengths are in metres. */

import type { SiteResult } from "./result.ts";
import { sum } from "./sum.ts";
import { counted, figure } from "./wording.ts";

/** Air bends radio waves towards the ground, as if the earth's radius were 4/3 of what it is. */
const EFFECTIVE_RADIUS = (4 / 3) * 6_371_000;
const LIGHT = 299_792_458;
/** The share of the first Fresnel zone's radius that must be clear. */
const FRESNEL_SHARE = 0.6;

/** How far level ground has fallen away below a level line, at a distance along it. */
export function curveDrop(distance: number): number {
  return distance * distance * (1 / (2 * EFFECTIVE_RADIUS));
}

/** With d₁ and d₂ to a path's ends, it needs this × √(d₁d₂ / (d₁ + d₂)) of room. 0 with no frequency, in GHz. */
export function fresnelFactor(frequency?: number): number {
  return frequency ? FRESNEL_SHARE * Math.sqrt(LIGHT / (frequency * 1e9)) : 0;
}

/** A client is tried from at most this many of the nearest masts that reach it, where it is hidden from its own. */
export const MOST_MASTS_TRIED = 64;

export const View = {
  clear: 0,
  /** The terrain lacks some of the path, or it may be water, and the rest does not block it. */
  unchecked: 1,
  hidden: 2,
} as const;

/** The paths from a mast to some clients, by column. */
export interface SightLines {
  /** One `View` for each. */
  views: Uint8Array;
  /**
   * The least height of the line over the known ground, less the room that the Fresnel zone needs. It is negative
   * exactly on a hidden path. NaN where the ground under either end is unknown.
   */
  clearances: Float32Array;
  /** The rise of the line as it leaves the mast, over its run. NaN likewise. */
  slopes: Float32Array;
  /** On a hidden path: how much higher the client's antenna would have to be, and the distance from the mast to the ground that says so. */
  raises: Float32Array;
  obstacles: Float32Array;
  /** How many paths would turn out otherwise if ground below sea level is the sea bed: unchecked ones that the sea would block, and hidden ones that it would lift clear. */
  ifWater: { blocked: number; clear: number };
}

export function unknownLines(count: number): SightLines {
  return {
    views: new Uint8Array(count).fill(View.unchecked),
    clearances: new Float32Array(count).fill(Number.NaN),
    slopes: new Float32Array(count).fill(Number.NaN),
    raises: new Float32Array(count),
    obstacles: new Float32Array(count),
    ifWater: { blocked: 0, clear: 0 },
  };
}

/** Whether the link to a client does not exist, whatever beam passes over it. */
export function isBlocked(
  { sight, rules }: { sight?: SightLines; rules: { unknownGround?: "block" } },
  client: number,
): boolean {
  if (!sight) return false;
  const view = sight.views[client];
  return view === View.hidden || (view === View.unchecked && rules.unknownGround === "block");
}

/** The ground under one path, for drawing. Heights are above the sea. */
export interface Profile {
  distance: number;
  /** Of the two antennas. */
  mast: number;
  client: number;
  /** At even steps from the mast to the client, each the highest of its stretch. NaN where there is no data. */
  ground: number[];
}

/** To a decimetre, and never so as to promise room that is not there. */
export function roundedClearance(metres: number): number {
  return Math.floor(metres * 10 + 1e-4) / 10;
}

export function roundedRaise(metres: number): number {
  return Math.ceil(metres * 10) / 10;
}

/** Over all sites. Absent for a run with no terrain. */
export function totalSight(sites: Pick<SiteResult, "sight">[]): SiteResult["sight"] {
  const counts = sites.flatMap(({ sight }) => sight ?? []);
  if (counts.length === 0) return undefined;
  return {
    hidden: sum(counts, ({ hidden }) => hidden),
    unchecked: sum(counts, ({ unchecked }) => unchecked),
  };
}

/** For a plan with this many `links`. It is empty where there is no link, and nobody is hidden. */
export function describeSight(
  { hidden, unchecked }: NonNullable<SiteResult["sight"]>,
  links: number,
): string {
  return [
    unchecked > 0 &&
      `The terrain lacks some of the ground under ${counted(unchecked, "link")}, which ${unchecked === 1 ? "is" : "are"} planned as if clear.`,
    links > unchecked && `${unchecked === 0 ? "Every link has" : "The others have"} a line of sight.`,
    hidden > 0 && `The ground hides ${figure(hidden)} of the unreachable clients.`,
  ]
    .filter((sentence) => sentence !== false)
    .join(" ");
}
