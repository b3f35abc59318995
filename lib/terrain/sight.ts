/**
 * Sight lines from a mast. Each client is taken to stand on the nearest of a fan of rays, so that clients share the
 * work of walking the ground. Which ray that is depends on the client alone, and so does its answer.
 */
import type { Polar } from "../model/geodesy.ts";
import type { LatLon } from "../model/instance.ts";
import { type Profile, picked, type SightLines, selectLines } from "../model/sight.ts";
import { Fan } from "./fan.ts";
import { Ray, TURN } from "./ray.ts";
import type { Terrain } from "./terrain.ts";

/** A client is moved sideways by at most these metres, and at most this share of the finest cell near its mast. */
const MOST_SHIFT = 2;
const MOST_SHIFT_IN_CELLS = 1 / 8;
const NEAR = 50_000;
const PROFILE_STEPS = 160;

export interface Mast extends LatLon {
  /** Metres above the ground. */
  height: number;
  /** GHz. */
  frequency?: number;
}

export interface Targets extends Polar {
  /** Metres above the ground. */
  heights: Float64Array;
}

export async function sightLines(terrain: Terrain, mast: Mast, targets: Targets): Promise<SightLines> {
  const { azimuths, distances, heights } = targets;
  const ray = new Ray(terrain, mast);
  const shift = shiftOf(ray);
  const rays = new Int32Array(distances.length);
  for (let at = 0; at < rays.length; at++) rays[at] = rayOf(azimuths[at], distances[at], shift);
  const { keys, order } = sortedByKey(rays);

  const fan = new Fan(ray, mast, {
    rays: keys,
    distances: picked(distances, order),
    heights: picked(heights, order),
  });
  const advance = (): void => fan.advance();
  while (!fan.isDone) {
    advance();
    if (terrain.blocks.areMissing) await terrain.blocks.supply(advance);
  }
  const places = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) places[order[at]] = at;
  return selectLines(fan.lines, places);
}

/** `undefined` where the ground under either end is unknown. */
export async function profileOf(
  terrain: Terrain,
  mast: Mast,
  { azimuth, distance, height }: { azimuth: number; distance: number; height: number },
): Promise<Profile | undefined> {
  const ray = new Ray(terrain, mast);
  ray.point(rayOf(azimuth, distance, shiftOf(ray)));
  let ends: number[] = [];
  const ask = (): void => {
    ends = [ray.groundAt(0), ray.groundAt(distance)];
    if (!ends.some(Number.isNaN)) ray.trace(distance);
  };
  ask();
  await terrain.blocks.supply(ask);
  if (ends.some(Number.isNaN)) return undefined;

  const steps = Math.max(1, Math.min(PROFILE_STEPS, ray.size >> 1));
  const ground = new Array<number>(steps + 1).fill(-Infinity);
  for (let at = 0; at < ray.size; at++) {
    const step = Math.round((steps * ray.distances[at]) / distance);
    ground[step] = Math.max(ground[step], ray.heights[at]);
  }
  [ground[0], ground[steps]] = ends;
  // Where the cells are coarser than elsewhere on the path, a step may hold no sample.
  for (let step = 1; step < steps; step++) if (ground[step] === -Infinity) ground[step] = ground[step - 1];
  return { distance, mast: ends[0] + mast.height, client: ends[1] + height, ground };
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

/** A radix sort of keys under `TURN`, in two passes of 11 bits. */
function sortedByKey(unsorted: Int32Array): { keys: Int32Array; order: Int32Array } {
  const size = unsorted.length;
  let keys = unsorted;
  let order = new Int32Array(size);
  for (let at = 0; at < size; at++) order[at] = at;
  for (const shift of [0, 11]) {
    const starts = new Int32Array(2049);
    for (let at = 0; at < size; at++) starts[((keys[at] >> shift) & 2047) + 1]++;
    for (let digit = 1; digit < 2048; digit++) starts[digit] += starts[digit - 1];
    const [nextKeys, nextOrder] = [new Int32Array(size), new Int32Array(size)];
    for (let at = 0; at < size; at++) {
      const to = starts[(keys[at] >> shift) & 2047]++;
      nextKeys[to] = keys[at];
      nextOrder[to] = order[at];
    }
    [keys, order] = [nextKeys, nextOrder];
  }
  return { keys, order };
}
