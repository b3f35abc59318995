/** Turning an antenna costs a climb, so a plan keeps what it can of the one before. */

import { separation } from "../../model/angles.ts";
import { EDGE_SLACK } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { mostCrowded } from "../../solver/seating/sectors.ts";
import { type Aimed, type AimedGroup, aimGroups } from "../aim/aim.ts";
import { arcWithin } from "../group/covered.ts";
import { groupIfPossible } from "../group/group.ts";
import { type Group, isStanding, ownersOf, serveTheSame } from "../group/grouping.ts";
import { sectorOf } from "../group/widths/seated.ts";
import { keepable, withHistory } from "../old-beams.ts";
import { coveredBy, type FixedBeam, hasCapacity, type Reach } from "../reach.ts";
import { mostKept } from "./most-kept.ts";

/**
 * Each trial is a solve. These bound the clients of all trials together, so that the result repeats. Little is
 * left to find once the beams that `mostKept` chose are kept.
 */
const MOST_CLIENTS_TRIED = { afterMostKept: 20_000, otherwise: 2_000_000 };
/** A trial with capacities costs about this many plain ones. */
const PACKING_COST = 30;
const LEAST_TRIALS = 3;

/** The plan that keeps as many old beams as it finds, with no more beams than the fresh one. */
export async function keepOldBeams(
  reach: Reach,
  fresh: Aimed,
  previous: Beam[],
  deadline: number,
): Promise<Aimed> {
  if (previous.length === 0) return fresh;
  const { site } = reach;
  const installed = withHistory(site, reach.installed, previous);
  const old = keepable(site, previous);
  const owners = ownersOf(site, fresh.beams);
  const unserved = installed.flatMap(({ covers }) => covers.filter((client) => owners[client] < 0));
  let best = fresh;
  const keeps = async (beams: FixedBeam[], known?: Group[]): Promise<boolean> => {
    const target = best.beams.length;
    const trial = await groupIfPossible(reach, [...installed, ...beams], {
      deadline,
      target,
      unserved,
      known,
    });
    const groups = trial?.filter(isStanding);
    // The lower bound was proven for the fresh plan's clients, so a replacement must serve the very same.
    if (!groups || groups.length > target || !serveTheSame(site, groups, fresh.beams)) return false;
    best = aimGroups(site, groups);
    return true;
  };

  // The whole plan is always tried: one that is still valid must stay, however short the time.
  if (await keeps(old)) return best;
  const chosen = Date.now() < deadline && mostKept(reach, installed, old, fresh.beams, deadline);
  // A shorter cover shows that capacities decide the count, and then its choice of old beams says little.
  const isFit = chosen && (chosen.length === fresh.beams.length || !hasCapacity(site));
  const keptChosen = isFit && (await keeps(keptIn(chosen), chosen));

  const cost = site.clients.ids.length * (hasCapacity(site) ? PACKING_COST : 1);
  let trials = keptChosen
    ? MOST_CLIENTS_TRIED.afterMostKept / cost
    : Math.max(MOST_CLIENTS_TRIED.otherwise / cost, LEAST_TRIALS);
  /** Halves a run that cannot be kept whole, so that a few changes cost a few solves. */
  const keepSome = async (run: FixedBeam[], mayBeWhole: boolean): Promise<boolean> => {
    if (trials < 1 || Date.now() >= deadline) return false;
    if (mayBeWhole) {
      trials--;
      if (await keeps([...keptIn(best.beams), ...run])) return true;
    }
    if (run.length < 2) return false;
    const half = run.length >> 1;
    await keepSome(run.slice(half), !(await keepSome(run.slice(0, half), true)));
    return false;
  };
  await keepSome(calmestFirst(reach, [...installed, ...old], notIn(best, old)), false);
  return withOldSettings(site, best, notIn(best, old));
}

function keptIn(groups: Group[]): FixedBeam[] {
  return groups.flatMap(({ fixed }) => (fixed && !fixed.installed ? [fixed] : []));
}

function notIn({ beams }: Aimed, old: FixedBeam[]): FixedBeam[] {
  const kept = new Set(keptIn(beams));
  return old.filter((beam) => !kept.has(beam));
}

/** The beams, those farthest from any client that the `standing` ones miss first. */
function calmestFirst({ site, tolerances }: Reach, standing: FixedBeam[], beams: FixedBeam[]): FixedBeam[] {
  const isCovered = coveredBy(site, standing);
  const missed = polarOf(site).azimuths.filter((_, client) => tolerances[client] > 0 && !isCovered[client]);
  const calm = ({ azimuth }: FixedBeam): number =>
    missed.reduce((least, other) => Math.min(least, separation(azimuth, other)), 180);
  const calms = new Map(beams.map((beam) => [beam, calm(beam)]));
  return beams.toSorted((a, b) => (calms.get(b) ?? 0) - (calms.get(a) ?? 0));
}

/** Whatever the searches missed, a group that a spare old beam serves as it stands gets that beam. */
function withOldSettings(site: AntennaSite, aimed: Aimed, spare: FixedBeam[]): Aimed {
  const left = new Set(spare);
  const groups = aimed.beams.map((group): Group => {
    const fixed = group.fixed
      ? undefined
      : [...left].find((beam) => serves(site, beam, group) && fitsAmong(site, beam, group, aimed));
    if (!fixed) return group;
    left.delete(fixed);
    return { ...group, fixed };
  });
  if (left.size === spare.length) return aimed;
  const settled = aimGroups(site, groups);
  return settled.crowding && site.rules.overlapOf === "widths" ? aimed : settled;
}

/** Whether the beam, in the group's place, keeps a limit on full widths. */
function fitsAmong({ rules }: AntennaSite, beam: FixedBeam, group: Group, { beams }: Aimed): boolean {
  if (rules.overlapOf !== "widths") return true;
  const sectors = beams.map((other) => sectorOf(other === group ? beam : other.setting));
  return mostCrowded(sectors).beams <= (rules.maxOverlap ?? Infinity);
}

function serves(site: AntennaSite, beam: FixedBeam, { clients, arc, load }: AimedGroup): boolean {
  if (load > beam.capacity * EDGE_SLACK) return false;
  if (arc && separation(arc[0], beam.azimuth) > beam.width) return false;
  if (!isAmong(clients, beam.covers)) return false;
  // An arc that ran the other way round could break the overlap limit.
  return beam.width >= 360 || arcWithin(site, beam, clients)?.[0] === arc?.[0];
}

/** Both are rising. */
function isAmong(some: number[], all: number[]): boolean {
  let place = 0;
  return some.every((each) => {
    while (all[place] < each) place++;
    return all[place] === each;
  });
}
