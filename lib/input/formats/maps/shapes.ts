import { quote } from "../../user-text.ts";

export type Point = [x: number, y: number];

/** Rings of a shapefile say which they are only by winding as the first does, or against it. */
export type RingRole = "outer" | "hole" | "as wound";

/** The geometries of one feature, summed up as they come, so that a polygon of any size takes no room. */
export class Shapes {
  points = 0;
  hasLine = false;
  /** A coordinate as it was written, if it is no number. */
  unread: string | undefined;
  #point: Point | undefined;
  /** The first corner. Area is measured from it, so that a small building far from 0,0 keeps its digits. */
  #corner: Point | undefined;
  #winding = 0;
  #area = 0;
  #xMoment = 0;
  #yMoment = 0;

  get isArea(): boolean {
    return this.points === 0 && this.#corner !== undefined;
  }

  /** Roughly, in square metres, or in square feet on a grid in feet. */
  get area(): number {
    const [, lat] = this.#corner ?? [0, 0];
    return this.#isInDegrees() ? this.#area * 111_200 ** 2 * Math.cos((lat * Math.PI) / 180) : this.#area;
  }

  get isEmpty(): boolean {
    return this.points === 0 && !this.#corner && !this.hasLine;
  }

  addPoint(point: Point): void {
    this.points++;
    this.#point = point;
  }

  addRing(ring: Iterable<Point>, role: RingRole): void {
    let [area, xMoment, yMoment] = [0, 0, 0];
    const addEdge = ([x1, y1]: Point, [x2, y2]: Point) => {
      const triangle = (x1 * y2 - x2 * y1) / 2;
      area += triangle;
      xMoment += (triangle * (x1 + x2)) / 3;
      yMoment += (triangle * (y1 + y2)) / 3;
    };
    let [first, last]: (Point | undefined)[] = [];
    for (const [x, y] of ring) {
      this.#corner ??= [x, y];
      const next: Point = [this.#wrapped(x - this.#corner[0]), y - this.#corner[1]];
      if (last) addEdge(last, next);
      first ??= next;
      last = next;
    }
    if (!first || !last) return;
    addEdge(last, first);
    this.#winding ||= Math.sign(area);
    // Whichever way it winds, the outer ring adds and a hole takes away.
    const sign = role === "as wound" ? this.#winding : Math.sign(area) * (role === "outer" ? 1 : -1);
    this.#area += sign * area;
    this.#xMoment += sign * xMoment;
    this.#yMoment += sign * yMoment;
  }

  /** The one place where the feature stands, or why it has none. A point beats a polygon, as the pin on that building. */
  place(): Point | string {
    if (this.points > 1) return `has ${this.points} points, and so no one position`;
    const point = this.#point ?? this.#centreOfArea();
    if (!point) return this.hasLine ? "is a line, not a point or a polygon" : "has no position";
    if (Number.isFinite(point[0]) && Number.isFinite(point[1])) return point;
    return `has coordinates that are not numbers${this.unread ? `: ${quote(this.unread)}` : ""}`;
  }

  #centreOfArea(): Point | undefined {
    if (!this.#corner || this.#area <= 0) return this.#corner;
    const [x, y] = this.#corner;
    return [this.#wrapped(x + this.#xMoment / this.#area), y + this.#yMoment / this.#area];
  }

  #isInDegrees(): boolean {
    return this.#corner !== undefined && Math.abs(this.#corner[0]) <= 180 && Math.abs(this.#corner[1]) <= 90;
  }

  #wrapped(x: number): number {
    return Math.abs(x) > 180 && this.#isInDegrees() ? x - 360 * Math.sign(x) : x;
  }
}
