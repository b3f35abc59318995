/** The top of report.html. It is plain HTML, so it shows in previews that run no script, and holds no user's text. */

import type { ChannelsResult, NetworkResult } from "../../model/result.ts";
import { describeSight } from "../../model/sight.ts";
import { capitalized, counted, figure, nouns, percent, price } from "../../model/wording.ts";
import { describeCautions } from "../cautions.ts";
import { isForGoal, tryBest, verdictOf } from "../goal-wording.ts";
import { countSpare, whyBare } from "../mast-use.ts";
import type { RunSubject } from "../subject.ts";
import type { SiteSummary } from "../summary.ts";
import { countInstalled, freshTotal, type Totals, totalsOf } from "../totals.ts";
import { countLeftOut, LEFT_OUT } from "../unserved.ts";
import { goalTiles } from "./goal-answer.ts";
import { boundTile, code, tile, total } from "./tile.ts";

export function answer(run: RunSubject): string {
  const { sites, network, rejected, hasChoiceOfMast } = run;
  const { beam, client } = nouns(sites.length > 0 && sites.every((site) => site.rectangles));
  const planned = sites.filter(({ status }) => status !== "failed");
  const totals = totalsOf(sites);
  const { beams, clients, served, failed, sight } = totals;
  const bound = network?.lowerBound ?? total(planned, (site) => site.lowerBound);
  const goal = isForGoal(network) ? network : undefined;

  const whom = served < clients ? `${figure(served)} of ` : clients > 1 ? "all " : "";
  const spent = network?.cost === undefined ? "" : ` for ${price(network.cost)}`;
  const headline = `${counted(beams, beam)} ${beams === 1 ? "covers" : "cover"} ${whom}${counted(clients, client)}${spent}`;
  const verdicts = planned.length === 0 ? [] : [verdictOf(network, planned, hasChoiceOfMast)];
  if (planned.length > 0 && hasChoiceOfMast && (!network || network.assign))
    verdicts.push(tryBest(network, code));
  if (sight) verdicts.push(describeSight(sight, served));
  if (failed > 0) verdicts.push(`<strong>${counted(failed, "site")} failed.</strong>`);
  if (rejected.length > 0)
    verdicts.push(`<strong>${counted(rejected.length, "input row")} could not be read.</strong>`);

  const count = tile(
    `${capitalized(beam)}s`,
    beams,
    installedNote(planned, network) ?? (network ? "in the whole network" : `lower bound ${figure(bound)}`),
  );
  const service = serviceTiles(totals, client, network);
  const tiles = network
    ? [
        ...(goal ? goalTiles(goal, sites) : [count, ...networkTiles(network, failed > 0)]),
        sitesTile(sites),
        ...service,
      ]
    : [sitesTile(sites), count, ...service, provenTile(sites, beams - bound, beam)];
  if (run.channels) tiles.push(conflictsTile(run.channels));
  const { warnings, notes } = describeCautions(totals, code);
  return `<h1>${planned.length > 0 ? headline : "No site could be planned"}</h1>
${warnings.map((warning) => `<p class="caution"><strong>${warning}</strong></p>\n`).join("")}<p class="verdict">${verdicts.join(" ")}</p>
<dl class="tiles">${tiles.join("")}</dl>${notes.map((note) => `<p class="note">${note}</p>`).join("")}`;
}

/** Who is served, or else who is left out, and then who is unreachable. */
function serviceTiles(totals: Totals, client: string, network?: NetworkResult): string[] {
  const { clients, served } = totals;
  const leftOut = countLeftOut(totals);
  const kinds = LEFT_OUT.filter(({ mark }) => totals[mark]);
  const causes = kinds.map(
    ({ mark, by }) => `${kinds.length > 1 ? figure(totals[mark] ?? 0) : "clients,"} by ${by}`,
  );
  const enough = network?.budget === undefined ? "the limits allow all" : "the budget is enough";
  const share = clients > 0 ? `${percent(served, clients)} of ${figure(clients)}` : "none given";
  const unreachable = clients - served - leftOut;
  const stranded = unreachable - totals.unreachable;
  const why = stranded > 0 ? `${figure(stranded)} of them at failed sites` : "clients.csv says why";
  return [
    leftOut > 0 || network?.served !== undefined
      ? tile("Left out", leftOut, causes.join(", ") || enough)
      : tile(`${capitalized(client)}s served`, served, share),
    unreachable > 0
      ? tile("Unreachable", unreachable, why, "bad")
      : tile("Unreachable", 0, leftOut > 0 ? "a beam could serve each" : "none left out"),
  ];
}

function networkTiles(
  { status, count, lowerBound, checkedBound, nearestCount }: NetworkResult,
  hasFailures: boolean,
): string[] {
  const nearest = `nearest masts need&nbsp;${figure(nearestCount)}`;
  const bound = boundTile("Lower bound", figure(lowerBound), figure(checkedBound), status);
  // A failed site has no beams, and that is no saving.
  if (hasFailures) return [bound];
  // It takes more beams than nearest masts only to serve clients whom they leave out.
  if (count > nearestCount) return [bound, tile("Beams saved", "–", `${nearest}, but serve fewer clients`)];
  return [bound, tile("Beams saved", nearestCount - count, nearest, count < nearestCount ? "good" : "plain")];
}

function sitesTile(sites: SiteSummary[]): string {
  const failed = total(sites, ({ status }) => status === "failed");
  const { unusedSites: bare, idleSites: idle = 0 } = countSpare(sites);
  const others = [
    bare > 0 && `${figure(bare)} ${whyBare(sites)}`,
    idle > 0 && `${figure(idle)} idle`,
    failed > 0 && `<strong>${figure(failed)} failed</strong>`,
  ]
    .filter(Boolean)
    .join(", ");
  if (bare + idle === 0) return tile("Sites", sites.length, others || "none failed");
  const used = `${figure(sites.length - bare - idle - failed)} <small>of ${figure(sites.length)}</small>`;
  return tile("Masts in use", used, others);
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
  const installed = countInstalled(planned);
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
