/** A beam is wider than its arc. This takes groups whose arcs keep an overlap limit on to beams that do. */

import { polarOf } from "../../../model/geodesy.ts";
import type { AntennaSite } from "../../../model/instance.ts";
import { sum } from "../../../model/sum.ts";
import { counted } from "../../../model/wording.ts";
import { holds } from "../../../solver/packing/problem.ts";
import { mostCrowded } from "../../../solver/seating/sectors.ts";
import { WorkLimit } from "../../../solver/work-limit.ts";
import { stopAt } from "../../deadlines.ts";
import { needOf } from "../../need.ts";
import { hasCapacity, type Reach } from "../../reach.ts";
import { fixedGroups } from "../covered.ts";
import { type Group, type Grouping, isStanding, NoPlan } from "../grouping.ts";
import { partitioned } from "./partitioned.ts";
import { playOf, seated, sectorOf } from "./seated.ts";
import { type Found, type Goal, tiled } from "./tiled.ts";

/** For each stage, in steps of some 25 ns. A search that only spares a trial or a warning gets a part of it. */
const WORK = { seat: 400_000, tile: 12_000_000, partition: 8_000_000 };
const QUICK_PART = 0.05;
const MOST_PARTITIONED = 24;
/** Under `arcs`, how many limits are tried on the widths, from the site's own up. */
const MOST_LIMITS_TRIED = 4;

interface Effort {
  part: number;
  deadline: number;
}

/** The fewest groups found whose full widths keep the site's limit. Throws `NoPlan` when none do. */
export function keepingWidths(reach: Reach, grouping: Grouping, deadline: number, target?: number): Grouping {
  const { site } = reach;
  const limit = site.rules.maxOverlap ?? Infinity;
  const given = grouping.groups.filter(isStanding);
  const fixed = mostCrowded(given.flatMap((group) => (group.fixed ? sectorOf(group.fixed) : [])));
  if (fixed.beams > limit) {
    throw new NoPlan(
      `No plan exists that keeps the overlap limit of ${limit} on the beams' widths: ${fixed.beams} installed antennas ` +
        `overlap at ${Number(fixed.azimuth.toFixed(1))}°. Raise --max-overlap, or use --overlap-of arcs.`,
    );
  }
  const goal = { limit, least: target ?? grouping.lowerBound, most: target ?? Infinity };
  const { groups, proven } = search(reach, given, goal, {
    part: target === undefined ? 1 : QUICK_PART,
    deadline,
  });
  if (!groups) throw new NoPlan(whyNone(site, given.length, proven));
  // The sweep's beams would overlap, so its count is no fair comparison.
  return {
    groups,
    shards: grouping.shards,
    lowerBound: proven && target === undefined ? groups.length : grouping.lowerBound,
  };
}

/** As many groups, whose full widths overlap as little as is quickly found, from `limit` up. */
export function overlappingLeast(reach: Reach, groups: Group[], limit: number, deadline: number): Group[] {
  const count = groups.length;
  for (let tried = limit; tried < Math.min(count, limit + MOST_LIMITS_TRIED); tried++) {
    const found = search(
      reach,
      groups,
      { limit: tried, least: count, most: count },
      { part: QUICK_PART, deadline },
    );
    if (found.groups?.length === count && found.groups.every(isStanding)) return found.groups;
  }
  return groups;
}

function search(reach: Reach, given: Group[], goal: Goal, { part, deadline }: Effort): Found {
  const { site } = reach;
  const workFor = (stage: keyof typeof WORK): WorkLimit =>
    new WorkLimit(part * WORK[stage], stopAt(deadline));
  if (given.length > goal.most) return { proven: false };
  const unseated = given.map(({ edge: _, ...group }) => group);
  const asGiven = seated(site, unseated, goal.limit, new WorkLimit(WORK.seat, stopAt(deadline)));
  if (asGiven) return { groups: asGiven, proven: false };

  const fixed = fixedOf(site, unseated);
  const enclosing = goal.limit > 1 ? enclosingOf(site, unseated) : [];
  // With a capacity, the fixed beams might do better with other clients.
  const isFixedForGood = fixed.length === 0 || !hasCapacity(site);
  const stages: ((goal: Goal) => Found)[] = [
    (rest) => {
      const { groups, proven } = tiled(reach, fixed, rest, workFor("tile"));
      return { groups, proven: proven && isFixedForGood };
    },
    (rest) => ({
      groups:
        enclosing.length > 0
          ? tiled(reach, [...fixed, ...enclosing], rest, workFor("tile")).groups
          : undefined,
      proven: false,
    }),
    (rest) =>
      sum(given, ({ clients }) => clients.length) <= MOST_PARTITIONED
        ? partitioned(site, unseated, rest, workFor("partition"))
        : { proven: false },
  ];
  let best: Group[] | undefined;
  for (const stage of stages) {
    const { groups = best, proven } = stage({ ...goal, most: best ? best.length - 1 : goal.most });
    best = groups;
    if (proven || (best && best.length <= goal.least)) return { groups: best, proven };
  }
  return { groups: best, proven: false };
}

/** With no capacity they serve all whom they cover. */
function fixedOf(site: AntennaSite, groups: Group[]): Group[] {
  const fixed = groups.filter((group) => group.fixed);
  return hasCapacity(site)
    ? fixed
    : fixedGroups(
        site,
        fixed.flatMap((group) => group.fixed ?? []),
      );
}

/** The new beams that pass over others, which beams in runs never do. Each is centred, and takes whom it can. */
function enclosingOf(site: AntennaSite, groups: Group[]): Group[] {
  const { azimuths, distances } = polarOf(site);
  const loose = groups.filter(({ fixed }) => !fixed);
  const encloses = (outer: Group, { arc }: Group): boolean =>
    arc !== undefined && arc !== outer.arc && arc.every((azimuth) => holds(outer.arc, azimuth));
  const outer = loose.filter((group) => loose.some((other) => encloses(group, other)));
  let others = hasCapacity(site)
    ? []
    : loose.flatMap((group) => (outer.includes(group) ? [] : group.clients));
  return outer.map((group) => {
    const { farthest } = needOf(site, group.clients);
    const takes = (client: number): boolean =>
      distances[client] <= farthest && holds(group.arc, azimuths[client]);
    const clients = group.clients.concat(others.filter(takes)).sort((a, b) => a - b);
    others = others.filter((client) => !takes(client));
    const play = playOf(site, group);
    return { ...group, clients, edge: play && (play.earliest + play.latest) / 2 };
  });
}

function whyNone({ rules, installed }: AntennaSite, count: number, proven: boolean): string {
  const limit = `the overlap limit of ${rules.maxOverlap} on the beams' widths`;
  const cause = rules.margin
    ? "lower --margin"
    : installed.length > 0
      ? "take an installed antenna down"
      : "allow narrower beams";
  return (
    `${proven ? `No plan exists that keeps ${limit}` : `No plan was found that keeps ${limit}, though one may exist`}. ` +
    `Raise --max-overlap, ${cause}, or use --overlap-of arcs, which needs ${counted(count, "beam")}.`
  );
}
