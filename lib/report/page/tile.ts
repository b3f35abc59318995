import { sum } from "../../model/sum.ts";
import { figure } from "../../model/wording.ts";
import type { SiteSummary } from "../summary.ts";

type Tone = "good" | "warn" | "bad" | "plain";

export function total(sites: SiteSummary[], of: (site: SiteSummary) => number | boolean | undefined): number {
  return sum(sites, (site) => Number(of(site) ?? 0));
}

export function tile(label: string, value: string | number, note: string, tone: Tone = "plain"): string {
  const shown = typeof value === "number" ? figure(value) : value;
  return `<div class="tile ${tone}"><dt>${label}</dt><dd class="value">${shown}</dd><dd>${note}</dd></div>`;
}
