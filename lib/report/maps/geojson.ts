/** GeoJSON as text, a feature to a line. Positions come printed, as "lon,lat". */
export const GEOJSON_HEAD = '{"type":"FeatureCollection","features":[';
export const GEOJSON_TAIL = "\n]}\n";

export function feature(properties: object, type: string, coordinates: string): string {
  return `${featureHead(properties, type)}${coordinates}}}`;
}

/** In parts, since it may have millions of positions. */
export function* multiPoint(properties: object, positions: Iterable<string>): Generator<string> {
  let mark = `${featureHead(properties, "MultiPoint")}[`;
  for (const position of positions) {
    yield `${mark}[${position}]`;
    mark = ",";
  }
  yield "]}}";
}

function featureHead(properties: object, type: string): string {
  return `\n{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":{"type":"${type}","coordinates":`;
}

export function positionList(positions: string[]): string {
  return `[[${positions.join("],[")}]]`;
}
