import type { SiteResult } from "../../model/result.ts";
import { figure } from "../../model/wording.ts";
import { totalChanges } from "../change-totals.ts";
import type { SiteSummary } from "../summary.ts";
import { LEFT_OUT } from "../unserved.ts";
import { tile, total } from "./tile.ts";

export function changeTiles(sites: SiteSummary[], removed: SiteResult[]): string {
  const totals = totalChanges(
    sites.map(({ changes }) => changes),
    removed,
  );
  const { added = 0, moved = 0, unreachable = 0, failed = 0 } = totals;
  const changed = total(sites, ({ changes = {} }) => !changes.failed && Object.keys(changes).length > 0);
  const others = [`${figure(sites.length - changed - failed)} unchanged`];
  if (failed > 0) others.push(`${figure(failed)} failed`);
  if (removed.length > 0) others.push(`${figure(removed.length)} gone`);
  const tiles = [
    tile("Sites changed", changed, others.join(", ")),
    tile("Added", added, "beams to put up"),
    tile("Re-aimed", totals["re-aimed"] ?? 0, "beams to adjust"),
    totals["re-tuned"] ? tile("Re-tuned", totals["re-tuned"], "beams to change channel") : "",
    tile("Removed", totals.removed ?? 0, "beams to take down"),
    sites.length + removed.length > 1 ? tile("Moved", moved, "clients to turn") : "",
    tile("Newly unreachable", unreachable, "clients who were served", unreachable > 0 ? "bad" : "plain"),
    ...LEFT_OUT.map(({ state, by }) =>
      totals[state] ? tile("Newly left out", totals[state], `clients, by ${by}`, "warn") : "",
    ),
  ];
  return `<section><h2>Since the previous plan</h2><dl class="tiles">${tiles.join("")}</dl></section>`;
}
