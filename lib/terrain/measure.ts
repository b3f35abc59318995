/** Measures the lines from a mast to the clients on one ray. */
import type { Polar } from "../model/geodesy.ts";
import type { LatLon } from "../model/instance.ts";
import { curveDrop, fresnelFactor, type SightLines, View } from "../model/sight.ts";
import { LOWEST_LAND, LOWEST_SHORE } from "./depths.ts";
import type { Ray } from "./ray.ts";

/** Metres. Ground that rises into the line by less than this only touches it. */
const GRAZE = 1e-3;

export interface Targets extends Polar {
  /** Metres above the ground. */
  heights: Float64Array;
}

export interface Mast extends LatLon {
  /** Metres above the ground. */
  height: number;
  /** GHz. */
  frequency?: number;
}

/** A client's antenna, in metres: from the mast, above its ground, and that ground above the sea. */
interface End {
  distance: number;
  height: number;
  ground: number;
}

/** Fills in the `lines` of these clients, at whom the ray has been pointed. */
export async function measureRay(
  ray: Ray,
  mast: Mast,
  { distances, heights }: Targets,
  clients: number[],
  lines: SightLines,
): Promise<void> {
  const { foot, ends } = await ray.blocks.answer(() => {
    const foot = footingAt(ray, 0);
    let furthest = 0;
    const ends = clients.map((client): End => {
      const distance = distances[client];
      const ground = footingAt(ray, distance);
      // A client that is off the terrain may be half a world away, and nothing can be said of its path.
      if (!Number.isNaN(ground - foot) && distance > furthest) furthest = distance;
      return { distance, height: heights[client], ground };
    });
    if (!ray.blocks.areMissing) ray.trace(furthest);
    return { foot, ends };
  });
  const mayCrossWater =
    foot >= LOWEST_SHORE && ray.heights.subarray(0, ray.size).some((height) => height < 0);

  for (const [place, client] of clients.entries()) {
    const end = ends[place];
    // No ground lies between a mast and a client on it, whether or not the terrain is known there.
    if (end.distance === 0) lines.views[client] = View.clear;
    if (end.distance === 0 || Number.isNaN(end.ground - foot)) continue;
    const line = lineOver(ray, mast, foot, end);
    const isHidden = line.clearance < -GRAZE;
    lines.slopes[client] = line.slope;
    lines.clearances[client] = isHidden ? line.clearance : Math.max(0, line.clearance);
    if (isHidden) {
      lines.views[client] = View.hidden;
      lines.raises[client] = (line.neededSlope - line.slope) * end.distance;
      lines.obstacles[client] = line.obstacle;
    } else lines.views[client] = line.crossesVoid ? View.unchecked : View.clear;

    // Nothing in a file tells the sea bed from dry land, so a path is clear only if it clears both.
    if (!mayCrossWater || lines.views[client] === View.unchecked) continue;
    const isHiddenAfloat = lineOver(ray, mast, foot, end, 0).clearance < -GRAZE;
    if (isHidden && !isHiddenAfloat) lines.ifWater.clear++;
    if (isHiddenAfloat && !isHidden) {
      lines.ifWater.blocked++;
      lines.views[client] = View.unchecked;
      lines.clearances[client] = 0;
    }
  }
}

/**
 * Holds a line against each sample under it, with all ground raised to at least `floor`. Heights are taken above the
 * level of the mast's antenna, less the earth's curve, so that the line is straight. `neededSlope` is the least that
 * clears the ground, and is over the line's own if that is hidden: then `obstacle` is the distance that decides it.
 */
function lineOver({ distances, heights, size }: Ray, mast: Mast, foot: number, end: End, floor = -Infinity) {
  const fresnel = fresnelFactor(mast.frequency);
  const antenna = Math.max(foot, floor) + mast.height;
  const length = end.distance;
  const slope = (Math.max(end.ground, floor) - antenna + end.height - curveDrop(length)) / length;
  let clearance = Math.min(end.height, mast.height);
  let neededSlope = slope;
  let obstacle = 0;
  let crossesVoid = false;
  for (let at = 0; at < size && distances[at] < length; at++) {
    const distance = distances[at];
    let top = Math.max(heights[at], floor) - antenna - curveDrop(distance);
    if (fresnel > 0) top += fresnel * Math.sqrt(distance - (distance * distance) / length);
    if (slope * distance - top < clearance) clearance = slope * distance - top;
    if (top > neededSlope * distance) {
      neededSlope = top / distance;
      obstacle = distance;
    } else if (Number.isNaN(top)) crossesVoid = true;
  }
  return { slope, clearance, neededSlope, obstacle, crossesVoid };
}

/** The ground that an antenna stands on. None stands lower than any land does. */
function footingAt(ray: Ray, distance: number): number {
  const ground = ray.groundAt(distance);
  return ground < LOWEST_LAND ? Number.NaN : ground;
}
