/** The geometry in a GeoPackage's cell: a short header, and then well-known binary. */
import { checkLimit } from "../../limits.ts";
import { type Point, Shapes } from "./shapes.ts";

const [POINT, LINE, ARCS, COMPOUND_CURVE, CURVE_POLYGON] = [1, 2, 8, 9, 10];
/** A polygon and a triangle, whose rings are bare lists of points. */
const POLYGONS = [3, 17];
/** Of points, lines, polygons, anything, curves, surfaces, a polyhedron's faces, and triangles. */
const COLLECTIONS = [4, 5, 6, 7, 11, 12, 15, 16];
/** The straight steps that stand for one arc. */
const ARC_STEPS = 64;
/** The bytes of each kind of bounding box. */
const ENVELOPES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0x10;

export function readGeometry(cell: unknown, file: string): Shapes {
  const shapes = new Shapes();
  if (!(cell instanceof Uint8Array) || cell[3] & IS_EMPTY) return shapes;
  try {
    new Geometry(cell, file).addTo(shapes, 1);
    return shapes;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const unreadable = new Shapes();
    unreadable.addPoint([Number.NaN, Number.NaN]);
    return unreadable;
  }
}

/** Throws a `RangeError` where the bytes are cut short, or are of no known type. */
class Geometry {
  readonly #view: DataView;
  readonly #file: string;
  #at: number;
  /** As the last header says. */
  #isLittle = true;
  #pointSize = 16;

  constructor(cell: Uint8Array, file: string) {
    this.#view = new DataView(cell.buffer, cell.byteOffset, cell.length);
    this.#file = file;
    this.#at = 8 + (ENVELOPES[(cell[3] >> 1) & 7] ?? cell.length);
  }

  addTo(shapes: Shapes, depth: number): void {
    const type = this.#header(depth);
    if (type === POINT) {
      const point = this.#point();
      if (!point.every(Number.isNaN)) shapes.addPoint(point);
    } else if (POLYGONS.includes(type) || type === CURVE_POLYGON) {
      for (let ring = 0, rings = this.#word(); ring < rings; ring++) {
        const curve = type === CURVE_POLYGON ? this.#header(depth + 1) : LINE;
        shapes.addRing(this.#curve(curve, depth + 1), ring ? "hole" : "outer");
      }
    } else if (COLLECTIONS.includes(type)) {
      for (let left = this.#word(); left > 0; left--) this.addTo(shapes, depth + 1);
    } else {
      for (const _ of this.#curve(type, depth)) shapes.hasLine = true;
    }
  }

  *#curve(type: number, depth: number): Iterable<Point> {
    const count = this.#word();
    if (type === LINE) {
      for (let left = count; left > 0; left--) yield this.#point();
    } else if (type === COMPOUND_CURVE) {
      for (let left = count; left > 0; left--) yield* this.#curve(this.#header(depth + 1), depth + 1);
    } else if (type !== ARCS) {
      throw new RangeError(`${type} is no type of curve`);
    } else if (count > 0) {
      let from = this.#point();
      for (let left = count - 1; left > 0; left -= 2) {
        const [through, to] = [this.#point(), this.#point()];
        yield* arc(from, through, to);
        from = to;
      }
      yield from;
    }
  }

  /** Gives the geometry's type. */
  #header(depth: number): number {
    checkLimit("nesting", depth, this.#file);
    this.#isLittle = this.#view.getUint8(this.#at++) === 1;
    const code = this.#word();
    // The thousands add a height, a measure, or both.
    this.#pointSize = 16 + 8 * Math.ceil(Math.floor(code / 1000) / 2);
    return code % 1000;
  }

  #word(): number {
    this.#at += 4;
    return this.#view.getUint32(this.#at - 4, this.#isLittle);
  }

  #point(): Point {
    const at = this.#at;
    this.#at += this.#pointSize;
    return [this.#view.getFloat64(at, this.#isLittle), this.#view.getFloat64(at + 8, this.#isLittle)];
  }
}

/** Points on the circle through three, from the first and short of the last. Where those two are one, it goes all round. */
function arc(from: Point, through: Point, to: Point): Point[] {
  const [[bx, by], [cx, cy]] = [through, to].map(([x, y]) => [x - from[0], y - from[1]]);
  const [bb, cc, turn] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  if (cc > 0 && Math.abs(turn) < 1e-6 * cc) return [from, through];
  // The circumcentre, measured from the first point.
  const [x, y] = cc === 0 ? [bx / 2, by / 2] : [(cy * bb - by * cc) / turn, (bx * cc - cx * bb) / turn];
  const [radius, first] = [Math.hypot(x, y), Math.atan2(-y, -x)];
  const anticlockwise = (Math.atan2(cy - y, cx - x) - first + 2 * Math.PI) % (2 * Math.PI);
  const sweep = cc === 0 ? 2 * Math.PI : anticlockwise - (turn < 0 ? 2 * Math.PI : 0);
  return Array.from({ length: ARC_STEPS }, (_, step) => {
    const angle = first + (sweep * step) / ARC_STEPS;
    return [from[0] + x + radius * Math.cos(angle), from[1] + y + radius * Math.sin(angle)];
  });
}
