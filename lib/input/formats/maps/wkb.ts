/** The geometry in a GeoPackage's cell: a short header, and then well-known binary. */
import { checkLimit } from "../../limits.ts";
import { type Point, Shapes } from "./shapes.ts";

const [POINT, LINE, POLYGON, COLLECTION] = [1, 2, 3, 7];
/** The bytes of each kind of bounding box. */
const ENVELOPES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0x10;

export function readGeometry(cell: unknown, file: string): Shapes {
  const shapes = new Shapes();
  if (!(cell instanceof Uint8Array) || cell[3] & IS_EMPTY) return shapes;
  const view = new DataView(cell.buffer, cell.byteOffset, cell.length);
  let at = 8 + (ENVELOPES[(cell[3] >> 1) & 7] ?? cell.length);

  const read = (depth: number): void => {
    checkLimit("nesting", depth, file);
    const isLittle = view.getUint8(at++) === 1;
    const word = () => {
      at += 4;
      return view.getUint32(at - 4, isLittle);
    };
    const code = word();
    const type = code % 1000;
    // The thousands add a height, a measure, or both.
    const pointSize = 16 + 8 * Math.ceil(Math.floor(code / 1000) / 2);
    function* points(count: number): Iterable<Point> {
      for (let index = 0; index < count; index++, at += pointSize) {
        yield [view.getFloat64(at, isLittle), view.getFloat64(at + 8, isLittle)];
      }
    }
    if (type === POINT) {
      for (const point of points(1)) if (!point.every(Number.isNaN)) shapes.addPoint(point);
    } else if (type === POLYGON) {
      for (let ring = 0, rings = word(); ring < rings; ring++)
        shapes.addRing(points(word()), ring ? "hole" : "outer");
    } else if (type > POLYGON && type <= COLLECTION) {
      for (let left = word(); left > 0; left--) read(depth + 1);
    } else {
      shapes.hasLine = true;
      // Curves are not measured, so nothing after one can be found.
      const size = type === LINE ? word() * pointSize : cell.length;
      at += size;
    }
  };
  try {
    read(1);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (!shapes.hasLine) return unreadable();
  }
  return shapes;
}

function unreadable(): Shapes {
  const shapes = new Shapes();
  shapes.addPoint([Number.NaN, Number.NaN]);
  return shapes;
}
