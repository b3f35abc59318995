/** Goes round a mast ray by ray, and measures the line to each client on each. */
import { curveDrop, fresnelFactor, type SightLines, unknownLines, View } from "../model/sight.ts";
import type { Ray } from "./ray.ts";
import { Skyline } from "./skyline.ts";

/** Metres. Ground that rises into the line by less than this only touches it. */
const GRAZE = 1e-3;

/** Clients in the order of their rays. */
interface Spokes {
  rays: Int32Array;
  distances: Float64Array;
  heights: Float64Array;
}

export class Fan {
  /** In the order of the spokes. */
  readonly lines: SightLines;
  readonly #ray: Ray;
  readonly #mastHeight: number;
  readonly #spokes: Spokes;
  readonly #skyline: Skyline;
  readonly #grounds: Float64Array;
  /** The first spoke that is not measured yet, and whether the ray is pointed at it. */
  #next = 0;
  #isPointed = false;

  constructor(ray: Ray, mast: { height: number; frequency?: number }, spokes: Spokes) {
    const count = spokes.rays.length;
    this.#ray = ray;
    this.#mastHeight = mast.height;
    this.#spokes = spokes;
    this.#skyline = new Skyline(ray, fresnelFactor(mast.frequency));
    this.#grounds = new Float64Array(count);
    this.lines = unknownLines(count);
  }

  get isDone(): boolean {
    return this.#next === this.#spokes.rays.length;
  }

  /** Measures the clients of the next ray, unless a block turns out to be missing. */
  advance(): void {
    const ray = this.#ray;
    const grounds = this.#grounds;
    const { rays, distances } = this.#spokes;
    const first = this.#next;
    if (!this.#isPointed) ray.point(rays[first]);
    this.#isPointed = true;
    const antenna = ray.groundAt(0) + this.#mastHeight;
    let end = first;
    let furthest = 0;
    for (; end < rays.length && rays[end] === rays[first]; end++) {
      grounds[end] = ray.groundAt(distances[end]) - antenna;
      // A client that is off the terrain may be half a world away, and nothing can be said of its path.
      if (!Number.isNaN(grounds[end]) && distances[end] > furthest) furthest = distances[end];
    }
    if (!ray.blocks.areMissing) ray.trace(furthest);
    if (ray.blocks.areMissing) return;

    this.#skyline.survey(antenna);
    for (let spoke = first; spoke < end; spoke++) this.#measure(spoke);
    this.#next = end;
    this.#isPointed = false;
  }

  #measure(spoke: number): void {
    const { lines } = this;
    const skyline = this.#skyline;
    const distance = this.#spokes.distances[spoke];
    const height = this.#spokes.heights[spoke];
    const ground = this.#grounds[spoke];
    // No ground lies between a mast and a client on it, whether or not the terrain is known there.
    if (distance === 0) lines.views[spoke] = View.clear;
    if (distance === 0 || Number.isNaN(ground)) return;
    const slope = (ground + height - curveDrop(distance)) / distance;
    skyline.measure(distance, slope, Math.min(height, this.#mastHeight));
    lines.slopes[spoke] = slope;
    if (skyline.clearance < -GRAZE) {
      lines.views[spoke] = View.hidden;
      lines.clearances[spoke] = skyline.clearance;
      lines.raises[spoke] = (skyline.neededSlope - slope) * distance;
      lines.obstacles[spoke] = skyline.obstacle;
    } else {
      lines.views[spoke] = skyline.firstVoid < distance ? View.unchecked : View.clear;
      lines.clearances[spoke] = Math.max(0, skyline.clearance);
    }
  }
}
