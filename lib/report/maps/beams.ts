/** The beams' maps. */
import type { Parts } from "../../model/bytes.ts";
import { isOmni } from "../../model/pointing.ts";
import { counted } from "../../model/wording.ts";
import type { MeasuredBeam } from "../measurements.ts";
import { PALETTE, paletteIndex } from "../palette.ts";
import { beamState } from "../sheets/columns.ts";
import type { SiteSubject } from "../subject.ts";
import { footprint, holdingClients, type Ring } from "./footprint.ts";
import { feature } from "./geojson.ts";
import { folder, kmlColour, kmlHead, placemark, point, polygon } from "./kml.ts";

/** Degrees between an arc's vertices. Chords fall short of the range by at most 0.02% and 0.4%. */
const ARC_STEP = { fine: 2, coarse: 10 };
const MOST_SITES_DRAWN_FINE = 500;

/** A site's GeoJSON features, with commas between them. */
export function beamFeatures(subject: SiteSubject): string {
  const features = outlinesOf(subject).map((rings, index) => {
    const properties = propertiesOf(subject.site.id, subject.measurements.beams[index]);
    const polygons = rings.map((ring) => `[[[${ring.join("],[")}]]]`);
    return polygons.length === 1
      ? feature(properties, "Polygon", polygons[0])
      : feature(properties, "MultiPolygon", `[${polygons.join(",")}]`);
  });
  return features.join(",");
}

function propertiesOf(site: string, measured: MeasuredBeam): object {
  const { id, azimuth, width, range, model, clients, capacity, channel } = measured.beam;
  return {
    ...{ site, beam: id, azimuth, width, range, model },
    ...{ state: beamState(measured), clients: clients.length, load: measured.load, capacity, channel },
  };
}

export function beamKmlHead(title: string): string {
  const style = (colour: string): string =>
    `<LineStyle>${kmlColour(colour)}<width>2</width></LineStyle><PolyStyle>${kmlColour(colour, "55")}</PolyStyle>`;
  return kmlHead(title, [
    ["mast", ""],
    ...PALETTE.map((colour, index): [string, string] => [`b${index}`, style(colour)]),
  ]);
}

/** A site's KML folder. */
export function beamFolder(subject: SiteSubject): Parts {
  const { id, lat, lon } = subject.summary;
  if (lat === undefined) return [];
  const { beams } = subject.measurements;
  const wedges = outlinesOf(subject).map((rings, index) => {
    const style = `b${paletteIndex(index, beams.length)}`;
    return placemark(beams[index].beam.id, describe(beams[index]), style, rings.map(polygon));
  });
  return folder(id, [placemark(id, `mast at ${lat}, ${lon}`, "mast", [point(`${lon},${lat}`)]), ...wedges]);
}

function describe(measured: MeasuredBeam): string {
  const { azimuth, width, range, model, clients, capacity, installed, channel } = measured.beam;
  const facts = [isOmni({ width }) ? "omni" : `azimuth ${azimuth}°`, `width ${width}°`, `range ${range} m`];
  if (model !== undefined) facts.push(model);
  if (channel !== undefined) facts.push(`channel ${channel}`);
  facts.push(counted(clients.length, "client"));
  if (capacity !== undefined) facts.push(`load ${measured.load} of ${capacity}`);
  if (installed) facts.push(beamState(measured));
  return facts.join(", ");
}

const outlined = new WeakMap<SiteSubject, string[][][]>();

/** Each beam's rings, as "lon,lat". Finding and printing them is most of the work, so both formats share it. */
function outlinesOf(subject: SiteSubject): string[][][] {
  const { mast, beams } = subject.measurements;
  if (!mast) return [];
  const arcStep = subject.totals.sites > MOST_SITES_DRAWN_FINE ? ARC_STEP.coarse : ARC_STEP.fine;
  const printed = (ring: Ring): string[] => ring.map(([lon, lat]) => `${lon},${lat}`);
  const outlines =
    outlined.get(subject) ??
    beams.map((beam) => footprint(mast, holdingClients(mast, beam, arcStep), arcStep).map(printed));
  outlined.set(subject, outlines);
  return outlines;
}
