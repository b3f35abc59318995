/** Turning an antenna costs a climb, so a plan keeps what it can of the one before. */

import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { type Aimed, aimGroups } from "../aim/aim.ts";
import { groupIfPossible } from "../group/group.ts";
import { isStanding, ownersOf } from "../group/grouping.ts";
import { keepable, withHistory } from "../old-beams.ts";
import { type FixedBeam, hasCapacity, type Reach } from "../reach.ts";

/** Each trial is a solve. This bounds the clients of all trials together, so that the result repeats. */
const MOST_CLIENTS_TRIED = 20_000_000;
/** A trial with capacities costs about this many plain ones. */
const PACKING_COST = 300;

/**
 * The plan that keeps as many old beams as it finds, with no more beams than the fresh one. It tries them
 * all, and halves any run that cannot be kept whole, so a few changes cost a few solves.
 */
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
  const cost = site.clients.ids.length * (hasCapacity(site) ? PACKING_COST : 1);
  let best = fresh;
  let kept: FixedBeam[] = [];
  const runs = [old];
  for (let spent = 0, run = runs.pop(); run; spent += cost, run = runs.pop()) {
    // The whole plan is always tried: one that is still valid must stay, however short the time.
    if (run !== old && (spent > MOST_CLIENTS_TRIED || Date.now() >= deadline)) break;
    const target = best.beams.length;
    const trial = await groupIfPossible(reach, [...installed, ...kept, ...run], { deadline, target });
    const groups = trial?.filter(isStanding);
    const aimed = groups && groups.length <= target ? aimGroups(site, groups) : undefined;
    if (aimed && isNoWorse(site, aimed, best)) {
      best = aimed;
      const standing = new Set(aimed.beams.map(({ fixed }) => fixed));
      kept = [...kept, ...run].filter((beam) => standing.has(beam));
    } else if (run.length > 1) {
      runs.push(run.slice(run.length >> 1), run.slice(0, run.length >> 1));
    }
  }
  return best;
}

/** The lower bound was proven for the fresh plan's clients, so a replacement must serve the very same. */
function isNoWorse(site: AntennaSite, aimed: Aimed, other: Aimed): boolean {
  const [owners, otherOwners] = [aimed, other].map(({ beams }) => ownersOf(site, beams));
  const sameClients = owners.every((owner, client) => (owner === -1) === (otherOwners[client] === -1));
  return sameClients && (aimed.crowding?.beams ?? 0) <= (other.crowding?.beams ?? 0);
}
