import { figure } from "../../../model/wording.ts";
import type { PageSite } from "../page-data.ts";
import { tag } from "./dom.ts";

export function statusTag({ status, count, lowerBound }: PageSite): HTMLElement {
  if (status === "failed") return tag("✕ failed", "bad");
  return status === "optimal"
    ? tag("✓ proven", "good")
    : tag(`△ gap of ${figure(count - lowerBound)}`, "warn");
}

/** Failed sites first, then the widest gaps. */
export function statusRank({ status, count, lowerBound }: PageSite): number {
  return status === "failed" ? -Number.MAX_SAFE_INTEGER : lowerBound - count;
}

export function changeWords({ changes = {} }: PageSite): string {
  if (changes.failed) return "not compared";
  const words = Object.entries(changes).map(
    ([kind, count]) => `${figure(count)} ${kind === "unreachable" ? "newly unreachable" : kind}`,
  );
  return words.join(", ") || "unchanged";
}

/** A site's address is its id, so a link to it holds from one night's report to the next. */
export function addressOf(site: PageSite): string {
  return `#${new URLSearchParams({ site: site.id })}`;
}
