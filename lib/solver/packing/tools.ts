/** What the stages of a packing are given: their helpers, and how much work each may do. */
import type { Cover, StopRule } from "../cover/cover.ts";
import type { Points } from "../cover/points.ts";
import { WorkLimit } from "../work-limit.ts";
import type { BinarySolver } from "./integer-model.ts";
import type { PackingProblem } from "./problem.ts";

export type CoverFinder = (points: Points) => Cover;

export interface PackingTools {
  findCover: CoverFinder;
  solveBinary: BinarySolver;
  shouldStop: StopRule;
}

/** The work of each stage, in steps of some 10 ns. It grows with the site, up to a cap. */
const WORK = {
  start: { perItem: 20_000, most: 100_000_000 },
  quickSearch: { perItem: 4000, most: 20_000_000 },
  prices: { perItem: 300_000, most: 150_000_000 },
  longSearch: { perItem: 100_000, most: 60_000_000 },
};
/** A site with fewer items has so few packings that more work would only go round in circles. */
const FULL_WORK_FROM = 30;

export function workFor(
  stage: keyof typeof WORK,
  { items }: PackingProblem,
  shouldStop: StopRule,
): WorkLimit {
  const share = Math.min(1, items.length / FULL_WORK_FROM) ** 2;
  return new WorkLimit(Math.min(share * WORK[stage].perItem * items.length, WORK[stage].most), shouldStop);
}
