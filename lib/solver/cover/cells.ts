/**
 * A circle with very many points, cut into equal cells. Two small problems then hold the large one between them, and
 * mostly need the same number of beams.
 */
import type { Cover } from "./cover.ts";
import { type Points, preparePoints } from "./points.ts";

/** Of a cell's width, for the rounding of a position to its cell. */
const ROUNDING = 1e-9;

export class Cells {
  private readonly points: Points;
  private readonly count: number;
  /** Of each cell that has points: its number, its first point and its least tolerant one. */
  private readonly numbers: number[] = [];
  private readonly firsts: number[] = [];
  private readonly tallest: number[] = [];
  private readonly scale: number;

  constructor(points: Points, count: number) {
    const { size, x, w } = points;
    this.points = points;
    this.count = count;
    this.scale = count / (points.period as number);
    for (let point = 0; point < size; ) {
      const number = this.numberOf(x[point]);
      let tallest = point;
      this.firsts.push(point);
      for (; point < size && this.numberOf(x[point]) === number; point++)
        if (w[point] < w[tallest]) tallest = point;
      this.numbers.push(number);
      this.tallest.push(tallest);
    }
  }

  /** The tallest point of each cell. They need no more beams than all do. */
  easier(): Points {
    const { x, w, period } = this.points;
    return preparePoints(this.ofTallest(x), this.ofTallest(w), period);
  }

  /** Whether every point tolerates a beam as wide as a cell. */
  get areNarrow(): boolean {
    return this.tallest.every((point) => this.spanOf(this.points.w[point]) >= 0);
  }

  /** Each of the narrow cells as one point, which a beam serves whole. */
  harder(): Points {
    const spans = this.ofTallest(this.points.w).map((tolerance) => this.spanOf(tolerance));
    return preparePoints(new Float64Array(this.numbers), spans, this.count);
  }

  /** A cover of `harder` as one of all the points. */
  widened(cover: Cover): Cover {
    const { length } = this.firsts;
    const firstOf = (cell: number): number =>
      this.firsts[cell % length] + Math.floor(cell / length) * this.points.size;
    return cover.map(([first, last]) => [firstOf(first), firstOf(last + 1) - 1]);
  }

  private numberOf(position: number): number {
    return Math.min(Math.floor(position * this.scale), this.count - 1);
  }

  /** How many cells after its first a beam of this width holds. */
  private spanOf(width: number): number {
    return Math.floor(width * this.scale - ROUNDING) - 1;
  }

  private ofTallest(column: Float64Array): Float64Array {
    return new Float64Array(this.tallest).map((point) => column[point]);
  }
}
