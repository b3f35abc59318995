/** The top of report.html. It is plain HTML, so it shows in previews that run no script, and holds no user's text. */

import { SAFE_MARGIN } from "../../model/pointing.ts";
import type { ChannelsResult, NetworkResult } from "../../model/result.ts";
import { describeSight, totalSight } from "../../model/sight.ts";
import { describeTooNarrow } from "../../model/too-narrow.ts";
import { capitalized, counted, figure, nouns, percent, price } from "../../model/wording.ts";
import { freshTotal } from "../fresh.ts";
import { goalVerdict, isForGoal } from "../goal-wording.ts";
import type { RunSubject } from "../subject.ts";
import type { SiteSummary } from "../summary.ts";
import { goalTiles } from "./goal-answer.ts";
import { isUnused, whyUnused } from "./page-data.ts";
import { tile, total } from "./tile.ts";

export function answer(run: RunSubject): string {
  const { sites, network, rejected } = run;
  const { beam, client } = nouns(sites.length > 0 && sites.every((site) => site.rectangles));
  const planned = sites.filter(({ status }) => status !== "failed");
  const failed = sites.length - planned.length;
  const beams = total(planned, (site) => site.count);
  const bound = network?.lowerBound ?? total(planned, (site) => site.lowerBound);
  const clients = total(sites, (site) => site.clients);
  const unreachable = total(sites, (site) => site.unreachable);
  const stranded = unreachable - total(planned, (site) => site.unreachable);
  const served = clients - unreachable;
  const overBudget = total(sites, (site) => site.overBudget);
  const goal = isForGoal(network) ? network : undefined;

  const whom = unreachable > 0 ? `${figure(served)} of ` : clients > 1 ? "all " : "";
  const spent = network?.cost === undefined ? "" : ` for ${price(network.cost)}`;
  const headline = `${counted(beams, beam)} ${beams === 1 ? "covers" : "cover"} ${whom}${counted(clients, client)}${spent}`;
  const verdicts = planned.length === 0 ? [] : [verdictOf(run, planned, beam)];
  const sight = totalSight(sites);
  if (sight) verdicts.push(describeSight(sight));
  if (failed > 0) verdicts.push(`<strong>${counted(failed, "site")} failed.</strong>`);
  if (rejected.length > 0)
    verdicts.push(`<strong>${counted(rejected.length, "input row")} could not be read.</strong>`);

  const share = clients > 0 ? `${percent(served, clients)} of ${figure(clients)}` : "none given";
  const why = stranded > 0 ? `${figure(stranded)} of them at failed sites` : "clients.csv says why";
  const count = tile(
    `${capitalized(beam)}s`,
    beams,
    installedNote(planned, network) ?? (network ? "in the whole network" : `lower bound ${figure(bound)}`),
  );
  const service = [
    goal?.budget === undefined
      ? tile(`${capitalized(client)}s served`, served, share)
      : tile("Left out", overBudget, overBudget > 0 ? "clients, by the budget" : "the budget is enough"),
    unreachable > overBudget
      ? tile("Unreachable", unreachable - overBudget, why, "bad")
      : tile("Unreachable", 0, overBudget > 0 ? "a beam could serve each" : "none left out"),
  ];
  const tiles = network
    ? [
        ...(goal ? goalTiles(goal, sites) : [count, ...networkTiles(network, failed > 0)]),
        sitesTile(sites),
        ...service,
      ]
    : [sitesTile(sites), count, ...service, provenTile(sites, beams - bound, beam)];
  if (run.channels) tiles.push(conflictsTile(run.channels));
  const tight = total(planned, (site) => site.tight);
  const tooNarrow = total(planned, (site) => site.tooNarrow);
  const caution = `<p class="caution"><strong>${describeTooNarrow(tooNarrow, (flag) => `<code>${flag}</code>`)}</strong></p>\n`;
  return `<h1>${planned.length > 0 ? headline : "No site could be planned"}</h1>
${tooNarrow > 0 ? caution : ""}<p class="verdict">${verdicts.join(" ")}</p>
<dl class="tiles">${tiles.join("")}</dl>${tight > 0 ? tightNote(tight) : ""}`;
}

function verdictOf(run: RunSubject, planned: SiteSummary[], beam: string): string {
  const { network, hasChoiceOfMast } = run;
  if (!network) return siteVerdict(run, planned, beam);
  if (!isForGoal(network)) return networkVerdict(network, planned);
  const hint =
    network.assign && hasChoiceOfMast
      ? " <code>--assign best</code> lets any mast serve a client, and may do better."
      : "";
  return goalVerdict(network, hasChoiceOfMast) + hint;
}

function whileInstalled(planned: SiteSummary[]): string {
  return planned.some(({ newCount }) => newCount !== undefined) ? " while the installed antennas stay" : "";
}

function siteVerdict({ hasChoiceOfMast }: RunSubject, planned: SiteSummary[], beam: string): string {
  const open = total(planned, ({ status }) => status !== "optimal");
  const gap = total(planned, (site) => site.count - site.lowerBound);
  const nearest = hasChoiceOfMast
    ? ` with each client on its nearest mast${totalSight(planned) ? " in sight" : ""}`
    : "";
  const verdict =
    open > 0
      ? `The minimum is not proven for ${counted(open, "plan")}: at best ${counted(gap, beam)} could be saved${nearest}.`
      : `No fewer will do${nearest}${whileInstalled(planned)}: ${planned.length > 1 ? "every" : "the"} plan is a proven minimum.`;
  return hasChoiceOfMast
    ? `${verdict} <code>--assign best</code> lets any mast serve a client, and may need fewer.`
    : verdict;
}

function networkVerdict({ status, count, lowerBound }: NetworkResult, planned: SiteSummary[]): string {
  const proviso = `${whileInstalled(planned)}, whichever mast serves each client`;
  if (status === "optimal") return `No fewer will do${proviso}: the plan is a proven minimum.`;
  if (count === lowerBound) return `No fewer will do at the sites that were planned${proviso}.`;
  return `Valid, but not proven least. These clients need at least ${counted(lowerBound, "beam")}${proviso}, so at best ${figure(count - lowerBound)} more could be saved.`;
}

function networkTiles(
  { status, count, lowerBound, checkedBound, nearestCount }: NetworkResult,
  hasFailures: boolean,
): string[] {
  const checked = `<code>verify</code> confirms ${checkedBound === lowerBound ? "it" : figure(checkedBound)}`;
  const nearest = `nearest masts need&nbsp;${figure(nearestCount)}`;
  const bound = tile("Lower bound", lowerBound, checked, status === "optimal" ? "good" : "warn");
  // A failed site has no beams, and that is no saving.
  if (hasFailures) return [bound];
  // It takes more beams than nearest masts only to serve clients whom they leave out.
  if (count > nearestCount) return [bound, tile("Beams saved", "–", `${nearest}, but serve fewer clients`)];
  return [bound, tile("Beams saved", nearestCount - count, nearest, count < nearestCount ? "good" : "plain")];
}

function sitesTile(sites: SiteSummary[]): string {
  const failed = total(sites, ({ status }) => status === "failed");
  const unused = total(sites, isUnused);
  const failures = failed > 0 ? [`<strong>${figure(failed)} failed</strong>`] : [];
  if (unused === 0) return tile("Sites", sites.length, failures[0] ?? "none failed");
  const used = `${figure(sites.length - unused - failed)} <small>of ${figure(sites.length)}</small>`;
  return tile("Masts in use", used, [`${figure(unused)} ${whyUnused(sites)}`, ...failures].join(", "));
}

function provenTile(sites: SiteSummary[], gap: number, beam: string): string {
  const proven = total(sites, ({ status }) => status === "optimal");
  return tile(
    "Plans proven",
    `${figure(proven)} <small>of ${figure(sites.length)}</small>`,
    gap > 0 ? `a gap of ${counted(gap, beam)}` : proven > 0 ? "at the minimum" : "no plan",
    proven === sites.length ? "good" : "warn",
  );
}

function installedNote(planned: SiteSummary[], network?: NetworkResult): string | undefined {
  const installed = total(planned, (site) => site.count - (site.newCount ?? site.count));
  if (installed === 0) return undefined;
  const fresh = network ? undefined : freshTotal(planned);
  const added = figure(total(planned, (site) => site.count) - installed);
  const idle = total(planned, (site) => site.idle);
  return `${added} new, ${figure(installed)} installed${idle > 0 ? ` (${figure(idle)} idle)` : ""}${fresh === undefined ? "" : `; ${figure(fresh)} from bare masts`}`;
}

function conflictsTile({ conflicts, rotationConflicts }: ChannelsResult): string {
  const note = `clients; a plain rotation of channels leaves&nbsp;${figure(rotationConflicts)}`;
  return tile("In conflict", conflicts, note, conflicts > 0 ? "warn" : "good");
}

function tightNote(tight: number): string {
  const whom = `${counted(tight, "new beam")} would lose a client if aimed ${SAFE_MARGIN}° off.`;
  return `<p class="note">${whom} <code>--margin ${SAFE_MARGIN}</code> prevents that, and may take more beams.</p>`;
}
