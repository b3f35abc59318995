/** The changes of a whole run, counted and in words. Both the writer and the browser load this module. */
import { OVER_BUDGET, type SiteResult } from "../model/result.ts";
import { counted, figure } from "../model/wording.ts";
import type { Change } from "./changes.ts";

/** How many changes there are of each kind that occurs. */
export type Tally = Partial<Record<Change["change"], number>>;

export function tally(changes: Iterable<Change>): Tally {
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

const WORDS: Record<keyof Tally, (count: number) => string> = {
  added: (count) => `${counted(count, "beam")} added`,
  "re-aimed": (count) => `${figure(count)} re-aimed`,
  "re-tuned": (count) => `${figure(count)} re-tuned`,
  removed: (count) => `${figure(count)} removed`,
  moved: (count) => `${counted(count, "client")} to turn to another mast`,
  unreachable: (count) => `${counted(count, "client")} newly unreachable`,
  "over budget": (count) => `${counted(count, "client")} newly ${OVER_BUDGET}`,
  failed: (count) => `${counted(count, "failed site")} not compared`,
};

/** For the terminal. */
export function describeChanges(totals: Tally): string {
  const { added = 0, removed = 0, "re-aimed": reaimed = 0 } = totals;
  if (Object.keys(totals).length === 0) return "Nothing has changed since the previous plan.";
  const shown: Tally = { ...totals, added, "re-aimed": reaimed, removed };
  const parts = (Object.keys(WORDS) as (keyof Tally)[]).flatMap((kind) => {
    const count = shown[kind];
    return count === undefined ? [] : WORDS[kind](count);
  });
  return `Since the previous plan: ${parts.join(", ")}.`;
}
