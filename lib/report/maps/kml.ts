/** KML as text. Positions come printed, as "lon,lat". */
import type { Parts } from "../../model/bytes.ts";
import type { List } from "../../model/list.ts";
import { escapeMarkup } from "../text.ts";

export const KML_TAIL = "</Document>\n</kml>\n";

/** `styles` are the insides of each style, by its id. */
export function kmlHead(title: string, styles: [id: string, style: string][]): string {
  // The default balloon shows a placemark's name as HTML. Ours shows only the description, which is escaped as such.
  const balloon = "<BalloonStyle><text>$[description]</text></BalloonStyle>";
  return `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
<Document>
<name>${escapeMarkup(title)}</name>
${styles.map(([id, style]) => `<Style id="${id}">${style}${balloon}</Style>\n`).join("")}`;
}

/** KML writes a colour as its opacity, blue, green and red. */
export function kmlColour(css: string, opacity = "ff"): string {
  return `<color>${opacity}${css.replace(/#(..)(..)(..)/, "$3$2$1")}</color>`;
}

export function* folder(name: string, placemarks: Parts[]): Parts {
  yield `<Folder>\n<name>${escapeMarkup(name)}</name>\n`;
  for (const parts of placemarks) yield* parts;
  yield "</Folder>\n";
}

export function* placemark(
  name: string,
  description: string,
  style: string,
  geometries: List<string>,
): Parts {
  const html = escapeMarkup(`${name}: ${description}`);
  const labels = `<name>${escapeMarkup(name)}</name><description>${escapeMarkup(html)}</description>`;
  const [open, close] = geometries.length === 1 ? ["", ""] : ["<MultiGeometry>", "</MultiGeometry>"];
  yield `<Placemark>${labels}<styleUrl>#${style}</styleUrl>${open}`;
  yield* geometries;
  yield `${close}</Placemark>\n`;
}

export function point(position: string): string {
  return `<Point><coordinates>${position}</coordinates></Point>`;
}

export function polygon(ring: string[]): string {
  return `<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring.join(" ")}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;
}
