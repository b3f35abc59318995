import { wrap } from "../model/angles.ts";
import { type Polar, polarOf } from "../model/geodesy.ts";
import type { Ids } from "../model/ids.ts";
import { clientIds, type LatLon, type Site } from "../model/instance.ts";
import type { List } from "../model/list.ts";
import { isOmni } from "../model/pointing.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { tidied } from "../model/sum.ts";
import type { Compass } from "./compass.ts";
import { compassAt } from "./declination.ts";
import { type Positions, positionsOf } from "./positions.ts";
import { kindOf } from "./unserved.ts";

/** A beam, with what its clients' positions say of it. */
export interface MeasuredBeam {
  beam: Beam;
  /** The total demand of its clients. */
  load: number;
  /** From the beam's edge to the client nearest it. Absent for a full circle, or when no client has an azimuth. */
  marginDegrees?: number;
  /** From the farthest client to the beam's range. */
  marginMetres?: number;
  /** The ids of the clients that pin it, as seen from the mast. In a tie, the first in the input. */
  left?: string;
  right?: string;
  farthest?: string;
}

/** A site's input joined to its plan: the one pass over the clients that all reports share. */
export interface Measurements {
  ids: Ids;
  /** For each client, the index of its beam or rectangle, or the group of its kind in `UNSERVED`. */
  groups: Int32Array;
  /** Why a client has no beam. */
  reasonOf(client: number): string | undefined;
  /** Only at an antenna site. */
  polar?: Polar;
  demands?: Float64Array;
  beams: MeasuredBeam[];
  /** Only at a site with a position. */
  mast?: LatLon;
  positions?: Positions;
  compass?: Compass;
}

export function measureSite(site: Site, result: SiteResult): Measurements {
  const ids = clientIds(site);
  const groups = new Int32Array(ids.length).fill(-1);
  const members =
    result.rectangles?.map(({ points }) => points) ??
    result.beams.map(({ clients }) => indicesIn(ids, clients));
  members.forEach((clients, group) => {
    for (const client of clients) groups[client] = group;
  });
  const places = new Int32Array(result.unreachable.length > 0 ? ids.length : 0).fill(-1);
  let place = 0;
  for (const unserved of result.unreachable) {
    const [client] = indicesIn(ids, [unserved.id]);
    places[client] = place++;
    groups[client] = kindOf(unserved).group;
  }
  const reasonOf = (client: number): string | undefined =>
    places[client] >= 0 ? result.unreachable.at(places[client])?.reason : undefined;
  const roll = { ids, groups, reasonOf };
  if (site.kind !== "antenna") return { ...roll, beams: [] };

  const polar = polarOf(site);
  const { demands } = site.clients;
  const beams = result.beams.map((beam, index) => measureBeam(beam, members[index], ids, polar, demands));
  const mast = site.position;
  const positions = mast && positionsOf(site, mast);
  const compass = mast && compassAt(mast, site.rules.magneticDate);
  return { ...roll, polar, demands, beams, mast, positions, compass };
}

function indicesIn(ids: Ids, listed: List<string>): number[] {
  const clients = ids.indicesOf(listed);
  const unknown = clients.indexOf(-1);
  if (unknown >= 0) throw new Error(`The plan names an unknown client, ${listed.at(unknown)}`);
  return clients;
}

function measureBeam(
  beam: Beam,
  members: number[],
  ids: Ids,
  polar: Polar,
  demands?: Float64Array,
): MeasuredBeam {
  const measured: MeasuredBeam = { beam, load: 0 };
  let [least, most, furthest] = [Infinity, -Infinity, -Infinity];
  for (const client of members) {
    measured.load += demands ? demands[client] : 1;
    const distance = polar.distances[client];
    if (distance > furthest) [furthest, measured.farthest] = [distance, ids.at(client)];
    if (distance === 0) continue;
    const offset = wrap(polar.azimuths[client] - beam.azimuth + 180) - 180;
    if (offset < least) [least, measured.left] = [offset, ids.at(client)];
    if (offset > most) [most, measured.right] = [offset, ids.at(client)];
  }
  measured.load = beam.load ?? tidied(measured.load);
  if (members.length > 0) measured.marginMetres = margin(beam.range - furthest, 10);
  if (least <= most && !isOmni(beam)) {
    measured.marginDegrees = margin(beam.width / 2 - Math.max(-least, most), 100);
  }
  return measured;
}

/** Rounds down, so as never to promise room that is not there, but forgives floating-point noise. */
function margin(room: number, stepsPerUnit: number): number {
  return Math.max(0, Math.floor(room * stepsPerUnit + 1e-6) / stepsPerUnit);
}
