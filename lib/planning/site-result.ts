/** What the steps decided for a site, in the form that is stored. */
import { type AntennaSite, clientIds, type RectangleSite, type Site } from "../model/instance.ts";
import { type Beam, failedResult, type SiteResult, type Unreachable } from "../model/result.ts";
import type { Crowding } from "./aim/spacing.ts";
import { type Group, ownersOf } from "./group/grouping.ts";
import type { RectangleCover } from "./group/rectangles.ts";
import type { NamedBeam } from "./history/naming.ts";
import { type Reach, whyUnreachable } from "./reach.ts";
import { shardCount } from "./workload.ts";

interface Decided extends Pick<SiteResult, "lowerBound" | "sweepCount" | "freshCount"> {
  shards?: number;
  beams: NamedBeam[];
  crowding?: Crowding;
}

export function antennaResult(reach: Reach, decided: Decided): SiteResult {
  const { site } = reach;
  const { beams, lowerBound, sweepCount, freshCount, crowding } = decided;
  const { served, unserved } = idsByBeam(site, beams);
  const comparison =
    site.installed.length === 0
      ? { sweepCount }
      : { newCount: beams.length - site.installed.length, ...(freshCount !== undefined && { freshCount }) };
  return {
    ...verdict(site, beams.length, lowerBound),
    ...comparison,
    shards: decided.shards ?? 1,
    beams: beams.map((beam, index) => beamOf(beam, served[index])),
    unreachable: unreachableOf(reach, unserved),
    ...(crowding && { warnings: [crowdingWarning(site, crowding)] }),
  };
}

export function rectangleResult(site: RectangleSite, cover: RectangleCover): SiteResult {
  const { rectangles, lowerBound, sweepCount } = cover;
  return {
    ...verdict(site, rectangles.length, lowerBound),
    sweepCount,
    shards: cover.shards,
    beams: [],
    rectangles,
    unreachable: [],
  };
}

export function failedSite(site: Site, error: string): SiteResult {
  return failedResult(site.id, clientIds(site), error, shardCount(site));
}

function verdict(
  { id }: Site,
  count: number,
  lowerBound: number,
): Pick<SiteResult, "id" | "status" | "count" | "lowerBound"> {
  return { id, status: count === lowerBound ? "optimal" : "feasible", count, lowerBound };
}

function beamOf({ id, setting, fixed, arc, load }: NamedBeam, clients: string[]): Beam {
  const { azimuth, width, range, model, capacity } = setting;
  return {
    ...{ id, azimuth, width, range },
    ...(model !== undefined && { model }),
    ...(fixed?.installed && { installed: true }),
    ...(fixed?.installed && clients.length === 0 && { idle: true }),
    ...(capacity < Infinity && { load: Number(load.toPrecision(12)), capacity }),
    ...(arc && { arc }),
    clients,
  };
}

/** The ids on each beam, and the clients on none. Ids are read in their own order, as they lie in memory. */
function idsByBeam(site: AntennaSite, groups: Group[]): { served: string[][]; unserved: number[] } {
  const { ids } = site.clients;
  const owners = ownersOf(site, groups);
  const served = groups.map(({ clients }) => new Array<string>(clients.length));
  const filled = new Int32Array(groups.length);
  const unserved: number[] = [];
  for (let client = 0; client < ids.length; client++) {
    const owner = owners[client];
    if (owner < 0) unserved.push(client);
    else served[owner][filled[owner]++] = ids[client];
  }
  return { served, unserved };
}

function unreachableOf({ site, installed }: Reach, unserved: number[]): Unreachable[] {
  const covered = new Set(unserved.length > 0 ? installed.flatMap(({ covers }) => covers) : []);
  const otherMasts = new Map(site.otherMasts);
  return unserved.map((client) => {
    const other = otherMasts.get(client);
    const advice = other === undefined ? "" : `; ${other} could serve it, with --assign best`;
    return {
      id: site.clients.ids[client],
      reason: whyUnreachable(site, client, covered.has(client)) + advice,
    };
  });
}

function crowdingWarning({ rules }: AntennaSite, { beams, azimuth }: Crowding): string {
  return (
    `the arcs keep the overlap limit of ${rules.maxOverlap}, but ${beams} beams overlap at ` +
    `${Number(azimuth.toFixed(1))}° over their full widths, and no narrower beams can serve their clients.`
  );
}
