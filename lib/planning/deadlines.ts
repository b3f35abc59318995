/** When each step must stop. A deadline is a `Date.now()` value, and infinite where there is none. */
import type { AntennaSite, Rules } from "../model/instance.ts";
import type { StopRule } from "../solver/cover/cover.ts";

/** The share of a region's time by which each stage ends. What one leaves over goes to the next. */
const STAGES = { nearest: 0.3, assigned: 0.85, planned: 1 };

export type RegionDeadlines = typeof STAGES;

let isInterrupted: StopRule = () => false;

/** Once this rule holds, as after Ctrl-C, every deadline on this thread has passed. */
export function interruptWhen(rule: StopRule): void {
  isInterrupted = rule;
}

/** The earlier of `latest` and the end of the site's own time limit, counted from now. */
export function deadlineOf({ timeLimit = Infinity }: Pick<Rules, "timeLimit">, latest = Infinity): number {
  return Math.min(latest, Date.now() + (isInterrupted() ? 0 : 1000 * timeLimit));
}

/** A region has the least of its sites' time limits for all its `rounds`, and ends by `latest`. */
export function regionDeadlines(sites: AntennaSite[], latest = Infinity, rounds = 1): RegionDeadlines {
  const now = Date.now();
  const allowed = sites.reduce(
    (least, { rules }) => Math.min(least, (1000 * (rules.timeLimit ?? Infinity)) / rounds),
    latest - now,
  );
  return {
    nearest: now + STAGES.nearest * allowed,
    assigned: now + STAGES.assigned * allowed,
    planned: now + allowed,
  };
}

export function stopAt(deadline: number): StopRule {
  return () => isInterrupted() || Date.now() >= deadline;
}
