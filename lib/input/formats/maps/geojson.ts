import { checkLimit } from "../../limits.ts";
import { arrayOf, firstItemOf, isList, isObject, itemsOf, placesIn } from "../json.ts";
import type { RawTable } from "../raw-table.ts";
import { Features, type Selection } from "./features.ts";
import { type Point, Shapes } from "./shapes.ts";

const TYPES = /^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/;

export function isGeoJson(value: unknown): boolean {
  if (!isList(value)) return isObject(value) && typeof value.type === "string" && TYPES.test(value.type);
  const first = firstItemOf(value);
  return isObject(first) && first.type === "Feature";
}

export function geoJsonTable(file: string, value: unknown, selection: Omit<Selection, "frame">): RawTable {
  const { type, features: listed, crs } = isObject(value) ? value : ({} as Record<string, unknown>);
  const isCollection = type === "FeatureCollection";
  const isLone = !isCollection && !isList(value);
  const features = new Features(
    file,
    isLone ? () => "the feature" : placesIn(isCollection ? ["features"] : []),
  );
  for (const [item, line] of itemsOf(isLone ? [value] : isCollection ? listed : value)) {
    const feature = isObject(item) ? item : {};
    const shapes = new Shapes();
    collect("geometry" in feature ? feature.geometry : feature, shapes, file, 1);
    const properties = isObject(feature.properties) ? feature.properties : {};
    // Exporters number their features, so an id among the properties is more likely the planner's own.
    features.add(
      shapes,
      feature.id === undefined ? properties : { ...properties, "feature id": feature.id },
      line,
    );
  }
  return features.table({ ...selection, frame: { crs: crsOf(crs) } });
}

/** RFC 7946 dropped the `crs` member, but GIS programs still write it for a projected layer. */
function crsOf(member: unknown): string | undefined {
  const name = isObject(member) && isObject(member.properties) ? member.properties.name : undefined;
  return typeof name === "string" ? name : undefined;
}

function collect(geometry: unknown, shapes: Shapes, file: string, depth: number): void {
  checkLimit("nesting", depth, file);
  if (!isObject(geometry) || typeof geometry.type !== "string") return;
  const { type, coordinates, geometries } = geometry;
  if (geometries) for (const [member] of itemsOf(geometries)) collect(member, shapes, file, depth + 1);
  if (!type.startsWith("Multi")) addPart(type, coordinates, shapes);
  else for (const [part] of itemsOf(coordinates)) addPart(type, part, shapes);
}

function addPart(type: string, part: unknown, shapes: Shapes): void {
  if (!isList(part) || (Array.isArray(part) && part.length === 0)) return;
  if (type.endsWith("Point")) shapes.addPoint(readPoint(part, shapes));
  if (type.endsWith("LineString")) shapes.hasLine = true;
  if (!type.endsWith("Polygon")) return;
  let rings = 0;
  for (const [ring] of itemsOf(part))
    shapes.addRing(readRing(ring, shapes), rings++ === 0 ? "outer" : "hole");
}

function* readRing(ring: unknown, shapes: Shapes): Iterable<Point> {
  for (const [position] of itemsOf(ring)) yield readPoint(position, shapes);
}

function readPoint(position: unknown, shapes: Shapes): Point {
  const [x, y] = arrayOf(position);
  const point: Point = [readNumber(x), readNumber(y)];
  if (Number.isNaN(point[0] + point[1])) {
    shapes.unread ??= [x, y]
      .map((part) => (isList(part) ? "a list" : isObject(part) ? "an object" : String(part)))
      .join(", ");
  }
  return point;
}

function readNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.trim() ? Number(value) : Number.NaN;
}
