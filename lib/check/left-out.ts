/** Whom a mast could serve, to hold against those whom a plan leaves out. */

import { clockwise } from "../model/angles.ts";
import { isCatalog, widestBeam } from "../model/antenna.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import { indicesWhere } from "../model/list.ts";
import type { Beam, SiteResult } from "../model/result.ts";
import { isBlocked } from "../model/sight.ts";
import { arcsOf, capacityOf, covers, loadOf } from "./beams.ts";
import { overlapFaults, VERIFY_SLACK } from "./overlap.ts";

/**
 * A client may be left out only if no new beam could serve it, and no installed one that covers it has room: neither
 * as the plan stands, nor if it carried only the clients that depend on installed beams. Under an overlap limit or
 * channels its other clients may have no other place, so there the second does not count.
 */
export function unreachableFaults(site: AntennaSite, result: SiteResult, unreachable: number[]): string[] {
  const { clients, rules } = site;
  if (unreachable.length === 0) return [];
  const roomy = result.beams.filter((beam) => {
    if (!beam.installed || rules.maxOverlap !== undefined || rules.channels !== undefined) return false;
    const dependants = [...clients.ids.keys()].filter(
      (client) =>
        !isBlocked(site, client) && covers(site, beam, client, VERIFY_SLACK) && !newBeamServes(site, client),
    );
    return loadOf(site, dependants) <= capacityOf(site, beam);
  });
  return unreachable
    .filter((client) => isServed(site, roomy, client) || hasRoomFor(site, result, client))
    .map((client) => `client ${clients.ids.at(client)} is listed as unreachable, but a beam can serve it`);
}

/**
 * Whether one of the plan's installed beams could take this client too, as the plan stands. No more is asked, since a
 * search that is cut short may not have tried moving others aside. An omni's arc grows the shorter way round, and
 * with `eitherWay` also the longer.
 */
export function hasRoomFor(site: AntennaSite, plan: SiteResult, client: number, eitherWay = false): boolean {
  return (
    !isBlocked(site, client) &&
    plan.beams.some(
      (beam) =>
        beam.installed &&
        (beam.load ?? 0) + loadOf(site, [client]) <= capacityOf(site, beam) &&
        covers(site, beam, client, 1) &&
        canStretch(site, plan.beams, beam, client, eitherWay),
    )
  );
}

/** Whether the beam's arc can take in a client that it covers, within the overlap limit. */
function canStretch(
  site: AntennaSite,
  beams: Beam[],
  beam: Beam,
  client: number,
  eitherWay: boolean,
): boolean {
  const { maxOverlap } = site.rules;
  const { azimuths, distances } = polarOf(site);
  if (maxOverlap === undefined || distances[client] === 0) return true;
  const azimuth = azimuths[client];
  const [start, end] = beam.arc ?? [azimuth, azimuth];
  if (beam.arc && clockwise(start, azimuth) <= clockwise(start, end)) return true;
  const isOmni = beam.width >= 360;
  const isBefore = isOmni
    ? clockwise(azimuth, start) < clockwise(end, azimuth)
    : clockwise(beam.azimuth + 180, azimuth) < clockwise(beam.azimuth + 180, start);
  const others = arcsOf(beams.filter((other) => other !== beam));
  return (isOmni && eitherWay ? [true, false] : [isBefore]).some(
    (backwards) =>
      overlapFaults([backwards ? [azimuth, end] : [start, azimuth], ...others], maxOverlap).length === 0,
  );
}

/** The clients that this mast could serve whatever else it does. */
export function surelyServed(site: AntennaSite): number[] {
  return servedWith(
    site,
    (beam) => capacityOf(site, beam) === Infinity && site.rules.maxOverlap === undefined,
  );
}

/** Those that it could serve if its installed antennas had room. */
export function possiblyServed(site: AntennaSite): number[] {
  return servedWith(site, () => true);
}

function servedWith(site: AntennaSite, hasRoom: (installed: Beam) => boolean): number[] {
  const roomy = site.installed
    .map((beam): Beam => ({ ...beam, installed: true, clients: [] }))
    .filter(hasRoom);
  return indicesWhere(site.clients.ids.length, (client) => isServed(site, roomy, client));
}

/** Whether a new beam could serve it, or one of these installed ones covers it. */
function isServed(site: AntennaSite, roomy: Beam[], client: number): boolean {
  if (isBlocked(site, client)) return false;
  return newBeamServes(site, client) || roomy.some((beam) => covers(site, beam, client, 1));
}

function newBeamServes(site: AntennaSite, client: number): boolean {
  const { antenna, clients, rules } = site;
  const distance = polarOf(site).distances[client];
  const carries = (capacity = rules.capacity ?? Infinity): boolean =>
    (clients.demands?.[client] ?? 1) <= capacity;
  const isWideEnough = (width: number): boolean =>
    width > 0 && (distance === 0 || width >= 2 * (rules.margin ?? 0));
  return isCatalog(antenna)
    ? antenna.catalog.some(
        ({ width, range, capacity }) => distance <= range && carries(capacity) && isWideEnough(width),
      )
    : carries() && isWideEnough(widestBeam(antenna, distance));
}
