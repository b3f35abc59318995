/** The top of report.html. It is plain HTML, so it shows in previews that run no script, and holds no user's text. */
import type { SiteResult } from "../../model/result.ts";
import { capitalized, counted, figure, nouns } from "../../model/wording.ts";
import type { SiteSummary } from "../summary.ts";

type Tone = "good" | "warn" | "bad" | "plain";

function total(sites: SiteSummary[], of: (site: SiteSummary) => number | boolean | undefined): number {
  return sites.reduce((sum, site) => sum + Number(of(site) ?? 0), 0);
}

function tile(label: string, value: string | number, note: string, tone: Tone = "plain"): string {
  const shown = typeof value === "number" ? figure(value) : value;
  return `<div class="tile ${tone}"><dt>${label}</dt><dd class="value">${shown}</dd><dd>${note}</dd></div>`;
}

export function answer(sites: SiteSummary[], rejected: number): string {
  const { beam, client } = nouns(sites.length > 0 && sites.every((site) => site.rectangles));
  const planned = sites.filter(({ status }) => status !== "failed");
  const failed = sites.length - planned.length;
  const proven = total(sites, ({ status }) => status === "optimal");
  const beams = total(planned, (site) => site.count);
  const bound = total(planned, (site) => site.lowerBound);
  const clients = total(sites, (site) => site.clients);
  const unreachable = total(sites, (site) => site.unreachable);
  const stranded = unreachable - total(planned, (site) => site.unreachable);
  const served = clients - unreachable;

  const whom = unreachable > 0 ? `${figure(served)} of ` : clients > 1 ? "all " : "";
  const headline = `${counted(beams, beam)} ${beams === 1 ? "covers" : "cover"} ${whom}${counted(clients, client)}`;
  const verdicts: string[] = [];
  if (proven < planned.length) {
    const open = counted(planned.length - proven, "plan");
    verdicts.push(
      `The minimum is not proven for ${open}: at best ${counted(beams - bound, beam)} could be saved.`,
    );
  } else if (proven > 0) {
    const proviso = planned.some(({ newCount }) => newCount !== undefined)
      ? " while the installed antennas stay"
      : "";
    verdicts.push(`No fewer will do${proviso}: ${proven > 1 ? "every" : "the"} plan is a proven minimum.`);
  }
  if (failed > 0) verdicts.push(`<strong>${counted(failed, "site")} failed.</strong>`);
  if (rejected > 0) verdicts.push(`<strong>${counted(rejected, "input row")} could not be read.</strong>`);

  // Rounded down, so that 100% means everyone.
  const percent =
    clients > 0 ? `${Math.floor((1000 * served) / clients) / 10}% of ${figure(clients)}` : "none given";
  const why = stranded > 0 ? `${figure(stranded)} of them at failed sites` : "clients.csv says why";
  const tiles = [
    tile("Sites", sites.length, failed > 0 ? `<strong>${figure(failed)} failed</strong>` : "none failed"),
    tile(`${capitalized(beam)}s`, beams, beamsNote(planned, bound)),
    tile(`${capitalized(client)}s served`, served, percent),
    unreachable > 0 ? tile("Unreachable", unreachable, why, "bad") : tile("Unreachable", 0, "none left out"),
    tile(
      "Plans proven",
      `${figure(proven)} <small>of ${figure(sites.length)}</small>`,
      beams > bound ? `a gap of ${counted(beams - bound, beam)}` : proven > 0 ? "at the minimum" : "no plan",
      proven === sites.length ? "good" : "warn",
    ),
    savings(planned, beam),
  ];
  return `<h1>${planned.length > 0 ? headline : "No site could be planned"}</h1>
<p class="verdict">${verdicts.join(" ")}</p>
<dl class="tiles">${tiles.join("")}</dl>`;
}

function beamsNote(planned: SiteSummary[], bound: number): string {
  const installed = total(planned, (site) => site.count - (site.newCount ?? site.count));
  if (installed === 0) return `lower bound ${figure(bound)}`;
  const fresh = figure(total(planned, (site) => site.freshCount ?? site.count));
  const added = figure(total(planned, (site) => site.count) - installed);
  const idle = total(planned, (site) => site.idle);
  return `${added} new, ${figure(installed)} installed${idle > 0 ? ` (${figure(idle)} idle)` : ""}; ${fresh} from bare masts`;
}

function savings(planned: SiteSummary[], beam: string): string {
  const label = `${capitalized(beam)}s saved`;
  const swept = planned.filter(({ sweepCount }) => sweepCount !== undefined);
  if (swept.length === 0) return tile(label, "–", "no simple sweep to compare");
  const sweep = total(swept, (site) => site.sweepCount);
  const where = swept.length < planned.length ? `, at ${counted(swept.length, "site")}` : "";
  return tile(
    label,
    sweep - total(swept, (site) => site.count),
    `a simple sweep needs&nbsp;${figure(sweep)}${where}`,
  );
}

export function changeTotals(sites: SiteSummary[], removed: SiteResult[]): string {
  const count = (kind: keyof NonNullable<SiteSummary["changes"]>): number =>
    total(sites, (site) => site.changes?.[kind]);
  const changed = total(sites, ({ changes = {} }) => !changes.failed && Object.keys(changes).length > 0);
  const takenDown = count("removed") + removed.reduce((sum, site) => sum + site.beams.length, 0);
  const others = [`${figure(sites.length - changed - count("failed"))} unchanged`];
  if (count("failed") > 0) others.push(`${figure(count("failed"))} failed`);
  if (removed.length > 0) others.push(`${figure(removed.length)} gone`);
  const lost = count("unreachable");
  const tiles = [
    tile("Sites changed", changed, others.join(", ")),
    tile("Added", count("added"), "beams to put up"),
    tile("Re-aimed", count("re-aimed"), "beams to adjust"),
    tile("Removed", takenDown, "beams to take down"),
    tile("Newly unreachable", lost, "clients", lost > 0 ? "bad" : "plain"),
  ];
  return `<section><h2>Since the previous plan</h2><dl class="tiles">${tiles.join("")}</dl></section>`;
}
