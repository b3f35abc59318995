/** A site's main search, which is the one part of planning that can be shared out: each shard takes some of its cuts. */

import { describeUnexpected } from "../../model/errors.ts";
import type { AntennaSite, RectangleSite, Rules } from "../../model/instance.ts";
import type { BoundedCover } from "../../solver/cover/cover.ts";
import type { Points } from "../../solver/cover/points.ts";
import { deadlineOf, stopAt } from "../deadlines.ts";
import { hasCuts, paperSeconds, secondsOfSteps, shardCount, shardsForEffort } from "../workload.ts";
import { refusal, searchShard } from "./cuts.ts";
import { NoPlan } from "./grouping.ts";

/** All that a shard needs. It holds nothing of the site but its points. */
export interface Search {
  points: Points;
  rules: Rules;
  shards: number;
  /** The forecast for all the shards together. */
  seconds: number;
  /** What `exact` had built when it handed the search over. */
  lists?: Int32Array;
}

/** One shard's best cover. Its `lowerBound` holds for that shard's cuts. */
export interface ShardCover extends BoundedCover {
  /** Why the shard has no cover, which fails its site. */
  error?: string;
}

/**
 * For a caller that searches shards apart. It first gives `later`, and gets `Postponed` if the site has several.
 * It then plans the site again with what each found, in order. The result is the same as when they run in turn.
 */
export type Covers = "later" | ShardCover[];

export class Postponed extends Error {
  readonly search: Search;

  constructor(search: Search) {
    super(`The search is left to its ${search.shards} shards`);
    this.search = search;
  }
}

export interface LeastCover extends BoundedCover {
  shards: number;
}

export function leastCover(
  site: AntennaSite | RectangleSite,
  points: Points,
  deadline: number,
  covers?: Covers,
): LeastCover {
  const refused = refusal(points, site.rules);
  if (refused) throw new NoPlan(refused);
  if (Array.isArray(covers)) return join(covers);
  const search = begin(site, points, deadline);
  if ("cover" in search) return search;
  if (covers === "later") throw new Postponed(search);
  return join(Array.from({ length: search.shards }, (_, index) => solveShard(search, index, deadline)));
}

/** Searches until the site is settled, or is seen to need shards: because it asks for them, or by its counted work. */
function begin(site: AntennaSite | RectangleSite, points: Points, deadline: number): LeastCover | Search {
  const { rules } = site;
  const asked = shardCount(site);
  if (asked > 1 && rules.algorithm === "paper")
    return { points, rules, shards: asked, seconds: paperSeconds(site) };
  const mayShard = hasCuts(site) && rules.shards !== 1;
  const { handover, ...found } = searchShard(points, rules, deadline, {
    handsOver: mayShard ? (effort) => asked > 1 || shardsForEffort(effort) > 1 : undefined,
  });
  if (handover) {
    const { lists, spent, left } = handover;
    const shards = rules.shards ?? shardsForEffort(handover);
    return { points, rules, shards, seconds: secondsOfSteps(left || spent), lists };
  }
  if (asked > 1 && !stopAt(deadline)()) return { points, rules, shards: asked, seconds: 0 };
  return { ...found, shards: asked };
}

/** Never throws, so that a fault in the search costs a run this one site. */
export function solveShard(
  { points, rules, shards, lists }: Search,
  index: number,
  latest?: number,
): ShardCover {
  try {
    return searchShard(points, rules, deadlineOf(rules, latest), { shard: { index, of: shards }, lists });
  } catch (error) {
    return { cover: [], lowerBound: 0, error: describeUnexpected("Planning", error) };
  }
}

/** The least count wins, and the earliest shard in a tie. */
function join(covers: ShardCover[]): LeastCover {
  for (const { error } of covers) if (error) throw new NoPlan(error);
  return {
    cover: covers.reduce((best, shard) => (shard.cover.length < best.cover.length ? shard : best)).cover,
    lowerBound: Math.min(...covers.map((shard) => shard.lowerBound)),
    shards: covers.length,
  };
}
