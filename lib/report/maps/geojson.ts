/** GeoJSON as text, a feature to a line. Positions come printed, as "lon,lat". */
export const GEOJSON_HEAD = '{"type":"FeatureCollection","features":[';
export const GEOJSON_TAIL = "\n]}\n";

export function feature(properties: object, type: string, coordinates: string): string {
  const geometry = `{"type":"${type}","coordinates":${coordinates}}`;
  return `\n{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":${geometry}}`;
}

export function positionList(positions: string[]): string {
  return `[[${positions.join("],[")}]]`;
}
