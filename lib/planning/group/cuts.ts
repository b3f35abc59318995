/** Runs a site's chosen algorithm on prepared points: on all their cuts, or on one shard's. */

import type { AntennaSite, Rules } from "../../model/instance.ts";
import type { BoundedCover } from "../../solver/cover/cover.ts";
import { type ExactOptions, type ExactOutcome, exact } from "../../solver/cover/exact.ts";
import { paper, paperSizeLimit } from "../../solver/cover/paper.ts";
import type { Points } from "../../solver/cover/points.ts";
import { sweep } from "../../solver/cover/sweep.ts";
import { tallestFirst } from "../../solver/cover/tallest-first.ts";
import { stopAt } from "../deadlines.ts";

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
  options?: Pick<ExactOptions, "shard" | "lists" | "handsOver">,
): BoundedCover & Pick<ExactOutcome, "handover"> {
  if (algorithm === "sweep") return sweep(points, maxOverlap);
  if (algorithm === "tallest-first") return tallestFirst(points, maxOverlap);
  const { cover, complete, handover }: ExactOutcome = (algorithm === "paper" ? paper : exact)(points, {
    ...options,
    maxOverlap,
    shouldStop: stopAt(deadline),
  });
  if (handover) return { cover, lowerBound: 0, handover };
  if (complete) return { cover, lowerBound: cover.length };
  const tallest = tallestFirst(points, maxOverlap);
  return {
    cover: tallest.cover.length < cover.length ? tallest.cover : cover,
    lowerBound: Math.max(tallest.lowerBound, sweep(points, maxOverlap).lowerBound),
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
