/** Shapefiles, one record at a time. The parsers on npm return every feature at once, as GeoJSON. */
import { InputError } from "../../../model/errors.ts";
import { counted } from "../../../model/wording.ts";
import type { Role } from "../../file-names.ts";
import type { Log } from "../../log.ts";
import type { Unpacked } from "../archives.ts";
import type { RawTable } from "../raw-table.ts";
import { asBuffer, openText } from "../text.ts";
import { damagedPart, readDbf } from "./dbf.ts";
import { Features } from "./features.ts";
import { type Point, Shapes } from "./shapes.ts";

const HEADER = 100;
/** The last digit of a shape's type. The tens say that heights or measures follow, which are not read. */
const [NULL, POINT, POLYGON, MULTIPOINT] = [0, 1, 5, 8];
const MULTIPATCH = 31;

export function shapefileTable(file: Unpacked, role: Role, encoding: string | undefined, log: Log): RawTable {
  const { name, companions: { dbf, prj, cpg } = {} } = file;
  const [crs, codePage] = [prj, cpg].map((part) => (part && openText(part).slice().trim()) || undefined);
  const table = dbf && readDbf(dbf, codePage, { encoding, warn: (message) => log.warn(message) });
  if (!table)
    log.warn(`${name}: has no .dbf with it, and so no names or other fields. Zip all its files together.`);

  const features = new Features(name, (row) => `feature ${row}`);
  let [count, deleted] = [0, 0];
  for (const shapes of shapesIn(file)) {
    const fields = table && count < table.count ? table.fieldsOf(count) : {};
    count++;
    if (fields) features.add(shapes, fields);
    else deleted++;
  }
  if (table && table.count !== count) {
    const problem = `has ${counted(count, "shape")}, but its .dbf has ${counted(table.count, "row")}`;
    throw new InputError({ file: name, problem, remedy: "Export the shapefile again" });
  }
  const notes = deleted > 0 ? [counted(deleted, "deleted feature")] : [];
  return features.table({
    role,
    log,
    frame: { crs },
    source: { format: "shapefile", encoding: table?.encoding, notes },
  });
}

function* shapesIn({ name, bytes: given }: Unpacked): Iterable<Shapes> {
  const bytes = asBuffer(given);
  try {
    // Lengths are in words of two bytes.
    const end = 2 * bytes.readUInt32BE(24);
    if (end > bytes.length || end < HEADER) throw new RangeError();
    for (let at = HEADER; at < end; ) {
      const next = at + 8 + 2 * bytes.readUInt32BE(at + 4);
      if (next > end) throw new RangeError();
      yield readShape(bytes.subarray(at + 8, next));
      at = next;
    }
  } catch (error) {
    throw error instanceof RangeError ? damagedPart(name) : error;
  }
}

/** Throws a `RangeError` for a record that is shorter than its counts say. */
function readShape(record: Buffer): Shapes {
  const shapes = new Shapes();
  const type = record.readUInt32LE(0);
  const kind = type === MULTIPATCH ? type : type % 10;
  const pointAt = (at: number): Point => [record.readDoubleLE(at), record.readDoubleLE(at + 8)];
  function* pointsAt(start: number, from: number, to: number) {
    for (let index = from; index < to; index++) yield pointAt(start + 16 * index);
  }
  // After the type, all but a point have a bounding box of 32 bytes.
  if (kind === POINT) {
    shapes.addPoint(pointAt(4));
  } else if (kind === MULTIPOINT) {
    for (const point of pointsAt(40, 0, record.readUInt32LE(36))) shapes.addPoint(point);
  } else if (kind === POLYGON) {
    const [rings, corners] = [record.readUInt32LE(36), record.readUInt32LE(40)];
    const startOf = (ring: number) => (ring < rings ? record.readUInt32LE(44 + 4 * ring) : corners);
    for (let ring = 0; ring < rings; ring++) {
      if (startOf(ring) > startOf(ring + 1)) throw new RangeError();
      shapes.addRing(pointsAt(44 + 4 * rings, startOf(ring), startOf(ring + 1)), "as wound");
    }
  } else if (kind !== NULL) {
    shapes.hasLine = true;
  }
  return shapes;
}
