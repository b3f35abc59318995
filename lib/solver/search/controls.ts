/** How long each stage of a part's search may take. */

import type { Problem } from "../core/problem.ts";
import { WorkLimit } from "../core/work-limit.ts";
import type { StopRule } from "../cover/cover.ts";
import type { BinarySolver } from "../exact/integer-programme.ts";
import { hasCapacities } from "../limits/capacity.ts";

/** A part's work at effort 1, in steps of a few nanoseconds. It grows with the clients, past `knee` only slowly, and with the masts that cost something. */
const WORK = { perClient: 150_000, knee: 3000, perFurtherClient: 2500, perCostlyMast: 1_000_000 };
/** A lone mast has far fewer plans to choose among. */
const LONE_MAST = 0.6;
/** Where beams fill up, a search has most of its gain early. */
const CAPACITIES = 0.45;
/** Each stage's share of it. */
export const SHARES = {
  starting: 0.1,
  serving: 0.3,
  first: 0.1,
  prices: 0.45,
  thorough: 0.8,
  keeping: 0.3,
  shortening: 0.1,
  counting: 0.1,
  buying: 0.5,
  yields: 0.15,
};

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
  const share = SHARES[stage] * (masts.length === 1 ? LONE_MAST : hasCapacities(problem) ? CAPACITIES : 1);
  return new WorkLimit(controls.effort * share * whole, controls.shouldStop);
}
