import { groupBy } from "../model/group-by.ts";
import { curveDrop, type Profile, type SightLines, unknownLines } from "../model/sight.ts";
import { type Mast, measureRay, type Targets } from "./measure.ts";
import { Ray, TURN } from "./ray.ts";
import type { Terrain } from "./terrain.ts";

/** A client is moved sideways by at most these metres, and at most this share of the finest cell near its mast. */
const MOST_SHIFT = 2;
const MOST_SHIFT_IN_CELLS = 1 / 8;
const NEAR = 50_000;
const PROFILE_STEPS = 160;

export async function sightLines(terrain: Terrain, mast: Mast, targets: Targets): Promise<SightLines> {
  const { azimuths, distances } = targets;
  const ray = new Ray(terrain, mast);
  const shift = shiftOf(ray);
  const lines = unknownLines(distances.length);
  const byRay = groupBy(distances.keys(), (client) => rayOf(azimuths[client], distances[client], shift));
  // Going round the mast, neighbouring rays use the same blocks.
  for (const [azimuth, clients] of [...byRay].sort(([a], [b]) => a - b)) {
    ray.point(azimuth);
    await measureRay(ray, mast, targets, clients, lines);
  }
  return lines;
}

/** `undefined` where the ground under either end is unknown. */
export async function profileOf(
  terrain: Terrain,
  mast: Mast,
  { azimuth, distance, height }: { azimuth: number; distance: number; height: number },
): Promise<Profile | undefined> {
  const ray = new Ray(terrain, mast);
  ray.point(rayOf(azimuth, distance, shiftOf(ray)));
  const ground = await terrain.blocks.answer(() => {
    if ([0, distance].some((end) => Number.isNaN(ray.groundAt(end)))) return [];
    ray.trace(distance);
    const steps = Math.min(PROFILE_STEPS, 2 * ray.size + 2);
    return Array.from({ length: steps + 1 }, (_, step) => ray.groundAt(distance * (step / steps)));
  });
  if (ground.length === 0) return undefined;

  const steps = ground.length - 1;
  const [from, to] = [ground[0] + mast.height, ground[steps] + height];
  const line = (along: number): number => from + (to - from - curveDrop(distance) * (1 - along)) * along;
  // A step takes the highest sample near it, but the ends keep the ground that the antennas stand on. A sample that
  // cuts the line goes to the nearest inner step, and cuts it there by as much, so no blocked path is drawn clear.
  for (let at = 0; at < ray.size; at++) {
    const along = ray.distances[at] / distance;
    const nearest = Math.round(steps * along);
    const step = Math.max(1, Math.min(steps - 1, nearest));
    const intrusion = ray.heights[at] - line(along);
    if (intrusion > 0) ground[step] = Math.max(ground[step], line(step / steps) + intrusion);
    else if (step === nearest) ground[step] = Math.max(ground[step], ray.heights[at]);
  }
  return { distance, mast: from, client: to, ground };
}

function shiftOf({ charts }: Ray): number {
  const finest = charts.find(({ gap }) => gap <= NEAR)?.surface.layer.cell ?? Infinity;
  return Math.min(MOST_SHIFT, finest * MOST_SHIFT_IN_CELLS);
}

/** The rays double in number as the distance does, so near clients use some of the rays of far ones. */
function rayOf(azimuth: number, distance: number, shift: number): number {
  const rays = 1 << (32 - Math.clz32(Math.min(TURN - 1, (Math.PI * distance) / shift)));
  return (Math.round((azimuth / 360) * rays) * (TURN / rays)) & (TURN - 1);
}
