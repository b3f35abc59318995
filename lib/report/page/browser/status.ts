import { figure } from "../../../model/wording.ts";
import { isSpare } from "../../mast-use.ts";
import { countOf, UNSERVED } from "../../unserved.ts";
import type { PageSite } from "../page-data.ts";
import { html, tag } from "./dom.ts";

export const UNPROVEN = "not proven least";

export function servedBy({ clients, unreachable }: PageSite): number {
  return clients - unreachable;
}

/** The beams that a site might do without. Under least cost there are none, since more beams may well be cheaper. */
export function gapOf({ use, count, lowerBound, cost }: PageSite): number {
  return use === "in use" && cost === undefined ? count - lowerBound : 0;
}

/** In a network, a site's plan is least only for the clients that it was given. */
export function statusTag(site: PageSite, network: boolean): HTMLElement {
  if (site.use === "failed") return tag("✕ failed", "bad");
  if (isSpare(site) || site.cost !== undefined) return tag(site.use);
  if (gapOf(site) > 0) return tag(`△ gap of ${figure(gapOf(site))}`, "warn");
  return tag(network ? "✓ least for its clients" : "✓ proven", "good");
}

/** All that the page says of a site's state, and the result's own names for it. */
export function statusWords(site: PageSite, network: boolean): string[] {
  const proof = gapOf(site) > 0 ? [UNPROVEN, "unproven"] : site.status === "optimal" ? ["proven"] : [];
  const { count, newCount = count } = site;
  const changes = site.changes ? changeWords(site).split(", ") : [];
  return [
    statusTag(site, network).textContent ?? "",
    site.use,
    ...(isSpare(site) ? ["unused"] : [site.status, ...proof]),
    ...UNSERVED.flatMap((kind) => (countOf(kind, site) > 0 ? [kind.words, kind.state] : [])),
    ...(count > newCount ? ["installed"] : []),
    ...(newCount > 0 ? ["new"] : []),
    ...(site.sight?.hidden ? ["hidden by the ground"] : []),
    ...(site.idle ? ["installed, idle", "idle"] : []),
    ...changes.flatMap((words) => [words, words.replace(/^\d\S* /, "")]),
  ];
}

/** Failed sites first, then the widest gaps, and last the masts that serve nobody. */
export function statusRank(site: PageSite): number {
  if (site.use === "failed") return -Number.MAX_SAFE_INTEGER;
  return isSpare(site) ? 1 + Number(site.use !== "idle") : -gapOf(site);
}

const CHANGE_WORDS: Record<string, string> = {
  ...Object.fromEntries(UNSERVED.map(({ state, words }) => [state, `newly ${words}`])),
  moved: "moved here",
};

export function changeWords({ changes = {} }: PageSite): string {
  if (changes.failed) return "not compared";
  const words = Object.entries(changes).map(
    ([kind, count]) => `${figure(count)} ${CHANGE_WORDS[kind] ?? kind}`,
  );
  return words.join(", ") || "unchanged";
}

/** The id of a client or of a beam to point out on a site's sheet. */
export type Sought = Partial<Record<"client" | "beam", string>>;

/** A site's address is its id, so a link to it holds from one night's report to the next. */
export function addressOf(site: PageSite, sought?: Sought): string {
  return `#${new URLSearchParams({ site: site.id, ...sought })}`;
}

export function link(site: PageSite): HTMLElement {
  return html("a", { href: addressOf(site) }, site.id);
}
