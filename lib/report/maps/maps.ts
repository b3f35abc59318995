import type { LatLon } from "../../model/instance.ts";
import type { MeasuredBeam } from "../measurements.ts";
import { PALETTE, paletteIndex } from "../palette.ts";
import { beamState } from "../sheets/columns.ts";
import { escapeMarkup } from "../text.ts";
import { footprint, type Ring } from "./footprint.ts";

/** Degrees between an arc's vertices. Chords fall short of the range by at most 0.02% and 0.4%. */
const ARC_STEP = { fine: 2, coarse: 10 };
const MOST_SITES_DRAWN_FINE = 500;

export const GEOJSON_HEAD = '{"type":"FeatureCollection","features":[';
export const GEOJSON_TAIL = "\n]}\n";
export const KML_TAIL = "</Document>\n</kml>\n";

export function kmlHead(title: string): string {
  // The default balloon shows a placemark's name as HTML. Ours shows only the description, which is escaped as such.
  const balloon = "<BalloonStyle><text>$[description]</text></BalloonStyle>";
  const styles = PALETTE.map((colour, index) => {
    const bgr = colour.replace(/#(..)(..)(..)/, "$3$2$1");
    const line = `<LineStyle><color>ff${bgr}</color><width>2</width></LineStyle>`;
    return `<Style id="b${index}">${line}<PolyStyle><color>55${bgr}</color></PolyStyle>${balloon}</Style>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
<Document>
<name>${escapeMarkup(title)}</name>
<Style id="mast">${balloon}</Style>
${styles.join("")}`;
}

/** A site's GeoJSON features, with commas between them, and its KML folder. */
export function mapSite(
  site: string,
  mast: LatLon,
  beams: MeasuredBeam[],
  sitesInRun: number,
): { features: string; folder: string } {
  const arcStep = sitesInRun > MOST_SITES_DRAWN_FINE ? ARC_STEP.coarse : ARC_STEP.fine;
  const features: string[] = [];
  const point = `<Point><coordinates>${mast.lon},${mast.lat}</coordinates></Point>`;
  const placemarks = [placemark(site, `mast at ${mast.lat}, ${mast.lon}`, "mast", point)];
  beams.forEach((measured, index) => {
    const rings = footprint(mast, measured.beam, arcStep).map(printed);
    features.push(feature(site, measured, rings));
    placemarks.push(
      placemark(measured.beam.id, describe(measured), `b${paletteIndex(index, beams.length)}`, wedge(rings)),
    );
  });
  const folder = `<Folder>\n<name>${escapeMarkup(site)}</name>\n${placemarks.join("")}</Folder>\n`;
  return { features: features.join(","), folder };
}

/** Printing numbers is most of the work, so both formats share it. */
function printed(ring: Ring): string[] {
  return ring.map(([lon, lat]) => `${lon},${lat}`);
}

function feature(site: string, measured: MeasuredBeam, rings: string[][]): string {
  const { id, azimuth, width, range, model, clients, capacity } = measured.beam;
  const properties = JSON.stringify({
    ...{ site, beam: id, azimuth, width, range, model },
    ...{ state: beamState(measured), clients: clients.length, load: measured.load, capacity },
  });
  const polygons = rings.map((ring) => `[[[${ring.join("],[")}]]]`);
  const geometry =
    polygons.length === 1
      ? `{"type":"Polygon","coordinates":${polygons[0]}}`
      : `{"type":"MultiPolygon","coordinates":[${polygons.join(",")}]}`;
  return `\n{"type":"Feature","properties":${properties},"geometry":${geometry}}`;
}

function placemark(name: string, description: string, style: string, geometry: string): string {
  const html = escapeMarkup(`${name}: ${description}`);
  const labels = `<name>${escapeMarkup(name)}</name><description>${escapeMarkup(html)}</description>`;
  return `<Placemark>${labels}<styleUrl>#${style}</styleUrl>${geometry}</Placemark>\n`;
}

function describe(measured: MeasuredBeam): string {
  const { azimuth, width, range, model, clients, capacity, installed } = measured.beam;
  const facts = [`azimuth ${azimuth}°`, `width ${width}°`, `range ${range} m`];
  if (model !== undefined) facts.push(model);
  facts.push(clients.length === 1 ? "1 client" : `${clients.length} clients`);
  if (capacity !== undefined) facts.push(`load ${measured.load} of ${capacity}`);
  if (installed) facts.push(beamState(measured));
  return facts.join(", ");
}

function wedge(rings: string[][]): string {
  const polygons = rings.map(
    (ring) =>
      `<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring.join(" ")}</coordinates></LinearRing></outerBoundaryIs></Polygon>`,
  );
  return polygons.length === 1 ? polygons[0] : `<MultiGeometry>${polygons.join("")}</MultiGeometry>`;
}
