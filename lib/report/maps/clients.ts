/** The clients' maps. They are files of their own, so that a reader of the beams' maps finds only beams and masts. */
import { OVER_BUDGET } from "../../model/result.ts";
import { counted } from "../../model/wording.ts";
import { OVER_BUDGET_COLOUR, PALETTE, paletteIndex, UNREACHABLE_COLOUR } from "../palette.ts";
import type { Positions } from "../positions.ts";
import type { SiteSubject } from "../subject.ts";
import { feature, positionList } from "./geojson.ts";
import { folder, kmlColour, kmlHead, placemark, point } from "./kml.ts";

/** In a larger run, clients that share a beam share a feature, which takes an eighth of the bytes. */
const MOST_CLIENTS_APART = 100_000;

/** One feature: a client, or in a large run all of a site's that have the same beam or none. */
interface Mark {
  members: number[];
  /** The index of their beam, or -1. */
  group: number;
  client?: string;
  reason?: string;
}

function marksOf({ measurements, totals }: SiteSubject): Mark[] {
  const { ids, groups, reasons, beams } = measurements;
  if (totals.clients <= MOST_CLIENTS_APART) {
    return ids.map((client, index) => ({
      members: [index],
      group: groups[index],
      client,
      reason: reasons.get(index),
    }));
  }
  const marks = Array.from(
    { length: beams.length + 1 },
    (_, place): Mark => ({ members: [], group: place - 1 }),
  );
  const leftOut: Mark = { members: [], group: -1, reason: OVER_BUDGET };
  for (let client = 0; client < ids.length; client++) {
    const group = groups[client];
    (group < 0 && reasons.get(client) === OVER_BUDGET ? leftOut : marks[group + 1]).members.push(client);
  }
  return [...marks, leftOut].filter(({ members }) => members.length > 0);
}

function printed({ members }: Mark, { lats, lons }: Positions): string[] {
  return members.map((client) => `${lons[client]},${lats[client]}`);
}

/** A site's GeoJSON features, with commas between them. */
export function clientFeatures(subject: SiteSubject): string {
  const { site, result, measurements } = subject;
  const { positions } = measurements;
  if (!positions) return "";
  const features = marksOf(subject).map((mark) => {
    const { client, group, reason } = mark;
    const state = group >= 0 ? "served" : reason === OVER_BUDGET ? "over budget" : "unreachable";
    const properties = { site: site.id, client, beam: result.beams[group]?.id, state, reason };
    const places = printed(mark, positions);
    return client === undefined
      ? feature({ ...properties, clients: places.length }, "MultiPoint", positionList(places))
      : feature(properties, "Point", `[${places[0]}]`);
  });
  return features.join(",");
}

export function clientKmlHead(title: string): string {
  const style = (colour: string, scale: number): string =>
    `<IconStyle>${kmlColour(colour)}<scale>${scale}</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle>`;
  return kmlHead(`${title}: clients`, [
    ["unreachable", style(UNREACHABLE_COLOUR, 1)],
    ["over-budget", style(OVER_BUDGET_COLOUR, 0.6)],
    ...PALETTE.map((colour, index): [string, string] => [`b${index}`, style(colour, 0.6)]),
  ]);
}

/** A site's KML folder. A globe cannot draw a large run's clients, so it then gets only the unreachable. */
export function clientFolder(subject: SiteSubject): string {
  const { site, result, measurements } = subject;
  const { positions } = measurements;
  if (!positions) return "";
  const placemarks = marksOf(subject)
    .filter(({ client, group, reason }) => client !== undefined || (group < 0 && reason !== OVER_BUDGET))
    .map((mark) => {
      const {
        members,
        group,
        client = counted(members.length, "client"),
        reason = "clients.csv says why",
      } = mark;
      const points = printed(mark, positions).map(point);
      if (reason === OVER_BUDGET) return placemark(client, reason, "over-budget", points);
      if (group < 0) return placemark(client, `unreachable: ${reason}`, "unreachable", points);
      const style = `b${paletteIndex(group, result.beams.length)}`;
      return placemark(client, `served by ${result.beams[group].id} at ${site.id}`, style, points);
    });
  return placemarks.length > 0 ? folder(site.id, placemarks) : "";
}
