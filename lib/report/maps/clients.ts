/** The clients' maps. They are files of their own, so that a reader of the beams' maps finds only beams and masts. */
import type { Parts } from "../../model/bytes.ts";
import { type List, mapped } from "../../model/list.ts";
import { OVER_BUDGET } from "../../model/result.ts";
import { counted } from "../../model/wording.ts";
import { OVER_BUDGET_COLOUR, PALETTE, paletteIndex, UNREACHABLE_COLOUR } from "../palette.ts";
import type { Positions } from "../positions.ts";
import type { SiteSubject } from "../subject.ts";
import { feature, multiPoint } from "./geojson.ts";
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
  const { ids, groups, reasonOf, isOverBudget, beams } = measurements;
  if (totals.clients <= MOST_CLIENTS_APART) {
    return Array.from(ids, (client, index) => ({
      members: [index],
      group: groups[index],
      client,
      reason: reasonOf(index),
    }));
  }
  const marks = Array.from(
    { length: beams.length + 1 },
    (_, place): Mark => ({ members: [], group: place - 1 }),
  );
  const leftOut: Mark = { members: [], group: -1, reason: OVER_BUDGET };
  for (let client = 0; client < ids.length; client++) {
    (isOverBudget[client] ? leftOut : marks[groups[client] + 1]).members.push(client);
  }
  return [...marks, leftOut].filter(({ members }) => members.length > 0);
}

function printed({ members }: Mark, { lats, lons }: Positions): List<string> {
  return mapped(members, (client) => `${lons[client]},${lats[client]}`);
}

/** A site's GeoJSON features, with commas between them. */
export function* clientFeatures(subject: SiteSubject): Parts {
  const { site, result, measurements } = subject;
  const { positions } = measurements;
  if (!positions) return;
  for (const [place, mark] of marksOf(subject).entries()) {
    const { members, client, group, reason } = mark;
    const state = group >= 0 ? "served" : reason === OVER_BUDGET ? "over budget" : "unreachable";
    const properties = { site: site.id, client, beam: result.beams[group]?.id, state, reason };
    if (place > 0) yield ",";
    if (client === undefined)
      yield* multiPoint({ ...properties, clients: members.length }, members, positions);
    else yield feature(properties, "Point", `[${printed(mark, positions).at(0)}]`);
  }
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
export function clientFolder(subject: SiteSubject): Parts {
  const { site, result, measurements } = subject;
  const { positions } = measurements;
  if (!positions) return [];
  const placemarks = marksOf(subject)
    .filter(({ client, group, reason }) => client !== undefined || (group < 0 && reason !== OVER_BUDGET))
    .map((mark) => {
      const {
        members,
        group,
        client = counted(members.length, "client"),
        reason = "clients.csv says why",
      } = mark;
      const points = mapped(printed(mark, positions), point);
      if (reason === OVER_BUDGET) return placemark(client, reason, "over-budget", points);
      if (group < 0) return placemark(client, `unreachable: ${reason}`, "unreachable", points);
      const style = `b${paletteIndex(group, result.beams.length)}`;
      return placemark(client, `served by ${result.beams[group].id} at ${site.id}`, style, points);
    });
  return placemarks.length > 0 ? folder(site.id, placemarks) : [];
}
