/** From the main search's cover to an antenna site's plan. */
import type { AntennaSite } from "../model/instance.ts";
import type { Beam, SiteResult, Unreachable } from "../model/result.ts";
import type { BoundedCover } from "../solver/cover.ts";
import { withMargins } from "../solver/margins.ts";
import { crowdedDirections } from "../solver/packing/problem.ts";
import { sweep } from "../solver/sweep.ts";
import { type AimedGroup, aimGroups, type Layout } from "./aim.ts";
import { type Group, type Grouping, ownersOf, plainGroups, type Remainder, remainderOf } from "./groups.ts";
import { nameBeams } from "./naming.ts";
import { packedGrouping, quickGroups } from "./packed-groups.ts";
import { keepable, keepingOldBeams, withHistory } from "./previous.ts";
import { type FixedBeam, hasCapacity, type Survey, surveySite, whyUnreachable } from "./reach.ts";
import { NoPlan, searchAgain } from "./search.ts";

/** A trial with capacities costs about this many plain ones. */
const PACKING_COST = 300;

export type Plan = Omit<SiteResult, "id" | "status" | "error" | "shards">;

/** `found` covers the remainder: the clients that no installed beam does. */
export async function planAntennas(
  survey: Survey,
  remainder: Remainder,
  found: BoundedCover,
  deadline: number,
  previous: Beam[] = [],
): Promise<Plan> {
  const { site } = survey;
  const { groups, lowerBound, sweepCount } = await bestGrouping(survey, remainder, found, deadline);
  let layout = aimGroups(site, groups);
  if (previous.length > 0) {
    const installed = withHistory(site, survey.installed, previous);
    layout = keepingOldBeams(site, layout, keepable(site, previous), {
      regroup: (kept, target) => regroup(survey, [...installed, ...kept], target, deadline),
      cost: site.clients.ids.length * (hasCapacity(site) ? PACKING_COST : 1),
      deadline,
    });
  }

  const aimed = layout.beams.toSorted(
    (a, b) => a.setting.azimuth - b.setting.azimuth || firstOf(a) - firstOf(b),
  );
  const names = nameBeams(site, aimed, previous);
  const { served, unserved } = sortOut(site, aimed);
  const comparison =
    site.installed.length === 0
      ? { sweepCount }
      : { newCount: aimed.length - site.installed.length, ...(await freshDesign(site, deadline)) };
  return {
    count: aimed.length,
    lowerBound,
    ...comparison,
    beams: aimed.map((group, index) => beamOf(group, names[index], served[index])),
    unreachable: unreachableOf(survey, unserved),
    warnings: warningsOf(site, layout),
  };
}

const firstOf = ({ clients }: Group): number => clients[0] ?? -1;

async function bestGrouping(
  survey: Survey,
  remainder: Remainder,
  found: BoundedCover,
  deadline: number,
): Promise<Grouping> {
  const { site, installed } = survey;
  const { algorithm, maxOverlap } = site.rules;
  const isProven = algorithm === "exact" && found.cover.length === found.lowerBound;
  const cover = isProven ? withMargins(remainder.points, found.cover, maxOverlap) : found.cover;
  const groups = plainGroups(site, installed, remainder, cover);
  // The beams that are there besides the cover's, installed or for clients on the mast, are there in any plan.
  const besides = groups.length - cover.length;
  const lowerBound = besides + found.lowerBound;
  if (!suffices(site, groups)) return packedGrouping(survey, lowerBound, deadline);
  return { groups, lowerBound, sweepCount: besides + sweep(remainder.points).cover.length };
}

function regroup(survey: Survey, fixed: FixedBeam[], target: number, deadline: number): Group[] | undefined {
  const { site } = survey;
  const remainder = remainderOf(survey, fixed);
  const groups = plainGroups(
    site,
    fixed,
    remainder,
    searchAgain(remainder.points, site.rules, deadline).cover,
  );
  if (suffices(site, groups)) return groups;
  // Capacities and limits only add beams.
  const needed = groups.filter(({ clients, fixed: beam }) => clients.length > 0 || beam?.installed).length;
  return needed > target ? undefined : quickGroups(survey, fixed, target, deadline);
}

/** Whether groups that were made with no thought of capacity, or of the fixed beams' arcs, will do. */
function suffices(site: AntennaSite, groups: Group[]): boolean {
  const arcs = groups.map(({ arc }) => arc);
  return !hasCapacity(site) && crowdedDirections(arcs, site.rules.maxOverlap ?? Infinity).length === 0;
}

/** What the site would need with nothing installed, if it would have a plan at all. */
async function freshDesign(site: AntennaSite, deadline: number): Promise<Pick<Plan, "freshCount">> {
  const survey = surveySite({ ...site, installed: [] });
  const remainder = remainderOf(survey, []);
  const found = searchAgain(remainder.points, site.rules, deadline);
  try {
    return { freshCount: (await bestGrouping(survey, remainder, found, deadline)).groups.length };
  } catch (error) {
    if (error instanceof NoPlan) return {};
    throw error;
  }
}

function beamOf({ setting, fixed, arc, load }: AimedGroup, id: string, clients: string[]): Beam {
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
function sortOut(site: AntennaSite, groups: Group[]): { served: string[][]; unserved: number[] } {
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

function unreachableOf({ site, installed }: Survey, unserved: number[]): Unreachable[] {
  const covered = new Set(unserved.length > 0 ? installed.flatMap(({ covers }) => covers) : []);
  return unserved.map((client) => ({
    id: site.clients.ids[client],
    reason: whyUnreachable(site, client, covered.has(client)),
  }));
}

function warningsOf({ rules }: AntennaSite, { crowding }: Layout): string[] {
  if (!crowding) return [];
  return [
    `the arcs keep the overlap limit of ${rules.maxOverlap}, but ${crowding.beams} beams overlap at ` +
      `${Number(crowding.azimuth.toFixed(1))}° over their full widths, and no narrower beams can serve their clients.`,
  ];
}
