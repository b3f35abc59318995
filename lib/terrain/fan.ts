/** Goes round a mast ray by ray, and measures the line to each client on each. */
import type { Polar } from "../model/geodesy.ts";
import { curveDrop, fresnelFactor, type SightLines, unknownLines, View } from "../model/sight.ts";
import { LOWEST_LAND, LOWEST_SHORE } from "./depths.ts";
import type { Ray } from "./ray.ts";
import { Skyline } from "./skyline.ts";

/** Metres. Ground that rises into the line by less than this only touches it. */
const GRAZE = 1e-3;

/** The clients of each ray that has some. */
export interface Spokes {
  /** Ray by ray. Each ray's run begins at one of the `starts`, and the last of those is their number. */
  clients: Int32Array;
  starts: Int32Array;
  /** By client. */
  rays: Int32Array;
}

export interface Targets extends Polar {
  /** Metres above the ground. */
  heights: Float64Array;
}

export class Fan {
  readonly lines: SightLines;
  readonly #ray: Ray;
  readonly #mastHeight: number;
  readonly #ends: Targets;
  readonly #spokes: Spokes;
  readonly #skyline: Skyline;
  /** The same ground with the sea over all that is below its level. */
  readonly #flooded: Skyline;
  /** For each client of the ray in hand: its distance, its height, and its ground. */
  #gathered = new Float64Array();
  /** The first ray that is not measured yet, and whether it has been pointed. */
  #next = 0;
  #isPointed = false;

  constructor(ray: Ray, mast: { height: number; frequency?: number }, ends: Targets, spokes: Spokes) {
    this.#ray = ray;
    this.#mastHeight = mast.height;
    this.#ends = ends;
    this.#spokes = spokes;
    this.#skyline = new Skyline(ray, fresnelFactor(mast.frequency));
    this.#flooded = new Skyline(ray, fresnelFactor(mast.frequency));
    this.lines = unknownLines(spokes.clients.length);
  }

  get isDone(): boolean {
    return this.#next === this.#spokes.starts.length - 1;
  }

  /** Measures the clients of the next ray, unless a block turns out to be missing. */
  advance(): void {
    const ray = this.#ray;
    const { clients, starts, rays } = this.#spokes;
    const first = starts[this.#next];
    const count = starts[this.#next + 1] - first;
    if (!this.#isPointed) {
      ray.point(rays[clients[first]]);
      this.#gather(first, count);
    }
    this.#isPointed = true;
    const gathered = this.#gathered;
    const foot = footingAt(ray, 0);
    let furthest = 0;
    for (let at = 0; at < 3 * count; at += 3) {
      gathered[at + 2] = footingAt(ray, gathered[at]);
      // A client that is off the terrain may be half a world away, and nothing can be said of its path.
      if (!Number.isNaN(gathered[at + 2] - foot) && gathered[at] > furthest) furthest = gathered[at];
    }
    if (!ray.blocks.areMissing) ray.trace(furthest);
    if (ray.blocks.areMissing) return;

    const antenna = foot + this.#mastHeight;
    this.#skyline.survey(antenna);
    for (let each = 0; each < count; each++) this.#measure(clients[first + each], 3 * each, antenna);
    if (this.#skyline.dipsBelowSea && foot >= LOWEST_SHORE) {
      const afloat = Math.max(0, foot) + this.#mastHeight;
      this.#flooded.survey(afloat, 0);
      for (let each = 0; each < count; each++)
        this.#measureOverWater(clients[first + each], 3 * each, afloat);
    }
    this.#next++;
    this.#isPointed = false;
  }

  /** A loop of its own lets the processor wait for many far parts of memory at once. */
  #gather(first: number, count: number): void {
    if (this.#gathered.length < 3 * count) this.#gathered = new Float64Array(6 * count);
    const gathered = this.#gathered;
    const { clients } = this.#spokes;
    const { distances, heights } = this.#ends;
    for (let each = 0; each < count; each++) {
      gathered[3 * each] = distances[clients[first + each]];
      gathered[3 * each + 1] = heights[clients[first + each]];
    }
  }

  #measure(client: number, at: number, antenna: number): void {
    const { lines } = this;
    const skyline = this.#skyline;
    const distance = this.#gathered[at];
    const height = this.#gathered[at + 1];
    const ground = this.#gathered[at + 2] - antenna;
    // No ground lies between a mast and a client on it, whether or not the terrain is known there.
    if (distance === 0) lines.views[client] = View.clear;
    if (distance === 0 || Number.isNaN(ground)) return;
    const slope = (ground + height - curveDrop(distance)) / distance;
    skyline.measure(distance, slope, Math.min(height, this.#mastHeight));
    lines.slopes[client] = slope;
    if (skyline.clearance < -GRAZE) {
      lines.views[client] = View.hidden;
      lines.clearances[client] = skyline.clearance;
      lines.raises[client] = (skyline.neededSlope - slope) * distance;
      lines.obstacles[client] = skyline.obstacle;
    } else {
      lines.views[client] = skyline.firstVoid < distance ? View.unchecked : View.clear;
      lines.clearances[client] = Math.max(0, skyline.clearance);
    }
  }

  /** Nothing in a file tells the sea bed from dry land, so a path is clear only if it clears both. */
  #measureOverWater(client: number, at: number, antenna: number): void {
    const { views, clearances, ifWater } = this.lines;
    const distance = this.#gathered[at];
    const height = this.#gathered[at + 1];
    if (views[client] === View.unchecked || distance === 0) return;
    const rise = Math.max(0, this.#gathered[at + 2]) + height - antenna - curveDrop(distance);
    this.#flooded.measure(distance, rise / distance, Math.min(height, this.#mastHeight));
    const isBlocked = this.#flooded.clearance < -GRAZE;
    if (!isBlocked && views[client] === View.hidden) ifWater.clear++;
    if (!isBlocked || views[client] === View.hidden) return;
    ifWater.blocked++;
    views[client] = View.unchecked;
    clearances[client] = 0;
  }
}

/** The ground that an antenna stands on. None stands lower than any land does. */
function footingAt(ray: Ray, distance: number): number {
  const ground = ray.groundAt(distance);
  return ground < LOWEST_LAND ? Number.NaN : ground;
}
