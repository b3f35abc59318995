/** What a result comes to, in the few sentences under the terminal's tables. */
import { rolloutOf } from "../model/bill.ts";
import type { NetworkResult } from "../model/result.ts";
import { counted, figure, nouns } from "../model/wording.ts";
import { describeHeadStart, tryBest, verdictOf } from "../report/goal-wording.ts";
import { countSpare } from "../report/mast-use.ts";
import type { SiteSummary } from "../report/summary.ts";
import { countInstalled, freshTotal, totalsOf } from "../report/totals.ts";
import { networkLines } from "./network-summary.ts";

export function answerLines(
  sites: SiteSummary[],
  network: NetworkResult | undefined,
  hasChoiceOfMast: boolean,
): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  if (planned.length === 0) return ["No site has a plan."];
  const { beam, client } = nouns(planned.every(({ rectangles }) => rectangles));
  const totals = totalsOf(sites);
  const { beams, served, clients } = totals;
  const covered = `${counted(beams, beam)} cover${beams === 1 ? "s" : ""} ${served < clients ? `${figure(served)} of ` : ""}${counted(clients, client)}.`;

  const installed = countInstalled(planned);
  const bare = network ? undefined : freshTotal(planned);
  const fresh = bare === undefined ? "" : ` A fresh design would need ${figure(bare)}.`;
  const upgrade =
    installed > 0 ? [`${figure(installed)} installed, ${figure(beams - installed)} new.${fresh}`] : [];

  const [verdict, ...details] = network
    ? networkLines({ ...network, ...countSpare(sites) }, totals, hasChoiceOfMast, planned)
    : [verdictOf(network, planned, hasChoiceOfMast), ...(hasChoiceOfMast ? [tryBest()] : [])];
  const headStart = describeHeadStart(
    rolloutOf(sites.flatMap(({ bill }) => bill ?? [])),
    network?.demand ?? 0,
  );
  return [`${covered} ${verdict}`, ...upgrade, ...(headStart ? [headStart] : []), ...details];
}
