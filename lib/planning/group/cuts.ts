/** Runs a site's chosen algorithm on prepared points, shard by shard, and joins the shards. */

import type { AntennaSite, RectangleSite, Rules } from "../../model/instance.ts";
import type { BoundedCover, StopRule } from "../../solver/cover/cover.ts";
import { exact } from "../../solver/cover/exact.ts";
import { paper, paperSizeLimit } from "../../solver/cover/paper.ts";
import type { Points } from "../../solver/cover/points.ts";
import { sweep } from "../../solver/cover/sweep.ts";
import { tallestFirst } from "../../solver/cover/tallest-first.ts";
import { shardCount } from "../workload.ts";
import { NoPlan } from "./grouping.ts";

/** One shard's best cover. Its `lowerBound` holds for that shard's cuts. */
export interface ShardCover extends BoundedCover {
  /** Why the shard has no cover, which fails its site. */
  error?: string;
}

/** The earlier of `latest` and the end of the site's own time limit, counted from now. */
export function deadlineOf({ timeLimit = Infinity }: Rules, latest = Infinity): number {
  return Math.min(latest, Date.now() + 1000 * timeLimit);
}

export function stopAt(deadline: number): StopRule {
  return () => Date.now() >= deadline;
}

/** Why the algorithm will not take these points, if it will not. */
export function refusal(points: Points, { algorithm, maxOverlap }: Rules): string | undefined {
  const onCircle = points.period !== undefined;
  const limit = paperSizeLimit(onCircle, maxOverlap);
  if (algorithm !== "paper" || points.size <= limit) return undefined;
  return (
    `The paper algorithm holds at most ${limit} distinct positions on a ${onCircle ? "circle" : "line"} ` +
    `with these settings, and this site has ${points.size}. Use --algorithm exact, which finds the same minimum.`
  );
}

export function searchShard(
  points: Points,
  { algorithm, maxOverlap }: Rules,
  deadline: number,
  shard?: { index: number; of: number },
): ShardCover {
  if (algorithm === "sweep") return sweep(points, maxOverlap);
  if (algorithm === "tallest-first") return tallestFirst(points, maxOverlap);
  const { cover, complete } = (algorithm === "paper" ? paper : exact)(points, {
    maxOverlap,
    shard,
    shouldStop: stopAt(deadline),
  });
  if (complete) return { cover, lowerBound: cover.length };
  const tallest = tallestFirst(points, maxOverlap);
  return {
    cover: tallest.cover.length < cover.length ? tallest.cover : cover,
    lowerBound: Math.max(tallest.lowerBound, sweep(points, maxOverlap).lowerBound),
  };
}

/** Searches every shard, unless their `covers` are given. The least count wins, and the earliest shard in a tie. */
export function leastCover(
  site: AntennaSite | RectangleSite,
  points: Points,
  deadline: number,
  covers?: ShardCover[],
): BoundedCover {
  const refused = refusal(points, site.rules);
  if (refused) throw new NoPlan(refused);
  for (const { error } of covers ?? []) if (error) throw new NoPlan(error);
  const of = shardCount(site);
  if (covers && covers.length !== of) {
    throw new Error(`Site ${site.id} has ${of} shards, but ${covers.length} covers were given`);
  }
  const shards =
    covers ??
    Array.from({ length: of }, (_, index) => searchShard(points, site.rules, deadline, { index, of }));
  return {
    cover: shards.reduce((best, shard) => (shard.cover.length < best.cover.length ? shard : best)).cover,
    lowerBound: Math.min(...shards.map((shard) => shard.lowerBound)),
  };
}

/** For the solves that a plan needs beside its main one, where `paper` and shards would only be slower. */
export function forFurtherSolves(site: AntennaSite): AntennaSite {
  const { algorithm } = site.rules;
  return {
    ...site,
    rules: { ...site.rules, algorithm: algorithm === "paper" ? "exact" : algorithm, shards: 1 },
  };
}
