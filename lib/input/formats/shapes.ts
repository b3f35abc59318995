import { FaultyRow, type Located } from "./raw-table.ts";

export type Point = [x: number, y: number];
/** The outer ring, then any holes. */
export type Polygon = Point[][];

/** The geometries of one feature or placemark. */
export interface Shapes {
  points: Point[];
  polygons: Polygon[];
  hasLine: boolean;
}

export function noShapes(): Shapes {
  return { points: [], polygons: [], hasLine: false };
}

/** The one place where a feature stands. A point beats a polygon, since it is the pin on that building. */
export function placeOf({ points, polygons, hasLine }: Shapes): Located {
  if (points.length > 1) return new FaultyRow(`has ${points.length} points, and so no one position`);
  const rings = polygons.filter(([outer]) => outer?.length > 0);
  const point = points[0] ?? (rings.length > 0 ? centreOf(rings) : undefined);
  if (!point) return new FaultyRow(hasLine ? "is a line, not a point or a polygon" : "has no position");
  return point.every(Number.isFinite) ? point : new FaultyRow("has coordinates that are not numbers");
}

/** The centre of area, measured from the first corner so that a small building far from 0,0 keeps its digits. */
function centreOf(polygons: Polygon[]): Point {
  const [x0, y0] = polygons[0][0][0];
  const inDegrees = Math.abs(x0) <= 180 && Math.abs(y0) <= 90;
  const wrapped = (x: number) => (inDegrees && Math.abs(x) > 180 ? x - 360 * Math.sign(x) : x);
  let [area, xMoment, yMoment] = [0, 0, 0];
  for (const polygon of polygons) {
    for (const [index, ring] of polygon.entries()) {
      const moments = momentsOf(ring.map(([x, y]) => [wrapped(x - x0), y - y0]));
      // Whichever way it winds, the outer ring adds and a hole takes away.
      const sign = Math.sign(moments[0]) * (index === 0 ? 1 : -1);
      area += sign * moments[0];
      xMoment += sign * moments[1];
      yMoment += sign * moments[2];
    }
  }
  return area <= 0 ? [x0, y0] : [wrapped(x0 + xMoment / area), y0 + yMoment / area];
}

function momentsOf(ring: Point[]): [area: number, x: number, y: number] {
  let [area, x, y] = [0, 0, 0];
  for (const [index, [x1, y1]] of ring.entries()) {
    const [x2, y2] = ring[(index + 1) % ring.length];
    const triangle = (x1 * y2 - x2 * y1) / 2;
    area += triangle;
    x += (triangle * (x1 + x2)) / 3;
    y += (triangle * (y1 + y2)) / 3;
  }
  return [area, x, y];
}
