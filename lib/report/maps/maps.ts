import type { MeasuredBeam } from "../measurements.ts";
import { PALETTE, paletteIndex } from "../palette.ts";
import { beamState } from "../sheets/columns.ts";
import type { SiteSubject } from "../subject.ts";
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

/** A site's GeoJSON features, with commas between them. */
export function beamFeatures(subject: SiteSubject): string {
  const { site, measurements } = subject;
  return outlinesOf(subject)
    .map((rings, index) => feature(site.id, measurements.beams[index], rings))
    .join(",");
}

/** A site's KML folder. */
export function beamFolder(subject: SiteSubject): string {
  const { id, lat, lon } = subject.summary;
  if (lat === undefined) return "";
  const { beams } = subject.measurements;
  const mast = placemark(
    id,
    `mast at ${lat}, ${lon}`,
    "mast",
    `<Point><coordinates>${lon},${lat}</coordinates></Point>`,
  );
  const wedges = outlinesOf(subject).map((rings, index) =>
    placemark(
      beams[index].beam.id,
      describe(beams[index]),
      `b${paletteIndex(index, beams.length)}`,
      wedge(rings),
    ),
  );
  return `<Folder>\n<name>${escapeMarkup(id)}</name>\n${mast}${wedges.join("")}</Folder>\n`;
}

const outlined = new WeakMap<SiteSubject, string[][][]>();

/** Each beam's rings, as "lon,lat". Finding and printing them is most of the work, so both formats share it. */
function outlinesOf(subject: SiteSubject): string[][][] {
  const { site, result, totals } = subject;
  const mast = site.kind === "antenna" ? site.position : undefined;
  if (!mast) return [];
  const arcStep = totals.sites > MOST_SITES_DRAWN_FINE ? ARC_STEP.coarse : ARC_STEP.fine;
  const printed = (ring: Ring): string[] => ring.map(([lon, lat]) => `${lon},${lat}`);
  const outlines =
    outlined.get(subject) ?? result.beams.map((beam) => footprint(mast, beam, arcStep).map(printed));
  outlined.set(subject, outlines);
  return outlines;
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
