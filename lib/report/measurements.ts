import { wrap } from "../model/angles.ts";
import { type Polar, polarOf } from "../model/geodesy.ts";
import { clientIds, type LatLon, type Site } from "../model/instance.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { tidied } from "../model/sum.ts";
import type { Compass } from "./compass.ts";
import { compassAt } from "./declination.ts";
import { type Positions, positionsOf } from "./positions.ts";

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
  ids: string[];
  /** For each client, the index of its beam or rectangle, or -1. */
  groups: Int32Array;
  /** Why a client has no beam, by its index. */
  reasons: Map<number, string>;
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
  const indexOf = indexer(site.id, ids);
  const groups = new Int32Array(ids.length).fill(-1);
  const members =
    result.rectangles?.map(({ points }) => points) ?? result.beams.map(({ clients }) => clients.map(indexOf));
  members.forEach((clients, group) => {
    for (const client of clients) groups[client] = group;
  });
  const reasons = new Map(result.unreachable.map(({ id, reason }) => [indexOf(id), reason]));
  if (site.kind !== "antenna") return { ids, groups, reasons, beams: [] };

  const polar = polarOf(site);
  const { demands } = site.clients;
  const beams = result.beams.map((beam, index) => measureBeam(beam, members[index], polar, demands));
  const mast = site.position;
  const positions = mast && positionsOf(site, mast);
  const compass = mast && compassAt(mast, site.rules.magneticDate);
  return { ids, groups, reasons, polar, demands, beams, mast, positions, compass };
}

function indexer(site: string, ids: string[]): (id: string) => number {
  const indices = new Map<string, number>();
  for (let client = 0; client < ids.length; client++) indices.set(ids[client], client);
  return (id) => {
    const index = indices.get(id);
    if (index === undefined) throw new Error(`The plan for site ${site} names an unknown client, ${id}`);
    return index;
  };
}

function measureBeam(beam: Beam, members: number[], polar: Polar, demands?: Float64Array): MeasuredBeam {
  const measured: MeasuredBeam = { beam, load: 0 };
  let [least, most, furthest] = [Infinity, -Infinity, -Infinity];
  members.forEach((client, place) => {
    measured.load += demands ? demands[client] : 1;
    const distance = polar.distances[client];
    if (distance > furthest) [furthest, measured.farthest] = [distance, beam.clients[place]];
    if (distance === 0) return;
    const offset = wrap(polar.azimuths[client] - beam.azimuth + 180) - 180;
    if (offset < least) [least, measured.left] = [offset, beam.clients[place]];
    if (offset > most) [most, measured.right] = [offset, beam.clients[place]];
  });
  measured.load = beam.load ?? tidied(measured.load);
  if (members.length > 0) measured.marginMetres = margin(beam.range - furthest, 10);
  if (least <= most && beam.width < 360) {
    measured.marginDegrees = margin(beam.width / 2 - Math.max(-least, most), 100);
  }
  return measured;
}

/** Rounds down, so as never to promise room that is not there, but forgives floating-point noise. */
function margin(room: number, stepsPerUnit: number): number {
  return Math.max(0, Math.floor(room * stepsPerUnit + 1e-6) / stepsPerUnit);
}
