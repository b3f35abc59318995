/** How long each stage of a part's search may take. */

import { hasMastCosts, type Problem } from "../core/problem.ts";
import { WorkLimit } from "../core/work-limit.ts";
import type { StopRule } from "../cover/cover.ts";
import type { BinarySolver } from "../exact/integer-programme.ts";
import { hasCapacities } from "../limits/capacity.ts";

/**
 * A part's work at effort 1, in steps of a few nanoseconds. It grows with the clients, past `knee` only slowly, and with
 * the masts that cost something.
 */
const WORK = { perClient: 300_000, knee: 3000, perFurtherClient: 5000, perCostlyMast: 2_000_000 };
/** A small network is no easier for each client, and has up to this many times the work for each. */
const SMALL = 3;
/** Under capacities every client is followed, so a large network has up to this many times as much. */
const LARGE = 2.5;
/** The share of it for a lone mast, which has few plans to choose among, and for searches that gain most of it early. */
const KINDS = { loneMast: 0.3, capacities: 0.28, mastCosts: 0.55 };
/** Each stage's share of it. */
export const SHARES = {
  starting: 0.1,
  serving: 0.3,
  first: 0.1,
  prices: 0.5,
  thorough: 0.8,
  keeping: 0.4,
  shortening: 0.1,
  counting: 0.1,
  buying: 0.5,
  yields: 0.15,
};

/** These take about as many rounds at any size, and mostly end before their work does. So a small network has its boost twice. */
const ENDING_EARLY = ["prices", "keeping", "shortening"];

export interface Controls {
  effort: number;
  shouldStop: StopRule;
  /** Told when a solution or a bound has got better. */
  onChange: () => void;
  solveBinary?: BinarySolver;
}

export function workFor(problem: Problem, controls: Controls, stage: keyof typeof SHARES): WorkLimit {
  const { worths, masts } = problem;
  const whole =
    WORK.perClient * Math.min(worths.length, WORK.knee) +
    WORK.perFurtherClient * Math.min(worths.length, 250_000) +
    WORK.perCostlyMast * masts.filter(({ cost }) => cost > 0).length;
  return new WorkLimit(
    controls.effort * SHARES[stage] * factorOf(problem, stage) * whole,
    controls.shouldStop,
  );
}

function factorOf(problem: Problem, stage: keyof typeof SHARES): number {
  if (problem.masts.length === 1) return KINDS.loneMast;
  const size = problem.worths.length / WORK.knee;
  const isFilled = hasCapacities(problem);
  const kind = hasMastCosts(problem) ? KINDS.mastCosts : isFilled ? KINDS.capacities : 1;
  if (size >= 1) return kind * (isFilled ? Math.min(LARGE, Math.sqrt(size)) : 1);
  const boost = Math.min(SMALL, 1 / Math.sqrt(size));
  // A free width takes a sweep for each width.
  const isFree = stage === "prices" && problem.masts.some(({ models }) => models[0].margin !== undefined);
  return kind * boost * (ENDING_EARLY.includes(stage) ? boost : 1) * (isFree ? boost : 1);
}
