import { figure } from "../../../model/wording.ts";
import { isUnused, type PageSite, whyUnused } from "../page-data.ts";
import { tag } from "./dom.ts";

export function servedBy({ clients, unreachable }: PageSite): number {
  return clients - unreachable;
}

/** In a network, a site's plan is least only for the clients that it was given. */
export function statusTag(site: PageSite, network: boolean): HTMLElement {
  const { status, count, lowerBound } = site;
  if (status === "failed") return tag("✕ failed", "bad");
  if (isUnused(site)) return tag(whyUnused([site]));
  if (site.cost !== undefined) return tag("in use");
  if (status === "feasible") return tag(`△ gap of ${figure(count - lowerBound)}`, "warn");
  return tag(network ? "✓ least for its clients" : "✓ proven", "good");
}

/** Failed sites first, then the widest gaps, and last the masts that are not needed. */
export function statusRank(site: PageSite): number {
  if (site.status === "failed") return -Number.MAX_SAFE_INTEGER;
  return isUnused(site) ? 1 : site.cost === undefined ? site.lowerBound - site.count : 0;
}

const CHANGE_WORDS: Record<string, string> = {
  unreachable: "newly unreachable",
  "over budget": "newly left out",
  moved: "moved here",
};

export function changeWords({ changes = {} }: PageSite): string {
  if (changes.failed) return "not compared";
  const words = Object.entries(changes).map(
    ([kind, count]) => `${figure(count)} ${CHANGE_WORDS[kind] ?? kind}`,
  );
  return words.join(", ") || "unchanged";
}

/** A site's address is its id, so a link to it holds from one night's report to the next. */
export function addressOf(site: PageSite, client?: string): string {
  return `#${new URLSearchParams(client === undefined ? { site: site.id } : { site: site.id, client })}`;
}
