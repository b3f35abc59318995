import type { AntennaSite } from "../../model/instance.ts";

/** The share of a region's time by which each stage ends. What one leaves over goes to the next. */
const STAGES = { nearest: 0.3, assigned: 0.85, planned: 1 };

/** `Date.now()` values. A region has the least of its sites' time limits for all its `rounds`, and ends by `latest`. */
export function regionDeadlines(sites: AntennaSite[], latest = Infinity, rounds = 1): typeof STAGES {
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
