import { checkLimit } from "../limits.ts";
import { isObject, type JsonDocument, locateIn } from "./json.ts";
import { type Feature, mapTable, type RawTable } from "./raw-table.ts";
import { noShapes, type Point, type Polygon, placeOf, type Shapes } from "./shapes.ts";

const TYPES = /^(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/;

export function isGeoJson(value: unknown): boolean {
  if (Array.isArray(value)) return isObject(value[0]) && value[0].type === "Feature";
  return isObject(value) && typeof value.type === "string" && TYPES.test(value.type);
}

export function geoJsonTable(document: JsonDocument): RawTable {
  const { file, value } = document;
  if (!isObject(value)) return mapTable(file, readFeatures(value, file), locateIn(document, []));
  const isCollection = value.type === "FeatureCollection";
  const features = readFeatures(isCollection ? value.features : [value], file);
  return mapTable(
    file,
    features,
    isCollection ? locateIn(document, ["features"]) : undefined,
    crsOf(value.crs),
  );
}

/** RFC 7946 dropped the `crs` member, but GIS programs still write it for a projected layer. */
function crsOf(member: unknown): string | undefined {
  const name = isObject(member) && isObject(member.properties) ? member.properties.name : undefined;
  return typeof name === "string" ? name : undefined;
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function readFeatures(features: unknown, file: string): Feature[] {
  return listOf(features).map((item) => {
    const feature = isObject(item) ? item : {};
    const shapes = noShapes();
    collect("geometry" in feature ? feature.geometry : feature, shapes, file, 1);
    const properties = isObject(feature.properties) ? feature.properties : {};
    // Exporters number their features, so an id among the properties is more likely the planner's own.
    return { point: placeOf(shapes), properties: { ...properties, "feature id": feature.id } };
  });
}

function collect(geometry: unknown, shapes: Shapes, file: string, depth: number): void {
  checkLimit("nesting", depth, file);
  if (!isObject(geometry) || typeof geometry.type !== "string") return;
  const { type, coordinates } = geometry;
  for (const member of listOf(geometry.geometries)) collect(member, shapes, file, depth + 1);
  for (const part of type.startsWith("Multi") ? listOf(coordinates) : [coordinates]) {
    if (listOf(part).length === 0) continue;
    if (type.endsWith("Point")) shapes.points.push(readPoint(part));
    else if (type.endsWith("Polygon")) shapes.polygons.push(readPolygon(part));
    else if (type.endsWith("LineString")) shapes.hasLine = true;
  }
}

function readPoint(position: unknown): Point {
  const [x, y] = listOf(position);
  return [readNumber(x), readNumber(y)];
}

function readNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.trim() ? Number(value) : Number.NaN;
}

function readPolygon(rings: unknown): Polygon {
  return listOf(rings).map((ring) => listOf(ring).map(readPoint));
}
