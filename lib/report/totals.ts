/** A whole plan in figures, for the terminal, the page and the manifest alike. */
import type { SiteResult } from "../model/result.ts";
import { totalSight } from "../model/sight.ts";
import { sum } from "../model/sum.ts";
import { type Cautions, totalCautions } from "./cautions.ts";
import type { SiteSummary } from "./summary.ts";
import { countOf, type LeftOut, totalLeftOut, UNREACHABLE } from "./unserved.ts";

export interface Totals extends Cautions, LeftOut, Pick<SiteResult, "sight"> {
  sites: number;
  optimal: number;
  feasible: number;
  failed: number;
  beams: number;
  clients: number;
  /** The clients of a failed site are neither served, unreachable nor left out. */
  served: number;
  unreachable: number;
}

export function totalsOf(sites: SiteSummary[]): Totals {
  const planned = sites.filter(({ status }) => status !== "failed");
  const optimal = planned.filter(({ status }) => status === "optimal").length;
  return {
    sites: sites.length,
    optimal,
    feasible: planned.length - optimal,
    failed: sites.length - planned.length,
    beams: sum(sites, ({ count }) => count),
    ...totalCautions(sites),
    clients: sum(sites, ({ clients }) => clients),
    served: sum(planned, (site) => site.clients - site.unreachable),
    unreachable: sum(planned, (site) => countOf(UNREACHABLE, site)),
    ...totalLeftOut(sites),
    sight: totalSight(sites),
  };
}

export function countInstalled(sites: SiteSummary[]): number {
  return sum(sites, ({ count, newCount = count }) => count - newCount);
}

/**
 * The beams that these sites would need with nothing installed. Nothing if that is unknown for any of them. It says
 * nothing of a network, whose masts would then be given other clients.
 */
export function freshTotal(sites: SiteSummary[]): number | undefined {
  const isKnown = sites.every(
    ({ newCount, freshCount }) => newCount === undefined || freshCount !== undefined,
  );
  return isKnown ? sum(sites, ({ count, freshCount = count }) => freshCount) : undefined;
}
