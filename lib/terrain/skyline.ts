/** Measures lines from a mast's antenna against the ground of one ray. */
import { curveDrop } from "../model/sight.ts";
import type { Ray } from "./ray.ts";

const SHIFT = 4;
/** Samples are bounded in runs of this many, and a run is looked into only if it could change an answer. */
const RUN = 1 << SHIFT;

/** Heights here are above the level of the antenna, with the earth's curve taken off, so that lines are straight. */
export class Skyline {
  /** What `measure` found. The slope is the least that clears the ground, and is over the line's own if it is hidden. */
  clearance = 0.5;
  neededSlope = 0.5;
  obstacle = 0.5;
  /** The distance to the first sample with no height. */
  firstVoid = Infinity;
  /** Whether any sample is below the sea's level. */
  dipsBelowSea = false;
  readonly #ray: Ray;
  readonly #fresnel: number;
  #rises = new Float64Array();
  /** For each run: its steepest slope from the antenna, and the run with the steepest of all up to it. */
  #steepest = new Float64Array();
  #horizons = new Int32Array();

  constructor(ray: Ray, fresnel: number) {
    this.#ray = ray;
    this.#fresnel = fresnel;
  }

  /** Takes in the ray as it is now. The antenna's height is above the sea, and so is the `floor` to which lower ground is raised. */
  survey(antenna: number, floor = -Infinity): void {
    const { distances, heights, size } = this.#ray;
    if (this.#rises.length < distances.length) {
      this.#rises = new Float64Array(distances.length);
      this.#steepest = new Float64Array((distances.length >> SHIFT) + 1);
      this.#horizons = new Int32Array(this.#steepest.length);
    }
    const [rises, steepest, horizons] = [this.#rises, this.#steepest, this.#horizons];
    let firstVoid = Infinity;
    this.dipsBelowSea = false;
    for (let run = 0, horizon = 0; run << SHIFT < size; run++) {
      let slope = -Infinity;
      for (let at = run << SHIFT, end = Math.min(size, at + RUN); at < end; at++) {
        const distance = distances[at];
        if (heights[at] < 0) this.dipsBelowSea = true;
        const rise = Math.max(heights[at], floor) - antenna - curveDrop(distance);
        rises[at] = rise;
        if (rise > slope * distance) slope = rise / distance;
        else if (Number.isNaN(rise) && distance < firstVoid) firstVoid = distance;
      }
      steepest[run] = slope;
      if (slope > steepest[horizon]) horizon = run;
      horizons[run] = horizon;
    }
    this.firstVoid = firstVoid;
  }

  /** For a line of this length and slope, whose ends leave it a clearance of `atEnds`. */
  measure(length: number, slope: number, atEnds: number): void {
    this.clearance = atEnds;
    this.neededSlope = slope;
    const { distances, size } = this.#ray;
    let last = -1;
    for (let step = 1 << (31 - Math.clz32((size >> SHIFT) + 1)); step > 0; step >>= 1) {
      const first = (last + step) << SHIFT;
      if (first < size && distances[first] < length) last += step;
    }
    if (last < 0) return;
    // The horizon most often decides, and knowing that rules most other runs out.
    const horizon = this.#horizons[Math.max(0, last - 1)];
    this.#lookInto(horizon, length, slope);

    const steepest = this.#steepest;
    const widest = this.#fresnel * Math.sqrt(length / 4);
    for (let run = last, far = length; run >= 0; run--) {
      const near = distances[run << SHIFT];
      const over = steepest[run] - slope;
      // The most by which any ground of the run, and its room, could stand above the line.
      const intrusion = over * (over > 0 ? far : near) + widest;
      const matters = -intrusion < this.clearance || (steepest[run] - this.neededSlope) * near + widest > 0;
      if (matters && run !== horizon) this.#lookInto(run, length, slope);
      far = near;
      if (widest > 0 || this.clearance > 0 || run === 0) continue;
      // A hidden line is done with once no earlier ground is steep enough to matter.
      const before = steepest[this.#horizons[run - 1]];
      if (before <= this.neededSlope && (before - slope) * near <= -this.clearance) return;
    }
  }

  #lookInto(run: number, length: number, slope: number): void {
    const { distances, size } = this.#ray;
    const rises = this.#rises;
    const fresnel = this.#fresnel;
    let { clearance, neededSlope } = this;
    for (let at = run << SHIFT, end = Math.min(size, at + RUN); at < end; at++) {
      const distance = distances[at];
      if (distance >= length) break;
      const top =
        fresnel > 0 ? rises[at] + fresnel * Math.sqrt(distance - (distance * distance) / length) : rises[at];
      if (slope * distance - top < clearance) clearance = slope * distance - top;
      if (top > neededSlope * distance) {
        neededSlope = top / distance;
        this.obstacle = distance;
      }
    }
    this.clearance = clearance;
    this.neededSlope = neededSlope;
  }
}
