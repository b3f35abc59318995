/** Forecasts from a site's size and settings, or from counted work, so that they are the same on every machine. */

import { type AntennaSite, clientCount, type RectangleSite, type Site } from "../model/instance.ts";
import { sum } from "../model/sum.ts";
import type { Effort } from "../solver/cover/forecast.ts";
import { paperSizeLimit } from "../solver/cover/paper.ts";
import { hasCapacity } from "./reach.ts";

const SECONDS_PER_SITE = 4e-4;
/** Geodesic, solve, check and report rows. */
const SECONDS_PER_CLIENT = 8e-6;
/** On terrain, a site also reads the ground around it, and walks it to each client. */
const SIGHT_SECONDS = { site: 2e-3, client: 5e-6 };
/** Its geodesic, and the search of its region at the default effort. */
const SECONDS_PER_LINK = 2e-5;
const PACKING_SECONDS_PER_CLIENT = 2e-3;
const MOST_PACKING_SECONDS = 10;
/** `paper` takes about this many seconds for each n⁴, or each n³ under a limit of 2. */
const PAPER_SECONDS = { nested: 2e-10, twoDeep: 4e-9, flat: 1e-8 };
/** Under this, a subtask costs more to send than it saves. */
const SECONDS_PER_SHARD = 1;
const MOST_DEFAULT_SHARDS = 32;
/** Of `exact`. */
const STEPS_PER_SECOND = 19e6;
/** A search is sharded when its forecast passes `whole`. The forecast counts once `spent` and `sample` are reached. */
const LONG_SEARCH_SECONDS = { whole: 5, spent: 2, sample: 0.5 };

export function hasCuts(site: AntennaSite | RectangleSite): boolean {
  const { algorithm } = site.rules;
  return (
    (algorithm === "exact" || algorithm === "paper") && (site.kind === "antenna" || site.period !== undefined)
  );
}

export function paperSeconds(site: AntennaSite | RectangleSite): number {
  const { algorithm, maxOverlap } = site.rules;
  const size = clientCount(site);
  // A larger site is refused at once, unless enough of its clients share a direction.
  if (algorithm !== "paper" || size > paperSizeLimit(hasCuts(site), maxOverlap)) return 0;
  const cuts = hasCuts(site) ? size : 1;
  if (maxOverlap === 1) return cuts * size * PAPER_SECONDS.flat;
  return cuts * (maxOverlap === 2 ? size ** 3 * PAPER_SECONDS.twoDeep : size ** 4 * PAPER_SECONDS.nested);
}

export const secondsOfSteps = (steps: number): number => steps / STEPS_PER_SECOND;

function worthwhileShards(seconds: number): number {
  return Math.max(1, Math.min(Math.floor(seconds / SECONDS_PER_SHARD), MOST_DEFAULT_SHARDS));
}

/** The shards that a site is known to have before its search. No size foretells the time of `exact`, so it has one. */
export function shardCount(site: Site): number {
  if (site.kind === "invalid" || !hasCuts(site)) return 1;
  return site.rules.shards ?? worthwhileShards(paperSeconds(site));
}

/** The shards that a search by `exact` calls for, from how far it has come. */
export function shardsForEffort(effort: Effort): number {
  const [spent, sample, left] = [effort.spent, effort.sample, effort.left].map(secondsOfSteps);
  const long = LONG_SEARCH_SECONDS;
  const isLong = spent >= long.spent && sample >= long.sample && spent + left > long.whole;
  return isLong ? worthwhileShards(left) : 1;
}

/** Roughly how long the whole site takes on one core. Good enough to balance tasks, and no more. */
export function estimateSeconds(site: Site, { searched = false } = {}): number {
  const size = clientCount(site);
  const isOnTerrain = site.kind === "antenna" && site.height !== undefined;
  const sight = isOnTerrain ? SIGHT_SECONDS.site + size * SIGHT_SECONDS.client : 0;
  const handling = SECONDS_PER_SITE + size * SECONDS_PER_CLIENT + sight;
  if (site.kind === "invalid") return handling;
  const packs = site.kind === "antenna" && hasCapacity(site);
  const packing = packs ? Math.min(size * PACKING_SECONDS_PER_CLIENT, MOST_PACKING_SECONDS) : 0;
  return handling + Math.min(packing + (searched ? 0 : paperSeconds(site)), site.rules.timeLimit ?? Infinity);
}

/** A region's sites are grouped twice: with their own clients, and with those that they are given. */
export function estimateRegionSeconds(
  sites: Site[],
  { links, effort }: { links: number; effort: number },
): number {
  return 2 * sum(sites, estimateSeconds) + links * effort * SECONDS_PER_LINK;
}
