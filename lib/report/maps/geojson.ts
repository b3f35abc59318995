/** GeoJSON as text, a feature to a line. Positions come printed, as "lon,lat". */
import type { Parts } from "../../model/bytes.ts";
import type { Positions } from "../positions.ts";
import { Writer } from "../writer.ts";

export const GEOJSON_HEAD = '{"type":"FeatureCollection","features":[';
export const GEOJSON_TAIL = "\n]}\n";

export function feature(properties: object, type: string, coordinates: string): string {
  return `${featureHead(properties, type)}${coordinates}}}`;
}

/** In parts, since it may have millions of positions. */
export function* multiPoint(properties: object, members: number[], { lats, lons }: Positions): Parts {
  const writer = new Writer();
  writer.text(`${featureHead(properties, "MultiPoint")}[`);
  for (let place = 0; place < members.length; place++) {
    writer.text(place > 0 ? ",[" : "[");
    writer.number(lons[members[place]]);
    writer.text(",");
    writer.number(lats[members[place]]);
    writer.text("]");
    if (writer.full.length > 0) yield* writer.full.splice(0);
  }
  writer.text("]}}");
  yield* writer.finish();
}

function featureHead(properties: object, type: string): string {
  return `\n{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":{"type":"${type}","coordinates":`;
}
