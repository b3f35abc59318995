/** The clients' maps. They are files of their own, so that a reader of the beams' maps finds only beams and masts. */
import type { Parts } from "../../model/bytes.ts";
import { type List, mapped } from "../../model/list.ts";
import { counted } from "../../model/wording.ts";
import { LEFT_OUT_COLOUR, PALETTE, paletteIndex, UNREACHABLE_COLOUR } from "../palette.ts";
import type { Positions } from "../positions.ts";
import type { SiteSubject } from "../subject.ts";
import { explained, kindIn, LEFT_OUT, UNREACHABLE, UNSERVED, type Unserved } from "../unserved.ts";
import { feature, multiPoint } from "./geojson.ts";
import { folder, kmlColour, kmlHead, placemark, point } from "./kml.ts";

/** In a larger run, clients that share a beam share a feature, which takes an eighth of the bytes. */
const MOST_CLIENTS_APART = 100_000;

/** One feature: a client, or in a large run all of a site's that have the same group. */
interface Mark {
  members: number[];
  /** As in `Measurements`. */
  group: number;
  client?: string;
  reason?: string;
}

function marksOf({ measurements, totals }: SiteSubject): Mark[] {
  const { ids, groups, reasonOf, beams } = measurements;
  if (totals.clients <= MOST_CLIENTS_APART) {
    return Array.from(ids, (client, index) => ({
      members: [index],
      group: groups[index],
      client,
      reason: reasonOf(index),
    }));
  }
  const marks = new Map<number, Mark>();
  for (const { group, mark, words } of UNSERVED)
    marks.set(group, { members: [], group, reason: mark && words });
  for (const group of beams.keys()) marks.set(group, { members: [], group });
  for (let client = 0; client < ids.length; client++) marks.get(groups[client])?.members.push(client);
  return [...marks.values()].filter(({ members }) => members.length > 0);
}

const styleOf = ({ state }: Unserved): string => state.replace(" ", "-");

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
    const state = group >= 0 ? "served" : kindIn(group).state;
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
    [styleOf(UNREACHABLE), style(UNREACHABLE_COLOUR, 1)],
    ...LEFT_OUT.map((kind): [string, string] => [styleOf(kind), style(LEFT_OUT_COLOUR, 0.6)]),
    ...PALETTE.map((colour, index): [string, string] => [`b${index}`, style(colour, 0.6)]),
  ]);
}

/** A site's KML folder. A globe cannot draw a large run's clients, so it then gets only the unreachable. */
export function clientFolder(subject: SiteSubject): Parts {
  const { site, result, measurements } = subject;
  const { positions } = measurements;
  if (!positions) return [];
  const placemarks = marksOf(subject)
    .filter(({ client, group }) => client !== undefined || group === UNREACHABLE.group)
    .map((mark) => {
      const { members, group, reason = "clients.csv says why" } = mark;
      const client = mark.client ?? counted(members.length, "client");
      const points = mapped(printed(mark, positions), point);
      if (group < 0)
        return placemark(client, explained(kindIn(group), reason), styleOf(kindIn(group)), points);
      const style = `b${paletteIndex(group, result.beams.length)}`;
      return placemark(client, `served by ${result.beams[group].id} at ${site.id}`, style, points);
    });
  return placemarks.length > 0 ? folder(site.id, placemarks) : [];
}
