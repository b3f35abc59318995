/** The kinds of client that a plan does not serve, as every report names them. The browser loads this too. */
import type { Unreachable } from "../model/result.ts";
import { sum } from "../model/sum.ts";

/** How many clients a beam could serve, and the plan leaves out. Each count is present when there are some. */
export interface LeftOut {
  overBudget?: number;
  overLimit?: number;
}

export interface Unserved {
  /** Stands where a served client has the index of its beam. */
  group: number;
  /** Its name in changes.csv and on the maps. */
  state: "unreachable" | "over budget" | "over limit";
  words: string;
  /** Of those who are left out: what marks them in a result, and what leaves them out. */
  mark?: keyof LeftOut;
  by?: string;
}

export const UNREACHABLE: Unserved = { group: -1, state: "unreachable", words: "unreachable" };

export const LEFT_OUT: Required<Unserved>[] = [
  { group: -2, state: "over budget", words: "left out by the budget", mark: "overBudget", by: "the budget" },
  { group: -3, state: "over limit", words: "left out by the limits", mark: "overLimit", by: "the limits" },
];

export const UNSERVED: Unserved[] = [UNREACHABLE, ...LEFT_OUT];

export function kindOf(client: Unreachable): Unserved {
  return LEFT_OUT.find(({ mark }) => client[mark]) ?? UNREACHABLE;
}

/** For a group below 0. */
export function kindIn(group: number): Unserved {
  return UNSERVED[-1 - group];
}

/** Counts marked clients, or adds up the counts of sites. */
export function totalLeftOut(items: Iterable<LeftOut | Unreachable>): LeftOut {
  const totals: LeftOut = {};
  for (const item of items)
    for (const { mark } of LEFT_OUT) if (item[mark]) totals[mark] = (totals[mark] ?? 0) + Number(item[mark]);
  return totals;
}

export function countLeftOut(counts: LeftOut): number {
  return sum(LEFT_OUT, ({ mark }) => counts[mark] ?? 0);
}

/** A site's own `unreachable`, like the list in its result, takes in all kinds. */
export function countOf({ mark }: Unserved, site: LeftOut & { unreachable: number }): number {
  return mark ? (site[mark] ?? 0) : site.unreachable - countLeftOut(site);
}

/** A client's kind and its reason, which may say no more than the kind does. */
export function explained({ words }: Unserved, reason: string): string {
  return reason.startsWith(words) ? reason : `${words}: ${reason}`;
}
