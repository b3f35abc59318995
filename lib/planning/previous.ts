/** Turning an antenna costs a climb, so a plan keeps what it can of the one before. */
import type { AntennaSite } from "../model/instance.ts";
import type { Beam } from "../model/result.ts";

import { aimGroups, type Layout } from "./aim.ts";
import { type Group, ownersOf } from "./groups.ts";
import { type FixedBeam, fixBeam } from "./reach.ts";
import { antennaFaults } from "./verify-beams.ts";

/** Each trial is a solve. This bounds the clients of all trials together, so that the result repeats. */
const MOST_CLIENTS_TRIED = 20_000_000;

/** The beams with whom they served before, of those that they still cover. */
export function withHistory(site: AntennaSite, beams: FixedBeam[], previous: Beam[]): FixedBeam[] {
  const byId = new Map(previous.map((beam) => [beam.id, beam]));
  return beams.map((beam) => {
    const before = byId.get(beam.id);
    if (!before) return beam;
    const ids = new Set(before.clients);
    const served = beam.covers.filter((client) => ids.has(site.clients.ids[client]));
    return { ...beam, served, behind: beam.behind ?? before.arc?.[0] };
  });
}

/** The previous plan's beams that the antenna can still make and that still reach somebody. */
export function keepable(site: AntennaSite, previous: Beam[]): FixedBeam[] {
  const taken = new Set(site.installed.map(({ id }) => id));
  const beams = previous
    .filter(
      (beam) => !taken.has(beam.id) && taken.add(beam.id) && antennaFaults(site.antenna, beam).length === 0,
    )
    .map(({ id, azimuth, width, range, model }) =>
      fixBeam(site, { id, azimuth, width, range, model }, false),
    );
  return withHistory(site, beams, previous).filter(({ covers }) => covers.length > 0);
}

export interface Trials {
  /** The best grouping that has these beams too, if one is found. */
  regroup(kept: FixedBeam[], target: number): Group[] | undefined;
  /** What one trial costs, in clients of a plain solve. */
  cost: number;
  deadline: number;
}

/**
 * The layout that keeps as many old beams as it finds, with no more beams than the fresh one. It tries them
 * all, and halves any run that cannot be kept whole, so a few changes cost a few solves.
 */
export function keepingOldBeams(site: AntennaSite, fresh: Layout, old: FixedBeam[], trials: Trials): Layout {
  let best = fresh;
  let kept: FixedBeam[] = [];
  const runs = [old];
  for (let spent = 0, run = runs.pop(); run; spent += trials.cost, run = runs.pop()) {
    // The whole plan is always tried: one that is still valid must stay, however short the time.
    if (run !== old && (spent > MOST_CLIENTS_TRIED || Date.now() >= trials.deadline)) break;
    const groups = trials
      .regroup([...kept, ...run], best.beams.length)
      ?.filter(({ clients, fixed }) => clients.length > 0 || fixed?.installed);
    const layout = groups && groups.length <= best.beams.length ? aimGroups(site, groups) : undefined;
    if (layout && isNoWorse(site, layout, best)) {
      best = layout;
      const standing = new Set(layout.beams.map(({ fixed }) => fixed));
      kept = [...kept, ...run].filter((beam) => standing.has(beam));
    } else if (run.length > 1) {
      runs.push(run.slice(run.length >> 1), run.slice(0, run.length >> 1));
    }
  }
  return best;
}

/** The lower bound was proven for the fresh layout's clients, so a replacement must serve the very same. */
function isNoWorse(site: AntennaSite, layout: Layout, other: Layout): boolean {
  const [owners, otherOwners] = [layout, other].map(({ beams }) => ownersOf(site, beams));
  const sameClients = owners.every((owner, client) => (owner === -1) === (otherOwners[client] === -1));
  return sameClients && (layout.crowding?.beams ?? 0) <= (other.crowding?.beams ?? 0);
}
