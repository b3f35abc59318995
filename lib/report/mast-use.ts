/** What a plan does with each mast, in the one word that the terminal and the page both use. */
import { countLeftOut, type LeftOut } from "./unserved.ts";

/** An idle mast has installed antennas, which serve nobody. */
export type Use = "in use" | "idle" | "not needed" | "not built" | "failed";

interface Figures extends LeftOut {
  status: string;
  count: number;
  clients: number;
  unreachable: number;
  rectangles?: true;
}

/** While any client of the plan is left out, a mast with no antenna may well be needed. */
export function whyBare(plan: LeftOut[]): Use {
  return plan.some((counts) => countLeftOut(counts) > 0) ? "not built" : "not needed";
}

/** Takes all of a plan's sites. */
export function withUses<Site extends Figures>(sites: Site[]): (Site & { use: Use })[] {
  const bare = whyBare(sites);
  const useOf = ({ status, count, clients, unreachable, rectangles }: Site): Use => {
    if (status === "failed") return "failed";
    if (rectangles || clients > unreachable) return "in use";
    return count > 0 ? "idle" : bare;
  };
  return sites.map((site) => ({ ...site, use: useOf(site) }));
}

export function isSpare({ use }: { use: Use }): boolean {
  return use !== "in use" && use !== "failed";
}

export interface SpareMasts {
  /** Those with no antenna. */
  unusedSites: number;
  /** Present when there are some. */
  idleSites?: number;
}

export function countSpare(sites: Figures[]): SpareMasts {
  const spare = withUses(sites).filter(isSpare);
  const idle = spare.filter(({ use }) => use === "idle").length;
  return { unusedSites: spare.length - idle, idleSites: idle || undefined };
}
