/** Decides who shares a beam where there is no capacity: fixed beams serve whom they can, and the rest are covered. */

import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { isBefore } from "../../solver/core/angles.ts";
import { type Cover, groupsOf } from "../../solver/cover/cover.ts";
import { type Points, preparePoints } from "../../solver/cover/points.ts";
import { coveredBy, type FixedBeam, type Reach } from "../reach.ts";
import type { Group } from "./grouping.ts";

/** The clients that need a new beam, as the solver takes them. */
export interface Remainder {
  points: Points;
  /** The client behind each of the solver's inputs. Absent when those are all the clients. */
  clients?: Int32Array;
  /** Those at distance 0, which any beam serves and the solver never sees. */
  onMast: number[];
}

export function remainderOf({ site, tolerances }: Reach, fixed: Pick<FixedBeam, "covers">[]): Remainder {
  const { azimuths, distances } = polarOf(site);
  if (fixed.length === 0 && !tolerances.includes(0) && !distances.includes(0))
    return { points: preparePoints(azimuths, tolerances, 360), onMast: [] };
  const isCovered = coveredBy(site, fixed);
  const clients = new Int32Array(tolerances.length);
  const onMast: number[] = [];
  let size = 0;
  for (let client = 0; client < tolerances.length; client++) {
    if (isCovered[client] || tolerances[client] === 0) continue;
    if (distances[client] === 0) onMast.push(client);
    else clients[size++] = client;
  }
  const theirs = (column: Float64Array): Float64Array => {
    const picked = new Float64Array(size);
    for (let input = 0; input < size; input++) picked[input] = column[clients[input]];
    return picked;
  };
  return { points: preparePoints(theirs(azimuths), theirs(tolerances), 360), clients, onMast };
}

/** One group for each fixed beam, and then those of a cover of their remainder. */
export function plainGroups(
  site: AntennaSite,
  fixed: FixedBeam[],
  remainder: Remainder,
  cover: Cover,
): Group[] {
  return fixedGroups(site, fixed).concat(newGroups(remainder, cover));
}

/** Clients on the mast join the first beam, or get their own. */
function newGroups({ points, clients, onMast }: Remainder, cover: Cover): Group[] {
  const groups = groupsOf(points, cover).map(({ members, arc }): Group => {
    if (clients)
      for (let member = 0; member < members.length; member++) members[member] = clients[members[member]];
    return { clients: members, arc };
  });
  if (onMast.length === 0) return groups;
  const [host = { clients: [] }, ...others] = groups;
  return [{ ...host, clients: host.clients.concat(onMast).sort((a, b) => a - b) }, ...others];
}

/** Each covered client goes to the narrowest one that covers it. */
function fixedGroups(site: AntennaSite, fixed: FixedBeam[]): Group[] {
  if (fixed.length === 0) return [];
  const owners = new Array<FixedBeam | undefined>(site.clients.ids.length);
  for (const beam of fixed.toSorted((a, b) => a.width - b.width)) {
    for (const client of beam.covers) owners[client] ??= beam;
  }
  return fixed.map((beam) => {
    const clients = beam.covers.filter((client) => owners[client] === beam);
    return { clients, arc: arcWithin(site, beam, clients), fixed: beam };
  });
}

export function arcWithin(
  site: AntennaSite,
  beam: Pick<FixedBeam, "behind">,
  clients: number[],
): Group["arc"] {
  const { azimuths, distances } = polarOf(site);
  const { behind = 0 } = beam;
  let arc: Group["arc"];
  for (const client of clients) {
    if (distances[client] === 0) continue;
    const azimuth = azimuths[client];
    arc ??= [azimuth, azimuth];
    if (isBefore(behind, azimuth, arc[0])) arc[0] = azimuth;
    if (isBefore(behind, arc[1], azimuth)) arc[1] = azimuth;
  }
  return arc;
}
