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

export function code(text: string): string {
  return `<code>${text}</code>`;
}

/** A bound, and the part of it that the verifier confirms. */
export function boundTile(label: string, bound: string, checked: string, status: string): string {
  const note = `${code("verify")} confirms ${checked === bound ? "it" : checked}`;
  return tile(label, bound, note, status === "optimal" ? "good" : "warn");
}
