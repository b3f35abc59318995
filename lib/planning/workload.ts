/** Forecasts from a site's size and settings alone, so that they are the same on every machine. */
import { type AntennaSite, clientCount, type RectangleSite, type Site } from "../model/instance.ts";
import { paperSizeLimit } from "../solver/cover/paper.ts";
import { hasCapacity } from "./reach.ts";

const SECONDS_PER_SITE = 4e-4;
/** Geodesic, solve, check and report rows. */
const SECONDS_PER_CLIENT = 8e-6;
const PACKING_SECONDS_PER_CLIENT = 2e-3;
const MOST_PACKING_SECONDS = 10;
/** `paper` takes about this many seconds for each n⁴, or each n³ under a limit of 2. */
const PAPER_SECONDS = { nested: 2e-10, twoDeep: 4e-9, flat: 1e-8 };
/** Under this, a subtask costs more to send than it saves. */
const SECONDS_PER_SHARD = 1;
const MOST_DEFAULT_SHARDS = 32;

function hasCuts(site: AntennaSite | RectangleSite): boolean {
  const { algorithm } = site.rules;
  return (
    (algorithm === "exact" || algorithm === "paper") && (site.kind === "antenna" || site.period !== undefined)
  );
}

function paperSeconds(site: AntennaSite | RectangleSite): number {
  const { algorithm, maxOverlap } = site.rules;
  const size = clientCount(site);
  // A larger site is refused at once, unless enough of its clients share a direction.
  if (algorithm !== "paper" || size > paperSizeLimit(hasCuts(site), maxOverlap)) return 0;
  const cuts = hasCuts(site) ? size : 1;
  if (maxOverlap === 1) return cuts * size * PAPER_SECONDS.flat;
  return cuts * (maxOverlap === 2 ? size ** 3 * PAPER_SECONDS.twoDeep : size ** 4 * PAPER_SECONDS.nested);
}

/**
 * How many subtasks share a site's cuts. By default only `paper` is sharded: each shard of `exact` would have
 * to read and sort the whole site, which takes longer than all its cuts together.
 */
export function shardCount(site: Site): number {
  if (site.kind === "invalid" || !hasCuts(site)) return 1;
  const worthwhile = Math.floor(paperSeconds(site) / SECONDS_PER_SHARD);
  return site.rules.shards ?? Math.max(1, Math.min(worthwhile, MOST_DEFAULT_SHARDS));
}

/** Roughly how long the whole site takes on one core. Good enough to balance tasks, and no more. */
export function estimateSeconds(site: Site): number {
  const size = clientCount(site);
  const handling = SECONDS_PER_SITE + size * SECONDS_PER_CLIENT;
  if (site.kind === "invalid") return handling;
  const packs = site.kind === "antenna" && hasCapacity(site);
  const packing = packs ? Math.min(size * PACKING_SECONDS_PER_CLIENT, MOST_PACKING_SECONDS) : 0;
  return handling + Math.min(packing + paperSeconds(site), site.rules.timeLimit ?? Infinity);
}
