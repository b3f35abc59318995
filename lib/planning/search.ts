/** Runs a site's chosen algorithm on prepared points, shard by shard, and joins the shards. */
import type { Rules } from "../model/instance.ts";
import type { BoundedCover, StopRule } from "../solver/cover.ts";
import { exact } from "../solver/exact.ts";
import { paper, paperSizeLimit } from "../solver/paper.ts";
import type { Points } from "../solver/points.ts";
import { sweep } from "../solver/sweep.ts";
import { tallestFirst } from "../solver/tallest-first.ts";

/** A site that has no plan, for a reason that trying again cannot change. */
export class NoPlan extends Error {}

/** One shard's best cover. Its `lowerBound` holds for that shard's cuts. */
export type ShardCover = BoundedCover;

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

/** The least count wins, and the earliest shard in a tie. */
export function joinShards(shards: ShardCover[]): BoundedCover {
  return {
    cover: shards.reduce((best, shard) => (shard.cover.length < best.cover.length ? shard : best)).cover,
    lowerBound: Math.min(...shards.map((shard) => shard.lowerBound)),
  };
}

/** For the further solves that a plan needs beside its main one, where `paper` would only be slower. */
export function searchAgain(points: Points, rules: Rules, deadline: number): BoundedCover {
  return searchShard(
    points,
    rules.algorithm === "paper" ? { ...rules, algorithm: "exact" } : rules,
    deadline,
  );
}
