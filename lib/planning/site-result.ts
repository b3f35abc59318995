/** What the steps decided for a site, in the form that is stored. */

import { type AntennaSite, clientIds, type RectangleSite, type Site } from "../model/instance.ts";
import { indicesWhere, type List, mapped } from "../model/list.ts";
import { type Beam, failedResult, OVER_BUDGET, type SiteResult, type Unreachable } from "../model/result.ts";
import { sum, tidied } from "../model/sum.ts";
import type { Crowding } from "../solver/limits/widths.ts";
import type { NamedBeam } from "./aim/naming.ts";
import { channelWarnings } from "./channels/mast.ts";
import type { LeftOut } from "./group/given.ts";
import { ownersOf } from "./group/grouping.ts";
import type { RectangleCover } from "./group/rectangles.ts";
import { coveredBy } from "./reach.ts";
import { reasonsAt, whyOverLimit } from "./reasons.ts";
import { sightCounts, sunkenWarning, tiltOf, unknownGroundWarning } from "./sight.ts";
import { shardCount } from "./workload.ts";

interface Decided extends Pick<SiteResult, "lowerBound" | "sweepCount" | "freshCount"> {
  shards?: number;
  beams: NamedBeam[];
  crowding?: Crowding;
  leftOut?: LeftOut;
}

export function antennaResult(site: AntennaSite, decided: Decided): SiteResult {
  const { beams, lowerBound, sweepCount, freshCount, crowding } = decided;
  const comparison =
    site.installed.length === 0
      ? { sweepCount }
      : { newCount: beams.length - site.installed.length, ...(freshCount !== undefined && { freshCount }) };
  const unreachable = unreachableOf(site, unservedBy(site, beams), decided.leftOut);
  const sight = sightCounts(site, beams, unreachable);
  const warnings = [
    crowding && crowdingWarning(site, crowding),
    unknownGroundWarning(site, sight?.unchecked),
    sunkenWarning(site),
    ...channelWarnings(site),
  ].filter((warning) => warning !== undefined);
  return {
    ...verdict(site, beams.length, lowerBound),
    ...comparison,
    shards: decided.shards ?? 1,
    ...(sight && { sight }),
    beams: beams.map((beam) => beamOf(site, beam)),
    unreachable,
    ...(warnings.length > 0 && { warnings }),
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

function beamOf(site: AntennaSite, { id, setting, fixed, arc, load, channel, clients }: NamedBeam): Beam {
  const tilt = tiltOf(site, clients);
  const { azimuth, width, range, model, capacity } = setting;
  return {
    ...{ id, azimuth, width, range },
    ...(model !== undefined && { model }),
    ...(fixed?.installed && { installed: true }),
    ...(fixed?.installed && clients.length === 0 && { idle: true }),
    ...(capacity < Infinity && { load: tidied(load), capacity }),
    ...(arc && { arc }),
    ...(tilt !== undefined && { tilt }),
    ...(channel !== undefined && { channel }),
    clients: site.clients.ids.pick(clients),
  };
}

function unservedBy(site: AntennaSite, beams: NamedBeam[]): number[] {
  const { length } = site.clients.ids;
  if (sum(beams, ({ clients }) => clients.length) === length) return [];
  const owners = ownersOf(site, beams);
  return indicesWhere(length, (client) => owners[client] < 0);
}

function unreachableOf(site: AntennaSite, unserved: number[], leftOut?: LeftOut): List<Unreachable> {
  if (unserved.length === 0) return [];
  const reasonFor = reasonsAt(site, unserved);
  const [isOverBudget, isOverLimit] = [leftOut?.overBudget, leftOut?.overLimit].map((covers = []) =>
    coveredBy(site, [{ covers }]),
  );
  const otherMasts = new Map(site.otherMasts);
  return mapped(unserved, (client): Unreachable => {
    if (isOverBudget[client])
      return { id: site.clients.ids.at(client), reason: OVER_BUDGET, overBudget: true };
    if (isOverLimit[client])
      return { id: site.clients.ids.at(client), reason: whyOverLimit(site), overLimit: true };
    const other = otherMasts.get(client);
    const advice = other === undefined ? "" : `; ${other} could serve it, with --assign best`;
    const { reason, ...obstacle } = reasonFor(client);
    return { id: site.clients.ids.at(client), reason: reason + advice, ...obstacle };
  });
}

function crowdingWarning({ rules }: AntennaSite, { beams, azimuth }: Crowding): string {
  return (
    `the arcs keep the overlap limit of ${rules.maxOverlap}, but ${beams} beams overlap at ` +
    `${Number(azimuth.toFixed(1))}° over their full widths. ` +
    "--overlap-of widths keeps the limit on those too, and may take more beams."
  );
}
