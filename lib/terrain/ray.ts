/** The ground along one azimuth from a mast. */
import type { LatLon } from "../model/instance.ts";
import { Chart } from "./chart.ts";
import type { Blocks } from "./surface.ts";
import type { Terrain } from "./terrain.ts";

/** A whole turn. Every ray's azimuth is a whole number of these parts. */
export const TURN = 2 ** 22;
/** Metres. A ray is walked in legs of this length, each of which is straight in every layer. */
const LEG = 1000;
/** A leg that spans more cells than this has met a cut in the layer's projection. */
const MOST_CELLS = 1e5;

/**
 * It has a sample wherever it crosses a column or a row of the finest layer there, so it misses no crest. The
 * samples up to a distance are the same however much further it is traced.
 */
export class Ray {
  /** Metres from the mast, rising, and metres above the sea, with NaN where the terrain has none. */
  distances = new Float64Array(1024);
  heights = new Float64Array(1024);
  size = 0;
  /** The finest first. */
  readonly charts: Chart[];
  readonly blocks: Blocks;
  #east = 0;
  #north = 1;

  constructor({ surfaces, blocks }: Terrain, mast: LatLon) {
    this.charts = surfaces.map((surface) => new Chart(surface, mast));
    this.blocks = blocks;
  }

  /** Turns it to an azimuth in parts of `TURN`. */
  point(azimuth: number): void {
    this.#east = Math.sin((2 * Math.PI * azimuth) / TURN);
    this.#north = Math.cos((2 * Math.PI * azimuth) / TURN);
  }

  /** Valid only if no block is missing afterwards. */
  groundAt(distance: number, firstChart = 0): number {
    for (let index = firstChart; index < this.charts.length; index++) {
      const chart = this.charts[index];
      if (chart.gap > distance) continue;
      const height = chart.heightAt(distance * this.#east, distance * this.#north);
      if (!Number.isNaN(height) || this.blocks.areMissing) return height;
    }
    return Number.NaN;
  }

  /** Takes the samples nearer than `limit`, in place of those that it had. Likewise valid only if no block is missing. */
  trace(limit: number): void {
    this.size = 0;
    for (let start = 0; start < limit; start += LEG) this.#walk(start, limit);
  }

  #walk(start: number, limit: number): void {
    const end = start + LEG;
    for (let index = 0; index < this.charts.length; index++) {
      if (this.charts[index].gap <= end && this.#cross(index, start, limit)) break;
    }
    if (end >= limit) return;
    this.#reserve(1);
    this.distances[this.size] = end;
    this.heights[this.size++] = this.groundAt(end);
  }

  /** Samples a leg at the columns and rows of one layer. False if that layer is nowhere near it. */
  #cross(index: number, start: number, limit: number): boolean {
    const chart = this.charts[index];
    const { surface } = chart;
    chart.locate(start * this.#east, start * this.#north);
    const { x, y } = chart;
    chart.locate((start + LEG) * this.#east, (start + LEG) * this.#north);
    const dx = chart.x - x;
    const dy = chart.y - y;
    const cells = Math.abs(dx) + Math.abs(dy);
    if (!(cells < MOST_CELLS)) return false;
    if (index < this.charts.length - 1 && !surface.layer.isNear(x, y, chart.x, chart.y)) return false;

    this.#reserve(Math.ceil(cells) + 2);
    const { distances, heights } = this;
    // Fractions of the leg: between two columns or rows, and up to the next of each.
    const columnStep = 1 / Math.abs(dx);
    const rowStep = 1 / Math.abs(dy);
    let toColumn = (dx > 0 ? Math.floor(x) + 1 - x : x + 1 - Math.ceil(x)) * columnStep;
    let toRow = (dy > 0 ? Math.floor(y) + 1 - y : y + 1 - Math.ceil(y)) * rowStep;
    const last = Math.min(1, (limit - start) / LEG);
    let { size } = this;
    for (;;) {
      const isColumn = toColumn < toRow;
      const along = isColumn ? toColumn : toRow;
      if (!(along < last)) break;
      if (isColumn) toColumn += columnStep;
      else toRow += rowStep;
      distances[size] = start + LEG * along;
      heights[size++] = surface.heightAt(x + dx * along, y + dy * along);
    }
    if (index < this.charts.length - 1) {
      for (let at = this.size; at < size; at++) {
        if (Number.isNaN(heights[at]) && !this.blocks.areMissing)
          heights[at] = this.groundAt(distances[at], index + 1);
      }
    }
    this.size = size;
    return true;
  }

  #reserve(more: number): void {
    if (this.size + more <= this.distances.length) return;
    for (const column of ["distances", "heights"] as const) {
      const larger = new Float64Array(2 * (this.size + more));
      larger.set(this[column]);
      this[column] = larger;
    }
  }
}
