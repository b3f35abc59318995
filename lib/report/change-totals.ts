/** The changes of a whole run, counted and in words. Both the writer and the browser load this module. */
import type { SiteResult } from "../model/result.ts";
import { counted, figure } from "../model/wording.ts";
import { UNSERVED, type Unserved } from "./unserved.ts";

export type ChangeKind =
  "added" | "removed" | "re-aimed" | "re-tuned" | "moved" | Unserved["state"] | "failed";

/** How many changes there are of each kind that occurs. */
export type Tally = Partial<Record<ChangeKind, number>>;

export function tally(changes: Iterable<{ change: ChangeKind }>): Tally {
  const counts: Tally = {};
  for (const { change } of changes) counts[change] = (counts[change] ?? 0) + 1;
  return counts;
}

/** `removed` are the sites that only the previous plan has. */
export function totalChanges(sites: (Tally | undefined)[], removed: SiteResult[] = []): Tally {
  const totals: Tally = {};
  for (const site of [...sites, ...removed.map(({ beams }) => ({ removed: beams.length }))]) {
    for (const [kind, count] of Object.entries(site ?? {}) as [keyof Tally, number][]) {
      if (count > 0) totals[kind] = (totals[kind] ?? 0) + count;
    }
  }
  return totals;
}

/** For the terminal. */
export function describeChanges(totals: Tally): string {
  if (Object.keys(totals).length === 0) return "Nothing has changed since the previous plan.";
  const { added = 0, removed = 0, "re-aimed": reaimed = 0, "re-tuned": retuned, moved, failed } = totals;
  const parts = [
    `${counted(added, "beam")} added`,
    `${figure(reaimed)} re-aimed`,
    retuned && `${figure(retuned)} re-tuned`,
    `${figure(removed)} removed`,
    moved && `${counted(moved, "client")} to turn to another mast`,
    ...UNSERVED.map(
      ({ state, words }) => totals[state] && `${counted(totals[state], "client")} newly ${words}`,
    ),
    failed && `${counted(failed, "failed site")} not compared`,
  ];
  return `Since the previous plan: ${parts.filter(Boolean).join(", ")}.`;
}
