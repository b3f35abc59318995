/** A manifest in a few plain lines, for `batch` and the cloud commands. */

import { counted, figure } from "../model/wording.ts";
import type { Manifest, Reported } from "../pipeline/stored/manifest.ts";
import type { SpreadSite } from "../pipeline/stored/tasks.ts";
import { describeCautions } from "../report/cautions.ts";
import { describeChanges } from "../report/change-totals.ts";
import { ON_NEAREST_MASTS, tryBest } from "../report/goal-wording.ts";
import { buildingLines, networkLines } from "./network-summary.ts";
import { firstFew, printable } from "./terminal.ts";

const SPREAD_EXAMPLES = 5;

export function describeReports(manifest: Reported): string {
  const { summary, network, onNearestMasts, changes, repeats, spread } = manifest;
  const { beams, clients, served } = summary;
  return [
    ...describeCautions(summary).warnings,
    `${counted(beams, "beam")} ${beams === 1 ? "serves" : "serve"} ${figure(served)} of ${counted(clients, "client")}.`,
    ...(network ? networkLines(network, summary, onNearestMasts) : describeSites(manifest)),
    ...buildingLines(summary, manifest.channels),
    ...(changes ? [describeChanges(changes)] : []),
    ...(repeats ? [`The export and the settings are unchanged, so these are the plans of ${repeats}.`] : []),
    ...describeSpread(spread),
  ].join("\n");
}

function describeSites({ summary, onNearestMasts }: Reported): string[] {
  const { sites, optimal, feasible, failed, reused } = summary;
  const all = sites > 1 ? "all " : "";
  const kind = (count: number, label: string): string | false =>
    count > 0 && (count === sites ? all + label : `${figure(count)} ${label}`);
  const kinds = [
    kind(optimal, "proven minimal"),
    kind(feasible, "valid but not proven minimal"),
    kind(failed, "failed"),
  ];
  const unchanged = reused > 0 ? ` (${figure(reused)} unchanged since the last night)` : "";
  const verdict = `${counted(sites, "site")}: ${kinds.filter(Boolean).join(", ")}${unchanged}`;
  return onNearestMasts ? [`${verdict}, ${ON_NEAREST_MASTS}.`, tryBest()] : [`${verdict}.`];
}

export function describeSpread(spread: SpreadSite[] = []): string[] {
  if (spread.length === 0) return [];
  const sites = spread.map(({ site, shards, tasks }) => {
    const dealt = tasks < shards ? ` in ${counted(tasks, "task")}` : "";
    return `${printable(site)} (${counted(shards, "shard")}${dealt})`;
  });
  const few = firstFew(sites, SPREAD_EXAMPLES, (count) => `and ${figure(count)} more`);
  return [`Spread the cuts of ${counted(spread.length, "site")} over tasks: ${few.join(", ")}.`];
}

export function warnOf({ summary, failures, warnings }: Reported): void {
  const more = (count: number, noun: string): string[] =>
    count > 0 ? [`… and ${counted(count, `more ${noun}`)}: see report.html.`] : [];
  const lines = [
    ...warnings.map((warning) => `warning: ${warning}`),
    ...more(summary.warnings - warnings.length, "warning"),
    summary.unreachable > 0 &&
      `warning: no beam reaches ${counted(summary.unreachable, "client")}: clients.csv says why.`,
    summary.rejected > 0 && `warning: skipped ${counted(summary.rejected, "row")}: report.html says why.`,
    ...failures.map(({ site, error }) => `error: Site ${site}: ${error}`),
    ...more(summary.failed - failures.length, "failed site"),
  ];
  for (const line of lines) if (line) console.error(printable(line));
}

export function exitCodeOf(manifest: Manifest): number {
  if (manifest.state === "succeeded") return 0;
  return manifest.state === "failed" && manifest.cause === "input" ? 2 : 1;
}
